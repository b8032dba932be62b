// A program written against release 0.2.0, with every public name and header path that it added. It
// is frozen as the one for 0.1.0 is.

#include <dhnet/analysis.hpp>
#include <dhnet/analysis/history_agreement.hpp>
#include <dhnet/analysis/mixing.hpp>
#include <dhnet/analysis/subdivide.hpp>
#include <dhnet/analysis/ties.hpp>
#include <dhnet/dhnet.hpp>
#include <dhnet/io.hpp>
#include <dhnet/network/history.hpp>
#include <dhnet/network/labels.hpp>
#include <dhnet/simulate.hpp>
#include <dhnet/track.hpp>
#include <dhnet/track/lives.hpp>
#include <dhnet/track/score.hpp>
#include <dhnet/track/track.hpp>
#include <sstream>

#include "checks.hpp"

using namespace dhnet;
using namespace released;

namespace {

/// Two triangles in two years. Node 6 joins the first, and then the second.
Network two_years() {
  NetworkBuilder builder;
  const TypeId type = builder.add_type(7, "u");
  for (const NodeId first : {0U, 3U}) {
    std::vector<Edge> edges{{0, 1}, {0, 2}, {1, 2}, {3, 4}, {3, 5}, {4, 5}};
    for (NodeId node = first; node < first + 3; ++node) edges.push_back({node, 6});
    builder.add_edges(type, type, edges, {first == 0 ? 2019 : 2020});
  }
  return builder.build();
}

const Labels halves{0, 0, 0, 1, 1, 1, 0};

void use_labels(const Network& network) {
  NetworkBuilder more(network);
  more.add_node({"v", "new"});
  expect(carry_labels(network, halves, more.build()).back() == unlabelled);
  const Member member = members(network, halves, 1).at(0);
  expect(begins_with(member, member.node, member.type, member.name) && member.name == "3");
  double total = 0;
  for_each_edge(network, network.relations()[0], [&](NodeId, NodeId, double w) { total += w; });
  expect(total == 18 && relation_weights(network, {1, {{"u-u", 2}}}) == std::vector<double>{2});
  const Tie tie = ties(network, halves, Objective{}).at(6);
  expect(begins_with(tie, tie.share, tie.second, tie.second_share, tie.weight));
  expect(close(tie.share, 0.5) && ties(network, halves).at(6).second == 1);
  const Hierarchy parts = subdivide(network, halves, 1, Options{});
  expect(begins_with(parts, parts.levels, parts.cancelled) && parts.path(3) == "1");
  expect(subdivide(network, halves, 0).levels.at(0) == halves);
  const Mixing mixed = mixing(network, network.relations()[0], halves);
  expect(begins_with(mixed, mixed.observed, mixed.expected));
  expect(mixed.observed(0, 1) == 3 && mixed.expected(0, 1) > 3);
}

void use_search(const Network& network) {
  const Options o{.cancel = nullptr, .significance = true, .min_size = 2};
  expect(begins_with(o, o.algorithm, o.restarts, o.iterations, o.seed, o.threads, o.storage,
                     o.resolution, o.relation_weights, o.communities, o.learn_weights, o.stability,
                     o.initial, o.fixed, o.time_limit, o.progress, o.cancel, o.significance,
                     o.min_size));
  const Result r = detect(network, o);
  expect(begins_with(r, r.labels, r.modularity, r.communities, r.uncounted, r.restart_modularity,
                     r.objective, r.stability, r.cancelled, r.storage, r.build_seconds,
                     r.optimize_seconds, r.timed_out, r.significance, r.warnings));
  const Significance s = r.significance.value();
  const Significance::Test t = s.by_relation.at(0);
  expect(begins_with(s, s.p, s.pooled, s.by_relation, s.by_community));
  expect(begins_with(t, t.p, t.z, t.observed, t.expected) && s.by_community.at(0) <= 1);
  const ProfilePoint point{1, 2, 0.3, 0.3, true};
  const PredictionScore score{{}, {}, 1, 2, 3, 4, 0.5, true};
  expect(point.timed_out && score.timed_out);
}

History use_tracking(const Network& network) {
  const TrackOptions o{.coupling = 0.5,
                       .algorithm = Algorithm::leiden,
                       .restarts = 3,
                       .iterations = 2,
                       .seed = 2,
                       .threads = 1,
                       .resolution = 1,
                       .relation_weights = {{"u-u", 1}},
                       .time_limit = 500,
                       .progress = [](const Progress&) {},
                       .cancel = nullptr};
  expect(begins_with(o, o.coupling, o.algorithm, o.restarts, o.iterations, o.seed, o.threads,
                     o.resolution, o.relation_weights, o.time_limit, o.progress, o.cancel));
  const Tracking t = track(network, o);
  expect(begins_with(t, t.history, t.score, t.modularity, t.communities, t.coupling, t.objective,
                     t.cancelled, t.timed_out, t.warnings));
  expect(close(history_score(network, t.history, 0.5, t.objective), t.score));
  expect(close(history_score(network, t.history), t.modularity) && track(network).communities == 2);
  const Membership m = t.history.back();
  expect(begins_with(m, m.node, m.snapshot, m.community) && m == Membership{6, 2020, m.community});
  const Change c = changes(t.history).at(0);
  expect(begins_with(c, c.node, c.snapshot, c.from, c.to) && c.node == 6 && c.snapshot == 2020);
  const Life l = lives(t.history).at(0);
  expect(begins_with(l, l.community, l.nodes, l.birth, l.end, l.split_from, l.merged_into));
  expect(l.nodes == 4 && homes(network, constant_history(network, halves)) == halves);
  const HistoryAgreement a = compare_histories(t.history, t.history);
  expect(begins_with(a, a.pooled, a.by_snapshot, a.mean_nmi, a.changes, a.true_changes, a.precision,
                     a.recall, a.f1));
  expect(a.true_changes == 1 && close(a.by_snapshot.at(2019).nmi, 1));
  return t.history;
}

void use_simulation() {
  const Dhsbm::Type type{"u", 20, {0.5, 0.5}, 0, 0.2};
  expect(type.change == 0.2);
  const Dhsbm model{{type}, {{0, 0, planted_theta(2, 0.5, 0.1)}}, 3};
  const PlantedHistory drawn = simulate_history(model, 2);
  expect(begins_with(drawn, drawn.network, drawn.truth) && drawn.truth.size() == 60);
  expect(simulate_history(model).network.node_count() == 20);
}

void use_readers() {
  expect(numbered_in_order(Ids::automatic, Ids::clean, Ids::literal));
  expect(numbered_in_order(Format::automatic, Format::table, Format::matrix_market, Format::pajek,
                           Format::gml, Format::graphml, Format::gexf, Format::metis, Format::sif,
                           Format::adjlist, Format::edgelist, Format::multiplex, Format::adjacency,
                           Format::incidence));
  const auto parse = [](const ByteSource&, const std::string&, const XmlEvents& e) {
    expect(begins_with(e, e.open, e.text, e.close));
    e.open("graphml", XmlEvents::Attributes{}, 1);
    e.open("graph", {{"edgedefault", "undirected"}}, 1);
    for (const char* id : {"a", "b"}) {
      e.open("node", {{"id", id}}, 1);
      e.close();
    }
    e.open("edge", {{"source", "a"}, {"target", "b"}}, 1);
    e.text(" ");
    for (int open = 0; open < 3; ++open) e.close();
  };
  const TextOptions t{.open = open_text, .parse_xml = parse, .ids = Ids::literal};
  const EdgeFile f{.path = "<graphml>", .format = Format::graphml, .type = "", .name = ""};
  const ReadOptions r{.tables = {f}, .text = t, .undirected = true, .threads = 1};
  expect(begins_with(t, t.encoding, t.separator, t.open, t.parse_xml, t.ids));
  expect(begins_with(f, f.path, f.from, f.to, f.time, f.weight, f.relation, f.split, f.header,
                     f.format, f.type, f.name));
  expect(begins_with(r, r.tables, r.nodes, r.names, r.snapshot, r.since, r.until, r.directed,
                     r.untimed, r.date_order, r.decimal, r.time_numbers, r.text, r.undirected,
                     r.threads));
  expect(read_network(r).edges == 1);
}

void use_writers(const Network& network, const History& history) {
  const Timeline timeline;
  const LabelOptions o{.column = "community", .timeline = &timeline};
  std::ostringstream out;
  write_history(out, network, history, timeline, WriteOptions{});
  const LabelFile f = read_labels(out.str(), network, {.open = open_text}, o);
  expect(begins_with(o, o.column, o.timeline));
  expect(begins_with(f, f.labels, f.unknown, f.warnings, f.history) && f.history == history);
  out.str("");
  write_changes(out, network, history, timeline, WriteOptions{});
  expect(out.str().starts_with("type,node,snapshot,from,to\nu,6,2020,"));
  write_changes(out, network, history);
  write_history(out, network, history);
  const Hierarchy parts{{halves}};
  const std::vector<Tie> all = ties(network, halves);
  const WriteOptions w{.hierarchy = &parts, .ties = all};
  expect(begins_with(w, w.guard_formulas, w.names, w.stability, w.hierarchy, w.ties));
  out.str("");
  write_labels(out, network, halves, w);
  expect(out.str().starts_with("type,node,community,path,share,second,second_share\n"));
}

}  // namespace

int main() {
  const Network network = two_years();
  use_labels(network);
  use_search(network);
  use_writers(network, use_tracking(network));
  use_simulation();
  use_readers();
}
