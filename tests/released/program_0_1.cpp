// A program written against release 0.1.0, with every public name and header path. It is frozen: if
// it stops compiling or running, mend the library. Each aggregate is filled by name, and its order
// is checked by offsets, since users fill aggregates by position too.

#include <cstdlib>
#include <dhnet/analysis.hpp>
#include <dhnet/analysis/agreement.hpp>
#include <dhnet/analysis/baselines.hpp>
#include <dhnet/analysis/interests.hpp>
#include <dhnet/analysis/prediction.hpp>
#include <dhnet/analysis/resolution_profile.hpp>
#include <dhnet/analysis/summary.hpp>
#include <dhnet/dhnet.hpp>
#include <dhnet/error.hpp>
#include <dhnet/io.hpp>
#include <dhnet/io/display_names.hpp>
#include <dhnet/io/options.hpp>
#include <dhnet/io/read_labels.hpp>
#include <dhnet/io/read_network.hpp>
#include <dhnet/io/source.hpp>
#include <dhnet/io/timeline.hpp>
#include <dhnet/io/write_file.hpp>
#include <dhnet/io/write_graphml.hpp>
#include <dhnet/io/write_tables.hpp>
#include <dhnet/model/chung_lu.hpp>
#include <dhnet/model/dense_storage.hpp>
#include <dhnet/model/modularity.hpp>
#include <dhnet/model/modularity_matrix.hpp>
#include <dhnet/model/objective.hpp>
#include <dhnet/model/sparse_storage.hpp>
#include <dhnet/model/storage.hpp>
#include <dhnet/network/builder.hpp>
#include <dhnet/network/degree_filter.hpp>
#include <dhnet/network/ids.hpp>
#include <dhnet/network/network.hpp>
#include <dhnet/network/relation.hpp>
#include <dhnet/network/transform.hpp>
#include <dhnet/optimize/detect.hpp>
#include <dhnet/optimize/optimize.hpp>
#include <dhnet/optimize/options.hpp>
#include <dhnet/optimize/result.hpp>
#include <dhnet/simulate.hpp>
#include <dhnet/simulate/consistency.hpp>
#include <dhnet/simulate/dhsbm.hpp>
#include <dhnet/simulate/settings.hpp>
#include <dhnet/simulate/simulate.hpp>
#include <dhnet/version.hpp>
#include <filesystem>
#include <iostream>
#include <sstream>
#ifdef WITH_MPI
#include <dhnet/mpi.hpp>
#endif

#include "checks.hpp"

using namespace dhnet;
using namespace released;

namespace {

/// Types {0, 1, 2, 3} and {0, 1}. The labels {0, 0, 1, 1, 0, 1} have Q = 23/300.
Network by_hand() {
  NetworkBuilder builder;
  const TypeId users = builder.add_type(4, "user");
  const TypeId shops = builder.add_type(2);
  const std::vector<Edge> friends{{.source = 0, .target = 1}, {1, 2}, {2, 3}};
  const std::vector<double> weights(3, 1);
  builder.add_edges(users, users, friends, {}, weights);
  const NodeName first{.type = "type1", .name = "0"};
  const EdgeOptions plain{.snapshot = std::nullopt, .weight = 1, .relation = "", .directed = false};
  expect(begins_with(first, first.type, first.name));
  expect(begins_with(plain, plain.snapshot, plain.weight, plain.relation, plain.directed));
  builder.add_node(first);
  builder.add_edge(first, {"type1", "1"}, plain);
  builder.add_block(users, shops, Eigen::MatrixXd{{1, 0}, {1, 1}, {0, 1}, {0, 1}}, {2020});
  expect(builder.build().edge_count() == 9);
  return std::move(builder).build();
}

const Labels halves{0, 0, 1, 1, 0, 1};

void use_networks(const Network& network) {
  expect(Network().node_count() == 0 && network.node_count() == 6 && network.node_count(0) == 4);
  expect(network.type_count() == 2 && network.type_name(0) == "user" && network.type("user") == 0);
  expect(!network.find_type("none") && network.first_node(1) == 4 && network.type_of(5) == 1);
  expect(network.node_name(5) == "1" && network.find_node(1, "1") == network.node("type1", "1"));
  expect(network.relation_label(2) == "user-type1" &&
         network.select_relations("type1-user")[0] == 2);
  expect(network.snapshots() == std::vector<Snapshot>{2020} && max_nodes == NodeId{2'000'000'000});
  Layer layer(7, {{0, 1}}, {2});
  layer.add({1, 2}, 3);
  double total = Layer().total_weight() + Layer(1).total_weight();
  layer.for_each_edge([&](Edge, double weight) { total += weight; });
  expect(layer.snapshot() == 7 && layer.edges().size() == 2 && layer.weight(1) == 3 && total == 5);
  const RelationKind kind{
      .source_type = 0, .target_type = 0, .name = "n", .directed = false, .timed = true};
  expect(
      begins_with(kind, kind.source_type, kind.target_type, kind.name, kind.directed, kind.timed));
  const Relation relation(kind, {layer});
  expect(relation.kind().name == "n" && relation.layers().size() == 1 && relation.symmetric());
  expect(relation.edge_count() == 2 && relation.mass() == 10 && relation.mass(layer) == 10);
  expect(binarize(network.with_relations({relation})).relations()[0].mass() == 4);
  expect(select_snapshots(network, 0, 1).edge_count() == 4);
  expect(select_nodes(network, {true, true, true, true, false, false}).type_count() == 1);
  const MinDegree rule{.type = "user", .relation = "user-type1", .degree = 2};
  expect(begins_with(rule, rule.type, rule.relation, rule.degree));
  expect(filter_by_degree(network, {rule}).node_count() == 3);
  try {
    static_cast<void>(network.type("none"));
    expect(false);
  } catch (const std::invalid_argument& error) {
    expect(dynamic_cast<const Error*>(&error) != nullptr && !version.empty());
  }
}

struct OwnStorage {
  DenseStorage dense;
  OwnStorage(const Network& network, const Objective& objective, int threads)
      : dense(network, objective, threads) {}
  [[nodiscard]] NodeId size() const { return dense.size(); }
  [[nodiscard]] double entry(NodeId row, NodeId column) const { return dense.entry(row, column); }
  [[nodiscard]] Eigen::VectorXd multiply(const Eigen::VectorXd& x) const {
    return dense.multiply(x);
  }
};
static_assert(Storage<OwnStorage>);

void use_model(const Network& network) {
  const Objective objective{.resolution = 1, .relation_weights = RelationWeights{{"user-user", 1}}};
  expect(begins_with(objective, objective.resolution, objective.relation_weights));
  expect(objective != Objective{} && close(modularity(network, halves, objective), 23.0 / 300));
  const ModularitySplit split = split_modularity(network, halves, objective);
  expect(close(split.static_part + split.by_snapshot.at(2020), 23.0 / 300));
  expect(split.by_relation.size() == 3 && split.by_community.size() == 2);
  const ChungLu null(network, 2, 2020);
  expect(null.mass() == 5 && null.source_degrees()[1] == 2 && null.target_degrees()[1] == 3);
  expect(close(null.expected(1, 1), 1.2) && close(null.expected_block().sum(), 5));
  const ModularityMatrix<> sparse(network, objective, 1);
  const ModularityMatrix<DenseStorage> dense(network);
  const SparseStorage storage(network, objective, 1);
  const Eigen::VectorXd x = Eigen::VectorXd::LinSpaced(sparse.size(), 0, 1);
  expect(sparse.to_eigen().isApprox(dense.storage().matrix()) && storage.size() == 6);
  expect((dense * x).isApprox(storage.multiply(x)) && close(sparse(0, 1), storage.entry(0, 1)));
  expect(close(sparse.modularity(halves), 23.0 / 300) && sparse.objective() == objective);
  expect(optimize(ModularityMatrix<OwnStorage>(sparse.network()), {}).labels.size() == 6);
}

void use_search(const Network& network) {
  expect(numbered_in_order(Algorithm::louvain, Algorithm::leiden, Algorithm::ensemble));
  expect(numbered_in_order(StoragePolicy::automatic, StoragePolicy::sparse, StoragePolicy::dense));
  const std::atomic<bool> cancel = false;
  Progress last{.stage = "", .completed = 0, .total = 0};
  const Options o{
      .algorithm = Algorithm::leiden,
      .restarts = 3,
      .iterations = 2,
      .seed = 7,
      .threads = 1,
      .storage = StoragePolicy::sparse,
      .resolution = 1.0,
      .relation_weights = {{"user-user", 1}},
      .communities = 2,
      .learn_weights = true,
      .stability = true,
      .initial = halves,
      .fixed = {Community{9}, unlabelled, unlabelled, unlabelled, unlabelled, unlabelled},
      .time_limit = 600.0,
      .progress = [&](const Progress& progress) { last = progress; },
      .cancel = &cancel};
  expect(begins_with(o, o.algorithm, o.restarts, o.iterations, o.seed, o.threads, o.storage,
                     o.resolution, o.relation_weights, o.communities, o.learn_weights, o.stability,
                     o.initial, o.fixed, o.time_limit, o.progress, o.cancel));
  const Result r = detect(network, o);
  expect(begins_with(r, r.labels, r.modularity, r.communities, r.uncounted, r.restart_modularity,
                     r.objective, r.stability, r.cancelled, r.storage, r.build_seconds,
                     r.optimize_seconds));
  expect(r.labels[0] == 9 && r.communities == 2 && !r.cancelled && last.stage == "stability");
  const Stability s = r.stability.value();
  expect(begins_with(s, s.by_node, s.by_community, s.overall, s.reproducible));
  expect(detect(network).labels == optimize(ModularityMatrix(network)).labels);
}

void use_analysis(const Network& network) {
  const Agreement same = compare(halves, halves);
  expect(same.nodes == 6 && same.nmi == 1 && same.ari == 1 && same.misclassification == 0);
  expect(compare_by_type(network, halves, halves).size() == 2);
  expect(merge_types(network).type_count() == 1 && merge_snapshots(network).snapshots().empty());
  expect(random_snapshot(network, 2).edge_count() == 9 &&
         separate_types(network).edge_count() == 4);
  const ProfilePoint point = resolution_profile(network, 1, 2, 2, Options{})[0];
  expect(point.resolution == 1 && point.communities > 0 &&
         point.modularity == point.plain_modularity);
  const SummaryOptions options{.communities = 1, .leaders = 1, .objective = {}};
  expect(begins_with(options, options.communities, options.leaders, options.objective));
  const CommunitySummary summary = summarize(network, halves, options).at(0);
  const CommunitySummary::Part& part = summary.parts.at(0);
  expect(summary.community == 0 && summary.size == 3 && summary.modularity > 0);
  expect(part.type == 0 && part.count == 2 && part.leaders.size() == 1);
  expect(node_modularity(network, halves, {}).size() == 6);
}

void use_prediction() {
  NetworkBuilder builder;
  builder.add_edge({"user", "old"}, {"user", "new"});
  builder.add_edge({"user", "old"}, {"item", "cafe"}, {1});
  builder.add_edge({"user", "new"}, {"item", "cafe"}, {2});
  builder.add_edge({"item", "cafe"}, {"category", "food"});
  const Network network = builder.build();
  const Roles roles{.user = "user", .item = "item", .category = "category"};
  const Blend blend{.community = 1, .naive = 1, .global = 1};
  const PredictionTask task{
      .roles = roles, .train = Window{1, 1}, .test = {2, 2}, .min_degree = {}};
  expect(begins_with(roles, roles.user, roles.item, roles.category));
  expect(begins_with(blend, blend.community, blend.naive, blend.global));
  expect(begins_with(task, task.roles, task.train, task.test, task.min_degree));
  const InterestModel model(network, Labels(4, 0), roles);
  expect(close(model.predict(std::vector<NodeId>{0}, blend)[0], 1));
  const PredictionScore s = evaluate_prediction(network, task, {});
  const PredictionScore::Divergence& jsd = s.jsd;
  expect(close(jsd.community + jsd.naive + jsd.global + jsd.blended, 0) && s.predicted == 1);
  expect(begins_with(s, s.jsd, s.blend, s.predicted, s.without_friends, s.without_interests,
                     s.communities, s.modularity));
}

void use_simulation() {
  expect(numbered_in_order(Scenario::dense, Scenario::sparse, Scenario::dense_weak,
                           Scenario::sparse_weak));
  const Setting s{
      .number = 3, .scenario = Scenario::sparse, .r3 = 0.1, .snapshots = 2, .alpha = 0.1};
  expect(begins_with(s, s.number, s.scenario, s.r3, s.snapshots, s.alpha));
  const Dhsbm::Type type{.name = "a", .nodes = 20, .shares = {0.5, 0.5}, .heterogeneity = 0};
  const Dhsbm::Block block{
      .from = 0, .to = 0, .theta = planted_theta(2, 0.9, 0.1), .alpha = 0, .timed = true};
  const Dhsbm model{.types = {type}, .blocks = {block}, .snapshots = 2};
  expect(begins_with(type, type.name, type.nodes, type.shares, type.heterogeneity));
  expect(begins_with(block, block.from, block.to, block.theta, block.alpha, block.timed));
  expect(begins_with(model, model.types, model.blocks, model.snapshots));
  const Consistency consistency = check_consistency(model);
  expect(consistency.holds && consistency.margins.rows() == 2 && paper_model(s).snapshots == 2);
  const Planted planted = simulate(model, 3);
  const auto& [network, truth] = planted;
  expect(truth.size() == 20 && sample_null(network, 2).edge_count() == network.edge_count());
}

ReadOptions read_options() {
  const auto open = [](const std::string& path) -> ByteSource {
    if (path == "edges") return open_text("a,b,t,w\nx,y|z,2020-03-01,2\n");
    return open_text(path == "nodes" ? "id,title\nx,Xena\n"
                                     : "type,node,community\nu,x,4\nu,?,1\n");
  };
  const TextOptions text{.encoding = Encoding::utf8, .separator = ',', .open = open};
  const NodeColumn from{.type = "u", .column = "a"};
  const EdgeFile e{.path = "edges",
                   .from = from,
                   .to = {"v", "b"},
                   .time = "t",
                   .weight = "w",
                   .relation = "likes",
                   .split = "|",
                   .header = true};
  const NodeFile n{.path = "nodes", .id = {"u", "id"}, .name = "title", .header = true};
  ReadOptions o{.tables = {e},
                .nodes = {n},
                .names = {n},
                .snapshot = "month",
                .since = "2020",
                .until = "2021",
                .directed = {"all"},
                .untimed = Untimed::error,
                .date_order = DateOrder::day_first,
                .decimal = DecimalMark::point,
                .time_numbers = TimeNumbers::automatic,
                .text = text};
  expect(begins_with(text, text.encoding, text.separator, text.open));
  expect(begins_with(from, from.type, from.column) &&
         begins_with(n, n.path, n.id, n.name, n.header));
  expect(begins_with(e, e.path, e.from, e.to, e.time, e.weight, e.relation, e.split, e.header));
  expect(begins_with(o, o.tables, o.nodes, o.names, o.snapshot, o.since, o.until, o.directed,
                     o.untimed, o.date_order, o.decimal, o.time_numbers, o.text));
  return o;
}

void use_files(const std::string& scratch) {
  expect(numbered_in_order(Encoding::automatic, Encoding::utf8, Encoding::utf16,
                           Encoding::windows_1252));
  expect(numbered_in_order(DateOrder::automatic, DateOrder::day_first, DateOrder::month_first));
  expect(numbered_in_order(DecimalMark::automatic, DecimalMark::point, DecimalMark::comma));
  expect(numbered_in_order(TimeNumbers::automatic, TimeNumbers::plain, TimeNumbers::years,
                           TimeNumbers::yyyymmdd, TimeNumbers::seconds, TimeNumbers::milliseconds,
                           TimeNumbers::serial));
  expect(numbered_in_order(Untimed::error, Untimed::drop, Untimed::every));
  const ReadOptions options = read_options();
  Dataset data = read_network(options);
  expect(begins_with(data, data.network, data.timeline, data.names, data.edges, data.warnings));
  const Timeline& timeline = data.timeline;
  const auto [first, last] = timeline.between("2020", "2020");
  const Timeline::Entry& entry = timeline.snapshots.at(last);
  expect(timeline.unit == "month" && timeline.calendar && timeline.label(first) == entry.label);
  DisplayNames& names = data.names;
  names.set("v", "y", "Yann");
  expect(data.edges == 2 && entry.start > 0 && !names.empty() &&
         names.of(data.network, 0) == "Xena");
  const LabelFile file = read_labels("labels", data.network, options.text);
  expect(file.labels[0] == 4 && file.unknown == 1 && file.warnings.size() == 1);
  const std::vector<double> stability(3, 0.5);
  const WriteOptions w{.guard_formulas = true, .names = &names, .stability = stability};
  expect(begins_with(w, w.guard_formulas, w.names, w.stability));
  std::ostringstream out;
  write_edges(out, data.network, w);
  write_graphml(out, data.network, file.labels, w, timeline);
  expect(out.str().find("Yann") != std::string::npos);
  require_writable(scratch);
  write_file(scratch, [&](std::ostream& to) { write_labels(to, data.network, file.labels, w); });
  std::string text(200, ' ');
  text.resize(open_file(scratch)(text.data(), text.size()));
  expect(text.starts_with("type,node,community,name,stability\nu,x,4,Xena,0.5000\n"));
  std::filesystem::remove(scratch);
}

#ifdef WITH_MPI
[[maybe_unused]] Result use_mpi() {
  return mpi::detect(mpi::broadcast(by_hand, MPI_COMM_WORLD), Options{}, MPI_COMM_WORLD);
}
#endif

}  // namespace

int main() {
  const Network network = by_hand();
  use_networks(network);
  use_model(network);
  use_search(network);
  use_analysis(network);
  use_prediction();
  use_simulation();
  use_files("released-labels.csv");
}
