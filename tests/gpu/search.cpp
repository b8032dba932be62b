// Whole searches with Device::gpu, on the plain loops that stand in for one.

#include <dhnet/job.hpp>

#include "catch.hpp"
#include "gpu/machines.hpp"

using namespace fixtures;
using detail::on_loops::conditions;

TEST_CASE("on a GPU, Q is that of the definition and communities are connected") {
  const UsingGpu gpu(all_in_loops);
  double sum = 0;
  double on_processor = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Network network = random_network(seed, 20, seed % 3 == 0 ? 200 : 4);
    Options options{.algorithm = all_algorithms[seed % 4],
                    .seed = seed,
                    .threads = 1,
                    .resolution = seed % 5 == 0 ? 2.0 : 1.0};
    if (options.algorithm != Algorithm::automatic) options.restarts = 2;
    options.equal_weights = true;
    const Result result = detect_on_gpu(network, options);
    CHECK(result.device == Device::gpu);
    CHECK_THAT(result.modularity, near(literal_q(network, result.labels, *options.resolution)));
    CHECK(communities_connected(network, result.labels));
    sum += result.modularity;
    on_processor += detect(network, options).modularity;
  }
  CHECK(sum > 0.997 * on_processor);
  CHECK(conditions.held == 0);
}

TEST_CASE("the order of a GPU's turns and the rubbish in its memory change no label") {
  const UsingGpu gpu(all_in_loops);
  for (GpuCase& own : gpu_cases()) {
    CAPTURE(own.name);
    own.options.threads = 1;
    conditions.contrary = false;
    const Labels labels = detect_on_gpu(own.network, own.options).labels;
    conditions.contrary = true;
    CHECK(detect_on_gpu(own.network, own.options).labels == labels);
  }
}

TEST_CASE("a GPU finds planted groups, and heeds a count, a warm start and fixed nodes") {
  const UsingGpu gpu(GENERATE(plain_loops, all_in_loops));
  const auto [network, truth] = planted(400, 4, 30);
  const Result found = detect_on_gpu(network, {.threads = 1});
  CHECK(found.modularity >= modularity(network, truth) - 1e-12);
  CHECK(found.communities == 4);
  CHECK(detect_on_gpu(network, {.threads = 1, .communities = 2}).communities == 2);

  Labels start = found.labels;
  for (Community& label : start) label += 10;
  CHECK(detect_on_gpu(network, {.threads = 1, .initial = start}).labels == start);

  Labels fixed(400, unlabelled);
  for (NodeId node = 0; node < 400; node += 20) fixed[node] = node / 20 % 7;
  const Labels held = detect_on_gpu(network, {.threads = 1, .fixed = fixed}).labels;
  for (NodeId node = 0; node < 400; node += 20) CHECK(held[node] == fixed[node]);
}

TEST_CASE("a GPU's significance tells groups from noise", "[long]") {
  const UsingGpu gpu(plain_loops);
  Options options;
  options.significance = true;
  CHECK(detect_on_gpu(planted(400, 4, 30).network, options).significance->p < 0.001);
  CHECK(detect_on_gpu(planted(400, 1, 30).network, options).significance->p > 0.01);
}

TEST_CASE("a GPU finds faint groups, and those of thousands of snapshots", "[long]") {
  const UsingGpu gpu(plain_loops);
  for (const Network& network : {planted(5'000, 2, 6).network, scattered_ring(600, 3000)})
    CHECK(detect_on_gpu(network).modularity > 0.99 * detect(network).modularity);
}

TEST_CASE("a GPU takes weights and resolutions of any size") {
  const UsingGpu gpu(all_in_loops);
  const std::vector<Edge> ring = clique_ring(8);
  for (const double weight : {1e-250, 1.0, 1e250}) {
    const Network network = graph(40, ring, std::vector(ring.size(), weight));
    CHECK(detect_on_gpu(network, {.threads = 1}).communities == 8);
    CHECK(detect_on_gpu(network, {.threads = 1, .resolution = 0}).communities == 1);
    CHECK(detect_on_gpu(network, {.threads = 1, .resolution = 1e300}).communities == 40);
  }
  // The light cliques hardly count in Q, but each has only itself to belong to.
  std::vector<Edge> apart = ring;
  std::erase_if(apart, [](Edge edge) { return edge.source / 5 != edge.target / 5; });
  std::vector<double> weights;
  for (const Edge edge : apart) weights.push_back(edge.source < 10 ? 1e9 : 1);
  CHECK(detect_on_gpu(graph(40, apart, weights), {.threads = 1}).communities == 8);
}

TEST_CASE("a search on a GPU can be cancelled, and then still has connected communities") {
  const UsingGpu gpu(all_in_loops);
  const Network network = planted(600, 4, 12).network;
  for (const bool at_once : {true, false}) {
    std::atomic<bool> cancel = at_once;
    const Result result =
        detect_on_gpu(network, {.algorithm = Algorithm::ensemble,
                                .threads = 1,
                                .time_limit = 1000,
                                .progress = [&](const Progress&) { cancel = true; },
                                .cancel = &cancel});
    CHECK(result.cancelled);
    CHECK((result.communities == 600) == at_once);
    CHECK(communities_connected(network, result.labels));
  }
}

TEST_CASE("a GPU with too little memory is refused before the work, and one with enough suffices",
          "[long]") {
  const UsingGpu gpu(all_in_loops);
  std::vector<GpuCase> cases = gpu_cases();
  cases.push_back({"dense", planted(1000, 4, 100).network, {.restarts = 2}});
  cases.push_back({"tested", planted(1000, 4, 30, 4).network, {.significance = true}});
  for (GpuCase& own : cases) {
    CAPTURE(own.name);
    own.options.threads = 1;
    const std::size_t needed = detail::gpu_bytes(own.network, own.options);
    conditions.peak = 0;
    conditions.memory = needed - 1;
    CHECK_THROWS_WITH(detect_on_gpu(own.network, own.options), says("MB free; use --device cpu"));
    CHECK(conditions.peak == 0);
    conditions.memory = needed;
    detect_on_gpu(own.network, own.options);
    CHECK(conditions.peak <= needed);
  }
}

TEST_CASE("what a GPU cannot do is refused by name") {
  const Network ring = graph(20, clique_ring(4));
  {
    const UsingGpu none(nullptr);
    CHECK_THROWS_WITH(detect_on_gpu(ring), says("-DDHNET_GPU=ON"));
    CHECK_THROWS_WITH(require_device(Device::gpu), says("-DDHNET_GPU=ON"));
    CHECK(detect(ring).device == Device::cpu);
  }
  const UsingGpu gpu(plain_loops);
  NetworkBuilder enemies;
  enemies.allow_signed_weights();
  enemies.add_edges(enemies.add_type(2), 0, std::vector<Edge>{{0, 1}}, {.weight = -1});
  CHECK_THROWS_WITH(detect_on_gpu(enemies.build()), says("with negative weights"));
  CHECK_THROWS_WITH(detect_on_gpu(ring, {.storage = StoragePolicy::dense}),
                    says("--storage dense"));
  CHECK_THROWS_WITH(optimize(ModularityMatrix<SparseStorage>(ring), {.device = Device::gpu}),
                    says("optimize()"));
  Job job;
  job.search.device = Device::gpu;
  CHECK_THROWS_WITH(run_track({shoppers(0.1, 20).network}, job), says("with track"));
}
