#pragma once

// From what the user asked for to the searches that do it.

#include <optional>
#include <string>
#include <vector>

#include "dhnet/analysis/baselines.hpp"
#include "dhnet/job/options.hpp"
#include "dhnet/model/modularity.hpp"
#include "dhnet/optimize/search/weights/given.hpp"
#include "dhnet/track/track.hpp"

namespace dhnet::detail {

inline Network baseline_network(const Network& network, const Job& job) {
  switch (job.baseline) {
    case Baseline::untyped:
      return merge_types(network);
    case Baseline::aggregated:
      return merge_snapshots(network);
    case Baseline::snapshot:
      return random_snapshot(network, job.search.seed);
    case Baseline::per_type:
      return separate_types(network);
    case Baseline::none:
      break;
  }
  return network;
}

/// Makes a baseline's result one for the whole network, so that it compares with other methods.
inline void widen_baseline(const Network& network, Baseline baseline, Result& result) {
  if (baseline == Baseline::untyped) result.objective.relation_weights.clear();
  result.modularity = modularity(network, result.labels, result.objective);
  if (baseline != Baseline::untyped && baseline != Baseline::per_type) return;
  const std::vector<double> says = std::exchange(result.search_objective, result.objective).says;
  if (says.empty()) return;
  std::vector<std::size_t> places;
  for (std::size_t index = 0; index < network.relations().size(); ++index) {
    const RelationKind& kind = network.relations()[index].kind();
    const bool searched = kind.source_type == kind.target_type;
    result.search_objective.says.push_back(searched ? says[places.size()] : 1);
    if (searched) places.push_back(index);
  }
  for (TurnedDown& entry : result.turned_down) entry.relation = places[entry.relation];
}

/// Labels that do not change hold in every snapshot.
inline History as_history(const Labels& labels, History history) {
  if (!history.empty()) return history;
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (labels[node] != unlabelled) history.push_back({node, std::nullopt, labels[node]});
  }
  return history;
}

/// Without those that foreign_options() warns of.
inline Options for_tracking(Options options) {
  options.fixed.clear();
  options.learn_weights = options.stability = options.significance = false;
  return options;
}

/// A warning for each option that is set, though the job `name` has no use for it.
inline std::vector<std::string> foreign_options(const Job& job, std::string_view name) {
  struct Option {
    bool set;
    std::string_view flag;
    std::string_view jobs;
  };
  const Options& search = job.search;
  std::vector<std::string> warnings;
  for (const Option& option : std::initializer_list<Option>{
           {job.baseline != Baseline::none, "baseline", "detect"},
           {job.depth != 0, "depth", "detect"},
           {search.stability, "stability", "detect"},
           {search.significance, "significance", "detect score"},
           {job.ties, "ties", "detect track score"},
           {job.overlap, "overlap", "detect score"},
           {job.coupling.has_value(), "coupling", "track score"},
           {!job.initial.empty(), "initial by snapshot", "track"},
           {!search.fixed.empty(), "fixed", "detect profile predict"},
           {search.learn_weights, "learn-weights", "detect profile predict"},
           {search.equal_weights, "equal-weights", "detect track profile predict"}}) {
    if (option.set && !is_among(name, option.jobs))
      warnings.push_back(concat("--", option.flag, " has no effect in ", name));
  }
  return warnings;
}

/// A warning for each option that does nothing, or less than one would think, beside the others.
inline std::vector<std::string> idle_options(const Network& network, const Job& job) {
  const Options& options = job.search;
  const Baseline baseline = job.baseline;
  std::vector<std::string> warnings;
  const auto warn_if = [&](bool idle, const char* warning) {
    if (idle) warnings.emplace_back(warning);
  };
  warn_if(options.algorithm == Algorithm::louvain && options.iterations != Options().iterations,
          "--iterations has no effect with --algorithm louvain, which makes one pass");
  warn_if(options.learn_weights && baseline == Baseline::untyped,
          "--learn-weights has no effect with --baseline untyped, which has one relation");
  warn_if(options.learn_weights && baseline != Baseline::untyped && network.relations().size() < 2,
          "--learn-weights has no effect, since the network has one relation");
  warn_if(options.stability && baseline == Baseline::snapshot,
          "--stability repeats the search on the one snapshot that was drawn; another --seed draws "
          "another");
  warn_if(options.time_limit && options.communities && options.algorithm == Algorithm::ensemble,
          "--time-limit is not used up with --communities, which runs many ensembles; more "
          "--iterations make each search longer");
  warn_if(options.time_limit && job.depth > 0,
          "--time-limit holds for the communities, and not for the search for their parts; a lower "
          "--depth is quicker");
  return warnings;
}

/// For the search within each community, under the weights that the communities were found with.
inline Options inner_options(const Network& network, Options options, const Result& result) {
  if (result.objective.relation_weights != options.relation_weights) {
    // Learning lists every relation, and one that has a weight is never judged as a column.
    const std::vector<Given> given = given_weights(network, objective_of(options));
    options.relation_weights = result.objective.relation_weights;
    for (std::size_t index = 0; index < given.size(); ++index) {
      const auto weight = options.relation_weights.find(network.relation_label(index));
      if (given[index] == Given::no && weight != options.relation_weights.end() &&
          weight->second == 1)
        options.relation_weights.erase(weight);
    }
  }
  options.communities.reset();
  options.time_limit.reset();
  options.learn_weights = options.stability = false;
  options.initial = options.fixed = {};
  return options;
}

}  // namespace dhnet::detail
