#include <dhnet/analysis.hpp>
#include <numeric>
#include <set>

#include "catch.hpp"
#include "networks.hpp"

using namespace fixtures;

namespace {

/// Distinct random pairs. A higher `tail` gives the low numbers more of the edges.
std::vector<Edge> random_pairs(Random& random, NodeId nodes, std::size_t count, double tail = 1) {
  const auto pick = [&] { return static_cast<NodeId>(std::pow(random.uniform(), tail) * nodes); };
  std::set<std::uint64_t> seen;
  std::vector<Edge> edges;
  while (edges.size() < count) {
    const Edge edge{pick(), pick()};
    if (edge.source != edge.target && seen.insert(detail::pair_key(edge, true)).second)
      edges.push_back(edge);
  }
  return edges;
}

Network without_structure(std::string_view kind, std::uint64_t seed) {
  Random random(seed);
  if (kind == "sparse") return graph(500, random_pairs(random, 500, 350));
  if (kind == "dense") return graph(40, random_pairs(random, 40, 450));
  if (kind == "heavy-tailed") return graph(200, random_pairs(random, 200, 600, 3));
  NetworkBuilder builder;
  builder.add_type(100);
  const std::vector<Edge> edges = random_pairs(random, 100, 300);
  std::vector<double> weights;
  while (kind == "weighted" && weights.size() < edges.size())
    weights.push_back(std::exp(5 * random.uniform()));
  for (int copy = 0; copy < (kind == "persistent" || kind == "multiplex" ? 6 : 1); ++copy) {
    builder.add_edges(0, 0, edges,
                      {copy, 1, kind == "multiplex" ? concat(copy) : "", kind == "directed"},
                      weights);
  }
  for (NodeId node = 0; kind == "one-to-many" && node < 100; ++node)
    builder.add_edge({"type0", concat(node)}, {"venue", concat(random.below(6))});
  return builder.build();
}

Significance significance_of(const Network& network, std::uint64_t seed = 1) {
  return detect(network, {.restarts = 1, .seed = seed, .threads = 1, .significance = true})
      .significance.value();
}

}  // namespace

TEST_CASE("random networks are significant no more often than chance allows", "[long]") {
  for (const char* kind : {"sparse", "dense", "heavy-tailed", "weighted", "directed", "persistent",
                           "multiplex", "one-to-many"}) {
    CAPTURE(kind);
    int alarms = 0;
    int community_alarms = 0;
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
      const Significance found = significance_of(without_structure(kind, seed), seed);
      alarms += static_cast<int>(found.p < 0.05);
      community_alarms += static_cast<int>(found.by_community.at(0) < 0.05);
    }
    CHECK(alarms <= 3);
    CHECK(community_alarms <= 3);
  }
}

TEST_CASE("significance finds the one relation with structure") {
  const Network network = simulate(paper_model({1, Scenario::sparse, 0.05})).network;
  const Significance found = significance_of(network);
  CHECK(found.p < 1e-6);
  CHECK(found.by_community.at(0) < 1e-6);
  // One seed in a hundred makes a relation without structure look as if it had some.
  int alarms = 0;
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const Significance own = significance_of(network, seed);
    alarms += static_cast<int>(own.by_relation[0].p < 0.01) +
              static_cast<int>(own.by_relation[1].p < 0.01);
  }
  CHECK(alarms <= 1);
  // A third of the pairs lie inside, and are twice as likely to be linked.
  CHECK_THAT(found.by_relation[2].observed, near(0.5, 0.02));
  CHECK_THAT(found.by_relation[2].expected, near(1.0 / 3, 0.02));
  CHECK(significance_of(graph(3, {})).p == 1);
}

TEST_CASE("significance is that of the labels that the options gave") {
  const Planted drawn = planted(240, 6, 14);
  const auto test = [&](Options options) {
    options.significance = true;
    const Result result = detect(drawn.network, options);
    const Significance& found = result.significance.value();
    // With so clear a structure, held-out edges fall inside about as often as all edges do.
    CHECK_THAT(found.pooled.observed, near(modularity(drawn.network, result.labels, {0}), 0.2));
    CHECK_THAT(found.pooled.expected, near(modularity(drawn.network, result.labels, {0}) -
                                               modularity(drawn.network, result.labels),
                                           0.13));
    return found;
  };
  for (const Options& options : {Options(), {.communities = 2}, {.min_size = 70}})
    CHECK(test(options).p < 1e-6);
  // These labels cut true groups apart, so held-out edges fall inside less often than seen ones.
  const Result fine = detect(drawn.network, {.resolution = 3, .significance = true});
  const double inside = modularity(drawn.network, fine.labels, {0});
  CHECK((fine.significance.value().p < 1e-6 && fine.significance->pooled.observed < inside));
  CHECK_THAT(fine.significance->pooled.expected,
             near(inside - modularity(drawn.network, fine.labels), 0.13));
  CHECK(test({.resolution = 0.05}).p > 0.05);
  const Labels random = random_labels(240, 6, 1);
  const Result unfinished =
      detect(drawn.network, {.initial = random, .time_limit = 0, .significance = true});
  for (const Significance& found : {test({.fixed = random}), unfinished.significance.value()}) {
    CHECK((found.p > 0.05 && !found.pooled.too_few_edges));
    for (const auto& community : found.by_community) CHECK(community.second > 0.001);
  }
}

TEST_CASE("the test cannot tell for a matrix of correlations, and says so") {
  constexpr NodeId count = 40;
  Random random(1);
  Eigen::MatrixXd noise = Eigen::MatrixXd::NullaryExpr(12, count, [&] { return random.uniform(); });
  noise.rowwise() -= noise.colwise().mean().eval();
  noise.colwise().normalize();
  const Eigen::MatrixXd correlations = noise.transpose() * noise;
  for (const int form : {0, 1, 2, 3, 4}) {
    CAPTURE(form);
    const bool absolute = form == 1;
    const bool both_halves = form == 2;
    const bool beside_links = form == 3;
    NetworkBuilder builder;
    builder.allow_signed_weights();
    builder.add_type(count);
    for (Snapshot time = 0; time < (form == 4 ? 3 : 1); ++time) {
      for (NodeId cell = 0; cell < count * count; ++cell) {
        const std::vector<Edge> edge{{cell / count, cell % count}};
        const double entry = correlations(edge[0].source, edge[0].target);
        if (edge[0].source < edge[0].target || both_halves)
          builder.add_edges(0, 0, edge,
                            {time, absolute ? std::abs(entry) : entry, "r", both_halves});
      }
    }
    if (beside_links) builder.add_edges(0, 0, random_pairs(random, count, 200));
    const Significance found = significance_of(builder.build());
    CHECK(found.p > 0.05);
    CHECK_THAT(found.by_relation[0].cannot_tell, says("nearly every pair has one entry"));
    CHECK(found.pooled.cannot_tell.empty() == beside_links);
    CHECK(found.community_tests.at(0).cannot_tell.empty() == beside_links);
  }
  // Every pair meets here too, but each meeting is an edge of its own.
  const Significance dense = significance_of(planted(40, 2, 12, 12).network);
  CHECK((dense.p < 1e-6 && dense.pooled.cannot_tell.empty()));
}

TEST_CASE("a warm start that was fitted to a random network does not make it significant") {
  const Network network = without_structure("heavy-tailed", 1);
  const Labels fitted = detect(network).labels;
  CHECK(detect(network, {.initial = fitted, .significance = true}).significance->p > 0.05);
  CHECK(test_significance(network, fitted).p < 1e-6);
}

TEST_CASE("labels from elsewhere are significant as often as chance allows, unless they are true") {
  const Planted drawn = planted(120, 4, 5, 3);
  for (const Network& network : {drawn.network, without_structure("weighted", 1)}) {
    int alarms = 0;
    int community_alarms = 0;
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
      const Significance found =
          test_significance(network, random_labels(network.node_count(), 4, seed));
      alarms += static_cast<int>(found.p < 0.05);
      community_alarms += static_cast<int>(found.by_community.at(0) < 0.05);
    }
    CHECK((alarms >= 6 && alarms <= 24 && community_alarms >= 6 && community_alarms <= 24));
  }
  const Significance found = test_significance(drawn.network, drawn.truth);
  CHECK((found.p < 1e-20 && found.community_tests.at(3).p < 1e-10));
  CHECK_THAT(found.pooled.observed, near(modularity(drawn.network, drawn.truth, {0})));
  CHECK(test_significance(graph(4, {{0, 1}, {2, 3}}), Labels{0, 0, 1, 1}).pooled.too_few_edges);
  CHECK_THROWS_WITH(test_significance(drawn.network, Labels(3)), says("one entry per node"));
}

TEST_CASE("the inflation is the most folds that can be expected to hold just one pair of a set") {
  for (const std::uint32_t count : {3U, 4U, 5U}) {
    double most = 0;
    // One fold has one pair of the set, and the others are dealt to the other folds in every way.
    for (std::size_t others = 1, deals = count - 1; others <= 7; ++others, deals *= count - 1) {
      double folds = 0;
      for (std::size_t deal = 0; deal < deals; ++deal) {
        std::vector<int> held(count - 1);
        for (std::size_t pair = 0, left = deal; pair < others; ++pair, left /= count - 1)
          ++held[left % (count - 1)];
        folds += 1 + static_cast<double>(std::count(held.begin(), held.end(), 1));
      }
      most = std::max(most, folds / static_cast<double>(deals));
    }
    CHECK_THAT(detail::inflation(count, count), near(most));
  }
}

TEST_CASE("each pair of nodes lies in one fold, both ways round") {
  for (NodeId other = 1; other < 200; ++other) {
    int folds = 0;
    for (detail::Fold fold{7, 0, 4}; fold.index < fold.count; ++fold.index) {
      CHECK(fold.holds(0, other) == fold.holds(other, 0));
      folds += static_cast<int>(fold.holds(0, other));
    }
    CHECK(folds == 1);
  }
}

TEST_CASE("a vacancy gets a held-out partner by weight, or keeps its value where there is none") {
  using detail::Vacancies;
  const detail::Fold fold{7, 1, 4};
  std::vector<Edge> edges{{0, 41}};
  std::vector<double> weights{50};
  std::vector<double> expected(42);
  for (NodeId target = 2; target <= 40; ++target) {
    edges.push_back({1, target});
    weights.push_back(target);
    expected[target] = fold.holds(0, target) ? target : 0;
  }
  const double total = std::accumulate(expected.begin(), expected.end(), 0.0);
  const detail::EdgePool pool(edges, weights);
  Labels partners(20'000, unlabelled);
  Vacancies open;
  for (NodeId& place : partners) open.add(0, place);
  for (std::uint64_t seed = 0; seed < 4; ++seed) open.fill(pool, detail::End::target, fold, seed);
  CHECK(open.size() == 0);
  for (NodeId target = 0; target < expected.size(); ++target) {
    const auto drawn = static_cast<double>(std::count(partners.begin(), partners.end(), target));
    CHECK_THAT(drawn / 20'000, near(expected[target] / total, expected[target] > 0 ? 0.01 : 0));
  }

  // Every edge but one touches node 1, and that one's pair with it lies in another fold.
  detail::Fold other = fold;
  other.index = other.holds(1, 41) ? 0 : 1;
  NodeId kept = unlabelled;
  open.add(1, kept);
  open.fill(pool, detail::End::target, other, 1);
  CHECK((open.size() == 1 && kept == unlabelled));
}
