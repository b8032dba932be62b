#pragma once

// What the summary, the JSON and the report all read from the findings about communities.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "dhnet/job/words.hpp"
#include "dhnet/report/text/history.hpp"
#include "dhnet/report/text/members.hpp"
#include "dhnet/report/text/titles.hpp"

namespace dhnet::detail::report {

struct RelationFacts {
  std::string label;
  std::size_t edges;
  std::size_t snapshots;  // 0 if static.
  double weight;
  double modularity;

  [[nodiscard]] std::string timing() const {
    return snapshots == 0 ? "static" : grouped(snapshots);
  }
};

/// Parts of Q, as percentages. Where some cancel others, as for random labels, those would be
/// meaningless, and the parts are given as they are.
class Shares {
 public:
  /// Each item has a `modularity`.
  template <class Items>
  Shares(const Items& items, double whole) : whole_(whole), relative_(whole > 0) {
    for (const auto& item : items)
      relative_ =
          relative_ && item.modularity >= -slack * whole && item.modularity <= (1 + slack) * whole;
  }

  [[nodiscard]] std::string text(double part) const {
    return relative_ ? percent(part, whole_) : fixed(part, 6);
  }

  /// From 0 to 1, for the length of a bar.
  [[nodiscard]] double fraction(double part) const {
    return relative_ ? std::clamp(part / whole_, 0.0, 1.0) : 0;
  }

 private:
  static constexpr double slack = 0.05;

  double whole_;
  bool relative_;
};

struct Account {
  const Findings& found;
  const Dataset& data = found.data;
  const Job& job = found.job;
  const Network& network = data.network;
  const Result& result = found.result;
  const bool is_signed = network.is_signed();
  std::vector<RelationFacts> relations;
  std::optional<HistoryFacts> history;
  /// Those that are in more than one community.
  std::size_t shared_nodes = 0;

  explicit Account(const Findings& findings) : found(findings) {
    for (std::size_t index = 0; index < found.relations.size(); ++index) {
      const Relation& relation = network.relations()[index];
      relations.push_back({network.relation_label(index), relation.edge_count(),
                           relation.kind().timed ? relation.layers().size() : 0,
                           found.relations[index].weight, found.relations[index].modularity});
    }
    if (found.tracking) history.emplace(found);
    NodeId last_shared = unlabelled;
    for (const Affiliation& row : found.overlap) {
      if (row.community == result.labels[row.node]) continue;
      guests_[row.community].push_back(row);
      shared_nodes += static_cast<std::size_t>(std::exchange(last_shared, row.node) != row.node);
    }
  }

  /// False for labels that were given rather than searched for.
  [[nodiscard]] bool searched() const { return !result.restart_modularity.empty(); }

  /// They cost a pass over the edges, which not every output needs. A split network has none.
  [[nodiscard]] const Members& members() const {
    if (members_) return *members_;
    const CrewScope crew(found.job.search.threads);
    return members_.emplace(found);
  }

  [[nodiscard]] const std::string& title(Community community) const {
    const auto [entry, added] = titles_.try_emplace(community);
    if (added && !found.split) entry->second = title_of(data, members().namesakes_of(community));
    if (added && found.split && found.split->namesakes.contains(community))
      entry->second = title_of(data, found.split->namesakes.at(community));
    return entry->second;
  }

  /// "4 (Drama · Crime)".
  [[nodiscard]] std::string mention(Community community) const {
    const std::string& name = title(community);
    return name.empty() ? concat(community) : concat(community, " (", shortened(name, 48), ')');
  }

  [[nodiscard]] std::vector<CommunitySummary> largest(std::size_t count,
                                                      std::size_t leaders) const {
    if (count == 0) return {};
    if (!found.split) return members().largest(count, leaders);
    std::vector<CommunitySummary> list = found.split->largest;
    list.resize(std::min(list.size(), count));
    for (CommunitySummary& community : list) {
      for (auto& part : community.parts)
        part.leaders.resize(std::min(part.leaders.size(), leaders));
    }
    return list;
  }

  [[nodiscard]] std::string name_of(NodeId node) const { return data.names.of(network, node); }

  /// The name, and where communities change, when it was in this one.
  [[nodiscard]] std::string describe_member(NodeId node, Community community,
                                            std::size_t most) const {
    const std::string when = history ? history->when(node, community) : "";
    return shortened(name_of(node), most) + (when.empty() ? "" : " (" + when + ')');
  }

  /// The members with most weight on both sides, of those that send a fifth of it to one other
  /// community. Empty without --ties.
  [[nodiscard]] std::vector<NodeId> bridges(Community community, std::size_t most) const {
    std::vector<NodeId> nodes;
    for (NodeId node = 0; node < found.ties.size(); ++node) {
      if (result.labels[node] == community && found.ties[node].second_share >= 0.2)
        nodes.push_back(node);
    }
    const auto span = [&](NodeId node) {
      return found.ties[node].weight *
             std::min(found.ties[node].share, found.ties[node].second_share);
    };
    std::stable_sort(nodes.begin(), nodes.end(), [&](auto a, auto b) { return span(a) > span(b); });
    nodes.resize(std::min(nodes.size(), most));
    return nodes;
  }

  /// The members whose own community is another, from the strongest.
  [[nodiscard]] Affiliations guests(Community community) const {
    Affiliations own = guests_.contains(community) ? guests_.at(community) : Affiliations();
    std::stable_sort(own.begin(), own.end(),
                     [](const auto& a, const auto& b) { return a.strength > b.strength; });
    return own;
  }

  /// "31% to 4".
  [[nodiscard]] std::string describe_bridge(NodeId node, const Mention& mention = by_number) const {
    return concat(fixed(100 * found.ties[node].second_share, 0), "% to ",
                  mention(found.ties[node].second));
  }

  /// The table of who opposes whom. It has only its headings if nobody does.
  [[nodiscard]] Rows opposition_rows(std::size_t most, const Mention& mention = by_number) const {
    Rows rows{{"communities", "relation", "negative weight", "by chance", "positive weight"}};
    for (const Opposition& entry : at_most(found.oppositions, most)) {
      const bool mutual = network.relations()[entry.relation].symmetric();
      rows.push_back(
          {concat(mention(entry.from), mutual ? " and " : " against ", mention(entry.to)),
           shortened(network.whole_label(entry.relation)), amount(entry.negative),
           amount(entry.expected), amount(entry.positive)});
    }
    return rows;
  }

  /// The members of each part that some nodes fall into at a level of the hierarchy.
  [[nodiscard]] std::map<Community, std::vector<NodeId>> parts_of(const std::vector<NodeId>& nodes,
                                                                  std::size_t level) const {
    std::map<Community, std::vector<NodeId>> parts;
    if (!found.hierarchy || level >= found.hierarchy->levels.size()) return parts;
    for (const NodeId node : nodes) parts[found.hierarchy->levels[level][node]].push_back(node);
    parts.erase(unlabelled);
    return parts;
  }

  /// The sizes of a community's parts, from the largest. Empty if it is whole.
  [[nodiscard]] std::vector<std::size_t> part_sizes(Community community) const {
    std::vector<std::size_t> sizes;
    if (!found.hierarchy) return sizes;
    auto communities = parts_of(singletons(network.node_count()), 0);
    for (const auto& part : parts_of(communities[community], 1))
      sizes.push_back(part.second.size());
    return sizes;
  }

  /// The relations with the largest parts of Q.
  [[nodiscard]] std::vector<NodeId> leading_relations(std::size_t most) const {
    std::vector<NodeId> order = singletons(relations.size());
    std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) {
      return relations[a].modularity > relations[b].modularity;
    });
    order.resize(std::min(order.size(), most));
    return order;
  }

  /// "12 nodes, 8.0% of Q", or for a community that changes, its life in place of the share.
  [[nodiscard]] std::string describe_size(const CommunitySummary& community, const Shares& shares,
                                          const char* separator,
                                          const Mention& mention = by_number) const {
    if (!history)
      return concat(counted(community.size, "node"), separator, shares.text(community.modularity),
                    " of Q");
    return concat(counted(community.size, "node"), separator,
                  history->describe(history->life_of(community.community), mention));
  }

  /// Whether the search's own communities were joined afterwards, so that its Q is not the
  /// answer's.
  [[nodiscard]] bool joined() const { return job.search.communities || job.search.min_size > 1; }

  /// "leiden, best of 10 restarts", or "2 rounds, on avx2 instructions".
  [[nodiscard]] std::string method() const {
    const std::size_t count = result.restart_modularity.size();
    const bool on_gpu = result.device == Device::gpu;
    const std::string path =
        on_gpu ? ", on a GPU" : concat(", on ", word_of(result.instructions), " instructions");
    if (result.algorithm == Algorithm::automatic) return counted(count, "round") + path;
    if (result.algorithm == Algorithm::ensemble)
      return concat("ensemble of ", counted(count, "restart"), path);
    return concat(word_of(result.algorithm), ", best of ", counted(count, "restart"),
                  on_gpu ? path : "");
  }

 private:
  std::map<Community, Affiliations> guests_;
  mutable std::optional<Members> members_;
  mutable std::map<Community, std::string> titles_;
};

/// "of 20 or more nodes".
inline std::string describe_least_size(const CommunityCount& count) {
  return concat("of ", count.least_size, " or more nodes");
}

/// "13 snapshots by year, 1990 to 2002".
inline std::string describe_time(const Dataset& data) {
  const std::vector<Snapshot> snapshots = data.network.snapshots();
  if (snapshots.empty()) return "no times";
  const std::string& unit = data.timeline.unit;
  std::string rule = unit == "each" ? ", one for each time" : " by " + unit;
  if (unit.empty()) rule.clear();
  if (parse<double>(unit)) rule = " of width " + unit;
  return concat(counted(snapshots.size(), "snapshot"), rule, ", ",
                data.timeline.period(snapshots.front(), snapshots.back()));
}

}  // namespace dhnet::detail::report
