// The default search.

#include <dhnet/analysis.hpp>
#include <dhnet/optimize/search/loop.hpp>

#include "catch.hpp"
#include "networks.hpp"

using namespace fixtures;

TEST_CASE("the default search is what it says, under either storage and any resolution") {
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    const Network network = random_network(seed, 40);
    const double resolution = std::array{1.0, 0.0, 0.3, 2.5, 50.0}[seed % 5];
    const Result result =
        detect(network, {.storage = both_storages[seed % 2], .resolution = resolution});
    CHECK(result.algorithm == Algorithm::automatic);
    CHECK_THAT(result.modularity, near(literal_q(network, result.labels, resolution), 1e-10));
    if (result.turned_down.empty()) CHECK(result.restart_modularity.back() == result.modularity);
    CHECK_THAT(result.restart_modularity.back(),
               near(modularity(network, result.labels, result.search_objective), 1e-4));
    CHECK(communities_connected(network, result.labels));
  }
}

TEST_CASE("the default search finds as high a Q as ten restarts", "[long]") {
  for (const StoragePolicy storage : both_storages) {
    double ratio = 0;
    for (std::uint64_t seed = 1; seed <= 4; ++seed) {
      const Network network = planted(800, static_cast<int>(4 * seed), 3, 2).network;
      ratio += detect(network, {.seed = seed, .storage = storage}).modularity /
               detect(network, {.restarts = 10, .seed = seed}).modularity / 4;
    }
    CHECK(ratio > 1);
  }
}

TEST_CASE("restarts or passes make the default leiden") {
  const Network network = planted(300, 10, 3, 2).network;
  for (Options options : {Options{.restarts = 3}, Options{.iterations = 3}}) {
    const Result given = detect(network, options);
    options.algorithm = Algorithm::leiden;
    CHECK(given.algorithm == Algorithm::leiden);
    CHECK(given.restart_modularity == detect(network, options).restart_modularity);
    CHECK(std::ssize(given.restart_modularity) == options.restarts.value_or(10));
  }
}

TEST_CASE("instructions are the widest unless given, and refused where they are lacking") {
  CHECK(detect(graph(2, {{0, 1}})).instructions == paths_here().back());
  CHECK_THROWS_WITH(detail::choose_instructions(Instructions::avx512, Instructions::avx2),
                    says("avx512 cannot run on this machine; choose avx2, plain or auto"));
  CHECK_THROWS_WITH(detail::choose_instructions(Instructions::avx2, Instructions::plain),
                    says("avx2 cannot run on this machine; choose plain or auto"));
}

TEST_CASE("rounds go on while they gain, and part the communities that one has swallowed") {
  const Planted drawn = planted(8000, 20, 16);
  Labels swallowed = drawn.truth;
  for (Community& label : swallowed) label /= 4;
  const Options options;
  detail::Search search(options, {});
  const detail::SharedProblem problem = detail::Problem::sparse(drawn.network, {});
  const detail::Assignment unpinned{};
  const auto improve = [&](const Labels& labels) {
    return detail::Loop(search, *problem, unpinned).resume(labels);
  };
  const detail::Found parted = improve(swallowed);
  CHECK(compare(parted.best.labels, drawn.truth).nmi > 0.95);
  CHECK(parted.restarts.size() > 1);
  CHECK(improve(parted.best.labels).restarts.size() == 1);
}

TEST_CASE("the default search keeps groups apart that have most of their edges outside", "[long]") {
  const std::vector<double> shares(10, 0.1);
  const Planted drawn =
      simulate({{{"node", 2000, shares}}, {{0, 0, planted_theta(10, 0.14, 0.04)}}, 1});
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    CHECK(compare(detect(drawn.network, {.seed = seed}).labels, drawn.truth).nmi > 0.99);
  }
}

TEST_CASE("a large level gathers at twice the resolution, and later steps join what that parts",
          "[long]") {
  // In a clique two nodes gain by joining up to a resolution of just over 1.
  const Network clique =
      simulate({{{"node", 1010, {1.0}}}, {{0, 0, planted_theta(1, 1, 1)}}, 1}).network;
  const detail::SharedProblem problem = detail::Problem::sparse(clique, {});
  const auto moves = [&](detail::Pass pass) {
    detail::Assignment units{detail::singletons(clique.node_count())};
    detail::Random random(1);
    detail::Workspace space;
    return problem->nodes->move(units, pass, random, space);
  };
  CHECK(moves(detail::rough_pass) > 0);
  CHECK(moves(detail::gathering_pass) == 0);
  CHECK(detect(clique).communities == 1);
}

namespace {

auto faint(int groups, double following, double density) {
  return planted_theta(groups, density * (1 + following * (groups - 1)), density * (1 - following));
}

std::vector<double> equal(int groups) {
  return std::vector(static_cast<std::size_t>(groups), 1.0 / groups);
}

}  // namespace

TEST_CASE("the default search finds a few faint groups in a large network", "[long]") {
  // The share of the edges that follow the groups is little above what can be found at all.
  for (const Dhsbm& model : std::initializer_list<Dhsbm>{
           {{{"node", 12'000, equal(4)}}, {{0, 0, faint(4, 0.4, 16 / 12e3)}}, 1},
           {{{"node", 12'000, equal(20)}}, {{0, 0, faint(20, 0.35, 16 / 12e3)}}, 1},
           {{{"user", 7000, equal(3)}, {"item", 5000, equal(3)}},
            {{0, 1, faint(3, 0.45, 4e-4)}, {0, 0, faint(3, 0.45, 1e-3), 0, false}},
            4}}) {
    const Planted drawn = simulate(model);
    const Result result = detect(drawn.network);
    CHECK(result.modularity > 0.99 * modularity(drawn.network, drawn.truth));
    CHECK(compare(result.labels, drawn.truth).nmi > 0.65);
  }
}

TEST_CASE("near the limit of detection, the default does as well as a search that knows the count",
          "[long]") {
  for (const auto& [groups, following] : {std::pair{8, 0.275}, {12, 0.285}}) {
    const Network network =
        simulate({{{"node", 10'000, equal(groups)}}, {{0, 0, faint(groups, following, 16e-4)}}, 1})
            .network;
    const double told = modularity(network, detect(network, {.communities = groups}).labels);
    CHECK_THAT(detect(network).modularity, Catch::Matchers::WithinRel(told, 0.01));
  }
}

TEST_CASE("melting keeps fixed nodes of one faint group apart") {
  const Planted drawn = simulate({{{"node", 4000, equal(2)}}, {{0, 0, faint(2, 0.3, 4e-3)}}, 1});
  Labels fixed(drawn.truth.size(), unlabelled);
  for (NodeId node = 0; node < 12; ++node) fixed[node] = node;
  const Labels labels = detect(drawn.network, {.fixed = fixed}).labels;
  for (NodeId node = 0; node < 12; ++node) CHECK(labels[node] == node);
}

TEST_CASE("melting joins the closest lanes, unless both have a pinned unit") {
  const auto problem = detail::Problem::sparse(graph(4, {{0, 1}, {1, 2}, {1, 3}, {2, 3}}), {});
  const auto lanes = [&](std::vector<std::uint8_t> pinned) {
    detail::Workspace space;
    detail::Seating seating = detail::seat_together(std::vector(4, true), false);
    join_closest_lanes(*problem->nodes, {detail::singletons(4), std::move(pinned)}, seating, space);
    return seating.lanes;
  };
  using Lanes = std::vector<std::uint8_t>;
  CHECK(lanes({}) == Lanes{0, 0, 2, 3});
  CHECK(lanes({1, 0, 1, 0}) == Lanes{0, 0, 2, 3});
  CHECK(lanes({1, 1, 0, 0}) == Lanes{0, 1, 2, 2});
}

TEST_CASE("an ensemble is never below the default search of the same seed") {
  const Network seven = graph(7, {{0, 1}, {0, 4}, {1, 2}, {1, 4}, {2, 3}, {4, 5}, {4, 6}});
  CHECK_THAT(detect(seven, {.algorithm = Algorithm::ensemble}).modularity, near(3.0 / 14));
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Network network = random_network(seed, 30, 4, seed >= 30);
    Options options{.seed = seed, .equal_weights = true};
    const double plain = detect(network, options).modularity;
    options.algorithm = Algorithm::ensemble;
    CHECK(detect(network, options).modularity >= plain - 1e-12);
  }
}

TEST_CASE("fixed nodes steer the default search") {
  const Planted drawn = planted(8000, 20, 16);
  Labels fixed(drawn.truth.size(), unlabelled);
  for (NodeId node = 0; node < fixed.size(); node += 7) fixed[node] = 100 + drawn.truth[node];
  // One node is held where it does not belong.
  fixed[0] = 100 + (drawn.truth[0] + 1) % 20;
  const Labels labels = detect(drawn.network, {.fixed = fixed}).labels;
  std::size_t right = 0;
  for (NodeId node = 0; node < fixed.size(); ++node) {
    if (fixed[node] != unlabelled) CHECK(labels[node] == fixed[node]);
    right += static_cast<std::size_t>(labels[node] == 100 + drawn.truth[node]);
  }
  CHECK(right > 7800);
}

TEST_CASE("the default search takes thousands of snapshots") {
  const Planted drawn = planted(2000, 8, 0.02, 2000);
  CHECK(compare(detect(drawn.network).labels, drawn.truth).nmi > 0.95);
}

TEST_CASE("a default search that is cancelled after any step gives a true, connected answer") {
  const Network network = planted(600, 12, 8).network;
  int steps = 0;
  detect(network, {.threads = 1, .progress = [&](const Progress&) { ++steps; }});
  REQUIRE(steps > 3);
  for (int last = 0; last <= steps; ++last) {
    CAPTURE(last);
    std::atomic<bool> cancel = last == 0;
    int seen = 0;
    const Result result =
        detect(network, {.threads = 1,
                         .progress = [&](const Progress&) { cancel = ++seen >= last; },
                         .cancel = &cancel});
    CHECK(result.cancelled);
    CHECK(seen == std::max(last, 1));
    CHECK_THAT(result.modularity, near(modularity(network, result.labels)));
    CHECK(communities_connected(network, result.labels));
    CHECK((last == 0 || result.modularity > 0.3));
  }
}
