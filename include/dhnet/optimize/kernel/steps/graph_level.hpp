#pragma once

// The steps of a Level on a processor's threads.

#include <functional>
#include <memory>
#include <utility>

#include "dhnet/optimize/kernel/move/move.hpp"
#include "dhnet/optimize/kernel/relax/relaxer.hpp"
#include "dhnet/optimize/kernel/steps/connect.hpp"
#include "dhnet/optimize/kernel/steps/measure.hpp"
#include "dhnet/optimize/kernel/steps/merge.hpp"
#include "dhnet/optimize/kernel/steps/refine.hpp"

namespace dhnet::detail {

/// Memory that one step needs and the next one reuses.
struct Workspace {
  std::function<bool()> stop = [] { return false; };
  /// Whether stop() has said so during the current restart.
  bool stopped = false;
  /// Once a level has been large, each step's scratch ends with it, and the next can use its
  /// memory.
  bool frugal = false;
  Instructions path = Instructions::plain;
  Mover mover;
  Refiner refiner;
  Merger merger;
  Relaxer relaxer;
};

/// `Graph` may be a reference.
template <class Graph>
class GraphLevel : public Level {
 public:
  Graph graph;

  explicit GraphLevel(Graph own) : graph(std::forward<Graph>(own)) {}

  [[nodiscard]] NodeId size() const override { return graph.size(); }
  [[nodiscard]] std::size_t link_count() const override { return graph.link_count(); }
  [[nodiscard]] bool is_signed() const override { return graph.signatures.is_signed(); }

  std::size_t move(Assignment& units, Pass pass, Random& random, Workspace& space) const override {
    return with(space, &Workspace::mover,
                [&](Mover& own) { return own.run(graph, units, pass, random, space.stop); });
  }

  Labels refine(const Assignment& units, Order order, std::uint64_t seed,
                Workspace& space) const override {
    return with(space, &Workspace::refiner,
                [&](Refiner& own) { return own.run(graph, units, order, seed); });
  }

  std::unique_ptr<Level> merge(std::span<const NodeId> group_of, NodeId count,
                               Workspace& space) const override {
    return std::make_unique<GraphLevel<UnitGraph>>(summarise(group_of, count, space));
  }

  UnitGraph summarise(std::span<const NodeId> group_of, NodeId count,
                      Workspace& space) const override {
    return with(space, &Workspace::merger,
                [&](Merger& own) { return own.run(graph, group_of, count); });
  }

  Labels relax(Assignment& units, const Seating& seating, Schedule schedule, std::uint64_t seed,
               Workspace& space) const override {
    return with(space, &Workspace::relaxer, [&](Relaxer& own) {
      return own.run(graph, units, seating, schedule, seed, space.path, space.stop);
    });
  }

  void connect(Assignment& units) const override {
    hold_signatures(graph);
    split_disconnected(graph, units);
  }

  [[nodiscard]] std::vector<Standing> measure(std::span<const Community> labels,
                                              NodeId stride) const override {
    hold_signatures(graph);
    return standings(graph, labels, stride);
  }

 private:
  template <class Scratch, class Step>
  auto with(Workspace& space, Scratch Workspace::*kept, const Step& step) const {
    hold_signatures(graph);
    space.frugal = space.frugal || Split<Graph> ||
                   graph.link_count() + graph.signatures.rows.entry_count >= large_links;
    if (!space.frugal) return step(space.*kept);
    Scratch own;
    return step(own);
  }
};

}  // namespace dhnet::detail
