#include <dhnet/analysis.hpp>
#include <numbers>

#include "catch.hpp"
#include "networks.hpp"

using namespace fixtures;

namespace {

/// Two circles of friends with opposite tastes. "new" knows ann, and arrives in snapshot 2.
NetworkBuilder two_circles() {
  NetworkBuilder builder;
  for (const auto& [a, b] : {std::pair("ann", "bo"), {"cy", "di"}, {"new", "ann"}})
    builder.add_edge({"user", a}, {"user", b});
  for (const auto& [user, item] :
       {std::pair("ann", "cafe"), {"bo", "bar"}, {"cy", "gym"}, {"di", "gym"}}) {
    builder.add_edge({"user", user}, {"item", item}, {.snapshot = 1});
  }
  for (const auto& [item, category] :
       {std::pair("cafe", "food"), {"bar", "food"}, {"bar", "drink"}, {"gym", "sport"}}) {
    builder.add_edge({"item", item}, {"category", category});
  }
  return builder;
}

/// Users of four tastes arrive over four snapshots. `future` decides all rows of the last one.
Network arrivals(std::uint64_t future) {
  NetworkBuilder builder;
  Random past(1);
  Random later(future);
  const auto alike = [](NodeId taste, NodeId count, Random& random) {
    return concat(random.below(4) == 0 ? random.below(count)
                                       : random.below(count / 4) * 4 + taste % 4);
  };
  for (NodeId user = 200; user-- > 0;) {
    const bool last = user >= 150;
    for (int turn = 0; turn < 4; ++turn) {
      builder.add_edge({"user", concat(user)}, {"item", alike(user, 80, last ? later : past)},
                       {.snapshot = user / 50});
      builder.add_edge({"user", concat(user)},
                       {"user", alike(user, last ? 200 : 148, last ? later : past)});
      builder.add_edge({"user", concat(later.below(150))}, {"item", alike(user, 80, later)},
                       {.snapshot = 3});
    }
  }
  for (NodeId item = 0; item < 80; ++item)
    builder.add_edge({"item", concat(item)}, {"category", alike(item, 12, past)});
  return builder.build();
}

}  // namespace

TEST_CASE("the three strategies give the distributions worked by hand") {
  const Network network = two_circles().build();
  Labels labels(network.node_count(), 0);
  labels[network.node("user", "cy")] = labels[network.node("item", "gym")] = 1;
  const InterestModel model(network, labels, {});
  const std::vector ann{network.node("user", "ann")};
  const auto gives = [&](const std::vector<NodeId>& friends, Blend blend,
                         const Eigen::Vector3d& expected) {
    return (model.predict(friends, blend) - expected / expected.sum()).norm() < 1e-12;
  };
  CHECK(gives(ann, {1, 0, 0}, {2, 1, 0}));
  CHECK(gives({ann[0], network.node("user", "cy")}, {1, 0, 0}, {2, 1, 3}));
  CHECK(gives(ann, {0, 1, 0}, {1, 0, 0}));
  CHECK(gives(ann, {0, 0, 1}, {2, 1, 2}));
  CHECK(gives(ann, {0, 2, 2}, {7, 1, 2}));
  CHECK(gives({}, {}, {2, 1, 2}));
  CHECK_THROWS_WITH(model.predict(std::vector{network.node("item", "gym")}),
                    says("must be a user"));
}

TEST_CASE("the evaluation scores new users by Jensen-Shannon divergence, and counts the others") {
  NetworkBuilder builder = two_circles();
  builder.add_edge({"user", "lost"}, {"user", "bo"});
  for (const auto& [user, item] :
       {std::pair("new", "gym"), {"stranger", "gym"}, {"lost", "unfiled"}, {"ann", "gym"}}) {
    builder.add_edge({"user", user}, {"item", item}, {.snapshot = 2});
  }
  const PredictionScore score = evaluate_prediction(builder.build(), {{}, {1, 1}, {2, 2}});
  CHECK(score.predicted == 1);
  CHECK(score.without_friends == 1);
  CHECK(score.without_interests == 1);
  CHECK_THAT(score.jsd.naive, near(std::numbers::ln2));
  CHECK_THAT(score.jsd.global,
             near((std::log(1 / 0.7) + 0.4 * std::log(0.4 / 0.7) + 0.6 * std::numbers::ln2) / 2));
  CHECK_THROWS_WITH(evaluate_prediction(builder.build(), {{}, {1, 2}, {2, 2}}),
                    says("training must end before"));
}

TEST_CASE("nothing from the test period reaches the communities, the filter or the blend") {
  const PredictionTask task{{}, {0, 2}, {3, 3}, {{"item", "user-item", 5}}};
  const PredictionScore score = evaluate_prediction(arrivals(2), task);
  CHECK(score.jsd.community < score.jsd.global);
  CHECK(score.jsd.blended < score.jsd.global);
  for (const std::uint64_t future : {3U, 4U}) {
    const PredictionScore other = evaluate_prediction(arrivals(future), task);
    CHECK(other.jsd.community != score.jsd.community);
    CHECK(other.modularity == score.modularity);
    CHECK(other.blend.community == score.blend.community);
    CHECK(other.blend.naive == score.blend.naive);
  }
}
