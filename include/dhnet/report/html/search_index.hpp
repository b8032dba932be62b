#pragma once

// The nodes that the report's script knows. Where not all fit, those that add most to Q do.

#include <set>
#include <string>

#include "dhnet/report/html/sheet.hpp"
#include "dhnet/report/text/over_time.hpp"

namespace dhnet::detail::report {

class SearchIndex {
 public:
  std::string json;
  std::size_t nodes = 0;
  /// Those that a reader can choose from.
  const Bins times;
  /// Whether a node counts as present between two of its snapshots, since the gaps are too many.
  bool fills_gaps = false;

  explicit SearchIndex(const Sheet& sheet)
      : times(sheet.account.history ? sheet.account.network.snapshots() : std::vector<Snapshot>(),
              most_times),
        account_(sheet.account) {
    const Network& network = account_.network;
    const std::vector<NodeId> order = sheet.members.order();
    fills_gaps = times.size() > 0 && gap_count() > most_gaps;
    for (const Life& life : at_most(account_.found.lives, 1000)) list(life.community);
    std::string entries;
    for (; nodes < order.size() && entries.size() + communities_.size() < most_bytes; ++nodes) {
      append_item(entries, entry(order[nodes]));
      list(account_.result.labels[order[nodes]]);
    }
    std::string types;
    for (TypeId type = 0; type < network.type_count(); ++type)
      append_item(types, for_script(shortened(network.type_name(type))));
    const std::string caveat =
        nodes == order.size()
            ? ""
            : concat(" (searching ", grouped(nodes), " of ", counted(order.size(), "node"), ')');
    std::string extras;
    for (const auto& [present, name] : {std::pair(account_.history.has_value(), "runs"),
                                        {account_.history.has_value(), "groups"},
                                        {account_.found.hierarchy.has_value(), "path"},
                                        {!account_.found.ties.empty(), "ties"}}) {
      if (present) append_item(extras, for_script(name));
    }
    json = concat(R"({"types":[)", types, R"(],"extras":[)", extras, R"(],"communities":{)",
                  communities_, R"(},"times":[)", time_list(), R"(],"groups":{)", group_list(),
                  R"(},"nodes":[)", entries, R"(],"caveat":)", for_script(caveat), '}');
  }

 private:
  static constexpr std::size_t most_bytes = 3'000'000;
  static constexpr std::size_t most_times = 2000;
  static constexpr std::size_t most_gaps = 50'000;

  static void append_item(std::string& items, std::string_view item) {
    (items += items.empty() ? "" : ",") += item;
  }

  [[nodiscard]] std::size_t gap_count() const {
    const History& history = account_.history->tracking.history;
    const auto bin = [&](std::size_t at) { return times.of(history[at].snapshot.value_or(0)); };
    std::size_t gaps = 0;
    for (std::size_t at = 1; at < history.size() && gaps <= most_gaps; ++at)
      gaps += static_cast<std::size_t>(history[at - 1].node == history[at].node &&
                                       bin(at - 1) + 1 < bin(at));
    return gaps;
  }

  void list(Community community) {
    if (!listed_.insert(community).second) return;
    const Members& members = account_.members();
    append_item(communities_, concat('"', community, "\":[", for_script(account_.title(community)),
                                     ',', members.size(community), ']'));
  }

  /// Where each begins and ends.
  [[nodiscard]] std::string time_list() const {
    const Timeline& timeline = account_.data.timeline;
    std::string items;
    for (std::size_t bin = 0; bin < times.size(); ++bin)
      append_item(items, concat('[', for_script(shortened(timeline.label(times.first(bin)))), ',',
                                for_script(shortened(timeline.until(times.last(bin)))), ']'));
    return items;
  }

  /// Each group's snapshot, where it went from and to, and its size.
  [[nodiscard]] std::string group_list() const {
    std::string items;
    if (!account_.history) return items;
    for (const Changes& group : at_most(account_.history->moves.groups, Sheet::most_movers)) {
      const AssessedChange& change = group[0];
      append_item(items,
                  concat('"', change.group.value(), "\":[",
                         for_script(shortened(account_.data.timeline.label(change.snapshot))), ',',
                         change.from, ',', change.to, ',', group.size(), ']'));
    }
    return items;
  }

  /// Two lists. The first has a community, a first and a last of `times` for each run without a
  /// gap. The second has the groups that the node moved with.
  std::string history_of(NodeId node) {
    const auto of_node = [&](const auto& rows) {
      return std::partition_point(rows.begin(), rows.end(),
                                  [&](const auto& row) { return row.node < node; });
    };
    const History& history = account_.history->tracking.history;
    std::vector<std::array<std::size_t, 3>> runs;
    for (auto at = of_node(history); at != history.end() && at->node == node; ++at) {
      if (!at->snapshot || times.size() == 0) continue;
      const std::size_t bin = times.of(*at->snapshot);
      if (runs.empty() || runs.back()[0] != at->community ||
          (runs.back()[2] + 1 < bin && !fills_gaps))
        runs.push_back({at->community, bin, bin});
      runs.back()[2] = bin;
      list(at->community);
    }
    std::string run_items;
    for (const auto& [community, first, last] : runs)
      append_item(run_items, concat('[', community, ',', first, ',', last, ']'));
    std::string groups;
    const Changes& changes = account_.found.changes;
    for (auto at = of_node(changes); at != changes.end() && at->node == node; ++at) {
      if (at->group) append_item(groups, concat(*at->group));
    }
    return concat('[', run_items, "],[", groups, ']');
  }

  /// The type, the community and the name, then the extras, and the id if it is not the name.
  std::string entry(NodeId node) {
    const std::string name = account_.name_of(node);
    const std::string id = account_.network.node_name(node);
    std::string text = concat('[', account_.network.type_of(node), ',',
                              account_.result.labels[node], ',', for_script(shortened(name, 200)));
    if (account_.history) text += ',' + history_of(node);
    if (account_.found.hierarchy) text += ',' + for_script(account_.found.hierarchy->path(node));
    if (!account_.found.ties.empty()) {
      const Tie& tie = account_.found.ties[node];
      text += concat(",[", fixed(100 * tie.share, 0),
                     tie.second == unlabelled
                         ? ""
                         : concat(',', tie.second, ',', fixed(100 * tie.second_share, 0)),
                     ']');
    }
    return text + (name == id ? "" : ',' + for_script(shortened(id, 200))) + ']';
  }

  /// A JSON string, from text without control codes. Without "<", no name can end the script
  /// element.
  static std::string for_script(std::string_view text) {
    std::string json = "\"";
    for (const char c : text) {
      if (c == '"' || c == '\\') json += '\\';
      json += c == '<' ? std::string("\\u003c") : std::string(1, c);
    }
    return json + '"';
  }

  const Account& account_;
  std::set<Community> listed_;
  std::string communities_;
};

}  // namespace dhnet::detail::report
