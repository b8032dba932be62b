#pragma once

// A model gives Eigen matrices, so this job cannot be an entry of dhnet::compiled.

#include <algorithm>
#include <utility>

#include "dhnet/job/findings.hpp"
#include "dhnet/simulate.hpp"
#include "dhnet/track/score.hpp"

namespace dhnet {

/// Draws a network and scores its truth, as `dhnet simulate` does.
inline SimulationFindings run_simulate(const Dhsbm& model, std::uint64_t seed = 1) {
  if (std::any_of(model.types.begin(), model.types.end(),
                  [](const Dhsbm::Type& type) { return type.change != 0; })) {
    PlantedHistory drawn = simulate_history(model, seed);
    const double score = history_score(drawn.network, drawn.truth);
    return {drawn.network, {}, std::move(drawn.truth), model.snapshots, score, false};
  }
  const Planted drawn = simulate(model, seed);
  return {drawn.network,
          drawn.truth,
          {},
          model.snapshots,
          modularity(drawn.network, drawn.truth),
          check_consistency(model).holds};
}

}  // namespace dhnet
