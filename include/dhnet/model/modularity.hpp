#pragma once

// Q straight from the edges, in double precision. It shares no arithmetic with the optimiser, so it
// also serves as its verifier.

#include <map>
#include <numeric>
#include <span>
#include <vector>

#include "dhnet/model/objective.hpp"
#include "dhnet/network/detail/degrees.hpp"
#include "dhnet/network/detail/partition.hpp"

namespace dhnet {
namespace detail {

/// Observed and expected weight within communities, as shares of a relation's mass.
struct Coverage {
  double observed = 0;
  double expected = 0;
};

/// Calls visit(layer, coverage) for each layer with weight. `degrees` then holds its sums by label.
template <class Degrees, class Visit>
void for_each_coverage(const Network& network, const Relation& relation,
                       std::span<const Community> labels, Degrees& degrees, const Visit& visit) {
  for_each_weighted_layer(relation, [&](const Layer& layer, double mass) {
    const double within =
        degrees.count(network, relation, layer, [&](NodeId node) { return labels[node]; });
    double expected = 0;
    for (const Community label : degrees.rows().keys()) {
      expected += degrees.rows()[label] / mass * degrees.columns()[label];
    }
    visit(layer, Coverage{within / relation.mass(), expected / relation.mass()});
  });
}

template <class Degrees>
Coverage coverage(const Network& network, const Relation& relation, const Partition& partition,
                  Degrees& degrees) {
  Coverage total;
  for_each_coverage(network, relation, partition.labels, degrees, [&](const Layer&, Coverage part) {
    total.observed += part.observed;
    total.expected += part.expected;
  });
  return total;
}

/// What each relation adds to L² Q. `context` is what else it takes to make the Degrees.
template <class Degrees = LayerDegrees, class... Context>
std::vector<double> relation_terms(const Network& network, std::span<const Community> labels,
                                   const Objective& objective, Context&... context) {
  require_complete(network, labels);
  std::vector<double> terms = relation_factors(network, objective);
  const Partition partition(labels);
  Degrees degrees(partition.size(), context...);
  for (std::size_t index = 0; index < terms.size(); ++index) {
    const Coverage share = coverage(network, network.relations()[index], partition, degrees);
    terms[index] *= share.observed - objective.resolution * share.expected;
  }
  return terms;
}

}  // namespace detail

/// Q = (1/L²) Σ_ab (1/Σ_s m(s)) Σ_s Σ_ij [A_ij(s) − γ d_i(s) d'_j(s) / m(s)] 1(e_i = e_j).
/// For a signed relation, the sum over the sizes of its negative weights is subtracted from that
/// over its positive ones, and m counts both. Labels may be any numbers. Throws Error unless there
/// is one for each node.
inline double modularity(const Network& network, std::span<const Community> labels,
                         const Objective& objective = {}) {
  const std::vector<double> terms = detail::relation_terms(network, labels, objective);
  return std::accumulate(terms.begin(), terms.end(), 0.0) / detail::type_pairs(network);
}

/// Three ways to split Q.
struct ModularitySplit {
  std::vector<double> by_relation;           ///< As in Network::relations(). Sums to Q.
  std::map<Snapshot, double> by_snapshot;    ///< The timed relations. With static_part, sums to Q.
  double static_part = 0;                    ///< The static relations.
  std::map<Community, double> by_community;  ///< By label. Sums to Q.
};

/// What each relation, snapshot and community adds to modularity().
inline ModularitySplit split_modularity(const Network& network, std::span<const Community> labels,
                                        const Objective& objective = {}) {
  detail::require_complete(network, labels);
  const std::vector<double> factors = detail::relation_factors(network, objective);
  const detail::Partition partition(labels);
  detail::LayerDegrees degrees(partition.size());
  std::vector<double> by_label(partition.size());
  ModularitySplit split;
  split.by_relation.resize(factors.size());
  for (const Snapshot snapshot : network.snapshots()) split.by_snapshot[snapshot] = 0;
  for (std::size_t index = 0; index < factors.size(); ++index) {
    const Relation& relation = network.relations()[index];
    if (factors[index] == 0) continue;
    const double factor = factors[index] / detail::type_pairs(network);
    const auto add_layer = [&](const Layer& layer, detail::Coverage share) {
      const double part = factor * (share.observed - objective.resolution * share.expected);
      split.by_relation[index] += part;
      (relation.kind().timed ? split.by_snapshot[layer.snapshot()] : split.static_part) += part;
      for (const Community label : degrees.rows().keys()) {
        by_label[label] -= factor * objective.resolution *
                           (degrees.rows()[label] / relation.mass(layer)) *
                           (degrees.columns()[label] / relation.mass());
      }
    };
    detail::for_each_coverage(network, relation, partition.labels, degrees, add_layer);
    for_each_edge(network, relation, [&](NodeId source, NodeId target, double weight) {
      if (labels[source] != labels[target]) return;
      by_label[partition.labels[source]] +=
          factor * (relation.symmetric() ? 2 : 1) * (weight / relation.mass());
    });
  }
  for (std::size_t label = 0; label < by_label.size(); ++label) {
    split.by_community[partition.numbers[label]] = by_label[label];
  }
  return split;
}

}  // namespace dhnet
