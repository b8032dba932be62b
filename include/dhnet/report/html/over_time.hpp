#pragma once

// The sections about time: who moved, the picture of that, and what rose and fell.

#include <string>

#include "dhnet/report/html/flow_picture.hpp"
#include "dhnet/report/html/sheet.hpp"
#include "dhnet/report/text/over_time.hpp"

namespace dhnet::detail::report {

inline Markup movers_section(Sheet& sheet) {
  constexpr std::size_t most = Sheet::most_movers;
  if (!sheet.account.history) return {};
  const Moves& moves = sheet.account.history->moves;
  if (std::max(moves.lone.size(), moves.groups.size()) > most)
    sheet.left_out.push_back(
        concat("Each list of moves ends after ", most, ". The table of changes has all."));
  std::string text = sheet.account.history->verdict();
  if (!moves.all.empty())
    text +=
        " p is the chance that the edges of a node that never moves would show a change as "
        "clearly. The search box has each node's whole history.";
  const auto all_members = [&](std::size_t row) {
    const std::string group = concat(moves.groups[row][0].group.value());
    return element("td", {}, element("button", {{"data-group", group}}, "All members"));
  };
  return sheet.section(
      "Who moved", text,
      scrolling_table(moves.lone_rows(most, sheet.mention), "movers lone") +=
      scrolling_table(moves.group_rows(most, sheet.mention), "movers groups", all_members));
}

inline Markup flows_section(Sheet& sheet) {
  if (!sheet.account.history) return {};
  const Flows flows(sheet.account);
  if (flows.bins.length > 1)
    sheet.left_out.push_back(
        concat("Each column of the picture stands for ", flows.bins.length, " snapshots."));
  if (flows.ribbons.size() > FlowPicture::most_ribbons)
    sheet.left_out.push_back(
        concat("The picture has the ", grouped(FlowPicture::most_ribbons), " thickest ribbons."));
  return sheet.section(
      "Over time",
      "A band is a community, as thick as it has members in that time. A ribbon carries movers, in "
      "the colour of the community that they left. Point at either for its numbers, and click a "
      "band for its members.",
      element("div", {{"class", "panel scroll"}},
              element("div", {{"class", "flows"}}, FlowPicture(flows, sheet.account).draw())));
}

inline Markup trends_section(Sheet& sheet) {
  constexpr std::size_t width = 130;
  const Findings& found = sheet.account.found;
  if (found.activity.empty() || found.data.network.snapshots().size() < 2) return {};
  Markup items;
  for (const Trend& trend : at_most(found.trends, Sheet::most_cards))
    items += element("li", {}, sheet.link(trend.community), " ",
                     describe_trend(trend, found.data.timeline));
  if (found.trends.size() > Sheet::most_cards)
    sheet.left_out.push_back(
        concat("The list of rises and falls ends after ", Sheet::most_cards, '.'));
  return sheet.section(
      "What rose and fell",
      "Each community's share of the edges that have a time. An edge counts half for each end. The "
      "list has those that changed beyond chance, from the clearest.",
      (found.trends.empty()
           ? element("p", {}, no_trend)
           : element("div", {{"class", "panel trends"}}, element("ul", {}, items))) +=
      scrolling_table(share_rows(found, sheet.sizeable(), width, sheet.mention), "shares"));
}

}  // namespace dhnet::detail::report
