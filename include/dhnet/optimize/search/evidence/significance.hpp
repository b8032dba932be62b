#pragma once

// Modularity finds communities in anything, and restarts can agree on noise. Only edges that the
// search has not seen can tell structure from chance.
//
// Each fold's edges shape the communities that judge the other folds, so the folds vary together,
// and count for less than their sum. How much less can be bounded. Without structure the pairs of
// nodes are independent, so a fold's surplus is a sum of uncorrelated terms, one for each set of
// pairs (Hoeffding's decomposition). The surplus is linear in the held-out pairs, so a set has a
// term only in a fold that holds exactly one of its pairs, and two folds share only the terms of
// sets that have one pair in each. Given that for one of K folds, it holds for another with
// probability
//
//   j / (K − 1) · (1 − 1 / (K − 1))^(j − 1)     for a set of j further pairs,
//
// which is largest at j = K − 1. By Cauchy and Schwarz, that bounds the correlation of two folds.
// It is lower still for folds from different deals.

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "dhnet/optimize/result.hpp"
#include "dhnet/optimize/search/evidence/cross_validation.hpp"

namespace dhnet::detail {

inline Significance::Test test_of(const Evidence& evidence) {
  if (evidence.edges == 0) return {};
  return {evidence.p(), evidence.z(), evidence.inside / evidence.edges,
          evidence.expected / evidence.edges, evidence.is_too_little()};
}

/// `partition` has the groups of the verdict.
inline Significance significance_of(const Verdict& verdict, const Partition& partition) {
  Significance significance{.pooled = test_of(verdict.all)};
  double least = significance.pooled.p;
  double tests = 0;
  for (const Evidence& evidence : verdict.by_relation) {
    least = std::min(least, significance.by_relation.emplace_back(test_of(evidence)).p);
    tests += static_cast<double>(evidence.edges > 0);
  }
  // Pooling would let large relations without structure drown a small one that has it. So each
  // relation is a test of its own too, and these share one half of the error between them.
  significance.p =
      tests <= 1 ? least : std::min({1.0, 2 * significance.pooled.p, 2 * tests * least});
  for (std::size_t group = 0; group < partition.size(); ++group) {
    const Significance::Test test = test_of(verdict.by_group[group]);
    significance.community_tests[partition.numbers[group]] = test;
    significance.by_community[partition.numbers[group]] = test.p;
  }
  return significance;
}

/// The most by which the variance of a sum of `used` folds exceeds the sum of their variances,
/// where the pairs are dealt into `count` folds.
inline double inflation(std::size_t used, std::uint32_t count) {
  const double correlation = std::pow(1 - 1 / (count - 1.0), count - 2);
  return 1 + static_cast<double>(used - 1) * correlation;
}

/// `labels` are the answer to test, or empty to ask only whether there is any structure. `tested`
/// is as for cross_validate().
inline std::optional<Significance> measure_significance(Search& search, const Problem& problem,
                                                        const Network& tested, const Finder& find,
                                                        const Labels& labels) {
  // Chance gives this once in a billion, so to stop at it adds nothing to the error.
  constexpr double decisive_z = 6;
  // More folds would leave each search more edges, but would also vary together more.
  constexpr std::uint32_t count = 4;
  // A second deal makes p depend less on the seed.
  constexpr std::size_t most_folds = 8;
  const Partition partition(labels);
  // Two folds mostly decide, but the communities of a small network need all the evidence there is.
  const bool hurried = labels.empty() || tested.edge_count() >= 10'000;
  Validation sum(problem.network, partition);
  if (tested.edge_count() == 0) return significance_of(sum.unseen, partition);
  std::size_t used = 0;
  do {
    std::vector<Fold> folds;
    for (const std::size_t end = hurried && used == 0 ? 2 : most_folds; used < end; ++used)
      folds.push_back({search.options().seed + used / count * golden_ratio, used % count, count});
    sum += cross_validate(search, "significance", problem, tested, folds, find, partition);
    if (search.halted()) return std::nullopt;
  } while (used < most_folds && sum.unseen.all.scaled(1 / inflation(used, count)).z() < decisive_z);
  sum.unseen.count_groups();
  sum.given.count_groups();
  sum.unseen.for_each(sum.given, [&](Evidence& unseen, const Evidence& of_answer) {
    // The answer has seen these edges, so they flatter it. Where it still does no better than the
    // folds' communities, it is not what they confirm.
    if (!labels.empty() && of_answer.gain() <= unseen.gain()) unseen = of_answer;
    unseen = unseen.scaled(1 / inflation(used, count));
  });
  return significance_of(sum.unseen, partition);
}

}  // namespace dhnet::detail
