// Negative weights, from the builder to the evidence. The tests of Q, of the gains and of brute
// force draw signed networks too.

#include <dhnet/analysis.hpp>
#include <dhnet/optimize/search/problem.hpp>

#include "catch.hpp"
#include "io/files.hpp"

using namespace fixtures;

namespace {

struct Camps {
  NodeId nodes = 600;
  Community count = 3;
  /// The mean degrees in each snapshot.
  NodeId enemies = 12;
  NodeId friends = 0;
  Snapshot snapshots = 1;
  /// So many of the first nodes are in the next camp for the later half of the snapshots.
  NodeId movers = 0;
  /// False draws the edges with no regard to the camps.
  bool real = true;
  /// Each camp is so many groups, and friends are in the same one.
  Community groups = 1;

  [[nodiscard]] Labels true_groups(Snapshot snapshot = 0) const {
    Labels labels = truth(snapshot);
    for (NodeId node = 0; node < nodes; ++node) labels[node] += count * (node / count % groups);
    return labels;
  }

  [[nodiscard]] Labels truth(Snapshot snapshot = 0) const {
    Labels labels(nodes);
    for (NodeId node = 0; node < nodes; ++node)
      labels[node] = (node + (node < movers && 2 * snapshot >= snapshots ? 1 : 0)) % count;
    return labels;
  }

  [[nodiscard]] Network draw(std::uint64_t seed = 1) const {
    Random random(seed);
    NetworkBuilder builder;
    builder.allow_signed_weights();
    builder.add_type(nodes, "node");
    for (Snapshot snapshot = 0; snapshot < snapshots; ++snapshot) {
      for (const auto& [degree, weight] : {std::pair(enemies, -1.0), {friends, 1.0}}) {
        const Labels side = weight > 0 ? true_groups(snapshot) : truth(snapshot);
        std::vector<Edge> edges;
        while (2 * edges.size() < std::size_t{nodes} * degree) {
          const Edge edge{random.below(nodes), random.below(nodes)};
          const bool fits = (side[edge.source] == side[edge.target]) == (weight > 0);
          if (edge.source != edge.target && (fits || !real)) edges.push_back(edge);
        }
        builder.add_edges(0, 0, edges, {snapshot, weight});
      }
    }
    return builder.build();
  }
};

}  // namespace

TEST_CASE("rows are parted by sign before repeats add up") {
  NetworkBuilder builder;
  CHECK_THROWS_WITH(builder.add_edge({"n", "a"}, {"n", "b"}, {.weight = -1}),
                    says("allow_signed_weights"));
  builder.allow_signed_weights();
  CHECK_THROWS_WITH(builder.add_edge({"n", "a"}, {"n", "b"}, {.weight = -HUGE_VAL}),
                    says("finite"));
  builder.add_edge({"n", "a"}, {"n", "b"}, {.weight = 2});
  builder.add_edge({"n", "a"}, {"n", "b"}, {.weight = -1});
  builder.add_edge({"n", "b"}, {"n", "c"}, {.weight = -1});
  CHECK_THROWS_WITH(builder.add_edge({"n", "a"}, {"n", "c"}, {.snapshot = 1, .weight = -1}),
                    says("static or timed"));
  const Network network = builder.build();
  CHECK(network.relation_label(0) == "n-n/positive");
  CHECK(network.relation_label(1) == "n-n/negative");
  // The positive bracket is 4 − 16/4 = 0, and the negative one 2 − (9 + 1)/4.
  const Labels labels{0, 0, 1};
  CHECK_THAT(modularity(network, labels), near(0.5 / 8));
  CHECK_THAT(modularity(NetworkBuilder(network).build(), labels), near(0.5 / 8));
  CHECK_THAT(modularity(merge_types(network), labels), near(0.5 / 8));
  CHECK_THAT(modularity(binarize(network), labels), near(0.5 / 6));
  CHECK_THAT(modularity(network, labels, {1, {{"n-n", 3}}}), near(1.5 / 8));
  CHECK_THAT(modularity(network, labels, {1, {{"n-n/positive", 3}}}), near(0.5 / 8));
  CHECK_THAT(modularity(network, labels, {1, {{"N-N/negative", 3}}}), near(1.5 / 8));
}

TEST_CASE("blocks and spans keep their signs") {
  NetworkBuilder builder;
  builder.allow_signed_weights();
  const TypeId type = builder.add_type(2);
  Eigen::Matrix2d block{{-4, -1}, {-1, 2}};
  builder.add_block(type, type, block, {.snapshot = 1, .until = 3});
  const Network network = builder.build();
  CHECK(network.relations()[0].mass() == 3 * 2);
  CHECK(network.relations()[1].mass() == 3 * 6);
  block(0, 1) = 1;
  CHECK_THROWS_WITH(builder.add_block(type, type, block, {.snapshot = 1}), says("symmetric"));
}

TEST_CASE("an edge table keeps its signs") {
  const Network network = Camps{.nodes = 30, .friends = 4, .snapshots = 2}.draw();
  std::ostringstream table;
  write_edges(table, network);
  CHECK_THROWS_WITH(read_text(table.str()), says("add --signed"));
  const Network back = read_text(table.str(), {.signed_weights = true}).network;
  const Labels labels = random_labels(network.node_count(), 3, 1);
  CHECK_THAT(modularity(back, carry_labels(network, labels, back)),
             near(literal_q(network, labels)));
}

TEST_CASE("enmities alone give the camps") {
  for (const StoragePolicy storage : both_storages) {
    CAPTURE(storage);
    for (const Camps camps : {Camps{}, Camps{.nodes = 300, .count = 5, .enemies = 36}}) {
      const Network network = camps.draw();
      const Result result = detect(network, {.storage = storage});
      CHECK(result.communities == camps.count);
      CHECK(result.modularity >= modularity(network, camps.truth()) - 1e-12);
      CHECK(compare(result.labels, camps.truth()).misclassification < 0.02);
    }
  }
  CHECK(detect(Camps{.enemies = 9}.draw(), {.restarts = 4}).modularity > 0.33);
  const Camps clear{.nodes = 150, .enemies = 30};
  for (const Algorithm algorithm : all_algorithms)
    CHECK(compare(detect(clear.draw(), {.algorithm = algorithm}).labels, clear.truth()).nmi == 1);
  // A warm start must not fall apart into its connected pieces.
  CHECK(detect(clear.draw(), {.initial = clear.truth(), .time_limit = 0}).labels == clear.truth());
}

TEST_CASE("a signed network gives the wanted number of groups, at the given resolution") {
  const Camps camps{.nodes = 100, .count = 4, .enemies = 16, .friends = 16};
  const Network network = camps.draw();
  for (const int wanted : {1, 2, 4, 6}) {
    const Result result = detect(network, {.communities = wanted});
    CHECK(result.communities == static_cast<std::size_t>(wanted));
    CHECK(result.objective == Objective{});
    CHECK_THAT(result.modularity, near(literal_q(network, result.labels)));
    // Whole camps are joined, or single ones are split.
    CHECK(detail::Partition(detail::intersect(result.labels, camps.truth())).size() ==
          static_cast<std::size_t>(std::max(wanted, 4)));
  }
  CHECK(detect(Camps{.nodes = 90}.draw(), {.communities = 2}).communities == 2);
}

TEST_CASE("more groups than camps are those within the camps, or else there is a warning") {
  const Camps plain{.nodes = 60, .enemies = 24};
  const Result too_many = detect(plain.draw(), {.communities = 4});
  CHECK(compare(too_many.labels, plain.truth()).nmi == 1);
  REQUIRE(too_many.warnings.size() == 1);
  CHECK_THAT(too_many.warnings[0], says("found 3 real groups instead of 4"));

  const Camps nested{.nodes = 120, .enemies = 40, .friends = 6, .groups = 2};
  const Network network = nested.draw();
  CHECK(detect(network).communities == 3);
  const Result finer = detect(network, {.communities = 6});
  CHECK(compare(finer.labels, nested.true_groups()).misclassification < 0.05);
  CHECK(finer.warnings.empty());
}

TEST_CASE("a signed history has the wanted number of groups, and the score that it says") {
  const Camps camps{.nodes = 48, .enemies = 20, .friends = 4, .snapshots = 3, .groups = 2};
  const Network network = camps.draw();
  for (const int wanted : {2, 6}) {
    const Tracking tracking = track(network, {.coupling = 3, .communities = wanted});
    CHECK(tracking.communities == static_cast<std::size_t>(wanted));
    CHECK_THAT(tracking.score, near(history_score(network, tracking.history, 3)));
    const Labels home = homes(network, tracking.history);
    const Labels truth = wanted == 2 ? camps.truth() : camps.true_groups();
    CHECK(detail::Partition(detail::intersect(home, truth)).size() ==
          static_cast<std::size_t>(std::max(wanted, 3)));
  }
}

TEST_CASE("no single node gains by changing sides in a signed answer of two groups") {
  const Network network = Camps{.nodes = 40, .count = 4, .enemies = 4, .friends = 4}.draw();
  const Result result = detect(network, {.communities = 2});
  REQUIRE(result.communities == 2);
  for (NodeId node = 0; node < network.node_count(); ++node) {
    Labels moved = result.labels;
    moved[node] = 1 - moved[node];
    CHECK(modularity(network, moved) <= result.modularity + 1e-9);
  }
}

TEST_CASE("held-out enmities confirm camps, and only where there are any") {
  const Significance real =
      detect(Camps{.nodes = 150, .enemies = 30}.draw(), {.significance = true})
          .significance.value();
  CHECK(real.p < 1e-6);
  CHECK(real.pooled.observed > 0.95);
  CHECK_THAT(real.pooled.expected, near(2.0 / 3, 0.05));
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    const Network noise = Camps{.nodes = 100, .friends = 6, .real = false}.draw(seed);
    CHECK(detect(noise, {.significance = true}).significance.value().p > 0.05);
  }
}

TEST_CASE("those who change their camp are found by their enemies") {
  Camps camps{.nodes = 90, .enemies = 24, .snapshots = 4, .movers = 6};
  const Network network = camps.draw();
  const Tracking tracking = track(network);
  CHECK(tracking.communities == 3);
  const std::vector<AssessedChange> moves = assess_changes(network, tracking.history);
  CHECK(moves.size() == camps.movers);
  for (const AssessedChange& move : moves) {
    CHECK(move.node < camps.movers);
    CHECK(move.snapshot == 2);
    CHECK(move.sure);
  }
  camps.movers = 0;
  CHECK(changes(track(camps.draw()).history).empty());
}

TEST_CASE("oppositions are the negative weight between communities") {
  std::size_t count = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Network network = random_network(seed, 12, 4, true);
    const Labels labels = random_labels(network.node_count(), 3, seed);
    for (const Opposition& entry : oppositions(network, labels)) {
      ++count;
      const auto cell = [&](std::size_t relation) {
        const Mixing all = mixing(network, network.relations()[relation], labels);
        return std::pair(all.observed(entry.from, entry.to), all.expected(entry.from, entry.to));
      };
      CHECK(entry.from != entry.to);
      CHECK_THAT(entry.negative, near(cell(entry.relation).first));
      CHECK_THAT(entry.expected, near(cell(entry.relation).second));
      const auto parts = network.select_relations(network.relations()[entry.relation].kind().name);
      CHECK_THAT(entry.positive, near(parts.size() == 2 ? cell(parts[0]).first : 0));
    }
  }
  CHECK(count > 100);
}

TEST_CASE("a camp that only attracts as a whole is gathered in a few levels") {
  Random random(1);
  std::vector<Edge> edges;
  std::vector<double> weights;
  for (NodeId first = 0; first < 30'000; first += 3) {
    edges.insert(edges.end(), {{first, first + 1},
                               {first, first + 2},
                               {first + 1, first + 2},
                               {first, 3 * random.below(10'000) + 1}});
    weights.insert(weights.end(), {1, 1, 1, -1});
  }
  NetworkBuilder builder;
  builder.allow_signed_weights();
  builder.add_edges(builder.add_type(30'000, "node"), 0, edges, {}, weights);
  const detail::SharedProblem problem = detail::Problem::sparse(builder.build(), {});
  detail::Workspace space;
  Labels labels = detail::descend(*problem->nodes, {detail::singletons(30'000)},
                                  detail::louvain_pass, random, space);
  const double before = problem->modularity(labels);
  int steps = 0;
  space.stop = [&] { return ++steps < 0; };
  labels = detail::descend(*problem->nodes, {labels}, detail::light_pass, random, space);
  CHECK(problem->modularity(labels) >= before);
  // A level asks once, and once for each of up to 64 batches in a lap.
  CHECK(steps < 1000);
}
