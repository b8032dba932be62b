#pragma once

// The search of a split network. All ranks work on each step, so to Search they are one process.

#include <numeric>
#include <utility>
#include <vector>

#include "dhnet/detail/machine/memory.hpp"
#include "dhnet/mpi/search/split_level.hpp"
#include "dhnet/mpi/search/split_links.hpp"
#include "dhnet/mpi/share/refusals.hpp"
#include "dhnet/optimize/search/entries.hpp"
#include "dhnet/optimize/search/weights/core.hpp"

namespace dhnet::detail {

/// Ranks that searched with other options would wait for each other at different steps.
inline void require_same_options(const Options& options, Peers& peers) {
  std::string own;
  pack(own, algorithm_of(options), restart_count(options), options.iterations, options.seed,
       options.resolution.value_or(1), options.equal_weights);
  for (const auto& [selector, weight] : options.relation_weights) pack(own, selector, weight);
  const Parcels<char> all = peers.gather(own);
  if (std::string_view(all[0].data(), all[0].size()) != own)
    fail("all ranks must search with the same options, but those of rank ", peers.rank(),
         " differ");
}

inline double share_modularity(const Network& share, std::span<const Community> labels,
                               const Objective& objective, Peers& peers) {
  const std::vector<double> terms = relation_terms<ShareDegrees>(share, labels, objective, peers);
  return std::accumulate(terms.begin(), terms.end(), 0.0) / type_pairs(share);
}

class SplitProblem final : public Problem {
 public:
  SplitProblem(const Network& share, const Objective& its_objective, double its_fineness,
               Peers& peers, SplitLimits limits)
      : Problem(share, its_objective,
                SplitLevel::of(build_split_graph(
                    share, matrix_terms(share, its_objective, its_fineness), peers, limits)),
                its_fineness),
        peers_(peers),
        limits_(limits) {
    return_freed_memory();
  }

  [[nodiscard]] double modularity(std::span<const Community> labels) const override {
    return fineness == 1 ? share_modularity(network, labels, objective, peers_)
                         : nodes->quality(labels);
  }

  [[nodiscard]] SharedProblem rebuild(const Network& other, const Objective& its_objective,
                                      double its_fineness) const override {
    return std::make_shared<SplitProblem>(other, its_objective, its_fineness, peers_, limits_);
  }

 private:
  Peers& peers_;
  SplitLimits limits_;
};

inline Result search_share(const Network& share, Options options, Peers& peers,
                           SplitLimits limits = {}) {
  require_splittable(Job{options});
  // Restarts take turns here, so ten would take very long.
  if (algorithm_of(options) != Algorithm::automatic)
    options.restarts = options.restarts.value_or(1);
  require_same_options(options, peers);
  const Access access{
      [&](const Network& part, const Objective& objective) {
        return std::make_shared<SplitProblem>(part, objective, 1, peers, limits);
      },
      &peers,
      [&](const Network& part, std::span<const Community> labels, const Objective& objective) {
        return share_modularity(part, labels, objective, peers);
      }};
  const bool may_halt = peers.any(options.cancel != nullptr || options.time_limit);
  const auto agree = [&](Halt halt) { return may_halt ? peers.reduce(halt, Most()) : halt; };
  Result result =
      run_steps(share, objective_of(options), access, options, {.agree = agree}, std::nullopt);
  result.storage = StoragePolicy::sparse;
  return result;
}

}  // namespace dhnet::detail
