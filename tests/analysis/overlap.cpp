#include <dhnet/analysis.hpp>
#include <set>

#include "catch.hpp"
#include "networks.hpp"

using namespace fixtures;

namespace {

/// Users, shops and a few tags in four communities. A node has its full degree in each of its own.
struct Town {
  Network network;
  Affiliations truth;

  /// Every `stride`-th user and shop is also in the next community. A share of the edges is noise.
  Town(NodeId stride, double noise, double heaviest = 1) {
    constexpr Community count = 4;
    Random random(1);
    NetworkBuilder builder;
    std::array<std::array<std::vector<NodeId>, count>, 3> members;
    NodeId node = 0;
    for (const NodeId size : {400U, 200U, 12U}) {
      const TypeId type = builder.add_type(size);
      for (NodeId index = 0; index < size; ++index, ++node) {
        for (NodeId step = 0; step <= (type < 2 && index % stride == stride - 1 ? 1U : 0U);
             ++step) {
          members[type][(index + step) % count].push_back(index);
          truth.push_back({node, (index + step) % count});
        }
      }
    }
    const auto draw = [&](TypeId type, Community community) {
      const std::vector<NodeId>& own = members[type][community];
      return own[random.below(own.size())];
    };
    for (const auto& [from, to, edges] :
         {std::tuple(0U, 0U, 2000), {0U, 1U, 4000}, {1U, 2U, 600}}) {
      for (int edge = 0; edge < edges; ++edge) {
        const Community own = random.below(count);
        const Community other = random.uniform() < noise ? random.below(count) : own;
        const std::vector<Edge> ends{{draw(from, own), draw(to, other)}};
        builder.add_edges(from, to, ends, {.weight = std::pow(heaviest, random.uniform())});
      }
    }
    network = builder.build();
  }
};

/// McDaid's NMI as the paper has it, on a matrix of nodes by communities for each side.
double literal_overlapping_nmi(const Eigen::ArrayXXd& x, const Eigen::ArrayXXd& y) {
  const auto n = static_cast<double>(x.rows());
  const auto h = [&](double w) { return w > 0 ? -w * std::log2(w / n) : 0; };
  const auto entropy = [&](const auto& column) { return h(column.sum()) + h(n - column.sum()); };
  const auto sums = [&](const Eigen::ArrayXXd& own, const Eigen::ArrayXXd& other) {
    std::pair<double, double> plain_and_given{};
    for (const auto& u : own.colwise()) {
      double least = entropy(u);
      for (const auto& v : other.colwise()) {
        const double agree = h(((1 - u) * (1 - v)).sum()) + h((u * v).sum());
        const double differ = h(((1 - u) * v).sum()) + h((u * (1 - v)).sum());
        if (agree >= differ) least = std::min(least, agree + differ - entropy(v));
      }
      plain_and_given.first += entropy(u);
      plain_and_given.second += least;
    }
    return plain_and_given;
  };
  const auto [hx, hx_given] = sums(x, y);
  const auto [hy, hy_given] = sums(y, x);
  return (hx - hx_given + hy - hy_given) / 2 / std::max(hx, hy);
}

}  // namespace

TEST_CASE("a strength is a node's links over those of the average member of its type") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const Network network = random_network(seed);
    Labels labels = random_labels(network.node_count(), 3, seed);
    for (Community& label : labels) label *= 2;
    // At a resolution of 0 the matrix is the links alone.
    const Eigen::MatrixXd links = ModularityMatrix<DenseStorage>(network, {0}).to_eigen();
    Eigen::MatrixXd to = Eigen::MatrixXd::Zero(links.rows(), 5);
    for (NodeId node = 0; node < labels.size(); ++node) to.col(labels[node]) += links.col(node);
    const Eigen::MatrixXd found = strengths(network, labels);
    REQUIRE(found.allFinite());
    for (NodeId node = 0; node < labels.size(); ++node) {
      for (Community community = 0; community < found.cols(); ++community) {
        double sum = 0;
        double count = 0;
        for (const Member& member : members(network, labels, community)) {
          if (network.type_of(member.node) != network.type_of(node)) continue;
          sum += to(member.node, community);
          ++count;
        }
        if (sum > 0)
          CHECK_THAT(found(node, community), near(to(node, community) / (sum / count), 1e-9));
      }
    }
    NodeId next = 0;
    for (const Affiliation& row : overlap(network, labels)) {
      CHECK(row.strength == found(row.node, row.community));
      const bool first = row.node == next;
      next += first ? 1 : 0;
      CHECK(row.node + 1 == next);
      CHECK((row.community == labels[row.node]) == first);
      CHECK((first || row.strength > 0.333));
    }
    CHECK(next == labels.size());
  }
}

TEST_CASE("cliques share the nodes that lie in both, and not the ends of a bridge") {
  for (const auto& [size, shared] : {std::pair(4U, 1U), {6U, 2U}, {10U, 3U}, {20U, 8U}}) {
    std::vector<Edge> edges;
    for (NodeId node = 0; node < 2 * size - shared; ++node) {
      for (NodeId other = node < size ? 0 : size - shared; other < node; ++other)
        edges.push_back({node, other});
    }
    const Network network = graph(2 * size - shared, edges);
    const Labels labels = detect(network).labels;
    std::set<NodeId> guests;
    for (const Affiliation& row : overlap(network, labels)) {
      if (row.community != labels[row.node]) guests.insert(row.node);
    }
    REQUIRE(guests.size() == shared);
    CHECK(*guests.begin() == size - shared);
    CHECK(*guests.rbegin() == size - 1);
  }
  const Network triangles = graph(6, {{0, 1}, {0, 2}, {1, 2}, {2, 3}, {3, 4}, {3, 5}, {4, 5}});
  CHECK(overlap(triangles, detect(triangles).labels).size() == 6);
}

TEST_CASE("planted overlaps are found in a typed network, and next to none where there are none") {
  for (const double heaviest : {1.0, 5.0}) {
    CAPTURE(heaviest);
    const Town mixed(5, 0.15, heaviest);
    const Affiliations found = overlap(mixed.network, detect(mixed.network).labels);
    CHECK(compare_overlaps(found, mixed.truth).nmi > 0.9);
    for (const double noise : {0.1, 0.3, 0.5}) {
      CAPTURE(noise);
      // The labels are the true ones, since a node that a search misplaces is rightly in two.
      const Town apart(1000, noise, heaviest);
      Labels labels;
      for (const Affiliation& row : apart.truth) labels.push_back(row.community);
      CHECK(overlap(apart.network, labels).size() <= labels.size() * 101 / 100);
    }
  }
}

TEST_CASE("communities that are close to each other share no members for that") {
  Eigen::MatrixXd theta = planted_theta(4, 0.1, 0.004)(0);
  theta(0, 1) = theta(1, 0) = theta(2, 3) = theta(3, 2) = 0.03;
  const Planted drawn = simulate(
      {{{"node", 600, {0.25, 0.25, 0.25, 0.25}}}, {{0, 0, [&](double) { return theta; }}}, 1});
  CHECK(overlap(drawn.network, drawn.truth).size() <= 606);
}

TEST_CASE("the overlapping NMI is McDaid's") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    constexpr NodeId nodes = 60;
    std::array<Eigen::ArrayXXd, 2> sides;
    std::array<Affiliations, 2> rows;
    for (const std::size_t side : {0U, 1U}) {
      sides[side].setZero(nodes, 2 + random.below(5));
      for (Community label = 0; label < sides[side].cols(); ++label) {
        // Small communities beside very large ones have a match that shares no node.
        const double share = std::pow(random.uniform(), 3);
        for (NodeId node = 0; node < nodes; ++node) {
          // Both sides overlap in node 0, and the first has a row for every node.
          const bool needed =
              (node == 0 && label < 2) ||
              (side == 0 && label + 1 == sides[0].cols() && sides[0].row(node).sum() == 0);
          if (!needed && random.uniform() >= share) continue;
          sides[side](node, label) = 1;
          rows[side].push_back({node, 7 * label});
        }
      }
    }
    const Agreement found = compare_overlaps(rows[0], rows[1]);
    CHECK(found.nodes == nodes);
    CHECK_THAT(found.nmi, near(literal_overlapping_nmi(sides[0], sides[1]), 1e-9));
    CHECK_THAT(compare_overlaps(rows[1], rows[0]).nmi, near(found.nmi));
    CHECK_THAT(compare_overlaps(rows[1], rows[1]).nmi, near(1));
  }
  // What labels without overlap leave out is unknown, and no miss.
  const Agreement partial = compare_overlaps({{0, 0}, {1, 1}, {2, 0}, {2, 1}}, {{0, 5}, {1, 6}});
  CHECK(partial.nodes == 2);
  CHECK(partial.nmi == 1);
}
