#include <dhnet/job.hpp>

#include "catch.hpp"
#include "networks.hpp"

using namespace fixtures;

namespace {

/// `labels` has the community of a node in a snapshot.
template <class Label>
void check_activity(const Findings& found, const Label& label) {
  const Network& network = found.data.network;
  std::map<std::pair<Community, Snapshot>, double> edges;
  std::map<Snapshot, double> totals;
  for (const Relation& relation : network.relations()) {
    const RelationKind& kind = relation.kind();
    double weights = 0;
    for (const Layer& layer : relation.layers()) weights += layer.total_weight();
    for (const Layer& layer : relation.layers()) {
      layer.for_each_edge([&](Edge edge, double weight) {
        if (!kind.timed || weight == 0) return;
        const double part = weight / weights * static_cast<double>(relation.edge_count());
        totals[layer.snapshot()] += part;
        for (const NodeId node : {network.first_node(kind.source_type) + edge.source,
                                  network.first_node(kind.target_type) + edge.target})
          edges[{label(node, layer.snapshot()), layer.snapshot()}] += part / 2;
      });
    }
  }
  REQUIRE(found.activity.size() == edges.size());
  auto row = found.activity.begin();
  for (const auto& [key, sum] : edges) {
    CHECK(std::pair(row->community, row->snapshot) == key);
    CHECK_THAT(row->edges, near(sum, 1e-9));
    CHECK_THAT((row++)->share, near(sum / totals[key.second], 1e-9));
  }
}

enum class Times { real, by_paper, by_edge };

/// Papers in fields of 40 authors. Field 0 rises, 1 falls, and 2 does both. Some papers are huge.
Findings bibliography(Snapshot years, Times times, std::uint64_t seed) {
  constexpr NodeId fields = 12;
  Random random(seed);
  NetworkBuilder builder;
  builder.add_type(40 * fields, "author");
  Labels labels;
  for (NodeId author = 0; author < 40 * fields; ++author) labels.push_back(author / 40);
  const auto any_year = [&] { return Snapshot{random.below(static_cast<std::size_t>(years))}; };
  for (int paper = 0; paper < 2400; ++paper) {
    // The last fields are small, and chance puts all their papers in one year now and then.
    const NodeId field = random.below(paper % 100 == 0 ? fields : 7);
    const Snapshot year = any_year();
    const Snapshot third = 3 * year / years;
    if (field < 3 && third != Snapshot{(field + 2) % 3} && random.below(5) > 0) continue;
    labels.push_back(field);
    const Snapshot own = times == Times::real ? year : any_year();
    for (NodeId left = random.below(50) == 0 ? 40 : 1 + random.below(8); left > 0; --left)
      builder.add_edge({"paper", concat(paper)}, {"author", concat(40 * field + random.below(40))},
                       {times == Times::by_edge ? any_year() : own});
  }
  return run_score({builder.build()}, {labels});
}

}  // namespace

TEST_CASE("activity is each community's half of each timed edge") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Network network = random_network(seed, 12, 4, seed % 3 == 0);
    Labels labels = random_labels(network.node_count(), 4, seed);
    for (Community& label : labels) label *= 7;
    check_activity(run_score({network}, {labels}),
                   [&](NodeId node, Snapshot) { return labels[node]; });
    const auto moving = [](NodeId node, Snapshot snapshot) {
      return (node + static_cast<Community>(snapshot)) % 3;
    };
    History history = constant_history(network, labels);
    for (Membership& entry : history)
      entry.community = moving(entry.node, entry.snapshot.value_or(0));
    check_activity(run_score({network}, {.labels = {}, .history = history}), moving);
  }
}

TEST_CASE("the fields that rose, fell or did both are named, with when") {
  for (const Snapshot years : {3, 6, 30}) {
    CAPTURE(years);
    std::map<Community, std::string> found;
    for (const Trend& trend : bibliography(years, Times::real, 1).trends) {
      for (std::size_t at = 1; at < trend.stages.size(); ++at) {
        const Trend::Stage& stage = trend.stages[at];
        found[trend.community] += concat(stage.share > trend.stages[at - 1].share ? '+' : '-',
                                         (3 * stage.first + years / 2) / years);
      }
    }
    CHECK(found == std::map<Community, std::string>{{0, "+2"}, {1, "-1"}, {2, "+1-2"}});
  }
}

TEST_CASE("times that are dealt at random name no community", "[long]") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Snapshot years = std::array{2, 5, 30}[seed % 3];
    CHECK(
        bibliography(years, seed % 4 == 0 ? Times::by_edge : Times::by_paper, seed).trends.empty());
  }
}

TEST_CASE("communities of some size are told from dust") {
  const auto counted = [](Labels sizes, NodeId singles) {
    sizes.resize(sizes.size() + singles, 1);
    const CommunityCount count = detail::count_communities(sizes);
    return concat(count.sizeable, '/', count.all, " of ", count.least_size);
  };
  CHECK(counted({}, 0) == "0/0 of 3");
  CHECK(counted({12, 11, 6, 5}, 0) == "4/4 of 3");
  CHECK(counted({8000, 6000, 2000, 7}, 664) == "3/668 of 100");
  CHECK(counted({400, 300, 250, 20, 19}, 100) == "4/105 of 20");
  CHECK(counted({1'000'000, 100, 2}, 0) == "2/3 of 100");
  CHECK(counted({40, 2}, 1000) == "1/1002 of 3");
}
