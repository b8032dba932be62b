// The search on a GPU beside that on the processor: Q as a mean over seeds, and the least time.
//
//   dhnet-gpu EDGES... [--seeds 3] [--one-pass] [--loops]

#include <CLI/CLI.hpp>
#include <cstdio>
#include <dhnet/detect.hpp>
#include <dhnet/io.hpp>
#include <filesystem>
#include <limits>

#include "gpu/machine/conditions.hpp"

namespace {

struct Figures {
  double modularity = 0;
  double build = std::numeric_limits<double>::infinity();
  double search = build;
};

Figures measure(const dhnet::Network& network, dhnet::Options options, int seeds) {
  Figures figures;
  for (int turn = 0; turn < seeds; ++turn, ++options.seed) {
    const dhnet::Result result = dhnet::detect(network, options);
    figures.modularity += result.modularity / seeds;
    figures.build = std::min(figures.build, result.build_seconds);
    figures.search = std::min(figures.search, result.optimize_seconds);
  }
  return figures;
}

}  // namespace

int main(int count, char** words) {
  CLI::App app;
  std::vector<std::string> paths;
  int seeds = 3;
  bool loops = false;
  dhnet::Options options;
  app.add_option("edges", paths)->required();
  app.add_option("--seeds", seeds);
  app.add_flag_callback("--one-pass", [&] {
    options.algorithm = dhnet::Algorithm::louvain;
    options.restarts = 1;
  });
  app.add_flag("--loops", loops, "Plain loops stand in for the GPU: the same Q, but no times");
  CLI11_PARSE(app, count, words);
  if (loops) dhnet::detail::gpu_opener = dhnet::detail::on_loops::open;
  dhnet::require_device(dhnet::Device::gpu);

  double mean = 0;
  for (const std::string& path : paths) {
    dhnet::ReadOptions reading;
    reading.tables.emplace_back().path = path;
    const dhnet::Network network = dhnet::read_network(reading).network;
    options.device = dhnet::Device::cpu;
    const Figures cpu = measure(network, options, seeds);
    options.device = dhnet::Device::gpu;
    const Figures gpu = measure(network, options, seeds);
    const double change = 100 * (gpu.modularity / cpu.modularity - 1);
    mean += change / static_cast<double>(paths.size());
    std::printf("%-20s Q %.5f, on the GPU %+.3f%%", std::filesystem::path(path).stem().c_str(),
                cpu.modularity, change);
    // Both build the matrix on the processor, so the rest of the GPU's building is the upload.
    const double upload = gpu.build - cpu.build;
    if (!loops) {
      std::printf("; build %.3f s, search %.3f s; upload %.3f s, search %.3f s: %.1f times as fast",
                  cpu.build, cpu.search, upload, gpu.search, cpu.search / (upload + gpu.search));
    }
    std::printf("\n");
  }
  std::printf("mean %+.3f%%\n", mean);
}
