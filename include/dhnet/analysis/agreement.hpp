#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "dhnet/detail/matching.hpp"
#include "dhnet/network/detail/overlap.hpp"

namespace dhnet {

/// How well two labellings agree. The numbers of the communities do not matter.
struct Agreement {
  /// The nodes that both label. With none, the measures are 0.
  std::size_t nodes = 0;
  /// Normalised mutual information after Danon et al.: 2 I(X; Y) / (H(X) + H(Y)).
  double nmi = 0;
  /// The adjusted Rand index: 1 for equal partitions, and 0 by chance. NaN where they overlap.
  double ari = 0;
  /// The share of nodes that are wrong under the best one-to-one matching of communities. NaN
  /// where they overlap.
  double misclassification = 0;
};

/// Compares two labellings of the same length, on the nodes that neither leaves `unlabelled`.
inline Agreement compare(std::span<const Community> labels, std::span<const Community> truth) {
  if (labels.size() != truth.size()) {
    detail::fail("labels and truth must have the same length, got ", labels.size(), " and ",
                 truth.size());
  }
  Labels first;
  Labels second;
  for (std::size_t node = 0; node < labels.size(); ++node) {
    if (labels[node] == unlabelled || truth[node] == unlabelled) continue;
    first.push_back(labels[node]);
    second.push_back(truth[node]);
  }
  if (first.empty()) return {};
  const detail::Overlaps table{detail::Partition(first), detail::Partition(second)};
  if (table.identical()) return {first.size(), 1, 1, 0};
  const auto total = static_cast<double>(first.size());
  const auto entropy_term = [&](NodeId size) { return -(size / total) * std::log(size / total); };
  double separate = 0;
  double joint = 0;
  for (const NodeId size : table.first_sizes) separate += entropy_term(size);
  for (const NodeId size : table.second_sizes) separate += entropy_term(size);
  std::vector<detail::Matching::Arc> arcs;
  for (const detail::Overlap& cell : table.cells) {
    joint += entropy_term(cell.size);
    arcs.push_back({cell.first, cell.second, cell.size});
  }
  detail::Matching matching(table.first_sizes.size(), table.second_sizes.size(), std::move(arcs));
  return {first.size(), std::clamp(2 * (separate - joint) / separate, 0.0, 1.0),
          table.adjusted_rand(), 1 - static_cast<double>(matching.heaviest()) / total};
}

/// compare() on the nodes of each type, indexed by TypeId.
inline std::vector<Agreement> compare_by_type(const Network& network,
                                              std::span<const Community> labels,
                                              std::span<const Community> truth) {
  detail::require_length(network, labels);
  detail::require_length(network, truth, "truth");
  std::vector<Agreement> by_type;
  for (TypeId type = 0; type < network.type_count(); ++type) {
    const NodeId first = network.first_node(type);
    const NodeId count = network.node_count(type);
    by_type.push_back(compare(labels.subspan(first, count), truth.subspan(first, count)));
  }
  return by_type;
}

}  // namespace dhnet
