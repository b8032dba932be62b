#pragma once

// A partition with all that the summary, the JSON and the report say about it.

#include <dhnet/analysis/summary.hpp>
#include <dhnet/analysis/ties.hpp>
#include <dhnet/optimize/result.hpp>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "cli/history.hpp"
#include "cli/significance.hpp"
#include "common/choices.hpp"

namespace cli {

using common::counted;
using common::fixed;
using common::grouped;
using common::percent;
using common::shortened;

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

struct Findings {
  const Job& job;
  const dhnet::Network& network;
  const dhnet::Result& result;
  std::vector<RelationFacts> relations;
  std::vector<dhnet::Tie> ties;
  std::optional<dhnet::Hierarchy> hierarchy;
  /// For communities that change. The result then has each node at its home.
  std::optional<HistoryFacts> history;

  Findings(const Job& source, const dhnet::Result& found)
      : job(source), network(source.data.network), result(found) {
    const std::vector<double> weights = dhnet::relation_weights(network, result.objective);
    const std::vector<double> parts =
        weights.size() == 1
            ? std::vector{result.modularity}
            : dhnet::split_modularity(network, result.labels, result.objective).by_relation;
    for (std::size_t index = 0; index < weights.size(); ++index) {
      const dhnet::Relation& relation = network.relations()[index];
      relations.push_back({network.relation_label(index), relation.edge_count(),
                           relation.kind().timed ? relation.layers().size() : 0, weights[index],
                           parts[index]});
    }
    if (job.arguments.ties) ties = dhnet::ties(network, result.labels, result.objective);
  }

  /// False for labels that were given rather than searched for.
  [[nodiscard]] bool searched() const { return !result.restart_modularity.empty(); }

  [[nodiscard]] std::vector<dhnet::CommunitySummary> largest(std::size_t count,
                                                             std::size_t leaders) const {
    if (count == 0) return {};
    return dhnet::summarize(network, result.labels, {count, leaders, result.objective});
  }

  [[nodiscard]] std::string name_of(dhnet::NodeId node) const {
    return job.data.names.of(network, node);
  }

  [[nodiscard]] dhnet::WriteOptions write_options() const {
    return {!job.arguments.unguarded, &job.data.names,
            result.stability ? result.stability->by_node : std::span<const double>(),
            hierarchy ? &*hierarchy : nullptr, ties};
  }

  /// The members with most weight on both sides, of those that send a fifth of it to one other
  /// community. Empty without --ties.
  [[nodiscard]] std::vector<dhnet::NodeId> bridges(dhnet::Community community,
                                                   std::size_t most) const {
    std::vector<dhnet::NodeId> nodes;
    for (dhnet::NodeId node = 0; node < ties.size(); ++node) {
      if (result.labels[node] == community && ties[node].second_share >= 0.2) nodes.push_back(node);
    }
    const auto span = [&](dhnet::NodeId node) {
      return ties[node].weight * std::min(ties[node].share, ties[node].second_share);
    };
    std::stable_sort(nodes.begin(), nodes.end(), [&](auto a, auto b) { return span(a) > span(b); });
    nodes.resize(std::min(nodes.size(), most));
    return nodes;
  }

  /// "Ann (31% to 4)" for each of a community's first bridges.
  [[nodiscard]] std::string describe_bridges(dhnet::Community community,
                                             const char* separator) const {
    std::string text;
    for (const dhnet::NodeId node : bridges(community, 3)) {
      text += concat(text.empty() ? "" : separator, shortened(name_of(node), 40), " (",
                     fixed(100 * ties[node].second_share, 0), "% to ", ties[node].second, ')');
    }
    return text;
  }

  /// The members of each part that some nodes fall into at a level of the hierarchy.
  [[nodiscard]] std::map<dhnet::Community, std::vector<dhnet::NodeId>> parts_of(
      const std::vector<dhnet::NodeId>& nodes, std::size_t level) const {
    std::map<dhnet::Community, std::vector<dhnet::NodeId>> parts;
    if (!hierarchy || level >= hierarchy->levels.size()) return parts;
    for (const dhnet::NodeId node : nodes) parts[hierarchy->levels[level][node]].push_back(node);
    parts.erase(dhnet::unlabelled);
    return parts;
  }

  /// The sizes of a community's parts, from the largest. Empty if it is whole.
  [[nodiscard]] std::vector<std::size_t> part_sizes(dhnet::Community community) const {
    std::vector<std::size_t> sizes;
    if (!hierarchy) return sizes;
    auto communities = parts_of(common::indices(network.node_count()), 0);
    for (const auto& part : parts_of(communities[community], 1))
      sizes.push_back(part.second.size());
    return sizes;
  }

  /// The relations with the largest parts of Q.
  [[nodiscard]] std::vector<dhnet::NodeId> leading_relations(std::size_t most) const {
    std::vector<dhnet::NodeId> order = common::indices(relations.size());
    std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) {
      return relations[a].modularity > relations[b].modularity;
    });
    order.resize(std::min(order.size(), most));
    return order;
  }

  /// "12 nodes, 8.0% of Q", or for a community that changes, its life in place of the share.
  [[nodiscard]] std::string describe_size(const dhnet::CommunitySummary& community,
                                          const Shares& shares, const char* separator) const {
    if (!history)
      return concat(counted(community.size, "node"), separator, shares.text(community.modularity),
                    " of Q");
    return concat("home to ", counted(community.size, "node"), separator,
                  history->describe(history->life_of(community.community)));
  }

  /// Whether the search's own communities were joined afterwards, so that its Q is not the
  /// answer's.
  [[nodiscard]] bool joined() const {
    return job.arguments.search.communities || job.arguments.search.min_size > 1;
  }

  /// "leiden, best of 10 restarts", or "2 rounds, on avx2 instructions".
  [[nodiscard]] std::string method() const {
    const std::size_t count = result.restart_modularity.size();
    const std::string path =
        concat(", on ", common::choices::instructions.word(result.instructions), " instructions");
    if (result.algorithm == dhnet::Algorithm::automatic) return counted(count, "round") + path;
    if (result.algorithm == dhnet::Algorithm::ensemble)
      return concat("ensemble of ", counted(count, "restart"), path);
    return concat(common::choices::algorithm.word(result.algorithm), ", best of ",
                  counted(count, "restart"));
  }
};

/// "13 snapshots by year, 1990 to 2002".
inline std::string describe_time(const dhnet::Dataset& data) {
  const std::vector<dhnet::Snapshot> snapshots = data.network.snapshots();
  if (snapshots.empty()) return "no times";
  const std::string& unit = data.timeline.unit;
  std::string rule = unit == "each" ? ", one for each time" : " by " + unit;
  if (common::parse<double>(unit)) rule = " of width " + unit;
  return concat(counted(snapshots.size(), "snapshot"), rule, ", ",
                data.timeline.label(snapshots.front()), " to ",
                data.timeline.label(snapshots.back()));
}

}  // namespace cli
