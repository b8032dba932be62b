#include <dhnet/analysis.hpp>
#include <dhnet/job.hpp>
#include <set>

#include "catch.hpp"
#include "io/files.hpp"

using namespace fixtures;

namespace {

/// Calls add(source, target, options) for edges of every relation between known nodes and `name`.
template <class Add>
void draw_newcomer(const Network& network, const std::string& name, std::uint64_t seed,
                   double scale, const Add& add) {
  Random random(seed);
  for (const Relation& relation : network.relations()) {
    const RelationKind& kind = relation.kind();
    for (int left = 6; left > 0 && relation.mass() > 0; --left) {
      const bool outward = random.below(2) == 0;
      if ((outward ? kind.source_type : kind.target_type) != 0) continue;
      const TypeId type = outward ? kind.target_type : kind.source_type;
      const std::string other = concat(random.below(network.node_count(type)));
      const NodeName own{network.type_name(0), name};
      const NodeName known{network.type_name(type), other};
      add(outward ? own : known, outward ? known : own,
          EdgeOptions{kind.timed ? std::optional<Snapshot>(0) : std::nullopt,
                      relation.polarity() * scale * (1 + random.uniform()), kind.name,
                      kind.directed});
    }
  }
}

Network newcomers(const Network& network, const std::vector<std::string>& names, double scale,
                  NetworkBuilder builder = {}) {
  builder.allow_signed_weights();
  for (const std::string& name : names) {
    builder.add_node({network.type_name(0), name});
    draw_newcomer(network, name, name.size(), scale,
                  [&](NodeName a, NodeName b, const EdgeOptions& options) {
                    builder.add_edge(a, b, options);
                  });
  }
  return builder.build();
}

std::string file_of(const SavedAnswer& answer) {
  std::ostringstream out;
  write_answer(out, answer);
  return out.str();
}

std::string rows_of(const Network& edges, const std::vector<Placement>& placements) {
  std::ostringstream out;
  write_placements(out, edges, placements);
  return out.str();
}

/// Shop a is in community 0, and b in 1. The first has 90% of the visits in 2019, and 10% in 2020.
NetworkBuilder two_shops() {
  NetworkBuilder builder;
  for (int visit = 0; visit < 400; ++visit) {
    const std::string side = (visit % 10 == 0) == (visit < 200) ? "b" : "a";
    builder.add_edge({"user", side}, {"shop", side}, {2019 + visit / 200});
  }
  return builder;
}

SavedAnswer by_side(const Network& network) {
  Labels labels;
  for (NodeId node = 0; node < network.node_count(); ++node)
    labels.push_back(network.node_name(node) == "a" ? 0 : 1);
  return {network, labels, {}};
}

/// The community of one who visits a and b so often.
Community visitor(const SavedAnswer& answer, double a, double b, std::optional<Snapshot> year) {
  NetworkBuilder builder;
  builder.add_edge({"shop", "a"}, {"User", "new"}, {year, a});
  builder.add_edge({"shop", "b"}, {"User", "new"}, {year, b});
  return answer.assign(builder.build()).at(0).community;
}

}  // namespace

TEST_CASE("a newcomer goes where it adds most to Q, and has the ties of the whole network") {
  std::size_t placed = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    const Network network = random_network(seed, 12, 1, seed % 3 == 0);
    const Labels labels = random_labels(network.node_count(), 4, seed);
    const Objective objective{seed % 2 == 0 ? 1 : 0.7};
    // Such light edges leave the null model as it is.
    const Network edges = newcomers(network, {"new"}, 1e-6);
    const Placement found = SavedAnswer(network, labels, objective).assign(edges).at(0);
    CHECK(found.links == edges.edge_count());
    if (found.community == unlabelled) {
      CHECK((network.is_signed() || found.links == 0));
      continue;
    }
    ++placed;
    const Network whole = newcomers(network, {"new"}, 1e-6, NetworkBuilder(network));
    Labels all = carry_labels(network, labels, whole);
    const NodeId node = whole.node(network.type_name(0), "new");
    all[node] = found.community;
    const double best = literal_q(whole, all, objective.resolution);
    if (!network.is_signed()) {
      const Tie tie = ties(whole, all)[node];
      CHECK(found.tie.second == tie.second);
      CHECK_THAT(found.tie.share, near(tie.share, 1e-4));
      CHECK_THAT(found.tie.second_share, near(tie.second_share, 1e-4));
    }
    // Among enemies, it may be best alone.
    all[node] = 99;
    if (network.is_signed() && literal_q(whole, all, objective.resolution) > best) continue;
    for (const Community other : std::set(labels.begin(), labels.end())) {
      all[node] = other;
      CHECK(literal_q(whole, all, objective.resolution) <= best + 1e-11);
    }
  }
  CHECK(placed > 200);
}

TEST_CASE("a newcomer gets the same answer in a batch, and from the saved file") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Network network = random_network(seed, 12, 4, seed % 3 == 0);
    const SavedAnswer answer(network, random_labels(network.node_count(), 4, seed), {1.2});
    const SavedAnswer loaded = read_answer(open_text(file_of(answer)), "a");
    CHECK(file_of(loaded) == file_of(answer));
    const Network batch = newcomers(network, {"x", "yy", "zzz"}, 1);
    const std::string together = rows_of(batch, answer.assign(batch));
    for (const char* name : {"x", "yy", "zzz"}) {
      const Network alone = newcomers(network, {name}, 1);
      const std::string rows = rows_of(alone, loaded.assign(alone));
      CHECK(together.find(rows.substr(rows.find('\n'))) != std::string::npos);
    }
  }
}

TEST_CASE("chance is that of an edge's snapshot, and tomorrow's is today's") {
  NetworkBuilder builder = two_shops();
  const SavedAnswer answer = by_side(builder.build());
  for (const Snapshot year : {2000, 2019}) CHECK(visitor(answer, 2, 1, year) == 1);
  for (const Snapshot year : {2020, 2050}) CHECK(visitor(answer, 1, 2, year) == 0);
  CHECK(visitor(answer, 2, 1, std::nullopt) == 0);
  CHECK(visitor(answer, 1, 2, std::nullopt) == 1);
  // By a snapshot of one edge, chance would send everyone to that shop.
  for (const Snapshot year : {2018, 2021}) {
    builder.add_edge({"user", "a"}, {"shop", "a"}, {year});
    CHECK(visitor(by_side(builder.build()), 23, 2, year) == 0);
  }
}

TEST_CASE("newcomers follow each other, but none is placed without a link that counts") {
  NetworkBuilder known = two_shops();
  known.add_edge({"user", "a"}, {"user", "a"});
  known.add_edge({"user", "b"}, {"user", "b"});
  known.add_edge({"user", "a"}, {"region", "a"});
  const Network network = known.build();
  const SavedAnswer answer(network, by_side(network).labels(), {.says = {1, 1, 0}});
  NetworkBuilder builder;
  builder.add_edge({"user", "torn"}, {"user", "a"});
  builder.add_edge({"user", "firm"}, {"user", "b"}, {.weight = 9});
  builder.add_edge({"user", "torn"}, {"user", "firm"}, {.weight = 3});
  builder.add_edge({"user", "far"}, {"user", "firm"});
  builder.add_edge({"user", "idle"}, {"user", "a"}, {.weight = 0});
  builder.add_edge({"user", "local"}, {"region", "a"});
  const Network edges = builder.build();
  CHECK(rows_of(edges, answer.assign(edges)) ==
        "type,node,community,links,share,second,second_share\n"
        "user,torn,1,1,0.7500,0,0.2500\nuser,firm,1,1,1.0000,,0.0000\n"
        "user,far,,0,,,\nuser,idle,,0,,,\nuser,local,,1,,,\n");
  builder.add_edge({"user", "far"}, {"pet", "cat"});
  CHECK_THROWS_WITH(answer.assign(builder.build()), "the answer has no relation user-pet");
}

TEST_CASE("edges without direction are refused for a directed relation") {
  NetworkBuilder builder;
  builder.add_edge({"user", "a"}, {"shop", "a"}, {.directed = true});
  CHECK_THROWS_WITH(visitor(by_side(builder.build()), 1, 1, {}), says("must be directed too"));
}

TEST_CASE("a saved answer keeps any name, and no cut or changed file opens") {
  NetworkBuilder builder = two_shops();
  const std::vector<std::string> names{"", "%", "%41", "=1+1", " a b\r\nend 1\n", "é\xFF", {'\0'}};
  for (const std::string& name : names) builder.add_edge({"a type", name}, {"shop", "a"});
  const Network network = builder.build();
  const std::string file = file_of(by_side(network));
  const auto open = [](const std::string& text) { return read_answer(open_text(text), "a"); };
  for (const std::string& text : {file, replaced(file, "\n", "\r\n")}) {
    const SavedAnswer loaded = open(text);
    CHECK(carry_labels(loaded.nodes(), loaded.labels(), network) == by_side(network).labels());
  }
  CHECK(file.find('=') == std::string::npos);
  for (std::size_t at = 0; at < file.size(); ++at) {
    CHECK_THROWS_WITH(open(file.substr(0, at)), says("a is truncated"));
    std::string changed = file;
    changed[at] ^= 1;
    CHECK_THROWS_AS(open(changed), Error);
  }
  CHECK_THROWS_WITH(open("dhnet-answer 2\nanything"), says("version 2, which is newer"));
  CHECK_THROWS_WITH(open("type,node,community\n"), says("not a saved answer"));
}

TEST_CASE("an open span reaches as far as the answer does, whatever else the batch has") {
  const ReadOptions spans{.tables = {{.path = "e.csv", .start = "from", .end = "to"}}};
  const std::string header = "source,target,from,to\n";
  const Dataset old = read_text(header + "a,b,2010,2012\nc,d,2011,2014\n", spans);
  const SavedAnswer answer = answer_of(run_detect(old));
  for (const char* others : {"", "y,c,2030,2031\n", "y,c,1990,\n"}) {
    const Dataset data =
        read_text(header + "x,a,2013,\nx,c,2020,\n" + others, reading_for(answer, spans));
    CHECK(run_assign(answer, data).placements.at(0).links == 3);
  }
}
