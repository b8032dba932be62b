#pragma once

// Modularity finds communities in anything, and restarts can agree on noise. Only edges that the
// search has not seen can tell structure from chance.
//
// In plain cross-validation each fold's edges shape the communities that judge the other folds, so
// the folds vary together by an amount that nobody knows. Here they form chains instead, in which a
// search sees neither its own fold nor the later ones. Without structure, each fold's surplus then
// has mean 0 whatever the earlier ones gave, so their variances simply add. Two chains cover all
// pairs of nodes. However these depend on each other, their mean varies no more than one does.

#include <algorithm>
#include <optional>
#include <vector>

#include "dhnet/optimize/result.hpp"
#include "dhnet/optimize/search/cross_validation.hpp"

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

/// The first or the second half of the folds.
inline std::vector<Fold> chain_of_folds(std::uint64_t seed, std::uint32_t count,
                                        std::uint32_t half) {
  const std::uint32_t end = (half + 1) * count / 2;
  std::vector<Fold> folds;
  for (std::uint32_t index = half * count / 2; index < end; ++index)
    folds.push_back({.seed = seed, .index = index, .count = count, .unseen = end - index});
  return folds;
}

/// `labels` are the answer to test, or empty to ask only whether there is any structure.
inline std::optional<Significance> measure_significance(Search& search, const Problem& problem,
                                                        const Finder& find, const Labels& labels) {
  // Chance gives this once in a billion, so to stop at it adds nothing to the error.
  constexpr double decisive_z = 6;
  const Network& network = problem.network;
  const Partition partition(labels);
  const auto run_chain = [&](std::uint32_t count, std::uint32_t half) {
    return cross_validate(search, "significance", problem,
                          chain_of_folds(search.options().seed, count, half), find, partition);
  };
  // A large network mostly has evidence to spare, and one short chain shows it.
  const bool large = network.edge_count() >= 10'000;
  Validation sum = large ? run_chain(4, 0) : Validation();
  const bool decided = sum.unseen.all.z() >= decisive_z;
  // More folds leave each search more of the edges. In a tiny network they would leave a node too
  // few held-out pairs to be rewired to.
  const std::uint32_t count = network.node_count() > 40 ? 8 : 4;
  if (!decided && !search.halted()) sum = run_chain(count, 0);
  if (!decided && !search.halted()) sum += run_chain(count, 1);
  if (search.halted()) return std::nullopt;
  sum.unseen.count_groups();
  sum.given.count_groups();
  sum.unseen.for_each(sum.given, [&](Evidence& unseen, const Evidence& of_answer) {
    // The answer has seen these edges, so they flatter it. Where it still does no better than the
    // folds' communities, it is not what they confirm.
    if (!labels.empty() && of_answer.gain() <= unseen.gain()) unseen = of_answer;
    if (!decided) unseen = unseen.scaled(0.5);
  });
  return significance_of(sum.unseen, partition);
}

}  // namespace dhnet::detail
