// Building and optimising under both policies, across the fill at which the faster one changes.

#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include <dhnet/dhnet.hpp>

#include "models.hpp"

namespace {

dhnet::Network typed_network(const benchmark::State& state) {
  return dhnet::simulate(bench::typed_model(static_cast<dhnet::NodeId>(state.range(0)),
                                            static_cast<double>(state.range(1)) / 100))
      .network;
}

void sizes_and_fills(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgsProduct({{400, 2000}, {3, 30, 100, 300}})
      ->ArgNames({"nodes", "percent"})
      ->Unit(benchmark::kMillisecond);
}

template <class Policy>
void build_matrix(benchmark::State& state) {
  const dhnet::Network network = typed_network(state);
  while (state.KeepRunning())
    benchmark::DoNotOptimize(dhnet::ModularityMatrix<Policy>(network, {}, 1).size());
}
BENCHMARK_TEMPLATE(build_matrix, dhnet::SparseStorage)->Apply(sizes_and_fills);
BENCHMARK_TEMPLATE(build_matrix, dhnet::DenseStorage)->Apply(sizes_and_fills);

/// Building and searching, as detect() does them.
template <dhnet::StoragePolicy Storage>
void default_run(benchmark::State& state) {
  const dhnet::Network network = typed_network(state);
  while (state.KeepRunning())
    state.counters["Q"] = dhnet::detect(network, {.threads = 1, .storage = Storage}).modularity;
}
BENCHMARK_TEMPLATE(default_run, dhnet::StoragePolicy::sparse)->Apply(sizes_and_fills);
BENCHMARK_TEMPLATE(default_run, dhnet::StoragePolicy::dense)->Apply(sizes_and_fills);

/// The relaxation alone, on one block of all the nodes. Its counter is the time for one link in one
/// sweep.
void relaxation(benchmark::State& state) {
  const auto path = static_cast<dhnet::Instructions>(state.range(1));
  if (path > dhnet::detail::widest_instructions()) return state.SkipWithError("not on this CPU");
  const dhnet::ModularityMatrix<> matrix(
      dhnet::simulate(bench::plain_model(static_cast<dhnet::NodeId>(state.range(0)), 16)).network);
  const dhnet::detail::GraphLevel<const dhnet::detail::UnitGraph&> block(
      matrix.storage().factored());
  constexpr dhnet::detail::Schedule schedule{20};
  dhnet::detail::Workspace space;
  space.path = path;
  while (state.KeepRunning()) {
    dhnet::detail::Assignment all{dhnet::Labels(block.size(), 0)};
    block.relax(all, dhnet::detail::seat_apart(1), schedule, 1, space);
  }
  state.counters["link"] = {
      static_cast<double>(block.link_count()) * (schedule.soft_sweeps + schedule.hard_sweeps),
      benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}
BENCHMARK(relaxation)
    ->ArgsProduct({{5000, 200'000}, {1, 2, 3}})
    ->ArgNames({"nodes", "plain_avx2_avx512"})
    ->Unit(benchmark::kMillisecond);

/// The peak is the process's, so run this alone.
void hundred_million_edges(benchmark::State& state) {
  const dhnet::Planted planted = dhnet::simulate(bench::plain_model(10'000'000, 2000));
  dhnet::Result result;
  while (state.KeepRunning()) result = dhnet::detect(planted.network);
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["edges"] = static_cast<double>(planted.network.edge_count());
  state.counters["build_s"] = result.build_seconds;
  state.counters["optimize_s"] = result.optimize_seconds;
  state.counters["Q"] = result.modularity;
  state.counters["planted_Q"] = dhnet::modularity(planted.network, planted.truth);
  state.counters["peak_GB"] = static_cast<double>(usage.ru_maxrss) * 1024 / 1e9;
}
BENCHMARK(hundred_million_edges)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);

}  // namespace
