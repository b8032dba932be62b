#pragma once

// Turns down the relations that show no structure in held-out edges, so that they cannot drown a
// weak signal. Relations with structure keep their weights: weighing these by their evidence
// favours the one with the most edges, and makes answers on real networks worse.

#include <algorithm>
#include <vector>

#include "dhnet/optimize/search/evidence/cross_validation.hpp"
#include "dhnet/optimize/search/weights/given.hpp"

namespace dhnet::detail {

class WeightLearner {
 public:
  WeightLearner(Search& search, const Problem& problem) : search_(search), problem_(problem) {}

  /// The objective with learned weights, or the problem's own where these do not win.
  Objective run() {
    if (matrix_terms(problem_.network, problem_.objective).size() < 2) return problem_.objective;
    const std::vector<Evidence> given = evidence_under(problem_.objective);
    std::vector<bool> quiet(given.size());
    const std::vector<Given> set = given_weights(problem_.network, problem_.objective);
    for (std::size_t index = 0; index < given.size() && !search_.halted(); ++index) {
      quiet[index] = set[index] == Given::no && given[index].edges > 0 &&
                     !given[index].is_clear() && !is_clear_alone(index);
    }
    for (auto count = std::count(quiet.begin(), quiet.end(), true);
         count > 0 && count < std::ssize(quiet);) {
      Objective candidate = turned_down(quiet);
      const std::vector<Evidence> evidence = evidence_under(candidate);
      if (search_.halted()) break;
      // Clearer communities can show structure in a relation that seemed to have none.
      for (std::size_t index = 0; index < quiet.size(); ++index)
        quiet[index] = quiet[index] && !evidence[index].is_clear();
      const auto before = std::exchange(count, std::count(quiet.begin(), quiet.end(), true));
      if (count < before) continue;
      if (total_gain(evidence) > total_gain(given) * least_ratio + least_gain) return candidate;
      break;
    }
    return problem_.objective;
  }

 private:
  /// Partitions differ by chance too, so a win must be clear in proportion and in nats.
  static constexpr double least_ratio = 1.1;
  static constexpr double least_gain = 3;
  /// No relation is dropped outright, since some nodes may have no other.
  static constexpr double quiet_weight = 0.01;

  static double total_gain(const std::vector<Evidence>& evidence) {
    double total = 0;
    for (const Evidence& part : evidence) total += part.gain();
    return total;
  }

  /// A weak relation may show its structure only once the others no longer drown it.
  bool is_clear_alone(std::size_t index) {
    const Network& network = problem_.network;
    const SharedProblem alone = problem_.rebuild(
        network.with_relations({network.relations()[index]}), {problem_.objective.resolution}, 1);
    return rough_verdict(search_, *alone, alone->objective).all.is_clear();
  }

  std::vector<Evidence> evidence_under(const Objective& objective) {
    return rough_verdict(search_, problem_, objective).by_relation;
  }

  [[nodiscard]] Objective turned_down(const std::vector<bool>& quiet) const {
    const std::vector<double> weights = relation_weights(problem_.network, problem_.objective);
    Objective objective{problem_.objective.resolution, {}, problem_.objective.says};
    for (std::size_t index = 0; index < weights.size(); ++index) {
      objective.relation_weights[problem_.network.relation_label(index)] =
          weights[index] * (quiet[index] ? quiet_weight : 1);
    }
    return objective;
  }

  Search& search_;
  const Problem& problem_;
};

}  // namespace dhnet::detail
