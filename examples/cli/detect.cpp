// dhnet detect, score and profile: the commands that describe partitions.

#include <dhnet/analysis.hpp>

#include "cli/report/page.hpp"
#include "cli/summary.hpp"

namespace cli {
namespace {

dhnet::Network baseline_network(const dhnet::Network& network, const Arguments& arguments) {
  switch (arguments.baseline) {
    case Baseline::untyped:
      return dhnet::merge_types(network);
    case Baseline::aggregated:
      return dhnet::merge_snapshots(network);
    case Baseline::snapshot:
      return dhnet::random_snapshot(network, arguments.search.seed);
    case Baseline::per_type:
      return dhnet::separate_types(network);
    case Baseline::none:
      break;
  }
  return network;
}

void warn_of_result(Job& job, const dhnet::Result& result) {
  const dhnet::Options& search = job.arguments.search;
  if (result.cancelled) job.warn("interrupted; these are the best communities so far");
  const std::size_t counted_communities = result.communities - result.uncounted;
  if (search.communities && counted_communities != static_cast<std::size_t>(*search.communities)) {
    job.warn(concat("found no resolution with ", *search.communities,
                    " communities; the nearest has ", counted_communities));
  }
  if (result.stability && !result.stability->reproducible) {
    job.warn(
        concat("the partition is not reproducible (stability ", fixed(result.stability->overall, 2),
               "): restarts find other communities, as they do in a network without structure"));
  }
}

void write_files(const Findings& findings) {
  const Arguments& arguments = findings.job.arguments;
  const dhnet::Labels& labels = findings.result.labels;
  write_output(arguments.output, [&](std::ostream& out) {
    dhnet::write_labels(out, findings.network, labels, findings.write_options());
  });
  write_output(arguments.graphml, [&](std::ostream& out) {
    dhnet::write_graphml(out, findings.network, labels, findings.write_options(),
                         findings.job.data.timeline);
  });
  write_output(arguments.report, [&](std::ostream& out) { out << report::page(findings); });
}

void print_files(std::ostream& out, const Arguments& arguments) {
  const char* gap = "\n";
  for (const auto& [what, path] : {std::pair("labels", arguments.output),
                                   {"GraphML", arguments.graphml},
                                   {"report", arguments.report}}) {
    if (!path.empty() && path != "-")
      out << std::exchange(gap, "") << "Wrote the " << what << " to " << path << '\n';
  }
}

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

void add_agreements(Json& json, const Agreements& all) {
  for (std::size_t index = 0; index < all.size(); ++index) {
    const auto& [name, agreement] = all[index];
    (index == 0 ? json : json["by_type"][name])
        .update({{"compared", agreement.nodes},
                 {"nmi", agreement.nmi},
                 {"ari", agreement.ari},
                 {"misclassification", agreement.misclassification}});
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

}  // namespace

void run_detect(const Arguments& arguments) {
  Job job(arguments);
  dhnet::Options options = arguments.search;
  options.initial = job.read_labels(arguments.initial);
  options.fixed = job.read_labels(arguments.fixed);
  const dhnet::Network network = baseline_network(job.data.network, arguments);
  dhnet::Result result = job.search(
      options, true, [&](const dhnet::Options& full) { return dhnet::detect(network, full); });
  const double maximised = result.modularity;
  // A baseline is scored on the whole network, so that it compares with the other methods.
  const bool baseline = arguments.baseline != Baseline::none;
  if (baseline && arguments.baseline == Baseline::untyped)
    result.objective.relation_weights.clear();
  if (baseline)
    result.modularity = dhnet::modularity(job.data.network, result.labels, result.objective);
  warn_of_result(job, result);
  const Findings findings(job, result);
  write_files(findings);
  if (arguments.json) {
    Json json = findings_json(findings);
    if (baseline) json["baseline_modularity"] = maximised;
    return print_json(json);
  }
  std::ostream& out = summary_stream(arguments);
  print_summary(out, findings);
  if (baseline)
    out << "\nQ is that of the whole network. On the baseline's own it is " << fixed(maximised, 6)
        << ".\n";
  print_files(out, arguments);
}

void run_score(const Arguments& arguments) {
  Job job(arguments);
  const dhnet::Network& network = job.data.network;
  dhnet::Result result;
  result.labels = job.read_labels(arguments.labels);
  try {
    dhnet::detail::require_complete(network, result.labels);
  } catch (const dhnet::Error& error) {
    fail(dhnet::detail::input_name(arguments.labels), ": ", error.what());
  }
  result.objective = {arguments.search.resolution.value_or(1),
                      parse_relation_weights(arguments.relation_weights)};
  result.modularity = dhnet::modularity(network, result.labels, result.objective);
  result.communities = dhnet::detail::Partition(result.labels).size();
  const Agreements against_truth =
      arguments.truth.empty()
          ? Agreements()
          : agreements(network, result.labels, job.read_labels(arguments.truth));
  const Findings findings(job, result);
  write_files(findings);
  if (arguments.json) {
    Json json = findings_json(findings);
    add_agreements(json, against_truth);
    return print_json(json);
  }
  std::ostream& out = summary_stream(arguments);
  print_summary(out, findings);
  print_agreements(out, against_truth);
  print_files(out, arguments);
}

void run_profile(const Arguments& arguments) {
  const Job job(arguments);
  const auto points = job.search(arguments.search, true, [&](const dhnet::Options& options) {
    return dhnet::resolution_profile(job.data.network, arguments.lowest, arguments.highest,
                                     arguments.steps, options);
  });
  Json json = input_json(job.data);
  json["profile"] = Json::array();
  std::vector<std::vector<std::string>> rows{
      {"resolution", "communities", "Q", "Q at resolution 1"}};
  for (const dhnet::ProfilePoint& point : points) {
    json["profile"].push_back({{"resolution", point.resolution},
                               {"communities", point.communities},
                               {"modularity", point.modularity},
                               {"plain_modularity", point.plain_modularity}});
    rows.push_back({fixed(point.resolution, 4), grouped(point.communities),
                    fixed(point.modularity, 6), fixed(point.plain_modularity, 6)});
  }
  if (arguments.json) return print_json(json);
  print_input(std::cout, job.data);
  common::print_table(std::cout << '\n', rows);
}

}  // namespace cli
