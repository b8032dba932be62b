#pragma once

#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/detail/machine/parallel.hpp"
#include "dhnet/network/labels.hpp"
#include "dhnet/network/transform.hpp"
#include "dhnet/optimize/detect.hpp"
#include "dhnet/optimize/search/weights/given.hpp"

namespace dhnet {
namespace detail {

class Subdivider {
 public:
  Subdivider(const Network& network, Options options)
      : network_(network), options_(std::move(options)) {
    for (const auto& [given, name] : {std::pair(options_.communities.has_value(), "communities"),
                                      {options_.stability, "stability"},
                                      {!options_.initial.empty(), "initial"},
                                      {!options_.fixed.empty(), "fixed"},
                                      {options_.time_limit.has_value(), "time_limit"}}) {
      if (given) fail("subdivide cannot be combined with the option ", name);
    }
    validate(options_, network);
    const std::vector<double> weights = relation_weights(network, objective_of(options_));
    const std::vector<Given> given = given_weights(network, objective_of(options_));
    for (std::size_t index = 0; index < weights.size(); ++index) {
      if (given[index] != Given::no) weights_[network.relation_label(index)] = weights[index];
    }
    options_.significance = false;
    if (!options_.progress) return;
    options_.progress = [this, report = options_.progress](const Progress& progress) {
      const std::lock_guard lock(progress_mutex_);
      report(progress);
    };
  }

  Hierarchy run(std::span<const Community> labels, int depth) {
    Hierarchy hierarchy{{Labels(labels.begin(), labels.end())}};
    const std::vector<NodeId> all = singletons(labels.size());
    std::vector<std::vector<NodeId>> open;
    add_parts(all, labels, open);
    for (; depth > 0 && !open.empty() && !hierarchy.cancelled; --depth) {
      Labels& level = hierarchy.levels.emplace_back(labels.size(), unlabelled);
      const std::vector<std::vector<NodeId>> lists = std::exchange(open, {});
      const std::vector<Result> results = search_all(induced_parts(network_, lists));
      hierarchy.cancelled = cancelled();
      for (std::size_t index = 0; index < results.size(); ++index) {
        const Result& result = results[index];
        if (result.cancelled || result.communities < 2) continue;
        for (std::size_t at = 0; at < result.labels.size(); ++at)
          level[lists[index][at]] = result.labels[at];
        add_parts(lists[index], result.labels, open);
      }
    }
    return hierarchy;
  }

 private:
  /// Many communities are tested, so each needs strong evidence.
  static constexpr double alpha = 0.01;
  /// Fewer nodes cannot give that.
  static constexpr std::size_t least_nodes = 4;
  static constexpr std::size_t gpu_edges = 100'000;

  static void add_parts(const std::vector<NodeId>& nodes, std::span<const Community> labels,
                        std::vector<std::vector<NodeId>>& lists) {
    const Partition partition(labels);
    const Groups groups(partition.labels, partition.size());
    for (std::size_t group = 0; group < groups.size(); ++group) {
      if (groups[group].size() < least_nodes) continue;
      std::vector<NodeId>& list = lists.emplace_back();
      for (const NodeId at : groups[group]) list.push_back(nodes[at]);
    }
  }

  /// Small parts are searched side by side, and one that would keep the others waiting gets all the
  /// threads.
  [[nodiscard]] std::vector<Result> search_all(const std::vector<Network>& parts) const {
    const std::size_t workers = worker_count(options_.threads);
    std::size_t edges = 0;
    for (const Network& part : parts) edges += part.edge_count();
    std::vector<Result> results(parts.size());
    std::vector<std::size_t> small;
    for (std::size_t index = 0; index < parts.size(); ++index) {
      if (2 * workers * parts[index].edge_count() > edges) {
        results[index] = search(parts[index], options_.threads);
      } else {
        small.push_back(index);
      }
    }
    parallel_for(workers, small.size(), [&](std::size_t at, std::size_t) {
      results[small[at]] = search(parts[small[at]], 1);
    });
    return results;
  }

  [[nodiscard]] bool cancelled() const {
    return options_.cancel != nullptr && options_.cancel->load();
  }

  /// Gives no communities for a part without structure, or once the search is cancelled.
  [[nodiscard]] Result search(const Network& part, int threads) const {
    if (cancelled()) return {};
    Options options = options_;
    options.threads = threads;
    // A GPU would take longer to start its loops than the processor takes for all.
    if (part.edge_count() < gpu_edges) options.device = Device::cpu;
    // A part may lack some relations, and a weight for one of these would be an error.
    options.relation_weights.clear();
    for (std::size_t index = 0; index < part.relations().size(); ++index) {
      const auto weight = weights_.find(part.relation_label(index));
      if (weight != weights_.end()) options.relation_weights.insert(*weight);
    }
    return detect_in_team(part, options, {}, alpha);
  }

  const Network& network_;
  Options options_;
  RelationWeights weights_;
  std::mutex progress_mutex_;
};

}  // namespace detail

/// Splits each community as a network of its own, then each of those parts, up to `depth` times.
/// One stays whole unless held-out edges show structure inside it, at p < 0.01. The options are
/// those of each search; `communities`, `stability`, `initial`, `fixed` and `time_limit` are
/// refused.
inline Hierarchy subdivide(const Network& network, std::span<const Community> labels, int depth,
                           const Options& options = {}) {
  detail::require_complete(network, labels);
  if (depth < 0) detail::fail("depth must be at least 0, got ", depth);
  const detail::CrewScope crew(options.threads);
  return detail::Subdivider(network, options).run(labels, depth);
}

}  // namespace dhnet
