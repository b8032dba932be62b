#include "catch.hpp"
#include "networks.hpp"
#include "optimize/methods.hpp"

using namespace fixtures;

namespace {

/// The highest sum within communities, over all partitions of the nodes from `node` on.
double brute_force(const Eigen::MatrixXd& matrix, Labels& labels, NodeId node, Community used) {
  if (node == matrix.rows()) return 0;
  double best = -1e300;
  for (Community label = 0; label <= used; ++label) {
    labels[node] = label;
    double gain = matrix(node, node);
    for (NodeId other = 0; other < node; ++other)
      gain += labels[other] == label ? 2 * matrix(node, other) : 0;
    best = std::max(best, gain + brute_force(matrix, labels, node + 1, std::max(used, label + 1)));
  }
  return best;
}

double highest_q(const Network& network) {
  Labels labels(network.node_count());
  return brute_force(ModularityMatrix<DenseStorage>(network).to_eigen(), labels, 0, 0) /
         detail::type_pairs(network);
}

/// A policy as a user could write it.
class SinglePrecision {
 public:
  SinglePrecision(const Network& network, const Objective& objective, int threads)
      : matrix_(DenseStorage(network, objective, threads).matrix().cast<float>()) {}
  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(matrix_.rows()); }
  [[nodiscard]] double entry(NodeId row, NodeId column) const { return matrix_(row, column); }
  [[nodiscard]] Eigen::VectorXd multiply(const Eigen::VectorXd& vector) const {
    return matrix_.cast<double>() * vector;
  }

 private:
  Eigen::MatrixXf matrix_;
};

}  // namespace

TEST_CASE("dense storage scores labels as the edges do, at any scale of weights") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Network network = random_network(seed, 12, 4, seed % 2 == 0);
    const Labels labels = random_labels(network.node_count(), 3, seed);
    for (const double weight : {1e-60, 1.0, 1e60}) {
      CAPTURE(seed, weight);
      Objective objective{.resolution = 1.5};
      for (std::size_t relation = 0; relation < network.relations().size(); ++relation)
        objective.relation_weights[network.relation_label(relation)] = weight;
      const double scored = detail::DenseProblem::of(network, objective)->modularity(labels);
      CHECK_THAT(scored / weight, near(modularity(network, labels, objective) / weight, 1e-6));
    }
  }
}

TEST_CASE("small networks reach the brute-force optimum", "[long]") {
  int missed = 0;
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    CAPTURE(seed);
    const Network network = random_network(seed, 3 + static_cast<NodeId>(seed % 7), 4, seed >= 60);
    if (network.node_count() > 9) continue;
    const double best = highest_q(network);
    for_each_method([&](Options options) {
      if (options.algorithm != Algorithm::automatic) options.restarts = 50;
      const double found = detect(network, options).modularity;
      CHECK(found <= best + 1e-12);
      CHECK(found >= best - 0.02);
      missed += static_cast<int>(found < best - 1e-9 && options.algorithm != Algorithm::louvain);
    });
  }
  CHECK(missed == 0);
}

TEST_CASE("the default search reaches signed optima that few restarts find") {
  for (const std::uint64_t seed : {8133U, 13682U, 69465U}) {
    CAPTURE(seed);
    const Network network = random_network(seed, 3 + static_cast<NodeId>(seed % 7), 4, true);
    CHECK_THAT(detect(network).modularity, near(highest_q(network)));
  }
}

TEST_CASE("a result is what it says") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const Network network = random_network(seed, 30);
    for_each_method([&](Options options) {
      options.restarts = 3;
      options.equal_weights = true;
      const Result result = detect(network, options);
      CHECK_THAT(result.modularity, near(literal_q(network, result.labels)));
      REQUIRE(result.restart_modularity.size() == 3);
      const double best_restart =
          *std::max_element(result.restart_modularity.begin(), result.restart_modularity.end());
      CHECK((options.algorithm == Algorithm::ensemble ? result.modularity >= best_restart - 1e-12
                                                      : result.modularity == best_restart));
      std::vector<int> sizes(result.communities);
      for (const Community label : result.labels) ++sizes.at(label);
      CHECK(std::is_sorted(sizes.rbegin(), sizes.rend()));
      CHECK(sizes.back() > 0);
      if (options.algorithm != Algorithm::louvain)
        CHECK(communities_connected(network, result.labels));
    });
  }
}

TEST_CASE("ties end, at the known optimum") {
  std::vector<Edge> ring;
  std::vector<Edge> complete;
  std::vector<Edge> petersen;
  for (NodeId node = 0; node < 9; ++node) {
    ring.push_back({node, (node + 1) % 9});
    for (NodeId other = 0; other < node; ++other) complete.push_back({node, other});
    if (node < 5)
      petersen.insert(petersen.end(),
                      {{node, (node + 1) % 5}, {node, node + 5}, {node + 5, (node + 2) % 5 + 5}});
  }
  for_each_method([&](Options options) {
    if (options.algorithm != Algorithm::automatic) options.restarts = 200;
    CHECK_THAT(detect(graph(9, ring), options).modularity, near(1.0 / 3));
    CHECK(detect(graph(9, complete), options).communities == 1);
    CHECK(detect(graph(10, petersen), options).modularity >= 2.0 / 15 - 1e-12);
  });
}

TEST_CASE("weights from 1e-12 to 1e12 end, and their scale does not matter") {
  const std::vector<Edge> edges = clique_ring(6);
  for_each_method([&](const Options& options) {
    for (const double scale : {1e-300, 1e-12, 1e12, 1e300}) {
      CHECK_THAT(detect(graph(30, edges, std::vector(edges.size(), scale)), options).modularity,
                 near(10.0 / 11 - 1.0 / 6));
    }
    Random random(3);
    std::vector<double> weights(edges.size());
    for (int turn = 0; turn < 10; ++turn) {
      for (double& weight : weights) weight = std::pow(10.0, 24 * random.uniform() - 12);
      const Network network = graph(30, edges, weights);
      const Result result = detect(network, options);
      CHECK_THAT(result.modularity, near(literal_q(network, result.labels)));
      CHECK(result.modularity >= -1e-12);
    }
  });
}

TEST_CASE("emptiness gives Q = 0, and a node without edges stays alone") {
  for_each_method([](Options options) {
    options.stability = options.learn_weights = true;
    for (const Network& network :
         {Network(), graph(0, {}), graph(4, {}), graph(4, {{0, 1}, {1, 2}}, {0, 0})}) {
      const Result result = detect(network, options);
      CHECK(result.modularity == 0);
      CHECK(result.communities == network.node_count());
    }
    CHECK(detect(graph(4, {{1, 2}}), options).labels == Labels{1, 0, 0, 2});
  });
}

TEST_CASE("leiden keeps moving where the signal is weak", "[long]") {
  double ratio = 0;
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const Planted weak = simulate(paper_model({1, Scenario::sparse, 0.02}), seed);
    ratio += detect(weak.network).modularity /
             detect(weak.network, {.algorithm = Algorithm::louvain}).modularity / 3;
  }
  CHECK(ratio > 1);
}

TEST_CASE("optimize takes any storage, and options overrule the matrix's objective") {
  const Network network = graph(40, clique_ring(8));
  CHECK(optimize(ModularityMatrix<SinglePrecision>(network)).communities == 8);
  const ModularityMatrix<> coarse(network, {0.001});
  CHECK(optimize(coarse).communities == 1);
  CHECK(optimize(coarse, {.resolution = 1}).labels == detect(network).labels);
}

TEST_CASE("options out of range are refused") {
  const Network network = graph(3, {{0, 1}});
  CHECK_THROWS_WITH(detect(network, {.restarts = 0}), says("restarts must be at least 1, got 0"));
  CHECK_THROWS_WITH(detect(network, {.iterations = -1}), says("iterations"));
  CHECK_THROWS_WITH(detect(network, {.threads = -1}), says("threads"));
  CHECK_THROWS_WITH(detect(network, {.resolution = std::nan("")}), says("resolution"));
  CHECK_THROWS_WITH(detect(network, {.relation_weights = {{"node-node", -2}}}), says("got -2"));
  CHECK_THROWS_WITH(detect(network, {.communities = 4}), says("at most the 3 nodes"));
  CHECK_THROWS_WITH(detect(network, {.fixed = {0}}), says("fixed must have one entry per node"));
}

TEST_CASE("the labels of a leiden restart do not depend on the order of the edges", "[long]") {
  // Without weights most choices are ties, and only a large graph is refined in haste.
  const Network network = planted(70'000, 50, 16).network;
  std::vector<Edge> edges;
  network.relations()[0].layers()[0].for_each_edge(
      [&](Edge edge, double /*weight*/) { edges.push_back(edge); });
  const Labels forwards = detect(graph(70'000, edges), {.restarts = 1}).labels;
  std::reverse(edges.begin(), edges.end());
  const bool same = detect(graph(70'000, edges), {.restarts = 1}).labels == forwards;
  CHECK(same);
}
