#pragma once

// Two mistakes that every restart can make alike, and that are mended once, in the best of them.

#include <algorithm>
#include <utility>

#include "dhnet/network/transform.hpp"
#include "dhnet/optimize/search/join.hpp"
#include "dhnet/optimize/search/rounds.hpp"

namespace dhnet::detail {

/// Up to a resolution of 1, a node with links loses nothing by joining its best neighbour. But its
/// gain can be too small for single precision, as for the last leaf of a huge star. linked_nodes()
/// says which have edges.
inline void join_loners(Search& search, const Problem& problem, const Assignment& start,
                        Outcome& best, const std::function<std::vector<bool>()>& linked_nodes) {
  const Partition partition(best.labels);
  const std::vector<NodeId> sizes = partition.sizes();
  if (problem.objective.resolution > 1 || std::find(sizes.begin(), sizes.end(), 1) == sizes.end())
    return;
  const std::vector<bool> linked = linked_nodes();
  bool any = false;
  for (NodeId node = 0; node < linked.size(); ++node)
    any = any || (linked[node] && sizes[partition.labels[node]] == 1);
  if (!any) return;
  Joiner joiner(problem, best.labels, start, search.workspace());
  joiner.join_small(2, false);
  Outcome joined{joiner.labels()};
  joined.quality = problem.modularity(joined.labels);
  // The gain can be too small for double precision too.
  if (joined.quality >= best.quality - 1e-14) best = std::move(joined);
}

/// `louvain` stays the paper's algorithm, and a single restart a single restart.
inline void mend(Search& search, const Problem& problem, const Assignment& start, Found& found) {
  const Options& options = search.options();
  const double before = found.best.quality;
  const bool large = problem.link_count >= parallel_links && problem.network.node_count() >= 50'000;
  if (large && search.algorithm() == Algorithm::leiden && restart_count(options) > 1 &&
      options.initial.empty() && !search.halted()) {
    // There a community that forms early can swallow others.
    found.best = Rounds(search, problem, start).improve(std::move(found.best)).best;
  }
  const auto linked_nodes = [&] {
    std::vector<bool> linked(problem.network.node_count());
    mark_linked(problem.network, linked);
    return linked;
  };
  if (!search.halted()) join_loners(search, problem, start, found.best, linked_nodes);
  // The mended answer stands for the restarts that it came from.
  std::replace(found.restarts.begin(), found.restarts.end(), before, found.best.quality);
}

}  // namespace dhnet::detail
