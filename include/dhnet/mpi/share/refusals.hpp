#pragma once

// The options that a split network cannot serve.

#include <initializer_list>
#include <utility>

#include "dhnet/detail/machine/parallel.hpp"
#include "dhnet/io/options.hpp"
#include "dhnet/job/options.hpp"

namespace dhnet::detail {

/// Takes pairs of whether an option is set, and its flag.
inline void refuse_if_split(std::initializer_list<std::pair<bool, const char*>> options) {
  for (const auto& [set, flag] : options) {
    if (set) fail("--split cannot be combined with ", flag, ", which needs the whole network");
  }
}

inline void require_splittable(const ReadOptions& options) {
  refuse_if_split({{!options.nodes.empty(), "--nodes"},
                   {!options.names.empty(), "--names"},
                   {!options.describe.empty(), "--describe"},
                   {!options.min_degree.empty(), "--min-degree"},
                   {options.binary, "--binary"},
                   {options.signed_weights, "--signed"}});
}

/// Also checks what can be checked without the network, since reading that may take long.
inline void require_splittable(const Job& job) {
  const Options& options = job.search;
  refuse_if_split({{options.algorithm == Algorithm::ensemble, "--algorithm ensemble"},
                   {options.storage == StoragePolicy::dense, "--storage dense"},
                   {options.communities.has_value(), "--communities"},
                   {options.min_size > 1, "--min-size"},
                   {options.learn_weights, "--learn-weights"},
                   {options.stability, "--stability"},
                   {options.significance, "--significance"},
                   {!options.initial.empty(), "--initial"},
                   {!options.fixed.empty(), "--fixed"},
                   {job.baseline != Baseline::none, "--baseline"},
                   {job.depth != 0, "--depth"},
                   {job.ties, "--ties"},
                   {job.overlap, "--overlap"}});
  if (options.device == Device::gpu) fail("--split cannot be combined with --device gpu");
  validate(options, {});
  require_weight(options.resolution.value_or(1), "the resolution");
  worker_count(options.threads);
}

}  // namespace dhnet::detail
