#pragma once

// Moving in bulk. Units that move at once can spoil each other's gain, so each lap is measured. One
// that does not raise Q is undone, and tried again in smaller batches.

#include <functional>

#include "gpu/steps/auction.hpp"

namespace dhnet::detail::DHNET_MACHINE {

/// An empty community, unless a few guesses find none. `own` if the unit is alone in that.
DHNET_TURN inline Index way_out(const Array<Index>& sizes, Index own, std::uint64_t lot) {
  for (int guess = 0; guess < 16 && sizes[own] > 1; ++guess) {
    lot = scramble(lot + golden_ratio);
    const auto community = static_cast<Index>((lot >> 32) * sizes.size() >> 32);
    if (sizes[community] == 0) return community;
  }
  return own;
}

/// `origins` is a copy of the labels.
inline void move_lap(const Graph& graph, const Communities& communities,
                     const Array<Index>& origins, const Lap& lap, const Array<Flag>& waiting,
                     std::uint64_t salt) {
  const Auction auction = open_auction(graph, lap, salt);
  for (const Batch batch : lap.batches) {
    tally_links(graph.links, communities.labels, auction, batch, {}, {});
    bid(graph.null, communities, auction, batch);
    each(batch.size, [=] DHNET_TURN(std::size_t at) {
      const Index unit = auction.rota.units[batch.begin + at];
      waiting[unit] = 0;
      communities.labels[unit] = auction.bids[unit] != 0
                                     ? auction.winner(unit)
                                     : way_out(communities.sizes, origins[unit], salt + unit);
    });
    settle(graph, communities, auction.rota, batch, origins, waiting);
  }
}

/// As Level::move(). The labels are below `bound`.
inline std::size_t move_units(Graph graph, Array<Index>& labels, std::size_t bound,
                              const Array<Flag>& pinned, Pass pass, Random& random,
                              const std::function<bool()>& stop) {
  constexpr Index most_batches = 16 * usual_batches;
  // Room to leave for an empty community, in a table that stays small where there are few.
  bound = std::min<std::size_t>(graph.size(), 2 * bound + 64);
  Communities now = communities_of(graph, labels, bound);
  const bool wary =
      graph.links.values.size() >= large_links &&
      sum_of(bound, [=] DHNET_TURN(std::size_t at) { return now.sizes[at] > 1; }) == 0;
  Array<Flag> waiting(graph.size(), 1);
  std::size_t total = 0;
  double quality = 0;
  Index batches = usual_batches;
  for (int turn = 0; turn < most_laps && batches <= most_batches && !stop(); ++turn) {
    const bool doubles = wary && turn == pass.wary_after;
    if (doubles) graph.null.factor *= 2;
    if (doubles || turn == 0) quality = quality_of(graph, labels, now.sums);
    const Array<Flag> chosen = tabulate<Flag>(graph.size(), [=] DHNET_TURN(std::size_t unit) {
      return waiting[unit] != 0 && !is_set(pinned, unit);
    });
    const Array<Index> origins = labels.clone();
    const Lap lap =
        plan_lap(graph.links, chosen, pass.order, auction_slice, batches, random.next());
    move_lap(graph, now, origins, lap, waiting, random.next());
    const Whole moves = sum_of(
        graph.size(), [=] DHNET_TURN(std::size_t unit) { return labels[unit] != origins[unit]; });
    if (moves == 0) break;
    const double reached = quality_of(graph, labels, now.sums);
    const bool gained = reached > quality;
    if (gained) {
      quality = reached;
      total += moves;
      if (static_cast<double>(moves) <= pass.calm * graph.size()) break;
    } else {
      labels = origins;
      waiting = chosen;
      batches *= 4;
    }
    if (gained && now.sums.keys.empty()) continue;
    // Letting go first halves the peak.
    now = {};
    now = communities_of(graph, labels, bound);
  }
  return total;
}

}  // namespace dhnet::detail::DHNET_MACHINE
