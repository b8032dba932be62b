// Placing one newcomer with 25 edges, from building these to its community, in answers of any size.

#include <benchmark/benchmark.h>

#include <dhnet/dhnet.hpp>
#include <string>
#include <vector>

namespace {

constexpr dhnet::Snapshot snapshots = 12;

/// Five purchases for each node, and a community for each hundred.
dhnet::SavedAnswer shop(dhnet::NodeId nodes, dhnet::detail::Random& random) {
  dhnet::NetworkBuilder builder;
  for (dhnet::NodeId row = 0; row < 5 * nodes; ++row) {
    builder.add_edge({"customer", dhnet::detail::concat("customer ", row % (nodes / 2))},
                     {"product", dhnet::detail::concat("product ", random.below(nodes / 2))},
                     {row % snapshots});
  }
  const dhnet::Network network = std::move(builder).build();
  dhnet::Labels labels(network.node_count());
  for (dhnet::Community& label : labels) label = random.below(nodes / 100);
  return {network, labels, {}};
}

void place_one_newcomer(benchmark::State& state) {
  const auto nodes = static_cast<dhnet::NodeId>(state.range(0));
  dhnet::detail::Random random(1);
  const dhnet::SavedAnswer answer = shop(nodes, random);
  while (state.KeepRunning()) {
    dhnet::NetworkBuilder builder;
    for (int row = 0; row < 25; ++row) {
      builder.add_edge({"customer", "new"},
                       {"product", dhnet::detail::concat("product ", random.below(nodes / 2))},
                       {snapshots});
    }
    benchmark::DoNotOptimize(answer.assign(std::move(builder).build()));
  }
}
BENCHMARK(place_one_newcomer)
    ->Arg(1000)
    ->Arg(100'000)
    ->Arg(4'000'000)
    ->Unit(benchmark::kMicrosecond);

}  // namespace
