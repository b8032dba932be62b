// The relaxation against its formula, on every path that this processor has.

#include <set>

#include "catch.hpp"
#include "gpu/machines.hpp"

using namespace fixtures;

namespace {

using detail::lane_count;
using detail::Relaxation;
constexpr float momentum = detail::Schedule{}.momentum;

Labels random_lanes(NodeId units, std::uint64_t seed) {
  return random_labels(units, lane_count, seed);
}

/// One sweep by the formula, on M itself and in double precision. A row of `v` is a unit's vector.
void literal_sweep(const Eigen::MatrixXd& matrix, NodeId free, bool soft, Eigen::ArrayXXd& v,
                   NodeId first = 0) {
  const auto clipped = [](const Eigen::ArrayXd& lanes, double floor) -> Eigen::ArrayXd {
    return (lanes > floor).select(lanes, 0);
  };
  for (NodeId i = first; i < free; ++i) {
    const Eigen::ArrayXd old = v.row(i);
    Eigen::ArrayXd h = Eigen::ArrayXd::Zero(lane_count);
    for (NodeId j = 0; j < matrix.rows(); ++j) {
      if (j != i) h += matrix(i, j) * v.row(j).transpose();
    }
    Eigen::ArrayXd u = h.maxCoeff() > 0 ? clipped(h, 0) : old;
    u /= u.matrix().norm();
    if (soft) u += momentum * (u - old);
    const double p = soft ? 1 : 3;
    u = clipped(u, detail::least_lane).pow(p);
    v.row(i) = u / std::pow(u.pow(1 + 1 / p).sum(), p / (p + 1));
  }
}

/// The vectors after a relaxation of the whole graph, one to a row. A wave runs it if `shared`.
Eigen::ArrayXXf relaxed(const detail::UnitGraph& graph, NodeId free, detail::Schedule schedule,
                        Instructions path, Labels& lanes, bool shared = false) {
  const Labels all = detail::singletons(graph.size());
  Relaxation relaxation;
  relaxation.block.free = free;
  detail::Probe probe;
  probe.aim(graph.signatures);
  const auto degree = [&](NodeId unit) { return graph.degree(unit); };
  for (const auto piece : relaxation.block.open(graph.signatures, graph.size(), 100, degree))
    relaxation.block.copy(graph, all, all.data(), 0, piece, degree, &probe);
  std::vector<std::uint8_t> narrow(lanes.size());
  relaxation.lanes = narrow;
  relaxation.vectors.resize(lanes.size());
  for (const NodeId unit : all) relaxation.seat(unit, static_cast<std::uint8_t>(lanes[unit]));
  if (shared) {
    detail::Wave wave(path, detail::Peers::none());
    wave.add(relaxation, 0, graph.size(), Labels(graph.size(), 20).data());
    wave.run(schedule, [] { return false; });
  } else {
    relaxation.run(schedule, path);
  }
  relaxation.finish(path);
  lanes.assign(narrow.begin(), narrow.end());
  Eigen::ArrayXXf v(graph.size(), lane_count);
  for (NodeId unit = 0; unit < graph.size(); ++unit)
    v.row(unit) =
        Eigen::Map<const Eigen::ArrayXf>(relaxation.vectors[unit].values.data(), v.cols());
  return v;
}

/// Users and shops over three snapshots, with directed links between the users.
Network small_market(std::uint64_t seed) {
  Random random(seed);
  NetworkBuilder builder;
  builder.add_type(30);
  builder.add_type(20);
  for (NodeId edge = 0; edge < 400; ++edge) {
    const TypeId target = edge % 2;
    const std::vector<Edge> one{{edge / 2 % 30, random.below(20)}};
    builder.add_edges(0, target, one, {random.below(3), 0.5 + random.uniform(), "", target == 0});
  }
  return builder.build();
}

}  // namespace

TEST_CASE("a relaxation in bulk follows the formula too") {
  constexpr NodeId free = 3;
  constexpr detail::Schedule schedule{.soft_sweeps = 1, .hard_sweeps = 0};
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    const Network network = small_market(seed);
    const Eigen::MatrixXd matrix = ModularityMatrix<DenseStorage>(network).to_eigen();
    Labels lanes = random_lanes(50, seed);
    // Every lane keeps a pinned unit, and so its number.
    std::iota(lanes.end() - lane_count, lanes.end(), 0);
    detail::Assignment units{lanes, std::vector<std::uint8_t>(50, 1)};
    std::fill_n(units.pinned.begin(), free, 0);
    detail::Workspace space;
    in_bulk(detail::sparse_graph(network, {}))
        ->relax(units, detail::seat_together(std::vector(lane_count, true), false), schedule, seed,
                space);
    // So few units have a batch each, in any order.
    std::set<Labels> possible;
    Labels order = detail::singletons(free);
    do {
      Eigen::ArrayXXd v = Eigen::ArrayXXd::Zero(50, lane_count);
      for (NodeId unit = 0; unit < 50; ++unit) v(unit, lanes[unit]) = 1;
      Labels largest = lanes;
      for (const NodeId unit : order) {
        literal_sweep(matrix, unit + 1, true, v, unit);
        v.row(unit).maxCoeff(&largest[unit]);
      }
      possible.insert(largest);
    } while (std::next_permutation(order.begin(), order.end()));
    CHECK(possible.contains(units.labels));
  }
}

TEST_CASE("a relaxation follows its formula, and leaves pinned units alone") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    const ModularityMatrix<> matrix(small_market(seed), {0.5 + 0.1 * static_cast<double>(seed)});
    const NodeId free = matrix.size() - static_cast<NodeId>(seed % 3) * 5;
    const Labels start = random_lanes(matrix.size(), seed);
    Eigen::ArrayXXd expected = Eigen::ArrayXXd::Zero(matrix.size(), lane_count);
    for (NodeId unit = 0; unit < matrix.size(); ++unit) expected(unit, start[unit]) = 1;
    for (const bool soft : {true, true, false})
      literal_sweep(matrix.to_eigen(), free, soft, expected);
    for (const Instructions path : paths_here()) {
      Labels lanes = start;
      const Eigen::ArrayXXf v =
          relaxed(matrix.storage().factored(), free, {2, 1, momentum, 1}, path, lanes);
      CHECK((v.cast<double>() - expected).abs().maxCoeff() < 1e-3);
      for (NodeId unit = 0; unit < matrix.size(); ++unit)
        CHECK(v(unit, lanes[unit]) == v.row(unit).maxCoeff());
    }
  }
}

TEST_CASE("a relaxation gives the same bits on every path and any number of threads") {
  for (const NodeId nodes : {2000U, 30'000U}) {
    const ModularityMatrix<> matrix(planted(nodes, 8, 7, 3).network);
    const detail::UnitGraph& block = matrix.storage().factored();
    const auto run = [&](Instructions path, int threads) {
      const detail::CrewScope crew(threads);
      Labels lanes = random_lanes(nodes, 1);
      return relaxed(block, nodes, {2, 0.8F, momentum, 1}, path, lanes, nodes > 2000);
    };
    const Eigen::ArrayXXf plain = run(Instructions::plain, 1);
    for (const Instructions path : paths_here()) CHECK((run(path, 3) == plain).all());
  }
}

TEST_CASE("a wave follows the formula too, with few channels and with many") {
  for (const int snapshots : {3, 300}) {
    const ModularityMatrix<> matrix(planted(48, 3, 20.0 / snapshots, snapshots).network);
    Labels lanes = random_lanes(48, 1);
    Eigen::ArrayXXd expected = Eigen::ArrayXXd::Zero(48, lane_count);
    for (NodeId unit = 0; unit < 48; ++unit) expected(unit, lanes[unit]) = 1;
    // So few units are a slice each, and a batch is every eighth.
    for (const bool soft : {true, true, false}) {
      for (NodeId batch = 0; batch < 8; ++batch) {
        const Eigen::ArrayXXd before = expected;
        for (NodeId unit = batch; unit < 48; unit += 8) {
          Eigen::ArrayXXd after = before;
          literal_sweep(matrix.to_eigen(), unit + 1, soft, after, unit);
          expected.row(unit) = after.row(unit);
        }
      }
    }
    const Eigen::ArrayXXf v = relaxed(matrix.storage().factored(), 48, {2, 1, momentum, 1},
                                      Instructions::plain, lanes, true);
    CHECK((v.cast<double>() - expected).abs().maxCoeff() < 1e-3);
  }
}

TEST_CASE("a relaxation stays finite at any resolution and weight") {
  Random random(3);
  const std::vector<Edge> edges = clique_ring(6);
  std::vector<double> weights(edges.size());
  for (const double resolution : {0.0, 1e-30, 1.0, 1e30, 1e300}) {
    CAPTURE(resolution);
    for (double& weight : weights) weight = std::pow(10.0, 60 * random.uniform() - 30);
    const ModularityMatrix<> matrix(graph(30, edges, weights), {resolution});
    for (const Instructions path : paths_here()) {
      Labels lanes = random_lanes(30, 1);
      CHECK(relaxed(matrix.storage().factored(), 30, {3}, path, lanes).allFinite());
    }
  }
}

TEST_CASE("a seating gives each community a lane of its own, beside those that it is linked to") {
  // Two rings of ten fit a block each, and the ring of forty needs several.
  std::vector<Edge> edges;
  for (const auto& [first, size] : {std::pair(0U, 10U), {10U, 10U}, {20U, 40U}}) {
    for (NodeId at = 0; at < size; ++at) edges.push_back({first + at, first + (at + 1) % size});
  }
  const ModularityMatrix<> matrix(graph(61, edges));
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const detail::Seating seating = detail::seat_neighbours(
        matrix.storage().factored(), std::vector<double>(matrix.storage().factored().size()), seed);
    std::set<std::pair<Community, int>> seats;
    for (NodeId community = 0; community < 61; ++community) {
      const Community block = seating.blocks[community];
      seats.emplace(block, seating.lanes[community]);
      CHECK(seating.lanes[community] < lane_count);
      CHECK((community >= 20 || seating.active[block]));
      CHECK((community < 20 ? block == community / 10 : block > 1));
    }
    CHECK(seats.size() == 61);
    CHECK(!seating.active[seating.blocks[60]]);
  }
}

TEST_CASE("a block of more than two communities takes no more room than it has") {
  const ModularityMatrix<> matrix(planted(40, 1, 20).network);
  for (const auto& [share, most] : {std::pair(0.3, 3), {0.9, 2}}) {
    const Labels blocks =
        detail::seat_neighbours(matrix.storage().factored(), std::vector(40, share), 1).blocks;
    const std::vector<NodeId> sizes = detail::Partition(blocks).sizes();
    CHECK(std::cmp_equal(*std::max_element(sizes.begin(), sizes.end()), most));
  }
}

TEST_CASE("a slide finds communities that greedy moves from the same start miss") {
  const Planted drawn = planted(3000, 4, 12);
  const ModularityMatrix<> matrix(drawn.network);
  const detail::GraphLevel<const detail::UnitGraph&> nodes(matrix.storage().factored());
  // One node in twenty knows its community.
  Labels faint = random_labels(3000, 4, 1);
  for (NodeId node = 0; node < 3000; node += 20) faint[node] = drawn.truth[node];
  detail::Workspace space;
  Random random(1);
  detail::Assignment moved{faint};
  nodes.move(moved, detail::louvain_pass, random, space);
  detail::Assignment slid{faint};
  nodes.relax(slid, detail::seat_together(std::vector(4, true), false), detail::sliding(false), 0,
              space);
  CHECK(matrix.modularity(slid.labels) > matrix.modularity(moved.labels));
}
