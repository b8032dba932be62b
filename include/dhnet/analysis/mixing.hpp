#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <span>

#include "dhnet/detail/machine/memory.hpp"
#include "dhnet/model/modularity.hpp"

namespace dhnet {
namespace detail {

/// Adds to two matrices of zeros that have `count` rows and columns.
template <class Matrix>
void add_mixing(const Network& network, const Relation& relation, std::span<const Community> labels,
                Community count, Matrix& observed, Matrix& expected) {
  for_each_edge(network, relation, [&](NodeId source, NodeId target, double weight) {
    observed(labels[source], labels[target]) += weight;
    if (relation.symmetric()) observed(labels[target], labels[source]) += weight;
  });
  LayerDegrees degrees(count);
  for_each_coverage(network, relation, labels, degrees, [&](const Layer& layer, Coverage) {
    for (const Community row : degrees.rows().keys()) {
      for (const Community column : degrees.columns().keys()) {
        expected(row, column) +=
            degrees.rows()[row] / relation.mass(layer) * degrees.columns()[column];
      }
    }
  });
  // A symmetric matrix holds an edge within a community twice, and a reader counts it once.
  for (Community label = 0; relation.symmetric() && label < count; ++label) {
    observed(label, label) /= 2;
    expected(label, label) /= 2;
  }
}

}  // namespace detail

/// A relation's weight between communities. Rows are the communities of the sources and columns
/// those of the targets, both indexed by label.
struct Mixing {
  Eigen::MatrixXd observed;  ///< The weight of the edges.
  Eigen::MatrixXd expected;  ///< What the null model expects, summed over the snapshots.
};

/// How one of Network::relations() mixes the communities. The matrices reach up to the highest
/// label. Without direction and within one type they are symmetric.
inline Mixing mixing(const Network& network, const Relation& relation,
                     std::span<const Community> labels) {
  detail::require_complete(network, labels);
  const double count = labels.empty() ? 0 : *std::max_element(labels.begin(), labels.end()) + 1.0;
  detail::require_memory(2 * count * count * sizeof(double), 0.5, "mixing up to the highest label");
  const auto size = static_cast<Community>(count);
  Mixing result{Eigen::MatrixXd::Zero(size, size), Eigen::MatrixXd::Zero(size, size)};
  detail::add_mixing(network, relation, labels, size, result.observed, result.expected);
  return result;
}

}  // namespace dhnet
