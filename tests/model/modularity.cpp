#include <numeric>

#include "catch.hpp"
#include "networks.hpp"

using namespace fixtures;

TEST_CASE("the example worked by hand has Q = 23/300") {
  NetworkBuilder builder;
  builder.add_edges(builder.add_type(4), 0, std::vector<Edge>{{0, 1}, {1, 2}, {2, 3}});
  builder.add_edges(builder.add_type(2), 1, std::vector<Edge>{{0, 1}});
  builder.add_edges(0, 1, std::vector<Edge>{{0, 0}, {1, 0}, {1, 1}, {2, 1}, {3, 1}});
  CHECK_THAT(modularity(builder.build(), Labels{0, 0, 1, 1, 0, 1}), near(23.0 / 300));
}

TEST_CASE("sparse, dense and the definition agree") {
  for (std::uint64_t seed = 0; seed < 250; ++seed) {
    CAPTURE(seed);
    const Network network = random_network(seed, 12, 4, seed >= 150);
    const Labels labels = random_labels(network.node_count(), 3, seed);
    const Objective objective{0.5 * static_cast<double>(seed % 4)};
    const double literal = literal_q(network, labels, objective.resolution);
    const ModularityMatrix<SparseStorage> sparse(network, objective);
    const ModularityMatrix<DenseStorage> dense(network, objective);
    CHECK_THAT(modularity(network, labels, objective), near(literal));
    CHECK_THAT(dense.modularity(labels), near(literal));
    CHECK((sparse.to_eigen() - dense.to_eigen()).norm() < 1e-12);
    const Eigen::VectorXd vector = Eigen::VectorXd::LinSpaced(network.node_count(), -1, 2);
    CHECK((sparse * vector - dense.to_eigen() * vector).norm() < 1e-12);
    CHECK((sparse * vector - dense * vector).norm() < 1e-12);
  }
}

TEST_CASE("each split sums to Q, and its parts are the definition's") {
  const auto sum = [](const auto& parts) {
    return std::accumulate(parts.begin(), parts.end(), 0.0,
                           [](double total, const auto& part) { return total + part.second; });
  };
  for (std::uint64_t seed = 0; seed < 80; ++seed) {
    const Network network = random_network(seed, 12, 4, seed >= 50);
    const Labels labels = random_labels(network.node_count(), 3, seed);
    const double q = literal_q(network, labels);
    const ModularitySplit split = split_modularity(network, labels);
    CHECK_THAT(std::accumulate(split.by_relation.begin(), split.by_relation.end(), 0.0), near(q));
    CHECK_THAT(sum(split.by_snapshot) + split.static_part, near(q));
    CHECK_THAT(sum(split.by_community), near(q));
    Eigen::VectorXd members(network.node_count());
    for (NodeId node = 0; node < labels.size(); ++node)
      members[node] = static_cast<double>(labels[node] == labels[0]);
    CHECK_THAT(split.by_community.at(labels[0]) * network.type_count() * network.type_count(),
               near(members.dot(ModularityMatrix<DenseStorage>(network) * members)));
    if (network.relations().empty()) continue;
    CHECK_THAT(modularity(network, labels, {1, {{network.relation_label(0), 3}}}),
               near(q + 2 * split.by_relation[0]));
  }
}

TEST_CASE("a static relation equals its repetition, and a symmetric directed one the undirected") {
  const std::vector<Edge> edges{{0, 1}, {1, 1}, {2, 0}, {2, 2}};
  const Labels labels{0, 1, 0, 0, 1, 1};
  const auto q = [&](TypeId target, const std::vector<EdgeOptions>& copies) {
    NetworkBuilder builder;
    builder.add_type(3);
    builder.add_type(3);
    for (const EdgeOptions& options : copies) {
      builder.add_edges(0, target, edges, options);
      for (const Edge edge : options.directed ? edges : std::vector<Edge>())
        builder.add_edges(target, 0, std::vector{Edge{edge.target, edge.source}}, options);
    }
    return modularity(builder.build(), labels);
  };
  for (const TypeId target : {0U, 1U}) {
    const double plain = q(target, {EdgeOptions{}});
    CHECK(plain != 0);
    CHECK_THAT(q(target, {{.snapshot = 1}, {.snapshot = 2}, {.snapshot = 5}}), near(plain));
    CHECK_THAT(q(target, {{.directed = true}}), near(plain));
  }
}

TEST_CASE("the Chung-Lu null keeps the degrees of each snapshot") {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Network network = random_network(seed);
    for (std::size_t index = 0; index < network.relations().size(); ++index) {
      const Relation& relation = network.relations()[index];
      for (const Layer& layer : relation.layers()) {
        const Eigen::MatrixXd a = adjacency(network, relation, layer);
        const ChungLu null(network, index, layer.snapshot());
        CHECK_THAT(null.mass(), near(a.sum()));
        CHECK((null.source_degrees() - a.rowwise().sum()).norm() < 1e-12);
        CHECK((null.expected_block().rowwise().sum() - a.rowwise().sum()).norm() < 1e-10);
        CHECK((null.expected_block().colwise().sum() - a.colwise().sum()).norm() < 1e-10);
      }
      if (relation.kind().timed) CHECK(ChungLu(network, index, 99).expected(0, 0) == 0);
    }
  }
}

TEST_CASE("bad arguments to the model are refused") {
  const Network network = graph(3, {{0, 1}});
  const ModularityMatrix<> matrix(network);
  CHECK_THROWS_WITH(modularity(network, Labels{0, 0}), says("got 2 for 3 nodes"));
  CHECK_THROWS_WITH(modularity(network, Labels{0, unlabelled, 0}), says("'1' has none"));
  CHECK_THROWS_WITH(modularity(network, Labels(3), {-1}), says("resolution"));
  CHECK_THROWS_WITH(matrix(0, 3), says("outside"));
  CHECK_THROWS_WITH(matrix * Eigen::VectorXd::Zero(2), says("3 entries, got 2"));
  CHECK_THROWS_WITH(ModularityMatrix<DenseStorage>(graph(5'000'000, {})),
                    says("needs 200000.0 GB"));
}
