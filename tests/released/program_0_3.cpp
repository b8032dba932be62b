// A program written against release 0.3.0, with the members and calls that it added. It is frozen
// as the one for 0.1.0 is.

#include <dhnet/analysis.hpp>
#include <dhnet/detect.hpp>
#include <dhnet/report.hpp>
#include <dhnet/track.hpp>
#include <sstream>

#include "checks.hpp"

using namespace dhnet;
using namespace released;

namespace {

/// Two triangles that last, and in one year an edge of this weight between them.
Network triangles(double between) {
  NetworkBuilder builder;
  builder.allow_signed_weights();
  const TypeId type = builder.add_type(6, "u");
  const EdgeOptions o{.snapshot = 2019, .until = open_end};
  expect(begins_with(o, o.snapshot, o.weight, o.relation, o.directed, o.until));
  builder.add_edges(type, type, std::vector<Edge>{{0, 1}, {0, 2}, {1, 2}, {3, 4}, {3, 5}, {4, 5}},
                    o);
  builder.add_edges(type, type, std::vector<Edge>{{2, 3}}, {2020, between});
  return builder.build();
}

const Labels halves{0, 0, 0, 1, 1, 1};

void use_signs() {
  const Network network = triangles(-1);
  const Relation& enmity = network.relations()[1];
  expect(network.is_signed() && enmity.negative() && enmity.polarity() == -1);
  expect(enmity.kind().sign == Sign::negative);
  expect(numbered_in_order(Sign::none, Sign::positive, Sign::negative));
  const Opposition o = oppositions(network, halves, 1).at(0);
  expect(begins_with(o, o.relation, o.from, o.to, o.negative, o.expected, o.positive));
  expect(o.negative == 1 && o.to == 1);
}

void use_analysis(const Network& network) {
  const Affiliations rows = overlap(network, halves, Objective{});
  const Affiliation a = rows.at(5);
  expect(begins_with(a, a.node, a.community, a.strength) && a.community == 1);
  expect(close(compare_overlaps(rows, rows).nmi, 1));
  const StrengthMatrix matrix = strengths(network, halves, Objective{});
  expect(close(matrix.coeff(0, 0), 1) && matrix.coeff(0, 1) == 0);
  const Significance s = test_significance(network, halves, 2);
  const Significance::Test t = s.community_tests.at(0);
  expect(begins_with(s, s.p, s.pooled, s.by_relation, s.by_community, s.community_tests));
  expect(begins_with(t, t.p, t.z, t.observed, t.expected, t.too_few_edges));
  std::ostringstream out;
  write_overlap(out, network, rows, WriteOptions{});
  expect(out.str().starts_with("type,node,community,strength\nu,0,0,1.0000\n"));
}

void use_search(const Network& network) {
  expect(numbered_in_order(Algorithm::louvain, Algorithm::leiden, Algorithm::ensemble,
                           Algorithm::automatic));
  expect(numbered_in_order(Instructions::automatic, Instructions::plain, Instructions::avx2,
                           Instructions::avx512));
  const Result r = detect(network, {.min_size = 1, .instructions = Instructions::plain});
  expect(r.algorithm == Algorithm::automatic && r.instructions == Instructions::plain);
  const Tracking t = track(network, {.cancel = nullptr,
                                     .instructions = Instructions::plain,
                                     .communities = 2,
                                     .min_size = 2,
                                     .initial = constant_history(network, halves)});
  expect(begins_with(t, t.history, t.score, t.modularity, t.communities, t.coupling, t.objective,
                     t.cancelled, t.timed_out, t.warnings, t.algorithm, t.instructions,
                     t.uncounted));
  History moved = t.history;
  moved.back().community = 0;
  const std::vector<AssessedChange> changes = assess_changes(network, moved, Objective{});
  expect(changes.at(0).node == 5 && changes[0].p > 0.5 && !changes[0].group && !changes[0].sure);
  std::ostringstream out;
  write_assessed_changes(out, network, changes, Timeline{}, WriteOptions{});
  expect(out.str().starts_with("type,node,snapshot,from,to,p,group,sure\n"));
  const Life::Pause p;
  expect(begins_with(p, p.last, p.merged_into, p.back, p.split_from));
  expect(lives(moved).at(0).pauses.empty());
}

void use_reading() {
  const std::vector<std::int64_t> ids{1, 2};
  const std::vector<std::int32_t> codes{0, 0};
  const std::vector<std::string> texts{"cafe"};
  const MemoryTable::Times t{ids, 1, true, 0, 1, false};
  expect(begins_with(t, t.ticks, t.per_second, t.calendar, t.months, t.days, t.utc));
  const MemoryTable table{.columns = {{"who", ids},
                                      {"where", MemoryTable::Coded{codes, texts}},
                                      {"when", {}, [&] { return MemoryTable::Cells(t); }}},
                          .literal = true,
                          .times = std::nullopt};
  const ReadOptions options{.tables = {{"t",
                                        {"u", "who"},
                                        {"s", "where"},
                                        "",
                                        "",
                                        "",
                                        "",
                                        {},
                                        {},
                                        "",
                                        "",
                                        "",
                                        "when",
                                        "when",
                                        ""}},
                            .text = {.in_memory = {{"t", table}}},
                            .min_degree = {},
                            .binary = true,
                            .time_zone = "utc",
                            .needs_times = true,
                            .signed_weights = false};
  const Dataset data = read_network(options);
  expect(data.network.node_count() == 3 && data.seconds >= 0);
  const LabelOptions l{"", nullptr, LabelOptions::Needed::all, "", true};
  expect(begins_with(l, l.column, l.timeline, l.needed, l.network, l.overlapping));
  expect(LabelFile().overlap.empty() && from_word<Format>("muxviz", "format") == Format::muxviz);
  expect(word_of(Baseline::per_type) == "per-type" && words_for<DecimalMark>() == "point|comma");
}

void use_jobs(const Network& network) {
  const Job j{.ties = true, .overlap = true};
  expect(begins_with(j, j.search, j.baseline, j.depth, j.ties, j.overlap, j.coupling, j.initial,
                     j.warn, j.detect));
  const Findings f = run_detect({network}, j);
  expect(begins_with(f, f.data, f.job, f.scored, f.result, f.relations, f.ties, f.hierarchy,
                     f.baseline_modularity, f.tracking, f.changes, f.lives, f.agreements,
                     f.history_agreement, f.oppositions, f.overlap, f.split));
  const Findings::RelationScore r = f.relations.at(0);
  expect(begins_with(r, r.weight, r.modularity) && f.write_options(false).ties.size() == 6);
  const Findings::Split s;
  expect(begins_with(s, s.ranks, s.rounds, s.bytes, s.largest));
  expect(run_track({network}, {}).tracking.has_value());
  expect(run_score({network}, {halves}, {halves}, {}).scored);
  const ProfileFindings p = run_profile({network}, ProfileRange{1, 2, 2}, {});
  expect(begins_with(p, p.data, p.points, p.cancelled, p.timed_out) && p.points.size() == 2);
  const PredictionPlan plan;
  expect(begins_with(plan, plan.roles, plan.train, plan.test, plan.windows, plan.min_degree));
  const PredictionFindings predicted;
  expect(begins_with(predicted, predicted.data, predicted.windows, predicted.pooled));
  const SimulationFindings d;
  expect(begins_with(d, d.network, d.truth, d.history, d.snapshots, d.modularity, d.consistent));
  std::ostringstream out;
  write_summary(out, f, 1);
  write_summary(out, p);
  write_report(out, f, ReportOptions{"input", "command"});
  expect(out.str().find("Communities in input") != std::string::npos);
}

}  // namespace

int main() {
  const Network network = triangles(1);
  use_signs();
  use_analysis(network);
  use_search(network);
  use_reading();
  use_jobs(network);
}
