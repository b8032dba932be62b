#include <dhnet/analysis.hpp>

#include "catch.hpp"
#include "networks.hpp"

using namespace fixtures;

namespace {

/// Groups of the given sizes over eleven snapshots. camp(group, snapshot) says which are together.
Network camps(const std::vector<NodeId>& sizes, NodeId (*camp)(NodeId, Snapshot),
              std::uint64_t seed, double outside = 0.01) {
  Labels group_of;
  for (NodeId group = 0; group < sizes.size(); ++group)
    group_of.resize(group_of.size() + sizes[group], group);
  Random random(seed);
  NetworkBuilder builder;
  builder.add_type(static_cast<NodeId>(group_of.size()));
  for (Snapshot snapshot = 1; snapshot <= 11; ++snapshot) {
    std::vector<Edge> edges;
    for (NodeId a = 0; a < group_of.size(); ++a) {
      for (NodeId b = 0; b < a; ++b) {
        const bool together = camp(group_of[a], snapshot) == camp(group_of[b], snapshot);
        if (random.uniform() < (together ? 0.4 : outside)) edges.push_back({a, b});
      }
    }
    builder.add_edges(0, 0, edges, {snapshot});
  }
  return builder.build();
}

NodeId in_pairs(NodeId group, Snapshot snapshot) {
  return snapshot >= 5 && snapshot <= 7 ? group / 2 * 2 : group;
}

/// Group 0 joins 1, then both join 2, and then all three part at once.
NodeId nested(NodeId group, Snapshot snapshot) {
  if (snapshot < 3 || snapshot > 8) return group;
  return std::max(group, snapshot < 6 ? 1U : 2U);
}

std::size_t nodes_that_end_elsewhere(const History& history) {
  std::size_t count = 0;
  for (std::size_t first = 0; first < history.size(); first += 11)
    count += static_cast<std::size_t>(history[first].community != history[first + 10].community);
  return count;
}

}  // namespace

TEST_CASE("a community that merges and parts again gets its number back", "[long]") {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    CAPTURE(seed);
    const auto sizes = seed % 2 == 0 ? Labels(6, 20) : Labels{16, 24, 21, 19, 25, 18};
    for (const auto camp : {in_pairs, nested}) {
      const Tracking found = track(camps(sizes, camp, seed), {.coupling = 1, .seed = seed});
      CHECK(nodes_that_end_elsewhere(found.history) == 0);
      CHECK(found.communities == 6);
    }
  }
  const Network network = camps(Labels(6, 20), in_pairs, 1);
  const History history = track(network).history;
  std::size_t pauses = 0;
  for (const Life& life : lives(history)) {
    for (const Life::Pause& pause : life.pauses) {
      CHECK((pause.last == 4 && pause.back == 8 && pause.merged_into == pause.split_from));
      ++pauses;
    }
  }
  CHECK(pauses == 3);
  std::map<std::optional<std::size_t>, int> groups;
  for (const AssessedChange& change : assess_changes(network, history)) ++groups[change.group];
  CHECK(groups == decltype(groups){{0, 20}, {1, 20}, {2, 20}, {3, 20}, {4, 20}, {5, 20}});
}

TEST_CASE("groups that are apart most of the time are found where detect joins them", "[long]") {
  const Network network = camps(Labels(6, 20), in_pairs, 1, 0.06);
  REQUIRE(detect(network).communities == 3);
  const Tracking found = track(network);
  CHECK(found.communities == 6);
  CHECK(changes(found.history).size() >= 100);
}

TEST_CASE("tracking finds a wanted number of communities, numbered by their homes") {
  const Network network = camps({16, 24, 21, 19, 25, 18}, in_pairs, 2);
  for (const int wanted : {2, 3, 5, 6, 8}) {
    CAPTURE(wanted);
    const Tracking found = track(network, {.coupling = 1, .restarts = 2, .communities = wanted});
    CHECK(std::cmp_equal(lives(found.history).size(), wanted));
    CHECK(found.warnings.empty());
    CHECK_THAT(found.score, near(history_score(network, found.history, 1, found.objective)));
    std::vector<int> sizes(found.communities);
    for (const Community home : homes(network, found.history)) ++sizes.at(home);
    CHECK(std::is_sorted(sizes.rbegin(), sizes.rend()));
  }
  CHECK(homes(network, track(network, {.coupling = 1e9, .communities = 4}).history) ==
        detect(network, {.communities = 4}).labels);
}

TEST_CASE("no community of a history has fewer nodes than the least size, or a warning says so") {
  std::size_t joined = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Network network = random_network(seed);
    if (network.snapshots().size() < 2) continue;
    const Tracking found = track(network, {.coupling = 0.2, .restarts = 1, .min_size = 5});
    const std::vector<Life> all = lives(found.history);
    CHECK(std::any_of(all.begin(), all.end(), [](const Life& life) { return life.nodes < 5; }) ==
          !found.warnings.empty());
    joined += static_cast<std::size_t>(
        all.size() < track(network, {.coupling = 0.2, .restarts = 1}).communities);
  }
  CHECK(joined > 20);
}

TEST_CASE("a warm start keeps the numbers of an earlier history, also in new snapshots") {
  const Network network = camps({16, 24, 21, 19, 25, 18}, in_pairs, 3);
  History earlier = track(select_snapshots(network, 1, 9), {.coupling = 1}).history;
  for (Membership& entry : earlier) entry.community = 70 - 3 * entry.community;
  History later = track(network, {.seed = 5, .initial = earlier}).history;
  CHECK(nodes_that_end_elsewhere(later) == 0);
  std::erase_if(later, [](const Membership& entry) { return entry.snapshot > 9; });
  CHECK(later == earlier);
  CHECK_THROWS_WITH(track(network, {.initial = {{500}}}), says("node id must be below 123"));
}
