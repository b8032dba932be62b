#include <dhnet/analysis.hpp>

#include "catch.hpp"
#include "networks.hpp"

using namespace fixtures;

TEST_CASE("the measures match their definitions") {
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const Labels labels = random_labels(25, 2 + seed % 5, seed);
    const Labels truth = random_labels(25, 2 + seed / 5 % 5, seed + 1000);
    Eigen::MatrixXd table = Eigen::MatrixXd::Zero(6, 6);
    std::array<std::array<double, 2>, 2> pairs{};
    for (std::size_t i = 0; i < 25; ++i) {
      table(labels[i], truth[i]) += 1.0 / 25;
      for (std::size_t j = 0; j < i; ++j)
        ++pairs[labels[i] == labels[j] ? 1 : 0][truth[i] == truth[j] ? 1 : 0];
    }
    double information = 0;
    double entropies = 0;
    for (int cell = 0; cell < 36; ++cell) {
      const double share = table(cell / 6, cell % 6);
      const double chance = table.row(cell / 6).sum() * table.col(cell % 6).sum();
      if (share == 0) continue;
      information += share * std::log(share / chance);
      entropies -= share * std::log(chance);
    }
    double matched = 0;
    Labels order = detail::singletons(6);
    do {
      double sum = 0;
      for (NodeId row = 0; row < 6; ++row) sum += table(row, order[row]);
      matched = std::max(matched, sum);
    } while (std::next_permutation(order.begin(), order.end()));
    const auto [neither, second_only] = pairs[0];
    const auto [first_only, both] = pairs[1];
    const Agreement agreement = compare(labels, truth);
    CHECK_THAT(agreement.nmi, near(2 * information / entropies));
    CHECK_THAT(agreement.misclassification, near(1 - matched));
    CHECK_THAT(agreement.ari, near(2 * (neither * both - first_only * second_only) /
                                   ((neither + second_only) * (second_only + both) +
                                    (neither + first_only) * (first_only + both))));
  }
}

TEST_CASE("the heaviest matching is that of a search over all sets of columns") {
  constexpr std::uint32_t size = 10;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    detail::Random random(seed);
    std::vector<detail::Matching::Arc> arcs;
    std::vector<std::uint64_t> best(1U << size);
    for (std::uint32_t row = 0; row < size; ++row) {
      const std::vector<std::uint64_t> before = best;
      for (std::uint32_t column = 0; column < size; ++column) {
        if (random.below(2 + seed % 4) != 0) continue;
        arcs.push_back({row, column, 1 + random.below(1 + seed % 23)});
        for (std::uint32_t set = 0; set < best.size(); ++set) {
          if ((set >> column & 1) != 0)
            best[set] = std::max(best[set], before[set ^ 1U << column] + arcs.back().weight);
        }
      }
    }
    CHECK(detail::Matching(size, size, arcs).heaviest() == best.back());
  }
}

TEST_CASE("the measures skip unlabelled nodes and are defined at the extremes") {
  const Agreement renamed = compare(Labels{7, 7, 4'000'000'000, 1}, Labels{0, 0, 1, unlabelled});
  CHECK(renamed.nodes == 3);
  CHECK(renamed.nmi == 1);
  CHECK(compare(Labels{0, 0}, Labels{1, 1}).ari == 1);
  CHECK_THAT(compare(Labels{0, 0}, Labels{0, 1}).nmi, near(0));
  CHECK(compare(Labels{}, Labels{}).nodes == 0);
  CHECK_THROWS_WITH(compare(Labels{0}, Labels{}), says("same length"));
}

TEST_CASE("each baseline sees what its method allows") {
  NetworkBuilder builder;
  builder.add_edge({"user", "a"}, {"user", "b"});
  builder.add_edge({"user", "a"}, {"shop", "x"}, {.snapshot = 1, .weight = 2});
  builder.add_edge({"user", "a"}, {"shop", "x"}, {.snapshot = 1, .weight = 2});
  builder.add_edge({"user", "a"}, {"shop", "x"}, {.snapshot = 2, .weight = 3});
  builder.add_edge({"user", "b"}, {"shop", "x"}, {.snapshot = 2});
  const Network network = builder.build();
  const auto block = [](const Network& of, std::size_t relation, std::size_t layer) {
    return adjacency(of, of.relations()[relation], of.relations()[relation].layers()[layer]);
  };
  CHECK(block(merge_types(network), 0, 1) == Eigen::MatrixXd{{0, 1, 3}, {1, 0, 1}, {3, 1, 0}});
  CHECK(block(merge_snapshots(network), 1, 0) == Eigen::MatrixXd{{4}, {1}});
  CHECK(block(merge_types(merge_snapshots(network)), 0, 0) ==
        Eigen::MatrixXd{{0, 1, 4}, {1, 0, 1}, {4, 1, 0}});
  CHECK(separate_types(network).edge_count() == 1);
  std::map<std::vector<Snapshot>, int> chosen;
  for (std::uint64_t seed = 0; seed < 100; ++seed)
    ++chosen[random_snapshot(network, seed).snapshots()];
  CHECK(chosen[{1}] > 30);
  CHECK(chosen[{2}] == 100 - chosen[{1}]);
  CHECK(chosen[{2}] > 30);
}

TEST_CASE("in Setting 1 the method finds what the baselines miss") {
  const Planted drawn = simulate(paper_model({1, Scenario::dense, 0.1}));
  const auto nmi = [&](const Network& network) {
    const Labels labels = detect(network, {.algorithm = Algorithm::louvain, .restarts = 4}).labels;
    return compare_by_type(drawn.network, labels, drawn.truth)[0].nmi;
  };
  CHECK(nmi(drawn.network) > 0.95);
  for (const Network& network : {merge_types(drawn.network), merge_snapshots(drawn.network),
                                 random_snapshot(drawn.network), separate_types(drawn.network)}) {
    CHECK(nmi(network) < 0.25);
  }
}

TEST_CASE("summaries count the members and rank them by their row of M") {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Network network = random_network(seed);
    const Labels labels = random_labels(network.node_count(), 3, seed);
    const ModularityMatrix<DenseStorage> matrix(network);
    const std::vector<double> worth = node_modularity(network, labels);
    for (NodeId node = 0; node < labels.size(); ++node) {
      double sum = 0;
      for (NodeId other = 0; other < labels.size(); ++other)
        sum += labels[other] == labels[node] ? matrix(node, other) : 0;
      CHECK_THAT(worth[node] * detail::type_pairs(network), near(sum));
    }
    for (const CommunitySummary& summary : summarize(network, labels, {.leaders = 1})) {
      CHECK(std::count(labels.begin(), labels.end(), summary.community) == summary.size);
      const auto& part = summary.parts[0];
      for (NodeId node = 0; node < labels.size(); ++node) {
        if (labels[node] == summary.community && network.type_of(node) == part.type)
          CHECK(worth[node] <= worth[part.leaders.at(0)]);
      }
    }
  }
}

TEST_CASE("the mixing matrices hold a relation's weight, and their diagonals give its Q") {
  const Network network = graph(20, clique_ring(4));
  const Labels labels = random_labels(20, 3, 1);
  const Mixing found = mixing(network, network.relations()[0], labels);
  CHECK(found.observed.sum() + found.observed.trace() == 2 * 44);
  CHECK_THAT((found.observed - found.expected).trace() / 44, near(literal_q(network, labels)));
}
