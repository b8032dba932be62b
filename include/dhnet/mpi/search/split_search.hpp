#pragma once

// Restarts on a split network. All ranks work on each, so to Search they are one process.

#include <numeric>
#include <utility>
#include <vector>

#include "dhnet/detail/machine/memory.hpp"
#include "dhnet/mpi/search/split_descent.hpp"
#include "dhnet/mpi/search/split_links.hpp"
#include "dhnet/mpi/share/refusals.hpp"
#include "dhnet/optimize/search/mend.hpp"
#include "dhnet/optimize/search/numbering.hpp"
#include "dhnet/optimize/search/weights/weigh.hpp"

namespace dhnet::detail {

/// Ranks that searched with other options would wait for each other at different steps.
inline void require_same_options(const Options& options, Peers& peers) {
  std::string own;
  pack(own, options.algorithm, restart_count(options), options.iterations, options.seed,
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

/// It can restart from single nodes, merge and score, which is all that the steps of search_share()
/// ask.
class SplitProblem final : public Problem {
 public:
  SplitProblem(const Network& share, const Objective& its_objective, SplitGraph graph)
      : Problem(share, its_objective, graph.link_count()), graph_(std::move(graph)) {}

  [[nodiscard]] const SplitGraph& graph() const { return graph_; }

  [[nodiscard]] double modularity(std::span<const Community> labels) const override {
    return share_modularity(network, labels, objective, graph_.peers());
  }

  Labels restart(const Assignment& /*start*/, Recipe recipe, std::uint64_t seed,
                 Workspace& space) const override {
    return detail::restart(graph_, {singletons(graph_.size())}, recipe, seed, space);
  }

  UnitGraph merge(std::span<const NodeId> unit_of, NodeId count, Workspace& space) const override {
    return graph_.next_level(space.merged(graph_, unit_of, count), unit_of).whole();
  }

  Labels outline(Assignment, Random&, Workspace&) const override { refuse(); }
  Labels rework(Assignment, const Labels&, Random&, Workspace&) const override { refuse(); }
  [[nodiscard]] SharedProblem rebuild(const Network&, const Objective&) const override { refuse(); }
  [[nodiscard]] SharedProblem at_fineness(double) const override { refuse(); }

 private:
  [[noreturn]] static void refuse() { fail("this step needs the whole network on each rank"); }

  SplitGraph graph_;
};

inline Result search_share(const Network& share, Options options, Peers& peers,
                           SplitLimits limits = {}) {
  require_splittable(Job{options});
  options.restarts = options.restarts.value_or(1);
  options.algorithm = algorithm_of(options);
  require_same_options(options, peers);
  const CrewScope crew;
  Result result;
  result.storage = StoragePolicy::sparse;
  const Stopwatch watch;
  const auto build = [&](const Network& part, const Objective& objective) {
    const Stopwatch building;
    auto built = std::make_shared<SplitProblem>(
        part, objective,
        build_split_graph(part, objective, worker_count(options.threads), peers, limits));
    return_freed_memory();
    result.build_seconds += building.seconds();
    return built;
  };
  const Access access{build, &peers};
  const bool may_halt = peers.any(options.cancel != nullptr || options.time_limit);
  Search search(options,
                {.agree = [&](Halt halt) { return may_halt ? peers.reduce(halt, Most()) : halt; }});
  const Objective given = objective_of(options);
  Weighing weighing = weigh_as_asked(search, share, given, access);
  const SharedProblem searched = weighing.take_problem(access);
  const auto& problem = *std::static_pointer_cast<const SplitProblem>(searched);
  const SplitGraph& graph = problem.graph();
  const Assignment start;
  Found found(search.restarts("restarts", problem, start, *options.restarts, Keep::best));
  const double before = found.best.quality;
  if (search.halted()) {
    Assignment unfinished{std::move(found.best.labels)};
    split_disconnected(graph, unfinished, 0, 1);
    found.best = problem.scored(std::move(unfinished.labels));
  } else {
    join_loners(search, problem, start, found.best, [&] {
      std::vector<bool> linked(graph.size());
      for (NodeId node = 0; node < graph.size(); ++node) linked[node] = graph.degree(node) > 0;
      return linked;
    });
    std::replace(found.restarts.begin(), found.restarts.end(), before, found.best.quality);
  }

  const Partition partition(weighing.core.completed(
      std::move(found.best.labels), share.node_count(), problem.objective, access, search));
  result.labels = number_communities(partition, partition.by_size(), {}, {});
  result.communities = partition.size();
  note_weighing(weighing, problem.objective, given, result);
  result.modularity = result.turned_down.empty()
                          ? found.best.quality
                          : share_modularity(share, result.labels, given, peers);
  result.restart_modularity = found.restarts;
  result.algorithm = search.algorithm();
  result.instructions = search.instructions();
  result.cancelled = search.halt() == Halt::cancelled;
  note_halt(search, found, result);
  result.optimize_seconds = watch.seconds() - result.build_seconds;
  return result;
}

}  // namespace dhnet::detail
