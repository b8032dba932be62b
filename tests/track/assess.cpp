#include <bit>
#include <set>

#include "catch.hpp"
#include "networks.hpp"

using namespace fixtures;

namespace {

/// By trying every pick.
double literal_tail(const std::vector<double>& values, int picked) {
  const double actual = std::accumulate(values.end() - picked, values.end(), 0.0);
  double picks = 0;
  double as_high = 0;
  for (unsigned pick = 0; pick < 1U << values.size(); ++pick) {
    if (std::popcount(pick) != picked) continue;
    double sum = 0;
    for (std::size_t at = 0; at < values.size(); ++at) sum += (pick >> at) % 2 * values[at];
    ++picks;
    as_high += static_cast<double>(sum >= actual - 1e-12);
  }
  return as_high / picks;
}

PlantedHistory visitors(double change, NodeId users = 500) {
  const std::vector<double> shares(4, 0.25);
  return simulate_history({{{"user", users, shares, 0, change}, {"shop", 120, shares}},
                           {{0, 1, planted_theta(4, 0.12, 0.015)}},
                           8});
}

}  // namespace

TEST_CASE("the tail of a permutation test is near that of trying every pick") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const std::size_t picked = 1 + random.below(7);
    std::vector<double> values(14);
    for (std::size_t at = 0; at < values.size(); ++at) {
      const double value = random.uniform() + (at + picked >= values.size() ? 0.4 : 0);
      values[at] = seed % 2 == 0 ? value : std::exp(4 * value);
    }
    const double literal = literal_tail(values, static_cast<int>(picked));
    const double found = detail::permutation_tail(values, picked);
    CHECK((found > literal / 2 && found < literal * 5));
  }
  CHECK_THAT(detail::permutation_tail({1, 2, 3, 4, 5, 6}, 3), near(1.0 / 20, 1e-3));
  CHECK(detail::permutation_tail({6, 5, 4, 3, 2, 1}, 3) == 1);
  CHECK(detail::permutation_tail({1, 1, 1}, 1) == 1);
}

TEST_CASE("true changes get a small p, and those that a low coupling invents seldom do") {
  const auto share_below = [](const std::vector<AssessedChange>& all, double p, std::size_t of) {
    std::set<NodeId> nodes;
    for (const AssessedChange& change : all) {
      if (change.p < p) nodes.insert(change.node);
    }
    return static_cast<double>(nodes.size()) / static_cast<double>(of);
  };
  const PlantedHistory moving = visitors(0.03);
  const auto true_changes = assess_changes(moving.network, moving.truth);
  CHECK(share_below(true_changes, 0.05, true_changes.size()) > 0.6);

  const Network still = visitors(0).network;
  const History noisy = track(still, {.coupling = 0.5, .restarts = 1}).history;
  const auto invented = assess_changes(still, noisy);
  REQUIRE(invented.size() == changes(noisy).size());
  CHECK(invented.size() > 100);
  const auto is_sure = [](const AssessedChange& change) { return change.sure; };
  CHECK(std::count_if(invented.begin(), invented.end(), is_sure) <= 2);
  CHECK(2 * std::count_if(true_changes.begin(), true_changes.end(), is_sure) >
        std::ssize(true_changes));
  CHECK(share_below(invented, 0.05, still.node_count()) <= 0.05);
  CHECK(share_below(invented, 0.01, still.node_count()) <= 0.015);
}

TEST_CASE("edges that merely persist add no evidence of a change") {
  constexpr Snapshot copies = 4;
  const PlantedHistory drawn = visitors(0.05, 200);
  const Relation& visits = drawn.network.relations()[0];
  std::vector<Layer> layers;
  for (const Layer& layer : visits.layers()) {
    for (Snapshot copy = 0; copy < copies; ++copy) {
      Layer& again = layers.emplace_back(copies * layer.snapshot() + copy);
      for (const Edge edge : layer.edges()) again.add(edge);
    }
  }
  History drawn_out;
  for (const Membership& entry : drawn.truth) {
    for (Snapshot copy = 0; copy < copies; ++copy)
      drawn_out.push_back({entry.node, copies * entry.snapshot.value() + copy, entry.community});
  }
  const auto once = assess_changes(drawn.network, drawn.truth);
  const auto repeated =
      assess_changes(drawn.network.with_relations({{visits.kind(), layers}}), drawn_out);
  REQUIRE((repeated.size() == once.size() && once.size() > 30));
  double before = 0;
  double after = 0;
  for (std::size_t at = 0; at < once.size(); ++at) {
    before -= std::log(once[at].p);
    after -= std::log(repeated[at].p);
  }
  CHECK((after < before && after > before / 2));
  CHECK_THAT(detail::widened_tail(detail::normal_tail(6), 4), near(detail::normal_tail(3), 1e-8));
}

TEST_CASE("a community that is only renamed is one group for each, without evidence") {
  const PlantedHistory drawn = visitors(0, 200);
  History renamed = constant_history(drawn.network, homes(drawn.network, drawn.truth));
  for (Membership& entry : renamed) {
    if (entry.community == 0 && entry.snapshot > 4) entry.community = 9;
  }
  const auto all = assess_changes(drawn.network, renamed);
  REQUIRE(all.size() > 50);
  std::size_t sure = 0;
  for (const AssessedChange& change : all) {
    // A node without an edge in that snapshot changes later, and alone.
    CHECK(change.group == (change.snapshot == 5 ? std::optional<std::size_t>(0) : std::nullopt));
    sure += static_cast<std::size_t>(change.p < 0.05);
  }
  CHECK(20 * sure <= all.size());
}

TEST_CASE("movers who merely coincide in a large network are no group") {
  const PlantedHistory drawn = visitors(0.1, 1500);
  const auto all = assess_changes(drawn.network, drawn.truth);
  // So each of the 12 routes has over ten movers in each of the 7 steps.
  REQUIRE(all.size() > 840);
  CHECK(std::count_if(all.begin(), all.end(), [](const auto& change) { return change.group; }) <
        std::ssize(all) / 20);
}
