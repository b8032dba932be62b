#pragma once

// Moves cannot find a few large, faint groups: they freeze into many small communities that are no
// better than those of a random network. A relaxation from random lanes can, if it lasts long
// enough and has all of those communities at once.
//
// It then tends to give each group several lanes. With less of the null term these grow together,
// until with too little all lanes do. So the null term is eased step by step, and the best Q wins.

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "dhnet/optimize/kernel/seating.hpp"
#include "dhnet/optimize/kernel/steps/graph_level.hpp"

namespace dhnet::detail {

/// The communities that chance could have made.
struct Doubt {
  std::vector<bool> communities;
  /// Of those together, and the quality of all.
  Standing doubted;
  double quality = 0;

  Doubt(const Level& level, const Assignment& units, NodeId stride) {
    const std::vector<Standing> all = level.measure(units.labels, stride);
    for (const Standing& own : all)
      communities.push_back(own.chance > 0 && own.quality < melting::doubtful * own.chance);
    // Two communities with pinned units must not share a lane.
    std::vector<bool> pinned(all.size());
    for (NodeId unit = 0; unit < units.pinned.size(); ++unit)
      pinned[units.labels[unit]] = pinned[units.labels[unit]] || units.is_pinned(unit);
    for (std::size_t label = 0, seated = 0; label < all.size(); ++label) {
      quality += all[label].quality;
      if (pinned[label] && seated >= lane_count) communities[label] = false;
      if (!communities[label]) continue;
      ++seated;
      doubted += all[label];
    }
  }

  [[nodiscard]] bool is_worth_melting() const {
    return doubted.size >= melting::least_nodes && doubted.strength > 0 &&
           doubted.quality <= melting::hopeless * doubted.chance;
  }
};

/// Returns whether it gained. It never lowers Q, and costs a glance where the communities are
/// clear.
inline bool melt(const Level& level, Assignment& units, Random& random, Workspace& space) {
  using namespace melting;
  if (level.size() < least_nodes || level.is_signed() || space.stop()) return false;
  if (!Doubt(level, units, glance).is_worth_melting()) return false;
  Doubt doubt(level, units, 1);
  if (!doubt.is_worth_melting()) return false;
  const double chance = doubt.doubted.chance / doubt.doubted.strength;
  const double noticeable = change * doubt.doubted.chance;
  double best = doubt.quality;
  double ease = first_ease;
  double step = ease_step;
  Assignment now = units;
  std::vector<bool> molten = std::move(doubt.communities);
  for (int turn = 0, collapsed = 0; turn < most_tries && !space.stop(); ++turn) {
    const Schedule schedule{turn == 0 ? first_sweeps(doubt.doubted.size) : later_sweeps,
                            static_cast<float>(std::max(1 - ease * chance, 0.1)), momentum};
    Assignment next = now;
    const Labels blocks =
        level.relax(next, seat_together(molten, turn == 0), schedule, random.next(), space);
    const double gain = level.quality(next.labels) - best;
    if (turn == 0 && gain <= 0) return false;
    if (gain < -noticeable) {
      if (++collapsed == collapses) break;
      ease -= step /= 2;
      continue;
    }
    now = std::move(next);
    molten.clear();
    for (const Community block : blocks) molten.push_back(block == 0);
    if (gain > 0) units.labels = now.labels;
    best += std::max(gain, 0.0);
    if (best - doubt.quality + doubt.doubted.quality >= doubtful * doubt.doubted.chance) break;
    if (gain < noticeable && turn > 0) ease += step;
  }
  return true;
}

}  // namespace dhnet::detail
