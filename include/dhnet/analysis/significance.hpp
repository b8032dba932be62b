#pragma once

#include <cstdint>
#include <span>

#include "dhnet/optimize/search/evidence/significance.hpp"

namespace dhnet {

/// Whether labels from elsewhere, such as departments, hold more edges than chance would put there.
/// It is invalid for labels that were fitted to these edges, as those of detect() are: these pass
/// even on a random network. Use Options::significance for them. `seed` draws the rewired edges.
inline Significance test_significance(const Network& network, std::span<const Community> labels,
                                      std::uint64_t seed = 1) {
  detail::require_complete(network, labels);
  const detail::Partition partition(labels);
  detail::Verdict verdict(network.relations().size(), partition.size());
  // The labels have seen no edge, so one fold holds all.
  detail::HeldOut(network, {seed, 0, 1}).judge(partition.labels, verdict, partition.labels);
  verdict.count_groups();
  return detail::significance_of(verdict, partition);
}

}  // namespace dhnet
