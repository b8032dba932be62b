#pragma once

// From what the user asked for to the searches that do it.

#include <dhnet/analysis/baselines.hpp>
#include <dhnet/io/read_labels.hpp>
#include <dhnet/optimize/result.hpp>
#include <dhnet/track/track.hpp>
#include <optional>
#include <string>
#include <vector>

#include "common/choices.hpp"

namespace common {

inline dhnet::Network baseline_network(const dhnet::Network& network, Baseline baseline,
                                       std::uint64_t seed) {
  switch (baseline) {
    case Baseline::untyped:
      return dhnet::merge_types(network);
    case Baseline::aggregated:
      return dhnet::merge_snapshots(network);
    case Baseline::snapshot:
      return dhnet::random_snapshot(network, seed);
    case Baseline::per_type:
      return dhnet::separate_types(network);
    case Baseline::none:
      break;
  }
  return network;
}

/// A baseline is scored on the whole network, so that it compares with the other methods.
inline void score_on_whole(const dhnet::Network& network, Baseline baseline,
                           dhnet::Result& result) {
  if (baseline == Baseline::none) return;
  if (baseline == Baseline::untyped) result.objective.relation_weights.clear();
  result.modularity = dhnet::modularity(network, result.labels, result.objective);
}

/// Labels that do not change hold in every snapshot.
inline dhnet::History as_history(const dhnet::LabelFile& file) {
  dhnet::History history = file.history;
  for (dhnet::NodeId node = 0; node < file.labels.size(); ++node) {
    if (file.labels[node] != dhnet::unlabelled)
      history.push_back({node, std::nullopt, file.labels[node]});
  }
  return history;
}

inline dhnet::TrackOptions track_options(const dhnet::Options& given,
                                         std::optional<double> coupling,
                                         const dhnet::LabelFile& initial) {
  return {coupling,          given.algorithm, given.restarts,     given.iterations,
          given.seed,        given.threads,   given.resolution,   given.relation_weights,
          given.time_limit,  given.progress,  given.cancel,       given.instructions,
          given.communities, given.min_size,  as_history(initial)};
}

/// A warning for each option that does nothing, or less than one would think, beside the others.
inline std::vector<std::string> idle_options(const dhnet::Network& network,
                                             const dhnet::Options& options, Baseline baseline,
                                             int depth) {
  std::vector<std::string> warnings;
  const auto warn_if = [&](bool idle, const char* warning) {
    if (idle) warnings.emplace_back(warning);
  };
  warn_if(options.algorithm == dhnet::Algorithm::louvain &&
              options.iterations != dhnet::Options().iterations,
          "--iterations has no effect with --algorithm louvain, which makes one pass");
  warn_if(options.learn_weights && baseline == Baseline::untyped,
          "--learn-weights has no effect with --baseline untyped, which has one relation");
  warn_if(options.learn_weights && baseline != Baseline::untyped && network.relations().size() < 2,
          "--learn-weights has no effect, since the network has one relation");
  warn_if(options.stability && baseline == Baseline::snapshot,
          "--stability repeats the search on the one snapshot that was drawn; another --seed draws "
          "another");
  warn_if(
      options.time_limit && options.communities && options.algorithm == dhnet::Algorithm::ensemble,
      "--time-limit is not used up with --communities, which runs many ensembles; more "
      "--iterations make each search longer");
  warn_if(options.time_limit && depth > 0,
          "--time-limit holds for the communities, and not for the search for their parts; a lower "
          "--depth is quicker");
  return warnings;
}

/// For where a coupling is given with labels that cannot change.
inline constexpr const char* idle_coupling =
    "--coupling has no effect, since these labels are not by snapshot";

/// For the search within each community, under the weights that the communities were found with.
inline dhnet::Options inner_options(dhnet::Options options, const dhnet::Result& result) {
  options.relation_weights = result.objective.relation_weights;
  options.communities.reset();
  options.time_limit.reset();
  options.learn_weights = options.stability = false;
  options.initial = options.fixed = {};
  return options;
}

}  // namespace common
