#pragma once

// A card for each of the largest communities.

#include <string>
#include <vector>

#include "dhnet/report/html/charts.hpp"
#include "dhnet/report/html/parts.hpp"
#include "dhnet/report/html/sheet.hpp"
#include "dhnet/report/text/significance.hpp"
#include "dhnet/report/text/traits.hpp"

namespace dhnet::detail::report {

/// Its leaders, traits, guests and bridges.
inline Markup card_list(const Sheet& sheet, const CommunitySummary& community) {
  const Account& account = sheet.account;
  Markup list;
  for (const auto& part : at_most(community.parts, Sheet::most_types)) {
    std::string names;
    for (const NodeId node : part.leaders)
      names +=
          (names.empty() ? "" : " · ") + account.describe_member(node, community.community, 60);
    list += element("dt", {}, sheet.type_key(part.type, part.count));
    list += element("dd", {}, names, part.count > part.leaders.size() ? " …" : "");
  }
  const auto traits = describe_traits(account.found, community.community);
  for (const auto& [heading, text] : at_most(traits, most_traits))
    (list += element("dt", {}, heading)) += element("dd", {}, text);
  const Affiliations guests = account.guests(community.community);
  if (!guests.empty()) list += element("dt", {}, grouped(guests.size()), " from other communities");
  for (const Affiliation& guest : at_most(guests, 3))
    list += element("dd", {}, called(account.data, guest.node, 40), ", of ",
                    sheet.mention(account.result.labels[guest.node]));
  const std::vector<NodeId> bridges = account.bridges(community.community, 3);
  if (!bridges.empty()) list += element("dt", {}, "Bridges to other communities");
  for (const NodeId node : bridges)
    list += element("dd", {}, called(account.data, node, 40), ": ",
                    account.describe_bridge(node, sheet.mention));
  return element("dl", {}, list);
}

inline Markup card(const Sheet& sheet, const CommunitySummary& community, const Markup& activity) {
  const Account& account = sheet.account;
  const Result& result = account.result;
  const Community number = community.community;
  std::string facts = account.describe_size(community, Shares(sheet.shown, result.modularity),
                                            " · ", sheet.mention);
  if (result.stability)
    facts += " · stability " + fixed(result.stability->by_community.at(number), 2);
  if (result.significance)
    facts +=
        " · " + describe_test(result.significance->community_tests.at(number), account.is_signed);
  for (const Trend& trend : account.found.trends) {
    if (trend.community == number) facts += " · " + trend_words(trend);
  }
  return element("article", {{"class", "panel card"}, {"id", concat("community-", number)}},
                 element("h3", {}, element("span", {{"class", "number"}}, concat(number)),
                         sheet.account.title(number)),
                 note(facts), make_up_bar(account.network, community, Sheet::most_types),
                 card_list(sheet, community), parts_of(account, number),
                 element("button", {{"data-community", concat(number)}}, "All members"), activity);
}

inline Markup communities_section(Sheet& sheet) {
  constexpr std::size_t most_bars = 60;
  const Account& account = sheet.account;
  const Findings& found = account.found;
  const Bins bars(account.network.snapshots(), most_bars);
  const std::vector<double> totals = edges_by_bin(found.activity, bars);
  Markup cards;
  std::size_t members = sheet.members.roster.of_members().labels.size();
  const auto all_members = static_cast<double>(members);
  for (const CommunitySummary& community : sheet.shown) {
    const auto edges = edges_by_bin(rows_of(found.activity, community.community), bars);
    cards += card(sheet, community, activity_chart(edges, totals, bars, account.data.timeline));
    members -= community.size;
  }
  Markup content = element("div", {{"class", "grid"}}, cards);
  if (sheet.shown.size() < found.count.all) {
    sheet.left_out.push_back(concat(
        "The ", grouped(found.count.all - sheet.shown.size()), " smallest communities, with ",
        percent(static_cast<double>(members), all_members), " of the members, have no card."));
    content += element("select", {{"id", "smaller"}, {"aria-label", "Smaller communities"}},
                       element("option", {}, "Members of a smaller community…"));
  }
  if (bars.length > 1)
    sheet.left_out.push_back(concat("Each activity bar sums ", bars.length, " snapshots."));
  if (account.data.attributes.size() > most_traits)
    sheet.left_out.push_back(concat("A card describes at most ", most_traits, " columns."));
  return sheet.section(
      "Communities",
      concat(account.is_signed
                 ? "Groups of nodes with more positive edges and fewer negative ones between them"
                 : "Groups of nodes that are linked more",
             " than their degrees would suggest; Q sums that surplus. Largest first, with the "
             "members that add most to it.",
             account.history ? " A node is listed wherever it ever was, with when." : "",
             bars.size() > 1 ? " Each chart has its own scale." : ""),
      content);
}

}  // namespace dhnet::detail::report
