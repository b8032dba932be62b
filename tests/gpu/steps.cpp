// Each step in bulk, against the definition or against the same step on the processor.

#include <set>

#include "catch.hpp"
#include "gpu/machines.hpp"

using namespace fixtures;

namespace {

/// One random network as a level of each kind, with labels and some pinned units.
struct BothLevels {
  Network network;
  Objective objective;
  detail::GraphLevel<detail::UnitGraph> plain;
  std::unique_ptr<detail::Level> bulk;
  detail::Assignment units;
  detail::Workspace space;
  Random random;

  explicit BothLevels(std::uint64_t seed)
      : network(random_network(seed, 40, seed % 3 == 0 ? 300 : 4)),
        objective{.resolution = 0.5 + static_cast<double>(seed % 4) / 2},
        plain(detail::sparse_graph(network, objective)),
        bulk(in_bulk(plain.graph)),
        units{random_labels(plain.size(), static_cast<NodeId>(1 + seed % 9), seed)},
        random(seed) {
    detail::compact(units.labels);
    for (NodeId unit = 0; seed % 2 == 1 && unit < plain.size(); ++unit)
      units.pinned.push_back(random.below(8) == 0 ? 1 : 0);
  }

  [[nodiscard]] double q(const Labels& labels) const {
    return literal_q(network, labels, objective.resolution);
  }
};

}  // namespace

TEST_CASE("in bulk, measuring and connecting give what they give on the processor") {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    BothLevels both(seed);
    const auto expected = both.plain.measure(both.units.labels, 1);
    const auto found = both.bulk->measure(both.units.labels, 1);
    REQUIRE(found.size() == expected.size());
    for (std::size_t label = 0; label < found.size(); ++label) {
      CHECK_THAT(found[label].quality, near(expected[label].quality, 1e-9));
      CHECK_THAT(found[label].chance, near(expected[label].chance, 1e-9));
      CHECK_THAT(found[label].strength, near(expected[label].strength, 1e-9));
      CHECK(found[label].size == expected[label].size);
    }
    detail::Assignment pieces = both.units;
    both.plain.connect(pieces);
    both.bulk->connect(both.units);
    CHECK(both.units.labels == pieces.labels);
  }
}

TEST_CASE("a level that was merged in bulk tells labels apart as the definition does") {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    BothLevels both(seed);
    const Labels& group_of = both.units.labels;
    const NodeId count = detail::label_bound(group_of);
    Labels above = random_labels(count, 3, seed);
    detail::compact(above);
    Labels joined = group_of;
    detail::look_up(joined, above);
    const double types = both.network.type_count();
    const double gain = (both.q(joined) - both.q(group_of)) * types * types;
    const auto check = [&](const detail::Level& level) {
      CHECK_THAT(level.quality(above) - level.quality(detail::singletons(count)), near(gain, 1e-5));
    };
    check(*both.bulk->merge(group_of, count, both.space));
    check(detail::GraphLevel<detail::UnitGraph>(both.bulk->summarise(group_of, count, both.space)));
  }
}

TEST_CASE("moving in bulk never lowers Q or moves a pinned unit, and leaves little to gain") {
  double gained = 0;
  double left = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    BothLevels both(seed);
    if (seed % 4 == 0) both.units.labels = detail::singletons(both.plain.size());
    const Labels before = both.units.labels;
    const std::size_t moves =
        both.bulk->move(both.units, detail::louvain_pass, both.random, both.space);
    const Labels after = both.units.labels;
    CHECK((moves == 0) == (after == before));
    CHECK(both.q(after) >= both.q(before) - 1e-7);
    CHECK(detail::label_bound(after) <= after.size());
    for (NodeId unit = 0; unit < after.size(); ++unit)
      CHECK((!both.units.is_pinned(unit) || after[unit] == before[unit]));
    both.plain.move(both.units, detail::louvain_pass, both.random, both.space);
    gained += both.q(after) - both.q(before);
    left += both.q(both.units.labels) - both.q(after);
  }
  CHECK(left < 0.02 * gained);
}

TEST_CASE("in bulk, the only free unit goes where the definition says") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    BothLevels both(seed);
    Labels tried = both.units.labels;
    const NodeId unit = both.random.below(tried.size());
    double best = -1e9;
    for (Community label = 0; label <= detail::label_bound(both.units.labels); ++label) {
      tried[unit] = label;
      best = std::max(best, both.q(tried));
    }
    both.units.pinned.assign(tried.size(), 1);
    both.units.pinned[unit] = 0;
    both.bulk->move(both.units, detail::louvain_pass, both.random, both.space);
    CHECK_THAT(both.q(both.units.labels), near(best, 1e-7));
  }
}

TEST_CASE("in bulk, a lap whose moves spoil each other is tried again in smaller batches") {
  // The first 30 leaves gain by joining the hub. If a sixteenth join at once, Q falls.
  const Network network = star(2001);
  const Objective objective{.resolution = 1.97};
  const auto level = in_bulk(detail::sparse_graph(network, objective));
  detail::Assignment units{detail::singletons(2001)};
  const double before = modularity(network, units.labels, objective);
  detail::Workspace space;
  Random random(1);
  level->move(units, {detail::Order::random, detail::calm::one_lap}, random, space);
  CHECK(modularity(network, units.labels, objective) > before);
}

TEST_CASE("two units that would swap places in one batch end together") {
  std::vector<Edge> pairs;
  for (NodeId node = 0; node < 400; node += 2) pairs.push_back({node, node + 1});
  const auto level = in_bulk(detail::sparse_graph(graph(400, pairs), {}));
  detail::Workspace space;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Random random(seed);
    detail::Assignment units{detail::singletons(400)};
    level->move(units, detail::louvain_pass, random, space);
    CHECK(detail::renumber(units.labels) == 200);
    CHECK(detail::label_bound(level->refine(units, detail::Order::random, seed, space)) == 200);
  }
}

TEST_CASE("refining in bulk gives connected pieces of the communities, with the pinned in one") {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    BothLevels both(seed);
    const Labels pieces = both.bulk->refine(both.units, detail::Order::random, seed, both.space);
    const NodeId count = detail::label_bound(pieces);
    CHECK(detail::Partition(pieces).size() == count);
    CHECK(detail::label_bound(detail::intersect(pieces, both.units.labels)) == count);
    detail::Assignment parted{pieces, both.units.pinned};
    both.plain.connect(parted);
    CHECK(detail::label_bound(parted.labels) == count);
    const auto pinned_groups = [&](const Labels& labels) {
      const std::vector<std::uint8_t> pins = both.units.pins(labels, labels.size());
      return std::count(pins.begin(), pins.end(), 1);
    };
    CHECK(pinned_groups(pieces) == pinned_groups(both.units.labels));
  }
}

TEST_CASE("relaxing in bulk keeps each unit in its block, and the pinned and idle in their lanes") {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    BothLevels both(seed);
    const Labels before = both.units.labels;
    std::vector<bool> chosen;
    while (chosen.size() < detail::label_bound(before)) chosen.push_back(both.random.below(4) > 0);
    const detail::Seating seating = detail::seat_together(chosen, seed % 3 == 0);
    const Labels blocks = both.bulk->relax(
        both.units, seating, {.soft_sweeps = 3, .apart = seed % 5 == 0}, seed, both.space);
    const Labels& after = both.units.labels;
    REQUIRE(detail::Partition(after).size() == blocks.size());
    std::set<std::pair<Community, Community>> stayed;
    std::set<Community> olds;
    std::set<Community> news;
    for (NodeId unit = 0; unit < after.size(); ++unit) {
      CHECK(blocks.at(after[unit]) == seating.blocks[before[unit]]);
      if (chosen[before[unit]] && !both.units.is_pinned(unit)) continue;
      stayed.emplace(before[unit], after[unit]);
      olds.insert(before[unit]);
      news.insert(after[unit]);
    }
    CHECK(stayed.size() == olds.size());
    CHECK(stayed.size() == news.size());
  }
}

TEST_CASE("relaxing in bulk gains about as much as on the processor") {
  const Network network = planted(1000, 4, 12, 3).network;
  const detail::GraphLevel<detail::UnitGraph> plain(detail::sparse_graph(network, {}));
  const auto bulk = in_bulk(plain.graph);
  detail::Workspace space;
  for (const bool apart : {false, true}) {
    const auto reached = [&](const detail::Level& level) {
      detail::Assignment units{Labels(1000, 0)};
      level.relax(units, detail::seat_apart(1), {.soft_sweeps = 12, .apart = apart}, 1, space);
      return modularity(network, units.labels);
    };
    CHECK(reached(plain) > 0.2);
    CHECK(reached(*bulk) > 0.95 * reached(plain));
  }
}
