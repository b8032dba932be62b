#pragma once

#include <Eigen/SparseCore>
#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "dhnet/analysis/detail/strengths.hpp"

namespace dhnet {

/// A row for each node, and a column for each label up to the highest.
using StrengthMatrix = Eigen::SparseMatrix<double, Eigen::RowMajor, std::int64_t>;

/// Each node's strength, as in Affiliation, in its own community and in all that it has links to,
/// whether or not overlap() makes it a member. Throws Error for a signed network.
inline StrengthMatrix strengths(const Network& network, std::span<const Community> labels,
                                const Objective& objective = {}) {
  detail::Strengths nodes(network, labels, objective);
  const std::vector<Community>& numbers = nodes.partition.numbers;
  StrengthMatrix matrix(
      network.node_count(),
      numbers.empty() ? 0 : std::int64_t{*std::max_element(numbers.begin(), numbers.end())} + 1);
  std::vector<std::pair<Community, double>> row;
  for (NodeId node = 0; node < labels.size(); ++node) {
    row.clear();
    nodes.for_each(node, [&](Community community, double strength) {
      row.emplace_back(numbers[community], strength);
    });
    std::sort(row.begin(), row.end());
    matrix.startVec(node);
    for (const auto& [community, strength] : row) matrix.insertBack(node, community) = strength;
  }
  matrix.finalize();
  return matrix;
}

}  // namespace dhnet
