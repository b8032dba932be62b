#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

#include "dhnet/model/modularity.hpp"
#include "dhnet/network/detail/post.hpp"

namespace dhnet {

namespace detail {

/// Calls add(node, part) with what each edge adds to Q at either end. `degrees` is for the labels.
template <class Degrees, class Add>
void for_each_node_part(const Network& network, const Partition& partition,
                        const Objective& objective, Degrees& degrees, const Add& add) {
  for (const Term& term : matrix_terms(network, objective)) {
    const Relation& relation = *term.relation;
    const NodeId first_source = network.first_node(relation.kind().source_type);
    const NodeId first_target = network.first_node(relation.kind().target_type);
    const auto write = [&](const Layer& layer, std::size_t at, std::size_t end, const auto& send) {
      const double null_scale = objective.resolution / relation.mass(layer);
      for (; at < end; ++at) {
        const NodeId source = first_source + layer.edges()[at].source;
        const NodeId target = first_target + layer.edges()[at].target;
        const Community from = partition.labels[source];
        const Community to = partition.labels[target];
        const double scale = term.scale(layer.weight(at)) / type_pairs(network);
        const auto inside = static_cast<double>(from == to);
        send({source, 0, scale * (inside - null_scale * degrees.columns()[from])});
        send({target, 0, scale * (inside - null_scale * degrees.rows()[to])});
      }
    };
    const auto read = [&](std::size_t, std::span<const Post::Letter> letters) {
      for (const Post::Letter& letter : letters) add(letter.node, letter.value);
    };
    const auto add_layer = [&](const Layer& layer, Coverage) {
      Post(layer.edges().size()).deliver(std::bind_front(write, std::cref(layer)), read);
    };
    for_each_coverage(network, relation, partition.labels, degrees, add_layer);
  }
}

inline std::vector<double> node_parts(const Network& network, const Partition& partition,
                                      const Objective& objective) {
  LayerDegrees degrees(partition.size());
  std::vector<double> parts = zeros<double>(partition.labels.size());
  for_each_node_part(network, partition, objective, degrees,
                     [&](NodeId node, double part) { parts[node] += part; });
  return parts;
}

}  // namespace detail

/// What each node adds to Q: its row of M, summed over its own community, over L². Sums to Q.
inline std::vector<double> node_modularity(const Network& network,
                                           std::span<const Community> labels,
                                           const Objective& objective = {}) {
  detail::require_complete(network, labels);
  return detail::node_parts(network, detail::Partition(labels), objective);
}

/// One row of the paper's Table 1.
struct CommunitySummary {
  /// The members of one type.
  struct Part {
    TypeId type = 0;              ///< Their type.
    NodeId count = 0;             ///< How many there are.
    std::vector<NodeId> leaders;  ///< Those that add most to Q, in falling order.
  };

  Community community = 0;  ///< Its label.
  NodeId size = 0;          ///< Its nodes.
  double modularity = 0;    ///< What it adds to Q.
  std::vector<Part> parts;  ///< One for each type that it has.
};

/// How much summarize() lists.
struct SummaryOptions {
  std::size_t communities = static_cast<std::size_t>(-1);  ///< The largest so many.
  std::size_t leaders = 5;                                 ///< For each type.
  Objective objective{};                                   ///< The Q by which to rank members.
};

namespace detail {

/// `worth` is as from node_modularity(). Where a node may be in several communities, the partition
/// is of members, and `nodes` has the node of each.
inline std::vector<CommunitySummary> summarize_by(const Network& network,
                                                  const Partition& partition, const Groups& groups,
                                                  std::span<const double> worth,
                                                  const SummaryOptions& options,
                                                  std::span<const NodeId> nodes = {}) {
  const auto node_of = [&](NodeId member) { return nodes.empty() ? member : nodes[member]; };
  std::vector<CommunitySummary> summaries;
  for (const Community community : partition.by_size()) {
    if (summaries.size() == options.communities) break;
    CommunitySummary summary{
        partition.numbers[community], static_cast<NodeId>(groups[community].size()), 0, {}};
    for (const NodeId member : groups[community]) {
      const TypeId type = network.type_of(node_of(member));
      if (summary.parts.empty() || summary.parts.back().type != type)
        summary.parts.push_back({type, 0, {}});
      summary.parts.back().leaders.push_back(member);
      summary.modularity += worth[member];
    }
    for (CommunitySummary::Part& part : summary.parts) {
      part.count = static_cast<NodeId>(part.leaders.size());
      keep_least(part.leaders, options.leaders, [&](NodeId a, NodeId b) {
        return worth[a] != worth[b] ? worth[a] > worth[b] : a < b;
      });
      for (NodeId& leader : part.leaders) leader = node_of(leader);
    }
    summaries.push_back(std::move(summary));
  }
  return summaries;
}

}  // namespace detail

/// The make-up and the representative members of the communities, by falling size.
inline std::vector<CommunitySummary> summarize(const Network& network,
                                               std::span<const Community> labels,
                                               const SummaryOptions& options = {}) {
  detail::require_complete(network, labels);
  const detail::Partition partition(labels);
  return detail::summarize_by(network, partition, {partition.labels, partition.size()},
                              detail::node_parts(network, partition, options.objective), options);
}

}  // namespace dhnet
