#pragma once

// Relation weights from the planted-partition model, in which a relation's weight is its number of
// edges times log(ω_in / ω_out), with ω the observed over the expected weight inside and between
// communities. Measured on the edges that were fitted, ω feeds on itself. So the edges are cut into
// folds, each fold is measured against a partition found without it, and the new weights stand only
// if they explain those unseen edges better than the given ones do.

#include <algorithm>
#include <cmath>
#include <vector>

#include "dhnet/network/transform.hpp"
#include "dhnet/optimize/search.hpp"

namespace dhnet::detail {

/// What held-out edges say about one relation.
struct Evidence {
  double edges = 0;
  double inside = 0;
  double expected_inside = 0;

  /// The log-likelihood gained over the null model; 0 unless the communities hold a surplus.
  [[nodiscard]] double gain() const {
    if (inside <= expected_inside) return 0;
    return inside * std::log(omega_in()) + (edges - inside) * std::log(omega_out());
  }

  /// log(ω_in / ω_out), shrunk to 0 as the surplus nears what chance would give.
  [[nodiscard]] double contrast() const {
    return gain() > 1 ? (1 - 1 / gain()) * std::log(omega_in() / omega_out()) : 0;
  }

 private:
  [[nodiscard]] double omega_in() const { return (inside + 1) / (expected_inside + 1); }
  [[nodiscard]] double omega_out() const {
    return (edges - inside + 1) / (edges - expected_inside + 1);
  }
};

class WeightLearner {
 public:
  WeightLearner(Search& search, const Problem& problem, const Assignment& start)
      : search_(search), problem_(problem), start_(start) {}

  /// The objective with learned weights, or the problem's own where these do not win.
  Objective run() {
    Objective best = problem_.objective;
    if (matrix_terms(problem_.network, {}).size() < 2) return best;
    std::vector<Evidence> evidence = cross_validate(best);
    double to_beat = total_gain(evidence) * least_ratio + least_gain;
    for (int round = 0; round < rounds && !search_.halted(); ++round) {
      const Objective candidate = objective_from(evidence);
      evidence = cross_validate(candidate);
      if (search_.halted() || total_gain(evidence) <= to_beat) continue;
      to_beat = total_gain(evidence);
      best = candidate;
    }
    return best;
  }

 private:
  static constexpr int folds = 8;
  static constexpr int rounds = 3;
  /// Partitions differ by chance too, so a win must be clear in proportion and in nats.
  static constexpr double least_ratio = 1.1;
  static constexpr double least_gain = 3;
  /// No relation is dropped outright, since some nodes may have no other.
  static constexpr double least_share = 0.01;

  static double total_gain(const std::vector<Evidence>& evidence) {
    double total = 0;
    for (const Evidence& part : evidence) total += part.gain();
    return total;
  }

  /// The edges in or outside a fold. Repeats of a pair within a snapshot stay together.
  [[nodiscard]] Network part(std::size_t fold, bool held_out) const {
    return map_layers(problem_.network, [&](const Relation& relation, const Layer& layer) {
      const auto salt =
          derive_seed(search_.options().seed, static_cast<std::uint64_t>(layer.snapshot()));
      Layer kept(layer.snapshot());
      layer.for_each_edge([&](Edge edge, double weight) {
        const std::size_t own = scramble(salt ^ pair_key(edge, relation.symmetric())) % folds;
        if ((own == fold) == held_out) kept.add(edge, weight);
      });
      return kept;
    });
  }

  std::vector<Evidence> cross_validate(const Objective& objective) {
    const Network& network = problem_.network;
    std::vector<Evidence> evidence(network.relations().size());
    for (std::size_t fold = 0; fold < folds && !search_.halted(); ++fold) {
      const Problem training = problem_.rebuild(part(fold, false), objective);
      const Found found(search_.restarts("weights", training, start_, 2, Keep::best));
      const Partition partition(found.best.labels);
      const Network unseen = part(fold, true);
      LayerDegrees degrees(partition.size());
      for (std::size_t index = 0; index < evidence.size(); ++index) {
        const Relation& relation = unseen.relations()[index];
        const Coverage share = coverage(unseen, relation, partition, degrees);
        const auto edges = static_cast<double>(relation.edge_count());
        evidence[index].edges += edges;
        evidence[index].inside += edges * share.observed;
        evidence[index].expected_inside += edges * share.expected;
      }
    }
    return evidence;
  }

  /// Scaled so that the relations together weigh what they do under equal weights.
  [[nodiscard]] Objective objective_from(const std::vector<Evidence>& evidence) const {
    const std::vector<double> factors = relation_factors(problem_.network, {});
    std::vector<double> worth;
    for (const Evidence& part : evidence) worth.push_back(part.edges * part.contrast());
    const double largest = *std::max_element(worth.begin(), worth.end());
    if (largest == 0) return problem_.objective;
    double total_worth = 0;
    double total_factor = 0;
    for (std::size_t index = 0; index < worth.size(); ++index) {
      if (factors[index] == 0) continue;
      total_worth += worth[index] = std::max(worth[index], least_share * largest);
      total_factor += factors[index];
    }
    Objective objective{problem_.objective.resolution};
    for (std::size_t index = 0; index < worth.size(); ++index) {
      if (factors[index] == 0) continue;
      objective.relation_weights[problem_.network.relation_label(index)] =
          worth[index] / total_worth * total_factor / factors[index];
    }
    return objective;
  }

  Search& search_;
  const Problem& problem_;
  const Assignment& start_;
};

}  // namespace dhnet::detail
