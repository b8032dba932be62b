#pragma once

// The steps of a Level in bulk: each is made of sorts, scans, and loops whose turns are
// independent. The graph stays in the machine's memory, and labels travel to and fro.
//
// A program includes this once for each machine: cuda.cu for CUDA, and loops.cpp for plain loops.

#include <memory>

#include "dhnet/optimize/kernel/gpu.hpp"
#include "gpu/steps/merge.hpp"
#include "gpu/steps/move.hpp"
#include "gpu/steps/refine.hpp"
#include "gpu/steps/relax.hpp"

namespace dhnet::detail::DHNET_MACHINE {

class BulkLevel final : public Level {
 public:
  BulkLevel(const Graph& graph, Processor processor)
      : graph_{graph.links, with_selves(graph.null)}, processor_(processor) {}

  [[nodiscard]] NodeId size() const override { return graph_.size(); }
  [[nodiscard]] std::size_t link_count() const override { return graph_.links.values.size(); }
  [[nodiscard]] bool is_signed() const override { return false; }

  std::size_t move(Assignment& units, Pass pass, Random& random, Workspace& space) const override {
    Array<Index> labels(units.labels);
    const std::size_t moves =
        move_units(graph_, labels, label_bound(units.labels), Array<Flag>(units.pinned), pass,
                   random, [&] { return processor_.stop(space); });
    labels.download(units.labels.data());
    return moves;
  }

  Labels refine(const Assignment& units, Order order, std::uint64_t seed,
                Workspace& /*space*/) const override {
    Random random(seed);
    return refine_units(graph_, Array<Index>(units.labels), Array<Flag>(units.pinned), order,
                        random)
        .download();
  }

  std::unique_ptr<Level> merge(std::span<const NodeId> group_of, NodeId count,
                               Workspace& /*space*/) const override {
    const Graph coarse = merge_units(graph_, Array<Index>(group_of), count);
    if (coarse.links.values.size() + coarse.null.signatures.values.size() < processor_.takes_below)
      return processor_.level(download(coarse));
    return std::make_unique<BulkLevel>(coarse, processor_);
  }

  UnitGraph summarise(std::span<const NodeId> group_of, NodeId count,
                      Workspace& /*space*/) const override {
    return download(merge_units(graph_, Array<Index>(group_of), count));
  }

  Labels relax(Assignment& units, const Seating& seating, Schedule schedule, std::uint64_t seed,
               Workspace& space) const override {
    const Array<Index> labels(units.labels);
    Labels blocks = relax_units(graph_, labels, Array<Flag>(units.pinned), seating, schedule, seed,
                                [&] { return processor_.stop(space); });
    labels.download(units.labels.data());
    return blocks;
  }

  void connect(Assignment& units) const override {
    connect_units(graph_.links, Array<Index>(units.labels), Array<Flag>(units.pinned))
        .download(units.labels.data());
  }

  [[nodiscard]] std::vector<Standing> measure(std::span<const Community> labels,
                                              NodeId /*stride*/) const override {
    return measure_communities(graph_, Array<Index>(labels), label_bound(labels));
  }

 private:
  Graph graph_;
  Processor processor_;
};

class Machine final : public Gpu {
 public:
  Machine() { open_machine(); }
  ~Machine() override { close_machine(); }

  [[nodiscard]] std::size_t free_bytes() const override { return free_memory(); }

  [[nodiscard]] std::unique_ptr<Level> upload(const UnitGraph& graph,
                                              Processor processor) const override {
    return std::make_unique<BulkLevel>(DHNET_MACHINE::upload(graph), processor);
  }
};

}  // namespace dhnet::detail::DHNET_MACHINE
