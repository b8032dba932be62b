// The say that columns and rare names get.

#include <dhnet/analysis.hpp>
#include <dhnet/optimize/search/weights/explained.hpp>
#include <dhnet/track.hpp>
#include <functional>
#include <numeric>

#include "catch.hpp"
#include "columns.hpp"

using namespace fixtures;

namespace {

Holders clear_groups(std::uint64_t seed = 1) {
  Holders table(240, seed);
  table.links(10, 0.7);
  return table;
}

/// The groups of the first nodes, whatever their numbers.
Labels first_groups(const Labels& labels, NodeId count) {
  return detail::Partition(std::span(labels).first(count)).labels;
}

std::vector<std::string> turned_down(const Network& network, const std::vector<TurnedDown>& all) {
  std::vector<std::string> labels;
  for (const TurnedDown& entry : all) labels.push_back(network.relation_label(entry.relation));
  return labels;
}

/// Most nodes of the first type get a random value, which may have a time.
Network with_any_column(const Network& network, std::uint64_t seed) {
  Random random(seed);
  NetworkBuilder builder(network);
  const NodeId values = 1 + random.below(12);
  for (NodeId node = 0; node < network.node_count(0); ++node) {
    if (random.below(8) == 0) continue;
    builder.add_edge({network.type_name(0), concat(node)}, {"value", concat(random.below(values))},
                     {seed % 3 == 0 ? std::optional<Snapshot>(random.below(6)) : std::nullopt});
  }
  return builder.build();
}

using Names = std::vector<std::string>;

}  // namespace

TEST_CASE("a stray column leaves the communities exactly as they are without it", "[long]") {
  const auto third = [](NodeId value) { return value % 3; };
  const auto next = [](NodeId value) { return (value + 1) % 20; };
  const std::vector<std::function<void(Holders&)>> strays{
      [](Holders& table) { table.column("x", 2); },
      [](Holders& table) { table.column("x", 50); },
      [](Holders& table) { table.column("x", 100); },
      [](Holders& table) { table.column("x", 10, 0, 2); },
      [](Holders& table) { table.column("x", 5).column("y", 2).column("z", 20); },
      [](Holders& table) { table.column("x", 5, 0, 1, {.directed = true}); },
      [&](Holders& table) { table.column("x", 20).map("x", 20, "continent", third); },
      [&](Holders& table) { table.column("x", 6).map("x", 6, "continent", third); },
      [&](Holders& table) { table.column("x", 20).map("x", 20, "x", next); }};
  for (std::size_t kind = 0; kind < strays.size(); ++kind) {
    Holders table = clear_groups(kind);
    const Network plain = table.build();
    strays[kind](table);
    const Network network = table.build();
    for (Options options : {Options(), {.communities = 3}, {.min_size = 70}}) {
      options.algorithm = all_algorithms[kind % 4];
      options.storage = both_storages[kind / 4 % 2];
      options.seed = kind;
      CAPTURE(kind, options.min_size, options.communities.value_or(0));
      const Result without = detect(plain, options);
      const Result with = detect(network, options);
      CHECK(first_groups(with.labels, 240) == first_groups(without.labels, 240));
      CHECK(with.communities == without.communities);
      CHECK(with.turned_down.size() == network.relations().size() - 1);
      CHECK_THAT(with.modularity, near(literal_q(network, with.labels, with.objective.resolution)));
      CHECK_THAT(with.modularity, near(modularity(network, with.labels, with.objective)));
    }
  }
}

TEST_CASE("a short list is a column even where it has more values than there are holders") {
  Holders table(36, 1);
  const Labels without = detect(table.links(8, 0.9).build()).labels;
  const Network network = table.column("x", 50, 0, 2).build();
  REQUIRE(network.node_count(1) > 36);
  CHECK(first_groups(detect(network).labels, 36) == first_groups(without, 36));
}

TEST_CASE("a column that the user has weighed, or any under equal weights, keeps its say") {
  Holders table = clear_groups();
  const Network network = table.column("region", 5).build();
  const Result judged = detect(network);
  REQUIRE(judged.turned_down.size() == 1);
  CHECK(judged.turned_down[0].why == "the other relations explain 0% of region");
  CHECK(judged.search_objective.says == std::vector<double>{1, 0});
  CHECK(table.nmi(judged.labels) > 0.9);
  CHECK(communities_connected(network, judged.labels));
  CHECK(optimize(ModularityMatrix(network)).labels == judged.labels);

  const Result equal = detect(network, {.equal_weights = true});
  CHECK((equal.turned_down.empty() && equal.search_objective == Objective()));
  CHECK((table.nmi(equal.labels) < 0.1 && equal.modularity > 2 * judged.modularity));
  for (const bool learn : {false, true}) {
    const RelationWeights given{{"region-node", 1}};
    const Result own = detect(network, {.relation_weights = given, .learn_weights = learn});
    CHECK(own.turned_down.empty());
    CHECK(relation_weights(network, own.objective)[1] == 1);
  }
  CHECK_THROWS_WITH(modularity(network, judged.labels, {1, {}, {1}}), says("one entry per"));
}

TEST_CASE("columns that are borne out keep their say, and the labels of equal weights") {
  const std::vector<std::function<void(Holders&)>> kinds{
      [](Holders& table) { table.links(10, 0.7).column("venue", 12, 0.9); },
      [](Holders& table) { table.links(10, 0.7).column("doctor", 100, 1); },
      [](Holders& table) { table.links(10, 0.7).column("genre", 12, 0.6, 2); },
      // No search finds groups in these links.
      [](Holders& table) { table.links(10, 0.25).column("office", 4, 1); },
      [](Holders& table) { table.links(10, 0).column("x", 4, 1).column("y", 4, 1); },
      [](Holders& table) { table.links(10, 0).column("x", 4, 0.7).column("y", 8, 0.7); },
      [](Holders& table) { table.links(4, 0).column("shop", 40, 0.95, 3); },
      // Nothing but columns.
      [](Holders& table) { table.column("x", 4, 0.9).column("y", 8, 0.9); },
      [](Holders& table) { table.column("x", 4); },
      [](Holders& table) {
        for (int item = 0; item < 12; ++item) table.column(concat("item", item), 4, 0.4);
      }};
  for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
    CAPTURE(kind);
    Holders table(400, kind);
    kinds[kind](table);
    const Result result = detect(table.build());
    CHECK(result.turned_down.empty());
    CHECK(result.labels == detect(table.build(), {.equal_weights = true}).labels);
  }
}

TEST_CASE("the rough pass is spared where the neighbours allow it, and changes no answer") {
  int rough_passes = 0;
  Options options{.significance = true};
  options.progress = [&](const Progress& step) { rough_passes += step.stage == "weights" ? 1 : 0; };
  Holders table(800, 1);
  const Result without = detect(table.links(10, 0.7).build(), options);

  const Result stray = detect(Holders(table).column("x", 5).build(), options);
  CHECK(first_groups(stray.labels, 800) == first_groups(without.labels, 800));
  CHECK(stray.significance.value().pooled.z == without.significance.value().pooled.z);

  // A group has two values, and its links join unlike ones: only its community shows the column.
  Holders crossed(800, 1);
  std::vector<Edge> edges;
  for (NodeId slot = 0; slot < 4000; ++slot)
    edges.push_back({slot % 800, 8 * crossed.random.below(100) + (slot + 4) % 8});
  crossed.builder.add_edges(0, 0, edges);
  crossed.map("node", 800, "x", [](NodeId node) { return node % 8; });
  for (const Network& network : {table.column("x", 4, 1).build(), crossed.build()}) {
    const Result kept = detect(network, options);
    CHECK(kept.turned_down.empty());
    CHECK(kept.labels == detect(network, {.equal_weights = true}).labels);
  }
  CHECK(rough_passes == 0);
}

TEST_CASE("two folds of many edges show whether these have structure") {
  for (const double faithful : {0.0, 0.7}) {
    CAPTURE(faithful);
    Holders table(2000, 1);
    table.links(20, faithful).column("x", 20);
    // A coarser copy of a column agrees with it, whatever the two mean.
    const Network once = table.build();
    for_each_edge(once, once.relations()[1], [&](NodeId node, NodeId value, double) {
      table.builder.add_edge({"node", concat(node)}, {"y", concat(value % 4)});
    });
    int folds = 0;
    const auto progress = [&](const Progress& step) {
      folds += step.stage == "weights" && step.total > 1 ? 1 : 0;
    };
    const Result found = detect(table.build(), {.restarts = 1, .progress = progress});
    CHECK(found.turned_down.size() == (faithful > 0 ? 2 : 0));
    CHECK(folds == 2);
  }
}

TEST_CASE("a stray column discredits no good one, and has no help from its like") {
  const auto check = [](Holders& table, const Names& expected) {
    const Network network = table.build();
    const Result result = detect(network, {.communities = 4});
    CHECK(turned_down(network, result.turned_down) == expected);
    CHECK(table.nmi(result.labels) > 0.7);
  };
  check(Holders(400, 1).links(10, 0).column("x", 4, 0.9).column("y", 8, 0.9).column("z", 5),
        {"node-z"});
  check(Holders(400, 2).column("x", 4, 0.9).column("y", 8, 0.9).column("z", 50), {"node-z"});
  check(Holders(400, 3).column("doctor", 40, 0.9, 3).column("coin", 2), {"node-coin"});
  Holders venues(400, 4);
  venues.links(10, 0.6).column("venue", 12, 0.9);
  check(venues.map("venue", 12, "publisher", [](NodeId venue) { return venue / 6; }),
        {"venue-publisher"});
  Holders flat = clear_groups();
  for (NodeId node = 0; node < flat.nodes; ++node) {
    const NodeId country = flat.random.below(12);
    flat.builder.add_edge({"node", concat(node)}, {"country", concat(country)});
    flat.builder.add_edge({"node", concat(node)}, {"continent", concat(country % 3)});
  }
  check(flat, {"node-country", "node-continent"});
}

TEST_CASE("a column's say rises with what is explained of it, and never lets it take over") {
  double last = 0;
  std::size_t partial = 0;
  for (const double faithful : {0.0, 0.3, 0.45, 0.55, 0.8}) {
    CAPTURE(faithful);
    Holders table(2000, 1);
    const Result result = detect(table.links(10, 0.7).column("x", 4, faithful).build());
    const double say = result.turned_down.empty() ? 1 : result.turned_down[0].say;
    CHECK(say >= std::exchange(last, say));
    partial += static_cast<std::size_t>(say > 0 && say < 1);
    if (say < 0.3) CHECK(table.nmi(result.labels) > 0.85);
  }
  CHECK((last == 1 && partial > 0));
}

TEST_CASE("information beyond chance is that of the definition") {
  detail::ValueRows rows;
  for (NodeId holder = 0; holder < 4000; ++holder) rows.add(holder, holder % 4);
  const auto by = [&](const std::function<Community(NodeId)>& group_of) {
    return detail::explained_by(rows, group_of);
  };
  CHECK_THAT(by([](NodeId holder) { return holder % 2; }).nats, near(std::log(2), 0.005));
  CHECK_THAT(by([](NodeId holder) { return holder % 2; }).share, near(1, 0.05));
  CHECK_THAT(by([](NodeId holder) { return holder % 8; }).nats, near(std::log(4), 0.005));
  // The values of one half are known, and those of the other are not.
  CHECK_THAT(by([](NodeId holder) { return holder < 2000 ? holder % 4 : 4; }).share,
             near(0.5, 0.03));
  CHECK_FALSE(by([](NodeId holder) { return holder % 5; }).is_clear());
  CHECK_FALSE(by([](NodeId holder) { return holder; }).is_clear());
}

TEST_CASE("nodes that have only a silent column are placed, and given labels keep their numbers") {
  Holders table = clear_groups();
  table.column("region", 5).builder.add_edge({"node", "new"}, {"region", "0"});
  const Network network = table.build();
  const NodeId region = network.node("region", "0");
  const Result first = detect(network);
  CHECK((first.communities == 4 &&
         first.labels[network.node("node", "new")] == first.labels[region]));

  Labels initial = first.labels;
  for (Community& label : initial) label += 10;
  CHECK(detect(network, {.initial = initial}).labels == initial);
  Labels fixed(network.node_count(), unlabelled);
  fixed[0] = fixed[region] = 7;
  fixed[network.node("region", "1")] = 9;
  const Result pinned = detect(network, {.fixed = fixed});
  for (NodeId node = 0; node < fixed.size(); ++node)
    CHECK((fixed[node] == unlabelled || pinned.labels[node] == fixed[node]));
  CHECK(table.nmi(pinned.labels) > 0.9);
  CHECK(detect(network, {.time_limit = 0}).labels.size() == network.node_count());
}

TEST_CASE("significance, stability, parts and profiles are those of the weighed search") {
  Holders table = clear_groups();
  const Network plain = table.build();
  const Network network = table.column("coin", 2).build();
  const Result with = detect(network, {.threads = 3, .stability = true, .significance = true});
  const Result without = detect(plain, {.threads = 1, .stability = true, .significance = true});
  CHECK(with.significance.value().pooled.z == without.significance.value().pooled.z);
  CHECK(with.significance->by_relation[1].cannot_tell == "it had no say");
  CHECK(with.significance->community_tests.size() == with.communities);
  CHECK(with.stability.value().overall > 0.9);

  for (const ProfilePoint& point : resolution_profile(network, 0.5, 4, 3)) {
    CHECK(point.communities == detect(plain, {.resolution = point.resolution}).communities);
    CHECK(point.turned_down.size() == 1);
  }
  CHECK(table.nmi(subdivide(network, Labels(network.node_count(), 0), 1).levels.at(1)) > 0.9);
}

TEST_CASE("a community that is only a column's value is not called real") {
  Holders table(400, 1);
  const Network network = table.links(10, 0.7).column("coin", 2).build();
  for (Options options :
       {Options{.equal_weights = true}, {.relation_weights = {{"node-coin", 2}}}}) {
    options.significance = true;
    const Result result = detect(network, options);
    const Significance& found = result.significance.value();
    const Community heads = result.labels[network.node("coin", "0")];
    CHECK(found.community_tests.at(heads).cannot_tell == "it only follows coin");
    CHECK((found.by_community.at(heads) == 1 && found.p == 1));
  }
  const Network good = Holders(400, 1).links(10, 0.7).column("office", 4, 1).build();
  const Result real = detect(good, {.significance = true, .equal_weights = true});
  CHECK(real.significance.value().by_community.at(0) < 1e-6);
}

TEST_CASE(
    "a status that changes is a column, however often and in whichever snapshots it is seen") {
  for (const auto& [present, repeats] : {std::pair(1.0, 3), std::pair(0.7, 3), std::pair(0.4, 1)}) {
    CAPTURE(present, repeats);
    Holders table(400, 1);
    const Result without = detect(table.links(8, 0.6).build());
    const Network network = table.panel("status", 5, 0, present, repeats).build();
    const Result found = detect(network);
    CHECK(turned_down(network, found.turned_down) == Names{"node-status"});
    CHECK_THAT(table.nmi(found.labels), near(table.nmi(without.labels)));
  }
}

TEST_CASE("one visit a snapshot is believed beside noise, if a holder's visits go together") {
  for (const double present : {1.0, 0.4}) {
    CAPTURE(present);
    Holders table(400, 1);
    const Result found = detect(table.links(8, 0).panel("doctor", 40, 0.95, present).build());
    CHECK(found.turned_down.empty());
    CHECK(table.nmi(found.labels) > 0.85);
  }
}

TEST_CASE("tracking is not taken over by a column, whether or not its values change", "[long]") {
  for (const int kind : {0, 1, 2}) {
    CAPTURE(kind);
    Holders table(120, 1);
    for (Snapshot time = 0; time < 5; ++time)
      table.links(6, 0.8, {kind == 2 ? std::nullopt : std::optional(time)});
    for (Snapshot time = 0; time < (kind == 0 ? 1 : 5); ++time)
      table.column("status", 5, 0, 1, {kind == 0 ? std::nullopt : std::optional(time)});
    const Network network = table.build();
    for (const TrackOptions& options : {TrackOptions(), {.coupling = 2, .communities = 4}}) {
      const Tracking found = track(network, options);
      CHECK(turned_down(network, found.turned_down) == Names{"node-status"});
      CHECK(table.nmi(homes(network, found.history)) > 0.95);
      CHECK((found.communities == 4 && found.uncounted == 0));
      CHECK_THAT(found.score, near(history_score(network, found.history, found.coupling,
                                                 {found.objective.resolution})));
      History initial = found.history;
      for (Membership& entry : initial) entry.community += 10;
      const Tracking again = track(network, {.coupling = 2, .initial = initial});
      CHECK(homes(network, again.history)[0] == homes(network, initial)[0]);
    }
    CHECK(track(network, {.coupling = 2, .equal_weights = true}).turned_down.empty());
  }
}

TEST_CASE("rare names do not outvote common ones, and their pair keeps its say", "[long]") {
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const Holders table = long_tail(seed);
    const Network network = table.build();
    const Result result = detect(network, {.algorithm = all_algorithms[seed - 1]});
    CHECK(table.nmi(result.labels) > 0.95);
    CHECK(table.nmi(detect(network, {.equal_weights = true}).labels) < 0.8);
    CHECK_THAT(result.modularity, near(literal_q(network, result.labels)));
    const std::vector<double> factors = detail::relation_factors(network, result.search_objective);
    CHECK_THAT(std::accumulate(factors.begin(), factors.end(), 0.0), near(1));
    for (std::size_t index = 0; index < factors.size(); ++index) {
      const auto edges = static_cast<double>(network.relations()[index].edge_count());
      CHECK((edges >= 200 || factors[index] / edges <= 3.0001 / 4000));
    }
  }
  const Holders table = long_tail(1);
  const Network network = table.build();
  const std::size_t rare = detect(network).turned_down.at(0).relation;
  const Result named = detect(network, {.relation_weights = {{network.relation_label(rare), 2}}});
  CHECK(named.search_objective.says.at(rare) == 1);
  CHECK(table.nmi(detect(network, {.relation_weights = {{"node-node", 2}}}).labels) > 0.95);
}

TEST_CASE("a second relation of real size keeps its say, and so does a small pair of types") {
  Holders table(400, 1);
  table.links(30, 0.5, {.relation = "similar"}).links(2, 0.9, {.relation = "cites"});
  for (NodeId node = 0; node < 5; ++node)
    table.builder.add_edge({"node", concat(node)}, {"prize", concat(node)});
  const Result result = detect(table.build());
  CHECK((result.turned_down.empty() && result.search_objective == Objective()));
}

TEST_CASE("on any network the weights leave Q its definition, and the labels to the seed") {
  int silenced = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    const Network network = with_any_column(random_network(seed, 60, 4, seed % 4 == 0), seed);
    const Result result = detect(network, {.seed = seed, .threads = 1, .significance = seed < 12});
    CHECK_THAT(result.modularity, near(literal_q(network, result.labels)));
    CHECK(detail::Partition(result.labels).size() == result.communities);
    CHECK(detect(network, {.seed = seed, .threads = 3}).labels == result.labels);
    if (result.turned_down.empty())
      CHECK(detect(network, {.seed = seed, .equal_weights = true}).labels == result.labels);
    if (!network.is_signed()) CHECK(communities_connected(network, result.labels));
    const std::vector<double>& says = result.search_objective.says;
    if (std::find(says.begin(), says.end(), 0) == says.end()) continue;
    ++silenced;
    if (network.snapshots().size() < 2) continue;
    const Tracking found = track(network, {.coupling = 1, .restarts = 1, .seed = seed});
    CHECK_THAT(found.score, near(history_score(network, found.history, 1)));
    CHECK(lives(found.history).size() == found.communities);
  }
  CHECK(silenced > 20);
}
