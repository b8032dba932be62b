// The tuned kernels against plain verifiers.

#include "catch.hpp"
#include "networks.hpp"

using namespace fixtures;

namespace {

/// Checks every `stride`-th move's gain against the change in Q, and returns the number of moves.
template <class Policy>
std::size_t check_gains(const Network& network, double margin, std::size_t stride,
                        std::size_t enough = 1'000'000) {
  const ModularityMatrix<Policy> matrix(network);
  detail::Assignment assignment{detail::singletons(network.node_count())};
  Random random(1);
  double q = modularity(network, assignment.labels);
  std::size_t moves = 0;
  double least_gain = 1;
  const auto check = [&](NodeId, double gain) {
    least_gain = std::min(least_gain, gain);
    q += 2 * gain / detail::type_pairs(network);
    if (++moves % stride != 0) return;
    const double actual = modularity(network, assignment.labels);
    CHECK_THAT(std::exchange(q, actual), near(actual, margin));
  };
  const detail::CrewScope crew(2);
  detail::Mover().run(
      detail::node_level(matrix.storage(), network), assignment, detail::louvain_pass, random,
      [&] { return moves > enough; }, check);
  CHECK(least_gain > 0);
  return moves;
}

/// Random friendships and enmities, enough to be moved in batches.
Network large_signed() {
  Random random(5);
  std::vector<Edge> edges;
  std::vector<double> weights;
  while (edges.size() < 60'000) {
    edges.push_back({random.below(6000), random.below(6000)});
    weights.push_back(random.below(4) == 0 ? -1 : 1);
  }
  NetworkBuilder builder;
  builder.allow_signed_weights();
  builder.add_edges(builder.add_type(6000), 0, edges, {}, weights);
  return builder.build();
}

/// How far thrifty sums ever are from plain ones, while units move into the first `targets`.
double thrifty_error(const Network& network, int moves, NodeId targets) {
  const ModularityMatrix<> matrix(network);
  const auto& signatures = matrix.storage().factored().signatures;
  Labels labels = detail::singletons(network.node_count());
  std::array<detail::SignatureSums, 2> both;
  for (detail::SignatureSums& sums : both) {
    sums.reset(signatures, labels.size(), labels.size(), &sums == &both[1]);
    for (const NodeId unit : labels) sums.add(unit, unit, signatures[unit]);
  }
  detail::Probe probe;
  probe.aim(signatures);
  Random random(1);
  double error = 0;
  for (int move = 0; move < moves; ++move) {
    const NodeId unit = random.below(labels.size());
    const Community target = random.below(std::min(targets, network.node_count()));
    probe.load(signatures[unit]);
    error = std::max(error, std::abs(both[0].times(probe, target) - both[1].times(probe, target)));
    for (detail::SignatureSums& sums : both) {
      sums.remove(labels[unit], unit, signatures[unit]);
      sums.add(target, unit, signatures[unit]);
    }
    labels[unit] = target;
  }
  return error;
}

}  // namespace

TEST_CASE("each move's gain is the change in Q") {
  std::size_t moves = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    const Network network = random_network(seed, 12, 4, seed >= 60);
    moves += check_gains<DenseStorage>(network, 1e-12, 1);
    // The sparse search reads single-precision weights.
    moves += check_gains<SparseStorage>(network, 1e-7, 1);
  }
  CHECK(moves > 1000);
}

TEST_CASE("gains stay right where communities have no table row") {
  const Network network = planted(4000, 8, 0.01, 500).network;
  const ModularityMatrix<> matrix(network);
  const auto& signatures = matrix.storage().factored().signatures;
  REQUIRE(signatures.channel_count() * network.node_count() >
          std::max<std::size_t>(8 * signatures.rows.entry_count, 1 << 20));
  CHECK(check_gains<SparseStorage>(network, 1e-7, 50) > 2000);
}

TEST_CASE("a product is the same from a list, a hashed row and a full row") {
  const ModularityMatrix<> matrix(planted(4000, 8, 0.002, 2000).network);
  const auto& signatures = matrix.storage().factored().signatures;
  detail::SignatureSums sums;
  sums.reset(signatures, 4000, 4000);
  REQUIRE_FALSE(sums.is_table());
  detail::Probe probe;
  probe.aim(signatures);
  Random random(1);
  std::vector<bool> inside(200);
  double error = 0;
  double most = 0;
  // One community grows to 200 members and shrinks to none, twice.
  for (int step = 0; step < 6000; ++step) {
    const NodeId unit = random.below(200);
    const bool wanted = step / 1500 % 2 == 0 ? random.below(20) > 0 : random.below(50) == 0;
    if (wanted && !inside[unit]) sums.add(7, unit, signatures[unit]);
    if (!wanted && inside[unit]) sums.remove(7, unit, signatures[unit]);
    inside[unit] = wanted;
    probe.load(signatures[random.below(200)]);
    double expected = 0;
    for (NodeId member = 0; member < 200; ++member)
      expected += inside[member] ? probe.times(signatures[member]) : 0;
    error = std::max(error, std::abs(sums.times(probe, 7) - expected));
    most = std::max(most, expected);
  }
  CHECK(error < 1e-12 * most);
}

TEST_CASE("gains stay right where moves are chosen in batches, also under signs") {
  for (const Network& network : {planted(70'000, 50, 16).network, large_signed()}) {
    REQUIRE(ModularityMatrix<>(network).storage().factored().link_count() >= detail::shared_links);
    CHECK(check_gains<SparseStorage>(network, 1e-7, 3000, 60'000) > network.node_count() * 7 / 10);
  }
}

TEST_CASE("closed moving empties no community, though all its units want to leave in one batch") {
  const Network network = large_signed();
  const auto problem = detail::Problem::sparse(network, {});
  // Pairs that have nothing in common.
  detail::Assignment pairs{detail::singletons(network.node_count())};
  for (Community& label : pairs.labels) label /= 2;
  const double before = problem->modularity(pairs.labels);
  detail::Workspace space;
  Random random(1);
  problem->nodes->move(pairs, detail::closed_pass, random, space);
  CHECK(detail::Partition(pairs.labels).size() == network.node_count() / 2);
  CHECK(problem->modularity(pairs.labels) > before);
}

TEST_CASE("a community's standing is its part of Q, and the norms of its rows") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Network network = random_network(seed, 12, 4, seed >= 30);
    const ModularityMatrix<> matrix(network);
    const detail::UnitGraph& graph = matrix.storage().factored();
    const Labels labels = detail::Partition(random_labels(network.node_count(), 3, seed)).labels;
    const Eigen::MatrixXd entries = matrix.to_eigen();
    std::vector<detail::Standing> all = detail::standings(graph, labels, 1);
    const std::vector<detail::Standing> alone =
        detail::standings(graph, detail::singletons(labels.size()), 1);
    for (NodeId node = 0; node < labels.size(); ++node) {
      double squares = 0;
      graph.for_each_link(node, [&](NodeId, double weight) { squares += weight * weight; });
      all[labels[node]].chance -= std::sqrt(squares);
      all[labels[node]].quality -= alone[node].quality;
      for (NodeId other = 0; other < labels.size(); ++other)
        all[labels[node]].quality -=
            other != node && labels[other] == labels[node] ? entries(node, other) : 0;
    }
    for (const detail::Standing& rest : all)
      CHECK(std::abs(rest.quality) + std::abs(rest.chance) < 1e-5);
  }
}

TEST_CASE("merging units keeps the differences in Q") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    // The last has groups that are summed in portions.
    const Network network =
        seed == 59 ? planted(20'000, 4, 4, 3).network : random_network(seed, 12, 4, seed >= 40);
    const ModularityMatrix<> matrix(network);
    const detail::Partition units(random_labels(network.node_count(), seed == 59 ? 4 : 8, seed));
    const detail::GraphLevel<detail::UnitGraph> merged(detail::Merger().run(
        matrix.storage().factored(), units.labels, static_cast<NodeId>(units.size())));
    const auto offset = [&](const Labels& of_units) {
      Labels of_nodes;
      for (const Community unit : units.labels) of_nodes.push_back(of_units[unit]);
      return (seed == 59 ? modularity(network, of_nodes) : literal_q(network, of_nodes)) -
             merged.quality(detail::Partition(of_units).labels) / detail::type_pairs(network);
    };
    CHECK_THAT(offset(random_labels(units.size(), 2, seed)),
               near(offset(random_labels(units.size(), 4, seed + 1)), 1e-6));
  }
}

TEST_CASE("connecting gives the connected pieces, and keeps pinned units together") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Network network = random_network(seed, 25, 4, seed >= 40);
    const detail::Partition partition(random_labels(network.node_count(), 4, seed));
    detail::Assignment assignment{partition.labels,
                                  std::vector<std::uint8_t>(network.node_count())};
    Labels tied(network.node_count(), unlabelled);
    for (NodeId node = 0; node < tied.size() && !network.is_signed(); node += 5) {
      assignment.pinned[node] = 1;
      tied[node] = partition.labels[node];
    }
    detail::split_disconnected(ModularityMatrix<>(network).storage().factored(), assignment);
    CHECK(assignment.labels == detail::connected_pieces(network, partition.labels, tied));
  }
}

TEST_CASE("thrifty sums give every digit of a table's products, and those of lists to rounding") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    CHECK(thrifty_error(random_network(seed, 12, 6), 100, 36) == 0);
  }
  CHECK(thrifty_error(planted(4000, 8, 0.01, 500).network, 8000, 100) < 1e-15);
}
