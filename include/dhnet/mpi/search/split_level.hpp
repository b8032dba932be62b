#pragma once

// The steps of the search on a split graph. They are the kernel's own. Only the coarser levels are
// kept in another way, and once one is small, each rank takes all of it.

#include <memory>
#include <utility>

#include "dhnet/detail/machine/memory.hpp"
#include "dhnet/mpi/search/split_graph.hpp"
#include "dhnet/optimize/kernel/steps/graph_level.hpp"

namespace dhnet::detail {

class SplitLevel final : public GraphLevel<SplitGraph> {
 public:
  using GraphLevel::GraphLevel;

  static std::unique_ptr<Level> of(SplitGraph graph) {
    if (graph.is_small()) return std::make_unique<GraphLevel<UnitGraph>>(std::move(graph).whole());
    return std::make_unique<SplitLevel>(std::move(graph));
  }

  std::unique_ptr<Level> merge(std::span<const NodeId> group_of, NodeId count,
                               Workspace& space) const override {
    UnitGraph part = GraphLevel::summarise(group_of, count, space);
    graph.set_signatures_aside();
    return of(graph.next_level(std::move(part), group_of));
  }

  Labels relax(Assignment& units, const Seating& seating, Schedule schedule, std::uint64_t seed,
               Workspace& space) const override {
    return_freed_memory();
    return GraphLevel::relax(units, seating, schedule, seed, space);
  }

  UnitGraph summarise(std::span<const NodeId> group_of, NodeId count,
                      Workspace& space) const override {
    return graph.next_level(GraphLevel::summarise(group_of, count, space), group_of).whole();
  }
};

}  // namespace dhnet::detail
