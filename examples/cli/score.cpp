// dhnet score: Q of given labels, and how well they agree with the truth.

#include <dhnet/analysis.hpp>

#include "cli/outputs.hpp"
#include "cli/summary.hpp"

namespace cli {
namespace {

using Agreements = std::vector<std::pair<std::string, dhnet::Agreement>>;

/// Over all nodes first, then for each type that the truth covers.
Agreements agreements(const dhnet::Network& network, const dhnet::Labels& labels,
                      const dhnet::Labels& truth) {
  Agreements all{{"all nodes", dhnet::compare(labels, truth)}};
  const std::vector<dhnet::Agreement> by_type = dhnet::compare_by_type(network, labels, truth);
  for (dhnet::TypeId type = 0; type < by_type.size(); ++type) {
    if (by_type[type].nodes > 0) all.emplace_back(network.type_name(type), by_type[type]);
  }
  return all;
}

Json agreement_json(const dhnet::Agreement& agreement) {
  return {{"compared", agreement.nodes},
          {"nmi", agreement.nmi},
          {"ari", agreement.ari},
          {"misclassification", agreement.misclassification}};
}

void add_agreements(Json& json, const Agreements& all) {
  for (std::size_t index = 0; index < all.size(); ++index) {
    const auto& [name, agreement] = all[index];
    (index == 0 ? json : json["by_type"][name]).update(agreement_json(agreement));
  }
}

void print_agreements(std::ostream& out, const Agreements& all) {
  if (all.empty()) return;
  std::vector<std::vector<std::string>> rows{
      {"against the truth", "nodes", "NMI", "ARI", "misclassified"}};
  for (const auto& [name, agreement] : all) {
    rows.push_back({shortened(name), grouped(agreement.nodes), fixed(agreement.nmi, 4),
                    fixed(agreement.ari, 4), percent(agreement.misclassification, 1)});
  }
  common::print_table(out << '\n', rows);
}

void require_all_labelled(const Job& job, const dhnet::Labels& labels) {
  const dhnet::Network& network = job.data.network;
  const auto gap = std::find(labels.begin(), labels.end(), dhnet::unlabelled);
  if (gap == labels.end()) return;
  const auto node = static_cast<dhnet::NodeId>(gap - labels.begin());
  fail(common::input_name(job.arguments.labels), ": every node needs a label, but ",
       network.type_name(network.type_of(node)), ' ', quote(network.node_name(node)), " has none");
}

Json history_json(const dhnet::HistoryAgreement& found, const dhnet::Timeline& timeline) {
  Json json{{"mean_nmi", found.mean_nmi},
            {"by_snapshot", Json::object()},
            {"true_changes", found.true_changes},
            {"precision", found.precision},
            {"recall", found.recall},
            {"f1", found.f1}};
  for (const auto& [snapshot, agreement] : found.by_snapshot)
    json["by_snapshot"][timeline.label(snapshot)] = agreement_json(agreement);
  return json;
}

void print_history_agreement(std::ostream& out, const dhnet::HistoryAgreement& found) {
  out << "\nMean NMI per snapshot " << fixed(found.mean_nmi, 4) << ". "
      << counted(found.changes, "change") << " against " << grouped(found.true_changes)
      << " true: precision " << fixed(found.precision, 3) << ", recall " << fixed(found.recall, 3)
      << ", F1 " << fixed(found.f1, 3) << ".\n";
}

}  // namespace

void run_score(const Arguments& arguments) {
  Job job(arguments);
  const dhnet::Network& network = job.data.network;
  const dhnet::LabelFile given = job.read_label_file(arguments.labels, true);
  const bool changing = !given.history.empty();
  for (const auto& [asked, flag] : {std::pair(arguments.ties, "--ties"),
                                    {!arguments.graphml.empty(), "--graphml"},
                                    {arguments.search.significance, "--significance"}}) {
    if (changing && asked) fail(flag, " cannot be combined with labels by snapshot");
  }
  if (!changing && arguments.coupling) job.warn(common::idle_coupling);
  dhnet::Tracking tracking;
  tracking.objective = {arguments.search.resolution.value_or(1),
                        parse_relation_weights(arguments.relation_weights)};
  tracking.history = common::as_history(given);
  require_all_labelled(job, dhnet::homes(network, tracking.history));
  dhnet::Result result = at_home(network, tracking);
  if (arguments.search.significance)
    result.significance = dhnet::test_significance(network, result.labels);
  Findings findings(job, result);
  if (changing) {
    tracking.coupling = arguments.coupling.value_or(0);
    tracking.modularity = dhnet::history_score(network, tracking.history, 0, tracking.objective);
    tracking.score =
        dhnet::history_score(network, tracking.history, tracking.coupling, tracking.objective);
    findings.history.emplace(job.data, tracking, false);
  }

  Agreements against_truth;
  std::optional<dhnet::HistoryAgreement> over_time;
  if (!arguments.truth.empty()) {
    const dhnet::LabelFile truth = job.read_label_file(arguments.truth, true);
    if (changing || !truth.history.empty()) {
      over_time = dhnet::compare_histories(
          changing ? tracking.history : dhnet::constant_history(network, result.labels),
          common::as_history(truth));
      against_truth = {{"all snapshots", over_time->pooled}};
    } else {
      against_truth = agreements(network, result.labels, truth.labels);
    }
  }
  write_files(findings);
  if (arguments.json) {
    Json json = findings_json(findings);
    add_agreements(json, against_truth);
    if (over_time) json.update(history_json(*over_time, job.data.timeline));
    return print_json(json);
  }
  std::ostream& out = summary_stream(arguments);
  print_summary(out, findings);
  print_agreements(out, against_truth);
  if (over_time) print_history_agreement(out, *over_time);
  print_files(out, arguments);
}

}  // namespace cli
