#include <dhnet/analysis.hpp>

#include "catch.hpp"
#include "io/files.hpp"

using namespace fixtures;

namespace {

/// Each snapshot keeps its number of edges, and gets these at random from its relation.
Network with_dealt_times(const Network& network, std::uint64_t seed) {
  Random random(seed);
  std::vector<Edge> deck;
  return detail::map_layers(network, [&](const Relation& relation, const Layer& layer) {
    if (&layer == relation.layers().data()) {
      for (const Layer& any : relation.layers())
        deck.insert(deck.end(), any.edges().begin(), any.edges().end());
      random.shuffle(deck);
    }
    Layer dealt(layer.snapshot());
    for (; dealt.edges().size() < layer.edges().size(); deck.pop_back()) dealt.add(deck.back());
    return dealt;
  });
}

Community label_at(const History& history, NodeId node, Snapshot snapshot) {
  for (const Membership& entry : history) {
    if (entry.node == node && entry.snapshot == snapshot) return entry.community;
  }
  return 0;
}

/// Each layer by the literal loop, under its own snapshot's labels, less the changes.
double literal_score(const Network& network, const History& history, double coupling,
                     double resolution) {
  std::vector<double> worth(network.type_count());
  std::vector<double> ends(network.type_count());
  const std::vector<double> factors = detail::relation_factors(network, {});
  double sum = 0;
  for (std::size_t index = 0; index < factors.size(); ++index) {
    const Relation& relation = network.relations()[index];
    for (const Layer& layer : relation.layers()) {
      Labels labels = homes(network, history);
      for (NodeId node = 0; relation.kind().timed && node < labels.size(); ++node)
        labels[node] = label_at(history, node, layer.snapshot());
      const auto [surplus, mass] =
          literal_sums(network, {relation.kind(), {layer}}, labels, resolution);
      if (mass > 0) sum += factors[index] * surplus / relation.mass();
    }
    // All edges of a relation together add its factor when they lie inside.
    for (const TypeId type : {relation.kind().source_type, relation.kind().target_type}) {
      if (!relation.kind().timed || factors[index] == 0) continue;
      worth[type] += std::abs(factors[index]);
      ends[type] += static_cast<double>(relation.edge_count());
    }
  }
  double least = std::numeric_limits<double>::infinity();
  for (TypeId type = 0; type < worth.size(); ++type)
    least = ends[type] > 0 ? std::min(least, worth[type] / ends[type]) : least;
  for (const Change& change : changes(history)) {
    const TypeId type = network.type_of(change.node);
    sum -= coupling * (ends[type] > 0 ? worth[type] / ends[type] : std::isinf(least) ? 0 : least);
  }
  return sum / detail::type_pairs(network);
}

}  // namespace

TEST_CASE("a history's score is the literal loop's, and Q where nobody moves", "[long]") {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    const Network network = random_network(seed, 12, 4, seed >= 80);
    const Labels labels = random_labels(network.node_count(), 3, seed);
    History history = constant_history(network, labels);
    CHECK_THAT(history_score(network, history, 5), near(literal_q(network, labels)));
    Random random(seed);
    for (Membership& entry : history) entry.community = random.below(3);
    CHECK_THAT(history_score(network, history, 0.7, {1.3}),
               near(literal_score(network, history, 0.7, 1.3)));
    if (network.snapshots().size() < 2) continue;
    const Tracking found = track(network, {.coupling = 0.5, .algorithm = all_algorithms[seed % 4]});
    CHECK_THAT(found.score, near(literal_score(network, found.history, 0.5, 1)));
    CHECK(found.history.size() == history.size());
    CHECK(lives(found.history).size() == found.communities);
    for (const double huge : {1e9, std::numeric_limits<double>::infinity()})
      CHECK(compare(homes(network, track(network, {.coupling = huge}).history),
                    detect(network).labels)
                .nmi == 1);
    CHECK(changes(track(network, {.coupling = 1e9}).history).empty());
  }
}

TEST_CASE("tracking finds no change where nobody moves, or where the times are dealt anew",
          "[long]") {
  // Without the friendships, a low coupling would predict no better than a high one.
  const auto with_noisy_friends = [](double change) {
    const std::vector<double> shares(4, 0.25);
    return simulate_history({{{"user", 300, shares, 0.7, change}, {"shop", 120, shares, 0.7}},
                             {{0, 1, planted_theta(4, 0.07, 0.012)},
                              {0, 0, planted_theta(4, 0.02, 0.02), 0, false}},
                             6})
        .network;
  };
  CHECK(changes(track(with_noisy_friends(0)).history).empty());
  const Network moving = with_noisy_friends(0.1);
  CHECK(changes(track(moving).history).size() > 30);
  for (std::uint64_t seed = 0; seed < 3; ++seed)
    CHECK(changes(track(with_dealt_times(moving, seed)).history).empty());
}

TEST_CASE("tracking needs snapshots, and owns up to being cut short") {
  CHECK_THROWS_WITH(track(graph(2, {{0, 1}})), says("no times. Use detect"));
  CHECK_THROWS_WITH(track(planted(20, 2, 3).network), says("has one; a finer --snapshot"));
  const Network network = planted(100, 2, 6, 3).network;
  CHECK_THROWS_WITH(track(network, {.coupling = -1}), says("coupling must be at least 0"));
  const std::atomic<bool> cancel = true;
  for (const std::optional<double> coupling : {std::optional<double>(), {1.0}}) {
    CHECK(track(network, {.coupling = coupling, .cancel = &cancel}).cancelled);
    const Tracking cut = track(network, {.coupling = coupling, .time_limit = 0});
    CHECK(cut.timed_out);
    CHECK_THAT(cut.warnings.back(), says("before any restart had finished"));
  }
}

TEST_CASE("a search that ends while it chooses the coupling gives the answer of detect") {
  const Network network = shoppers(0.05).network;
  const History constant = constant_history(network, detect(network).labels);
  for (const Algorithm algorithm : {Algorithm::automatic, Algorithm::ensemble}) {
    std::atomic<bool> cancel = false;
    const auto progress = [&](const Progress& step) {
      cancel = cancel || step.stage == "coupling";
    };
    const Tracking cut =
        track(network, {.algorithm = algorithm, .progress = progress, .cancel = &cancel});
    CHECK(cut.cancelled);
    CHECK(cut.history == constant);
  }
}

TEST_CASE("lives, changes and agreement are read from a history as by hand") {
  const History history{{0, 1, 0}, {0, 2, 0}, {0, 3, 0}, {1, 1, 0},           {1, 2, 5},
                        {1, 3, 0}, {2, 2, 0}, {2, 3, 0}, {3, std::nullopt, 7}};
  const std::vector<Life> found = lives(history);
  REQUIRE(found.size() == 3);
  CHECK((found[0].nodes == 3 && found[0].birth == 1 && !found[0].split_from &&
         !found[0].merged_into));
  CHECK((found[1].birth == 2 && found[1].end == 2 && found[1].split_from == 0U &&
         found[1].merged_into == 0U));
  CHECK_FALSE(found[2].birth);
  const History truth{{0, std::nullopt, 1}, {1, 1, 1}, {1, 2, 2}, {1, 3, 2}};
  const HistoryAgreement agreement = compare_histories(history, truth);
  CHECK((agreement.pooled.nodes == 6 && agreement.precision == 0.5 && agreement.recall == 1));
  CHECK(agreement.by_snapshot.at(2).nmi == 1);
}

TEST_CASE("nodes of one snapshot do not hide a split or a merger") {
  for (const NodeId movers : {1U, 2U, 9U}) {
    History history;
    for (NodeId node = 0; node < 30; ++node) {
      for (const Snapshot year : {1, 2, 3, 4})
        history.push_back({node, year, node < movers && (year == 2 || year == 3) ? 1U : 0U});
    }
    for (NodeId event = 30; event < 230; ++event) history.push_back({event, 2 + event % 2, 1});
    const Life bloc = lives(history).at(1);
    const auto parent = movers > 1 ? std::optional(0U) : std::nullopt;
    CHECK((bloc.split_from == parent && bloc.merged_into == parent));
  }
}

TEST_CASE("the block model moves its share of the nodes, and a history reads back") {
  const PlantedHistory drawn = shoppers(0.1, 1000);
  CHECK_THAT(static_cast<double>(changes(drawn.truth).size()) / (1000 * 9), near(0.1, 0.01));
  const Timeline timeline;
  std::ostringstream out;
  write_history(out, drawn.network, drawn.truth);
  CHECK(read_labels("l", drawn.network, in_memory({{"l", out.str()}}), {.timeline = &timeline})
            .history == drawn.truth);
}
