#pragma once

// A search on a GPU: what it refuses, the memory that it needs, and its problems.

#include <algorithm>
#include <memory>
#include <utility>

#include "dhnet/optimize/kernel/gpu.hpp"
#include "dhnet/optimize/search/search.hpp"

namespace dhnet::detail {

/// About the most that the steps in gpu/ hold at once.
inline std::size_t gpu_bytes(const Network& network, const Options& options) {
  const std::size_t links = 2 * network.edge_count();
  const std::size_t nodes = network.node_count();
  std::size_t channels = 0;
  for (const Relation& relation : network.relations())
    channels += relation.layers().size() * (relation.kind().directed ? 2 : 1);
  const std::size_t entries = std::min(links, nodes * channels);
  const std::size_t graph = 12 * (links + entries) + 16 * nodes;
  const std::size_t step = std::max(40 * links, 12 * links + 72 * entries) + 400 * nodes;
  const std::size_t abreast =
      std::clamp<std::size_t>(side_by_side_links / (links + 1), 1, worker_count(options.threads));
  // These search other matrices beside the answer's own.
  const bool others = options.significance || options.stability || options.learn_weights ||
                      options.communities.has_value();
  constexpr std::size_t odds_and_ends = 1 << 16;
  return graph + abreast * (odds_and_ends + step + (others ? 2 : 1) * graph);
}

/// Throws unless it can search this network.
inline std::shared_ptr<const Gpu> gpu_for(const Network& network, const Options& options) {
  // The steps number links, and the lanes of all nodes, in 32 bits.
  if (network.edge_count() > 500'000'000 || network.node_count() > 250'000'000)
    fail("--device gpu takes at most 500 million edges and 250 million nodes; use --device cpu");
  std::shared_ptr<const Gpu> gpu = open_gpu();
  const std::size_t needed = gpu_bytes(network, options);
  if (const std::size_t free = gpu->free_bytes(); free < needed) {
    fail("--device gpu needs about ", needed / 1'000'000 + 1,
         " MB for this network, and the GPU has ", free / 1'000'000, " MB free; use --device cpu");
  }
  return gpu;
}

inline constexpr Processor processor_steps{
    [](Workspace& space) { return space.stop(); },
    [](UnitGraph graph) -> std::unique_ptr<Level> {
      return std::make_unique<GraphLevel<UnitGraph>>(std::move(graph));
    }};

struct GpuProblem final : Problem {
  std::shared_ptr<const Gpu> gpu;

  GpuProblem(const Network& its_network, const Objective& its_objective,
             std::shared_ptr<const Gpu> its_gpu)
      : Problem(its_network, its_objective,
                its_gpu->upload(sparse_graph(its_network, its_objective), processor_steps)),
        gpu(std::move(its_gpu)) {}

  /// Only signs ask for a fineness.
  [[nodiscard]] SharedProblem rebuild(const Network& other, const Objective& its_objective,
                                      double /*fineness*/) const override {
    return std::make_shared<GpuProblem>(other, its_objective, gpu);
  }

  /// Units that move at once often part a community, and without refinement nothing mends that.
  Labels draw(Assignment start, Recipe recipe, Random& random, Workspace& space) const override {
    Assignment drawn{Problem::draw(start, recipe, random, space), std::move(start.pinned)};
    if (!recipe.pass.refine) nodes->connect(drawn);
    return std::move(drawn.labels);
  }
};

}  // namespace dhnet::detail
