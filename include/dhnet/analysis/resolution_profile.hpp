#pragma once

#include <cmath>
#include <vector>

#include "dhnet/model/modularity.hpp"
#include "dhnet/network/community_count.hpp"
#include "dhnet/optimize/detect.hpp"

namespace dhnet {

/// What detect() finds at one resolution.
struct ProfilePoint {
  double resolution = 1;        ///< γ.
  std::size_t communities = 0;  ///< K.
  double modularity = 0;        ///< Q at this γ, which the search maximised.
  /// Q of the same labels at γ = 1 and the first point's weights, which compares across points.
  double plain_modularity = 0;
  bool timed_out = false;  ///< Whether the time limit ended this search.
  /// As in Result. It is the same at every resolution.
  std::vector<TurnedDown> turned_down{};
  CommunityCount count{};  ///< How many of the communities are of some size.
};

/// Runs detect() at `steps` resolutions from `lowest` to `highest`, in equal ratios. A K that holds
/// over a wide range is a scale at which the network has structure. Cancelling ends the list early.
inline std::vector<ProfilePoint> resolution_profile(const Network& network, double lowest,
                                                    double highest, int steps,
                                                    Options options = {}) {
  if (!(lowest > 0 && lowest <= highest && std::isfinite(highest))) {
    detail::fail("the resolutions must be above 0 and rise, got ", lowest, " to ", highest);
  }
  if (steps < 1) detail::fail("steps must be at least 1, got ", steps);
  if (options.communities)
    detail::fail("a resolution profile cannot also fix the number of communities");
  std::vector<ProfilePoint> points;
  Objective plain;
  for (int step = 0; step < steps; ++step) {
    options.resolution = lowest * std::pow(highest / lowest, step / std::max(steps - 1.0, 1.0));
    const Result result = detect(network, options);
    if (result.cancelled) break;
    // Each search may learn other weights.
    if (step == 0) plain.relation_weights = result.objective.relation_weights;
    points.push_back({result.objective.resolution, result.communities, result.modularity,
                      modularity(network, result.labels, plain), result.timed_out,
                      result.turned_down,
                      detail::count_communities(detail::Partition(result.labels).sizes())});
  }
  return points;
}

}  // namespace dhnet
