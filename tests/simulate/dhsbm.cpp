#include "catch.hpp"
#include "networks.hpp"

using namespace fixtures;

namespace {

/// The states of the pairs from community `row` to community `column`, in one snapshot.
Eigen::ArrayXd states(const Planted& drawn, std::size_t relation_index, std::size_t step,
                      Community row, Community column) {
  const Relation& relation = drawn.network.relations()[relation_index];
  const Eigen::MatrixXd a = adjacency(drawn.network, relation, relation.layers()[step]);
  const NodeId first_column = drawn.network.first_node(relation.kind().target_type);
  std::vector<double> values;
  for (NodeId i = 0; i < a.rows(); ++i) {
    for (NodeId j = relation.symmetric() ? i + 1 : 0; j < a.cols(); ++j) {
      if (drawn.truth[i] == row && drawn.truth[first_column + j] == column)
        values.push_back(a(i, j));
    }
  }
  return Eigen::ArrayXd::Map(values.data(), std::ssize(values));
}

Dhsbm drifting_model(double alpha) {
  const auto between = [](double t) {
    return Eigen::MatrixXd{{0.2 + 0.3 * t, 0.05}, {0.1, 0.6 - 0.2 * t}};
  };
  return {{{"a", 500, {0.4, 0.6}}, {"b", 400, {0.5, 0.5}}},
          {{0, 0, planted_theta(2, 0.3, 0.1), alpha}, {0, 1, between, alpha}},
          4};
}

}  // namespace

TEST_CASE("edges have the marginals and the lag-k correlation of the model", "[long]") {
  for (const double alpha : {0.0, 0.6}) {
    const Dhsbm model = drifting_model(alpha);
    const Planted drawn = simulate(model);
    CHECK_THAT(static_cast<double>(std::count(drawn.truth.begin(), drawn.truth.begin() + 500, 0)),
               near(200, 45));
    for (std::size_t cell = 0; cell < 8; ++cell) {
      const std::size_t block = cell / 4;
      const auto row = static_cast<Community>(cell / 2 % 2);
      const auto column = static_cast<Community>(cell % 2);
      const Eigen::ArrayXd first = states(drawn, block, 0, row, column);
      const double error = 4.5 / std::sqrt(static_cast<double>(first.size()));
      const double start = model.blocks[block].theta(0)(row, column);
      for (std::size_t lag = 0; lag < 4; ++lag) {
        CAPTURE(alpha, cell, lag);
        const Eigen::ArrayXd later = states(drawn, block, lag, row, column);
        const double theta = model.blocks[block].theta(static_cast<double>(lag) / 3)(row, column);
        CHECK(later.maxCoeff() == 1);
        CHECK_THAT(later.mean(), near(theta, error * std::sqrt(theta * (1 - theta))));
        const double covariance = (first * later).mean() - first.mean() * later.mean();
        const double correlation = covariance / std::sqrt(first.mean() * (1 - first.mean()) *
                                                          later.mean() * (1 - later.mean()));
        CHECK_THAT(correlation, near(std::pow(alpha, lag) *
                                         std::sqrt(start * (1 - start) / (theta * (1 - theta))),
                                     1.5 * error));
      }
    }
  }
}

TEST_CASE("heterogeneity spreads the degrees and keeps their mean") {
  const auto degrees = [](double heterogeneity) {
    const Dhsbm model{
        {{"a", 20'000, {1}, heterogeneity}}, {{0, 0, planted_theta(1, 5e-4, 0), 0.5}}, 2};
    return Eigen::ArrayXd(ChungLu(simulate(model).network, 0, 2).source_degrees());
  };
  for (const double sigma : {0.0, 0.6}) {
    const Eigen::ArrayXd drawn = degrees(sigma);
    CHECK_THAT(drawn.mean(), near(10, 0.4));
    const double variance = 10 + 100 * std::expm1(sigma * sigma);
    CHECK_THAT((drawn - drawn.mean()).square().mean(), near(variance, 0.12 * variance));
  }
}

TEST_CASE("the work follows the edges, not the pairs") {
  const Dhsbm model{{{"a", 1'000'000, {1}}}, {{0, 0, planted_theta(1, 2e-8, 0), 0.5}}, 3};
  CHECK_THAT(static_cast<double>(simulate(model).network.edge_count()), near(30'000, 1500));
}

TEST_CASE("an impossible model is refused by block, snapshot and entry") {
  CHECK_THROWS_WITH(simulate(drifting_model(0.9)), says("block a-b, snapshot 2: theta(0, 0)"));
  CHECK_THROWS_WITH(simulate(drifting_model(1)), says("alpha must be"));
  CHECK_THROWS_WITH(simulate(paper_model({1, Scenario::dense, 0.8})),
                    says("theta(0, 0) must lie from 0 to 1"));
  Dhsbm model = drifting_model(0);
  model.blocks[0].theta = model.blocks[1].theta;
  CHECK_THROWS_WITH(simulate(model), says("must equal theta(1, 0)"));
  model.types[0].shares = {0.5, 0.6};
  CHECK_THROWS_WITH(simulate(model), says("sum to 1"));
}

TEST_CASE("Theorem 1's condition holds for the paper's settings, and not without structure") {
  for (const Scenario scenario :
       {Scenario::dense, Scenario::sparse, Scenario::dense_weak, Scenario::sparse_weak}) {
    for (const int number : {1, 2, 3})
      CHECK(check_consistency(paper_model({number, scenario})).holds);
    CHECK(check_consistency(paper_model({.number = 3, .scenario = scenario, .alpha = 0.7})).holds);
  }
  CHECK_FALSE(check_consistency(paper_model({1, Scenario::dense, 0.0})).holds);
  CHECK_FALSE(check_consistency(paper_model({1, Scenario::dense, -0.1})).holds);
  // T = (0.4, 0.1; 0.2, 0.3) has row sums (0.5, 0.5) and column sums (0.6, 0.4).
  const auto theta = [](double) { return Eigen::MatrixXd{{0.4, 0.1}, {0.2, 0.3}}; };
  const Consistency result =
      check_consistency({{{"a", 1, {0.5, 0.5}}, {"b", 1, {0.5, 0.5}}}, {{0, 1, theta}}, 3});
  CHECK((result.margins - 6 * Eigen::MatrixXd{{0.1, -0.1}, {-0.1, 0.1}}).norm() < 1e-12);
}

TEST_CASE("samples of the null have its expected block") {
  NetworkBuilder builder;
  const std::vector<Edge> edges{{0, 1}, {1, 2}, {2, 2}, {0, 2}};
  builder.add_edges(builder.add_type(3), 0, edges, {}, std::vector{1.0, 2.0, 0.5, 0.0});
  builder.add_edges(0, builder.add_type(3), edges, {.snapshot = 4});
  const Network network = builder.build();
  for (const std::size_t index : {0U, 1U}) {
    Eigen::MatrixXd mean = Eigen::MatrixXd::Zero(3, 3);
    for (std::uint64_t seed = 0; seed < 4000; ++seed) {
      const Network drawn = sample_null(network, seed);
      mean +=
          adjacency(drawn, drawn.relations()[index], drawn.relations()[index].layers()[0]) / 4000;
    }
    CHECK((mean - ChungLu(network, index, 4).expected_block()).cwiseAbs().maxCoeff() < 0.08);
  }
}
