#pragma once

// What Device::gpu means during a test, and searches that use all that a GPU supports.

#include <dhnet/optimize/search/gpu_problem.hpp>
#include <string>
#include <utility>
#include <vector>

#include "gpu/machine/conditions.hpp"
#include "networks.hpp"

namespace fixtures {

using Opener = decltype(detail::gpu_opener);

/// Keeps even the smallest levels, which would otherwise go to the processor.
template <Opener open>
struct AllInBulk final : detail::Gpu {
  std::shared_ptr<const Gpu> gpu = open();

  [[nodiscard]] std::size_t free_bytes() const override { return gpu->free_bytes(); }
  [[nodiscard]] std::unique_ptr<detail::Level> upload(const detail::UnitGraph& graph,
                                                      detail::Processor processor) const override {
    processor.takes_below = 0;
    return gpu->upload(graph, processor);
  }

  static std::shared_ptr<const Gpu> opener() { return std::make_shared<AllInBulk>(); }
};

inline constexpr Opener plain_loops = detail::on_loops::open;
inline constexpr Opener all_in_loops = AllInBulk<plain_loops>::opener;

inline std::unique_ptr<detail::Level> in_bulk(const detail::UnitGraph& graph) {
  return all_in_loops()->upload(graph, detail::processor_steps);
}

class UsingGpu {
 public:
  explicit UsingGpu(Opener opener) : before_(std::exchange(detail::gpu_opener, opener)) {}
  UsingGpu(const UsingGpu&) = delete;
  UsingGpu& operator=(const UsingGpu&) = delete;
  ~UsingGpu() {
    detail::gpu_opener = before_;
    detail::on_loops::conditions.contrary = false;
    detail::on_loops::conditions.memory = SIZE_MAX;
  }

 private:
  Opener before_;
};

inline Result detect_on_gpu(const Network& network, Options options = {}) {
  options.device = Device::gpu;
  return detect(network, options);
}

struct GpuCase {
  std::string name;
  Network network;
  Options options{};
};

inline Network star(NodeId nodes) {
  std::vector<Edge> edges;
  for (NodeId leaf = 1; leaf < nodes; ++leaf) edges.push_back({0, leaf});
  return graph(nodes, edges);
}

/// A ring of cliques whose edges lie in `snapshots` snapshots, a few in each.
inline Network scattered_ring(NodeId cliques, std::uint32_t snapshots) {
  NetworkBuilder builder;
  builder.add_type(5 * cliques, "node");
  Random random(cliques);
  for (int repeat = 0; repeat < 8; ++repeat) {
    for (const Edge edge : clique_ring(cliques))
      builder.add_edges(0, 0, std::vector{edge}, {Snapshot{random.below(snapshots)}});
  }
  return builder.build();
}

inline std::vector<GpuCase> gpu_cases() {
  const Network groups = planted(300, 4, 12).network;
  Labels fixed(300, unlabelled);
  for (NodeId node = 0; node < 12; ++node) fixed[node] = node % 6;
  std::vector<GpuCase> cases{
      {"types", shoppers(0, 100).network},
      {"snapshots", scattered_ring(60, 2000)},
      {"resolution", groups, {.resolution = 3}},
      {"warm", groups, {.initial = random_labels(300, 7, 1)}},
      {"fixed", groups, {.fixed = fixed}},
      {"count", groups, {.communities = 3}},
      {"louvain", groups, {.algorithm = Algorithm::louvain, .restarts = 2}},
      {"ensemble", groups, {.algorithm = Algorithm::ensemble, .restarts = 2, .iterations = 1}},
      {"star", star(3000)},
      {"no edges", graph(3, {})}};
  for (std::uint64_t seed = 0; seed < 6; ++seed)
    cases.push_back({concat("random ", seed), random_network(seed, 40), {.seed = seed}});
  return cases;
}

}  // namespace fixtures
