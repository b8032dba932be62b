#pragma once

// Moves cannot find a few large, faint groups: they freeze into many small communities that are no
// better than those of a random network. A relaxation from random lanes can, if it lasts long
// enough and has all of those communities at once.
//
// It tends to give each group several lanes, and each of these fits its own noise. So whenever
// relaxing stops gaining, the closest lanes are joined, until that loses.

#include <algorithm>
#include <tuple>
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
    const Assignment whole{{}, units.pins(units.labels, all.size())};
    for (NodeId label = 0, seated = 0; label < all.size(); ++label) {
      quality += all[label].quality;
      if (whole.is_pinned(label) && seated >= lane_count) communities[label] = false;
      if (!communities[label]) continue;
      ++seated;
      doubted += all[label];
    }
  }

  [[nodiscard]] bool is_worth_melting() const {
    return doubted.size >= melting::least_nodes && doubted.strength > 0;
  }
};

/// Seats some pairs of the communities in block 0 in one lane: those that a falling resolution
/// would join first.
inline void join_closest_lanes(const Level& level, const Assignment& units, Seating& seating,
                               Workspace& space) {
  const UnitGraph communities = level.summarise(units.labels, label_bound(units.labels), space);
  const Assignment whole{{}, units.pins(units.labels, communities.size())};
  Probe probe;
  probe.aim(communities.signatures);
  std::vector<std::tuple<double, NodeId, NodeId>> pairs;
  std::size_t lanes = 0;
  for (NodeId one = 0; one < communities.size(); ++one) {
    if (seating.blocks[one] != 0) continue;
    ++lanes;
    probe.load(communities.signatures[one]);
    communities.for_each_link(one, [&](NodeId other, double link) {
      if (other < one && seating.blocks[other] == 0 && link > 0)
        pairs.emplace_back(probe.times(communities.signatures[other]) / link, one, other);
    });
  }
  std::sort(pairs.begin(), pairs.end());
  std::vector<bool> joined(communities.size());
  std::size_t joins = (lanes + melting::lanes_per_join - 1) / melting::lanes_per_join;
  for (const auto& [distance, one, other] : pairs) {
    if (joined[one] || joined[other] || (whole.is_pinned(one) && whole.is_pinned(other))) continue;
    joined[one] = joined[other] = true;
    seating.lanes[one] = seating.lanes[other];
    if (--joins == 0) break;
  }
}

/// Returns whether it gained. It never lowers Q, and costs a glance where the communities are
/// clear.
inline bool melt(const Level& level, Assignment& units, Random& random, Workspace& space) {
  using namespace melting;
  if (level.size() < least_nodes || level.is_signed() || space.stop()) return false;
  if (!Doubt(level, units, glance).is_worth_melting()) return false;
  const Doubt doubt(level, units, 1);
  if (!doubt.is_worth_melting()) return false;
  const double chance = doubt.doubted.chance;
  const double clear = doubt.quality - doubt.doubted.quality + doubtful * chance;
  double best = doubt.quality;
  Assignment now = units;
  Seating seating = seat_together(doubt.communities, true);
  for (int turn = 0; turn < most_tries && !space.stop(); ++turn) {
    const Schedule sweeps =
        schedule(turn == 0, doubt.doubted.size, chance / doubt.doubted.strength);
    const Labels blocks = level.relax(now, seating, sweeps, random.next(), space);
    const double quality = level.quality(now.labels);
    if (turn == 0 && quality <= doubt.quality) return false;
    std::vector<bool> molten;
    for (const Community block : blocks) molten.push_back(block == 0);
    const auto lanes = static_cast<double>(std::count(molten.begin(), molten.end(), true));
    const double gain = quality + parsimony * chance * (1 / lanes - 1.0 / lane_count) - best;
    if (gain > 0 && quality > doubt.quality) {
      units.labels = now.labels;
      best += gain;
    }
    if (gain < -2 * change * chance || quality >= clear) break;
    seating = seat_together(molten, false);
    if (turn == 0 || gain >= change * chance) continue;
    if (lanes <= 2) break;
    join_closest_lanes(level, now, seating, space);
  }
  return true;
}

}  // namespace dhnet::detail
