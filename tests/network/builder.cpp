#include <Eigen/SparseCore>
#include <dhnet/network/degree_filter.hpp>
#include <limits>

#include "catch.hpp"
#include "networks.hpp"

using namespace fixtures;

TEST_CASE("nodes are numbered type after type, and found by name") {
  NetworkBuilder builder;
  builder.add_edge({"user", "007"}, {"shop", "a name longer than seven bytes"});
  builder.add_edge({"shop", "b"}, {"user", "7"});
  builder.add_node({"user", "alone"});
  const Network network = builder.build();
  CHECK(network.node_count() == 5);
  CHECK(network.node("user", "7") == 1);
  CHECK(network.node("shop", "b") == 4);
  CHECK(network.node_name(3) == "a name longer than seven bytes");
  CHECK(network.relations().size() == 1);
  CHECK(network.relation_label(0) == "user-shop");
  CHECK(network.select_relations("Shop-User") == std::vector<std::size_t>{0});
  CHECK_THROWS_WITH(network.node("user", "nobody"), says("no user named 'nobody'"));
  CHECK_THROWS_WITH(network.type("city"), says("'user', 'shop'"));
  CHECK_THROWS_WITH(network.select_relations("x"), says("'user-shop'"));
}

TEST_CASE("many names keep their numbers as the table grows") {
  detail::NameTable table;
  const auto name = [](std::uint32_t id) {
    return concat(id % 2 == 0 ? "" : "a long prefix ", id);
  };
  for (std::uint32_t id = 0; id < 50'000; ++id) table.intern(name(id));
  std::uint32_t right = 0;
  for (std::uint32_t id = 0; id < 50'000; ++id)
    right += static_cast<std::uint32_t>(table.find(name(id)) == id && table[id] == name(id));
  CHECK(right == 50'000);
  CHECK_FALSE(table.find("1"));
}

TEST_CASE("edge lists, dense blocks and sparse blocks give one network") {
  const Eigen::MatrixXd block{{4, 1, 0}, {1, 0, 3}, {0, 3, 0}};
  NetworkBuilder dense;
  dense.add_block(dense.add_type(3), 0, block);
  NetworkBuilder sparse;
  sparse.add_block(sparse.add_type(3), 0, Eigen::SparseMatrix<double>(block.sparseView()));
  for (const Network& network :
       {dense.build(), sparse.build(), graph(3, {{0, 0}, {1, 0}, {1, 2}}, {2, 1, 3})}) {
    CHECK(adjacency(network, network.relations()[0], network.relations()[0].layers()[0]) == block);
  }
}

TEST_CASE("bad edges are refused by rule and value, and add nothing") {
  NetworkBuilder builder;
  builder.add_type(2, "a");
  builder.add_type(3, "b");
  const std::vector<Edge> edges{{0, 0}, {1, 3}};
  for (const double weight : {-1.0, std::nan(""), std::numeric_limits<double>::infinity()}) {
    CHECK_THROWS_WITH(builder.add_edge({"c", "x"}, {"c", "y"}, {.weight = weight}),
                      says("finite and at least 0"));
    CHECK_THROWS_WITH(builder.add_block(0, 0, Eigen::MatrixXd::Constant(2, 2, weight)),
                      says("finite and at least 0"));
  }
  CHECK_THROWS_WITH(builder.add_edges(0, 1, edges), says("edge 1 is (1, 3)"));
  CHECK_THROWS_WITH(builder.add_edges(0, 2, edges), says("below 2, got 2"));
  CHECK_THROWS_WITH(builder.add_block(0, 1, Eigen::MatrixXd::Ones(3, 2)), says("2 x 3, got 3 x 2"));
  CHECK_THROWS_WITH(builder.add_block(0, 0, Eigen::MatrixXd{{0, 0}, {1, 0}}), says("symmetric"));
  CHECK(builder.build().edge_count() == 0);
  CHECK(builder.build().type_count() == 2);
  builder.add_edge({"a", "0"}, {"b", "0"});
  CHECK_THROWS_WITH(builder.add_edge({"b", "new"}, {"a", "0"}, {.snapshot = 1}),
                    says("static or timed"));
  CHECK(builder.build().node_count() == 5);
}

TEST_CASE("binarize counts a pair once per snapshot") {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Network network = random_network(seed);
    const Network binary = binarize(network);
    for (std::size_t index = 0; index < network.relations().size(); ++index) {
      const Relation& relation = network.relations()[index];
      std::size_t pairs = 0;
      for (const Layer& layer : relation.layers()) {
        Eigen::MatrixXd a = adjacency(network, relation, layer);
        if (relation.symmetric()) a = Eigen::MatrixXd(a.triangularView<Eigen::Upper>());
        pairs += static_cast<std::size_t>((a.array() > 0).count());
      }
      CHECK(binary.relations()[index].edge_count() == pairs);
      CHECK(binary.relations()[index].mass() ==
            static_cast<double>(pairs) * (relation.symmetric() ? 2 : 1));
    }
  }
}

TEST_CASE("the degree filter drops nodes until all meet the rule") {
  const Network triangle_with_tail = graph(5, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 2}});
  const Network core = filter_by_degree(triangle_with_tail, {{"node", "node-node", 2}});
  CHECK(core.node_count() == 3);
  CHECK(core.edge_count() == 3);
  CHECK(core.node_name(0) == "2");
  CHECK(filter_by_degree(triangle_with_tail, {{"node", "node-node", 3}}).node_count() == 0);
}

TEST_CASE("the degree filter leaves what dropping one node after another leaves") {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Network network = random_network(seed, 12);
    std::vector<MinDegree> rules;
    for (std::size_t index = 0; index < network.relations().size(); index += 2) {
      rules.push_back({network.type_name(network.relations()[index].kind().target_type),
                       network.relation_label(index), 1 + (seed + index) % 3});
    }
    std::vector<bool> keep(network.node_count(), true);
    for (NodeId turn = 0; turn < keep.size() * keep.size(); ++turn) {
      const NodeId node = turn % network.node_count();
      for (const MinDegree& rule : rules) {
        std::size_t degree = 0;
        for (const std::size_t index : network.select_relations(rule.relation)) {
          for_each_edge(network, network.relations()[index],
                        [&](NodeId a, NodeId b, double weight) {
                          if (weight != 0 && keep[a] && keep[b])
                            degree += (a == node ? 1U : 0U) + (b == node ? 1U : 0U);
                        });
        }
        if (network.type_of(node) == network.type(rule.type) && degree < rule.degree)
          keep[node] = false;
      }
    }
    CHECK(detail::meeting_rules(network, rules) == keep);
  }
}

TEST_CASE("a block may be a product in single precision, a self-adjoint view or a diagonal") {
  const auto matrix_of = [](const auto& block) {
    NetworkBuilder builder;
    builder.add_block(builder.add_type(static_cast<NodeId>(block.rows())), 0, block);
    const Network network = builder.build();
    return adjacency(network, network.relations()[0], network.relations()[0].layers()[0]);
  };
  const Eigen::MatrixXf rounded{{0, 0.3F}, {std::nextafter(0.3F, 1.0F), 0}};
  CHECK(matrix_of(rounded).isApprox(rounded.cast<double>(), 1e-6));
  const Eigen::MatrixXd upper{{2, 1}, {0, 4}};
  const Eigen::MatrixXd full{{2, 1}, {1, 4}};
  const Eigen::SparseMatrix<double> sparse = upper.sparseView();
  CHECK(matrix_of(upper.selfadjointView<Eigen::Upper>()) == full);
  CHECK(matrix_of(sparse.selfadjointView<Eigen::Upper>()) == full);
  CHECK(matrix_of(Eigen::Vector2d(2, 4).asDiagonal()) == Eigen::MatrixXd{{2, 0}, {0, 4}});
}

TEST_CASE("an edge that lasts is that edge in each of its snapshots") {
  Random random(3);
  NetworkBuilder lasting;
  NetworkBuilder one_by_one;
  for (NetworkBuilder* builder : {&lasting, &one_by_one})
    builder->add_edge({"shop", "0"}, {"user", "0"}, {.snapshot = 12});
  for (int edge = 0; edge < 60; ++edge) {
    const std::string user = concat(random.below(9));
    const std::string shop = concat(random.below(5));
    const auto first = static_cast<Snapshot>(random.below(8)) - 2;
    const Snapshot until =
        edge % 9 == 0 ? open_end : first + static_cast<Snapshot>(random.below(4));
    const double weight = 1 + edge % 3;
    lasting.add_edge({"user", user}, {"shop", shop}, {first, weight, "", false, until});
    for (Snapshot snapshot = first; snapshot <= std::min<Snapshot>(until, 12); ++snapshot)
      one_by_one.add_edge({"user", user}, {"shop", shop}, {snapshot, weight});
  }
  const Network expected = one_by_one.build();
  CHECK(lasting.build().snapshots() == expected.snapshots());
  CHECK(lasting.build().edge_count() == expected.edge_count());
  const Labels labels = random_labels(expected.node_count(), 3, 1);
  CHECK_THAT(modularity(lasting.build(), labels), near(literal_q(expected, labels)));
}

TEST_CASE("a span that is reversed or too long is refused, and adds nothing") {
  NetworkBuilder builder;
  const TypeId type = builder.add_type(20);
  const auto add = [&](const EdgeOptions& options) {
    builder.add_block(type, type, Eigen::MatrixXd::Ones(20, 20), options);
  };
  CHECK_THROWS_WITH(add({.snapshot = 5, .until = 4}), says("at least the snapshot, 5, got 4"));
  CHECK_THROWS_WITH(add({.until = 4}), says("needs a first one"));
  CHECK_THROWS_WITH(add({.snapshot = -open_end, .until = open_end - 1}), says("1000000 snapshots"));
  CHECK_THROWS_WITH(add({.snapshot = 0, .until = 900'000}), says("limit of 100000000"));
  CHECK(builder.build().relations().empty());
  add({.snapshot = 1, .until = open_end});
  CHECK(builder.build().edge_count() == 210);
  add({.snapshot = 1'600'000'000});
  CHECK_THROWS_WITH(builder.build(), says("coarser unit"));
}

TEST_CASE("selected nodes keep their names and edges, and a type without any is dropped") {
  NetworkBuilder builder;
  builder.add_edge({"user", "ann"}, {"user", "bo"});
  builder.add_edge({"user", "bo"}, {"user", "cy"});
  builder.add_edge({"user", "bo"}, {"shop", "cafe"});
  const Network kept = select_nodes(builder.build(), {false, true, true, false});
  CHECK(kept.edge_count() == 1);
  CHECK(kept.find_node(0, "cy") == NodeId{1});
  CHECK_FALSE(kept.find_node(0, "ann"));
  CHECK_FALSE(kept.find_type("shop"));
}
