// What goes beyond the paper.

#include <dhnet/analysis.hpp>
#include <set>

#include "catch.hpp"
#include "networks.hpp"

using namespace fixtures;

namespace {

/// Papers with a few authors and terms, and exactly one venue.
Planted bibliography(double venue_noise) {
  Random random(5);
  NetworkBuilder builder;
  const std::array<NodeId, 4> sizes{1200, 800, 20, 400};
  Labels truth;
  for (const NodeId size : sizes) {
    builder.add_type(size);
    for (NodeId node = 0; node < size; ++node) truth.push_back(node % 4);
  }
  for (const auto& [type, count, noise] :
       {std::tuple(1U, 2, 0.15), {2U, 1, venue_noise}, {3U, 5, 0.5}}) {
    std::vector<Edge> edges;
    for (NodeId slot = 0; slot < sizes[0] * static_cast<NodeId>(count); ++slot) {
      const NodeId area = random.uniform() < noise ? random.below(4) : slot % 4;
      edges.push_back({slot % sizes[0], 4 * random.below(sizes[type] / 4) + area});
    }
    builder.add_edges(0, type, edges);
  }
  return {builder.build(), truth};
}

}  // namespace

TEST_CASE("an ensemble beats its restarts, and a time limit ends any search") {
  const Network noise = planted(500, 1, 6).network;
  const Result result = detect(noise, {.algorithm = Algorithm::ensemble});
  CHECK(result.modularity > 1.01 * *std::max_element(result.restart_modularity.begin(),
                                                     result.restart_modularity.end()));
  const Result longer = detect(noise, {.algorithm = Algorithm::ensemble, .iterations = 5});
  CHECK(longer.modularity >= result.modularity);
  for (const Algorithm algorithm : all_algorithms) {
    const Result limited =
        detect(noise, {.algorithm = algorithm, .restarts = 100'000, .time_limit = 0.05});
    CHECK(limited.restart_modularity.size() < 100'000);
    CHECK_FALSE(limited.cancelled);
    CHECK_THAT(limited.modularity, near(literal_q(noise, limited.labels)));
  }
}

TEST_CASE("an ensemble that begins new lives loses nothing", "[long]") {
  // On this much noise a life soon stops gaining, and the next may end lower.
  const Network noise = planted(100, 1, 6).network;
  Options options{.algorithm = Algorithm::ensemble, .threads = 1};
  Result shorter = detect(noise, options);
  for (options.iterations = 6; options.iterations <= 42; options.iterations += 4) {
    Result longer = detect(noise, options);
    CHECK(longer.modularity >= shorter.modularity);
    shorter = std::move(longer);
  }
  CHECK_THAT(shorter.modularity, near(literal_q(noise, shorter.labels)));
}

TEST_CASE("a wanted number of communities is met, without counting small pieces") {
  std::vector<Edge> edges = clique_ring(30);
  edges.push_back({150, 151});
  const Network network = graph(153, edges);
  for (const StoragePolicy storage : both_storages) {
    for (const int wanted : {1, 2, 5}) {
      const Result result = detect(network, {.storage = storage, .communities = wanted});
      CHECK(result.communities == static_cast<std::size_t>(wanted) + 2);
      CHECK(result.uncounted == 2);
      CHECK(result.objective.resolution < 1);
      CHECK_THAT(result.modularity,
                 near(literal_q(network, result.labels, result.objective.resolution)));
    }
    const Result fine =
        detect(graph(150, clique_ring(30)), {.storage = storage, .communities = 30});
    CHECK(fine.communities == 30);
    CHECK(fine.objective.resolution > 1);
  }
}

TEST_CASE("the resolution profile passes through the scales of a network") {
  const auto points = resolution_profile(graph(150, clique_ring(30)), 0.001, 4, 3);
  REQUIRE(points.size() == 3);
  CHECK(points[0].communities == 1);
  CHECK_THAT(points[1].resolution, near(std::sqrt(0.004)));
  CHECK(points[2].communities == 30);
  CHECK_THAT(points[2].plain_modularity, near(10.0 / 11 - 1.0 / 30));
}

TEST_CASE("learned weights bring out a weak relation, sparse or dense", "[long]") {
  for (const Setting& setting :
       {Setting{1, Scenario::sparse, 0.02}, Setting{1, Scenario::dense, 0.04}}) {
    const Planted weak = simulate(paper_model(setting), 3);
    const Result result = detect(weak.network, {.learn_weights = true});
    CHECK(compare(result.labels, weak.truth).nmi > 0.7);
    const RelationWeights& weights = result.objective.relation_weights;
    CHECK(weights.at("type1-type2") > 3 * weights.at("type1-type1"));
  }
}

TEST_CASE("the points of a profile compare, although each learns its own weights", "[long]") {
  const Network weak = simulate(paper_model({1, Scenario::sparse, 0.02}), 3).network;
  const Objective first = detect(weak, {.learn_weights = true}).objective;
  const Result last = detect(weak, {.resolution = 8, .learn_weights = true});
  REQUIRE(first.relation_weights != last.objective.relation_weights);
  const auto points = resolution_profile(weak, 1, 8, 2, {.learn_weights = true});
  CHECK_THAT(points.at(1).plain_modularity, near(modularity(weak, last.labels, first)));
}

TEST_CASE("learned weights do not feed on themselves, or on noise") {
  for (const double venue_noise : {0.1, 0.6}) {
    const Planted papers = bibliography(venue_noise);
    const auto nmi = [&](bool learn) {
      return compare(detect(papers.network, {.learn_weights = learn}).labels, papers.truth).nmi;
    };
    CHECK(nmi(true) > nmi(false) - 0.02);
  }
  const Network noise = simulate(paper_model({1, Scenario::sparse, 0.0, 3})).network;
  CHECK(detect(noise, {.learn_weights = true}).objective.relation_weights.empty());
}

TEST_CASE("learning leaves the weights of relations that have structure as they were given") {
  const RelationWeights given{{"type0-type2", 0.5}};
  const Result result =
      detect(bibliography(0.1).network, {.relation_weights = given, .learn_weights = true});
  CHECK(result.objective.relation_weights == given);
}

TEST_CASE("stability tells a search that repeats itself, and doubtful nodes from sure ones",
          "[long]") {
  const auto run = [](const Planted& drawn) { return detect(drawn.network, {.stability = true}); };
  CHECK_FALSE(
      run(simulate(paper_model({1, Scenario::sparse, 0.0}))).stability.value().reproducible);
  CHECK(run(simulate(paper_model({1, Scenario::sparse, 0.05}))).stability.value().reproducible);

  const Planted weak = simulate(paper_model({1, Scenario::sparse, 0.025}));
  const Result result = run(weak);
  std::map<std::pair<Community, Community>, int> cells;
  for (NodeId node = 0; node < weak.truth.size(); ++node)
    ++cells[{result.labels[node], weak.truth[node]}];
  std::array<double, 2> sums{};
  std::array<double, 2> counts{};
  for (NodeId node = 0; node < weak.truth.size(); ++node) {
    const std::size_t right = cells[{result.labels[node], weak.truth[node]}] > 75 ? 1 : 0;
    sums[right] += result.stability.value().by_node[node];
    ++counts[right];
  }
  CHECK(1 - sums[0] / counts[0] > 4 * (1 - sums[1] / counts[1]));
}

TEST_CASE("stability is the agreement with the same search under other seeds", "[long]") {
  const Network network = planted(300, 8, 7).network;
  const Labels earlier = detect(network, {.seed = 99}).labels;
  for (Options options : {Options(),
                          {.algorithm = Algorithm::louvain, .restarts = 1},
                          {.communities = 2},
                          {.min_size = 80},
                          {.initial = earlier}}) {
    std::vector<Labels> others;
    for (options.seed = 10; options.seed < 30; ++options.seed)
      others.push_back(detect(network, options).labels);
    options.stability = true;
    double excess = 0;
    for (options.seed = 1; options.seed <= 4; ++options.seed) {
      const Result result = detect(network, options);
      excess += result.stability.value().overall;
      for (const Labels& labels : others) excess -= compare(result.labels, labels).ari / 20;
    }
    CHECK_THAT(excess / 4, near(0, 0.1));
  }
}

TEST_CASE("a warm start keeps numbers, places new nodes and never lowers Q") {
  const Network network = graph(40, clique_ring(8));
  Labels initial(40, unlabelled);
  for (NodeId node = 1; node < 35; ++node)
    initial[node] = 70 - 10 * (node / 5) - (node / 5 == 6 ? 10 : 0);
  for (const StoragePolicy storage : both_storages) {
    const Result result = detect(network, {.storage = storage, .initial = initial});
    for (NodeId node = 0; node < 40; ++node)
      CHECK(result.labels[node] == (node < 35 ? initial[node / 5 * 5 + 1] : 1));
  }
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Network any = random_network(seed);
    const Labels start = random_labels(any.node_count(), 3, seed);
    const Result result = detect(any, {.initial = start});
    CHECK(result.modularity >= literal_q(any, start) - 1e-9);
    CHECK(communities_connected(any, result.labels));
  }
}

TEST_CASE("fixed nodes end where they were put, under every method") {
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    const Network network = random_network(seed, 25);
    Labels fixed = random_labels(network.node_count(), 12, seed);
    for (Community& label : fixed) label = label < 3 ? 5 * label : unlabelled;
    const Result result = detect(
        network, {.algorithm = all_algorithms[seed % 4],
                  .iterations = seed % 4 == 3 ? 2 : 3,
                  .storage = both_storages[seed / 4 % 2],
                  .initial = seed % 5 == 0 ? random_labels(fixed.size(), 6, seed + 1) : Labels(),
                  .fixed = fixed});
    for (NodeId node = 0; node < fixed.size(); ++node) {
      if (fixed[node] != unlabelled) CHECK(result.labels[node] == fixed[node]);
    }
    CHECK(std::set(result.labels.begin(), result.labels.end()).size() == result.communities);
    CHECK_THAT(result.modularity, near(literal_q(network, result.labels)));
  }
  Labels one(40, unlabelled);
  one[12] = 99;
  CHECK(detect(graph(40, clique_ring(8)), {.fixed = one}).labels[10] == 99);
}

TEST_CASE("slivers that hang on by an edge are not counted as groups, and join them") {
  // Two planted groups part later than the cliques that dangle from them.
  const Planted core = planted(600, 2, 20);
  const auto inner = core.network.relations()[0].layers()[0].edges();
  std::vector<Edge> edges(inner.begin(), inner.end());
  for (const Edge edge : clique_ring(4)) {
    const bool inside = edge.source / 5 == edge.target / 5;
    edges.push_back({600 + edge.source, inside ? 600 + edge.target : edge.target});
  }
  Labels truth = core.truth;
  truth.resize(620, unlabelled);
  for (const std::uint64_t seed : {1U, 2U}) {
    const Result result =
        detect(graph(620, edges), {.restarts = 2, .seed = seed, .communities = 2});
    CHECK((result.communities == 2 && result.uncounted == 0 && result.warnings.empty()));
    CHECK(compare(result.labels, truth).nmi > 0.8);
    CHECK_THAT(result.modularity,
               near(modularity(graph(620, edges), result.labels, result.objective)));
  }
}

TEST_CASE("a count that the resolution jumps over is merged down to, or else owned up to") {
  for (int wanted = 16; wanted < 30; wanted += 4) {
    const Network ring = graph(150, clique_ring(30));
    const Result result = detect(ring, {.communities = wanted});
    CHECK(std::cmp_equal(result.communities, wanted));
    CHECK(communities_connected(ring, result.labels));
  }
  const Result apart = detect(graph(6, {{0, 1}, {2, 3}, {4, 5}}), {.communities = 2});
  CHECK_THAT(apart.warnings.at(0), says("found 3 real groups instead of 2"));
  const Result few = detect(graph(9, {{0, 1}}), {.communities = 5});
  CHECK_THAT(few.warnings.at(0), says("found 2 real groups instead of 5"));
}

TEST_CASE("a community below the least size joins the linked one that costs least Q") {
  std::vector<Edge> edges = clique_ring(3);
  edges.insert(edges.end(), {{15, 16}, {16, 17}, {15, 17}, {15, 0}, {16, 6}, {17, 7}});
  const Network network = graph(19, edges);
  const Labels free = detect(network, {.resolution = 1.5}).labels;
  REQUIRE(members(network, free, free[15]).size() == 3);
  const auto q_in = [&](NodeId host) {
    Labels labels = free;
    labels[15] = labels[16] = labels[17] = free[host];
    return literal_q(network, labels, 1.5);
  };
  for (const StoragePolicy storage : both_storages) {
    const Result result = detect(network, {.storage = storage, .resolution = 1.5, .min_size = 4});
    CHECK_THAT(result.modularity, near(std::max(q_in(0), q_in(6))));
    CHECK_THAT(result.warnings.at(0), says("1 of the communities stay below --min-size 4"));
  }
  CHECK_THROWS_WITH(detect(network, {.communities = 5, .min_size = 4}),
                    says("communities and min_size"));
}

TEST_CASE("joining keeps fixed nodes in place and leaves no linked crumb") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const Network network = random_network(seed, 25);
    const Result result = detect(network, {.resolution = 3, .min_size = 4});
    const detail::Partition pieces(detail::connected_pieces(network, Labels(network.node_count())));
    for (NodeId node = 0; node < network.node_count(); ++node) {
      CHECK(members(network, result.labels, result.labels[node]).size() >=
            std::min<NodeId>(4, pieces.sizes()[pieces.labels[node]]));
    }
    Labels fixed(network.node_count(), unlabelled);
    fixed.front() = 7;
    fixed.back() = 8;
    const Labels labels = detect(network, {.communities = 1, .fixed = fixed}).labels;
    CHECK((labels.front() == fixed.front() && labels.back() == 8));
  }
}

TEST_CASE("a search that the time limit cuts short says so") {
  const Network network = planted(500, 5, 10).network;
  const Result cut = detect(network, {.time_limit = 0});
  CHECK(cut.timed_out);
  CHECK_THAT(cut.warnings.at(0), says("before any restart had finished"));
  const Result whole = detect(network, {.time_limit = 1e6});
  CHECK((!whole.timed_out && whole.warnings.empty()));
  CHECK(resolution_profile(network, 1, 2, 2, {.time_limit = 0}).at(1).timed_out);
}

TEST_CASE("a leaf whose gain is below single precision still joins its star") {
  for (const double light : {1e-7, 3e-7, 1e-6, 3e-8}) {
    std::vector<double> weights(5, 1);
    weights[4] = light;
    const Network star = graph(6, {{0, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 5}}, weights);
    CHECK(detect(star).communities == 1);
  }
}
