#pragma once

// Where the units of a batch should go. Each link adds its weight to a slot in its unit's table,
// each slot bids its community's worth, which is that sum less the null term, and the highest bid
// wins. Moving and refining both decide by this.

#include <bit>

#include "gpu/steps/measure.hpp"
#include "gpu/steps/rota.hpp"

namespace dhnet::detail::DHNET_MACHINE {

/// Short, since the turns that a slice has to spare do nothing.
inline constexpr Index auction_slice = 4;
inline constexpr Index slots_per_slice = 2 * auction_slice;

struct Communities {
  Array<Index> labels;
  Array<Index> sizes;
  Sums sums;
};

inline Communities communities_of(const Graph& graph, const Array<Index>& labels,
                                  std::size_t bound) {
  return {labels, sizes_of(labels, bound), sum_signatures(graph.null, labels, bound)};
}

struct Auction {
  Rota rota;
  /// The slots of one batch: a community, and the unit's links to it.
  Array<Index> keys;
  Array<Whole> weights;
  /// For each unit, the best worth above a key to its community, or 0 if none is worth anything.
  Array<Whole> bids;
  std::uint64_t salt;

  /// Ties go to the highest key, and each unit has its own.
  [[nodiscard]] DHNET_TURN Index tie_key(Index unit, Index community) const {
    return community ^ static_cast<Index>(scramble(salt + unit));
  }

  [[nodiscard]] DHNET_TURN Index winner(Index unit) const {
    return tie_key(unit, static_cast<Index>(bids[unit]));
  }
};

inline Auction open_auction(const Graph& graph, const Lap& lap, std::uint64_t salt) {
  const std::size_t slots = lap.widest * slots_per_slice;
  return {lap.rota, Array<Index>(slots, 0xFF), Array<Whole>(slots, 0),
          Array<Whole>(graph.size(), 0), salt};
}

/// One of a batch's turns, of which each unit has as many as its slices have links.
struct LinkTurn {
  Index place;
  Index unit;
  /// Which of the unit's turns it is, and how many there are.
  Index number;
  Index count;

  DHNET_TURN LinkTurn(const Rota& rota, Batch batch, std::size_t at)
      : place(rota.places[batch.first_slice + at / auction_slice]),
        unit(rota.units[place]),
        number(static_cast<Index>(at) - (rota.firsts[place] - batch.first_slice) * auction_slice),
        count((rota.firsts[place + 1] - rota.firsts[place]) * auction_slice) {}
};

/// Only links within the groups of a `fence` count, if there is one. Units that `abstain` get no
/// bid.
inline void tally_links(const Rows& links, const Array<Index>& labels, const Auction& auction,
                        Batch batch, const Array<Index>& fence, const Array<Flag>& abstain) {
  each(std::size_t{batch.slices} * auction_slice, [=] DHNET_TURN(std::size_t at) {
    const LinkTurn turn(auction.rota, batch, at);
    if (turn.number >= links.degree(turn.unit) || is_set(abstain, turn.unit)) return;
    const Index link = links.starts[turn.unit] + turn.number;
    const Index other = links.columns[link];
    if (!fence.empty() && fence[other] != fence[turn.unit]) return;
    const std::size_t table = 2 * (at - turn.number);
    const std::size_t slot =
        find_slot(&auction.keys[table], std::size_t{2} * turn.count, labels[other], true);
    add(auction.weights[table + slot], links.whole(link));
  });
}

/// Leaves the slots empty.
inline void bid(const Null& null, const Communities& communities, const Auction& auction,
                Batch batch) {
  each(std::size_t{batch.slices} * slots_per_slice, [=] DHNET_TURN(std::size_t slot) {
    const Index community = auction.keys[slot];
    if (community == unlabelled) return;
    const Index unit =
        auction.rota.units[auction.rota.places[batch.first_slice + slot / slots_per_slice]];
    const bool own = community == communities.labels[unit];
    // A bid has single precision, and a unit must not leave for a gain that may be rounding.
    const double link = static_cast<double>(auction.weights[slot]) * (own ? 1 + 0x1p-21 : 1);
    auction.keys[slot] = unlabelled;
    auction.weights[slot] = 0;
    const double self = own ? null.selves[unit] : 0;
    // The null term only grows, so a slot that is outbid already cannot change who wins.
    const auto best = std::bit_cast<float>(static_cast<Index>(peek(auction.bids[unit]) >> 32));
    auto worth = static_cast<float>(link);
    double sum = 0;
    for (Index at = null.signatures.starts[unit];
         at < null.signatures.starts[unit + 1] && worth >= best; ++at) {
      sum += communities.sums.times(null, at, community);
      if (sum > self) worth = static_cast<float>(link - null.factor * (sum - self));
    }
    if (worth > 0)
      raise_to(auction.bids[unit],
               Whole{std::bit_cast<Index>(worth)} << 32 | auction.tie_key(unit, community));
  });
}

/// The batch's units have their new labels, and `origins` has their old ones. This moves their sums
/// too. If units can be `waiting`, it sets those that a neighbour has left or passed by.
inline void settle(const Graph& graph, const Communities& communities, const Rota& rota,
                   Batch batch, const Array<Index>& origins, const Array<Flag>& waiting) {
  each(std::size_t{batch.slices} * auction_slice, [=] DHNET_TURN(std::size_t at) {
    const LinkTurn turn(rota, batch, at);
    const Index from = origins[turn.unit];
    const Index to = communities.labels[turn.unit];
    if (from == to) return;
    if (turn.number == 0) {
      add(communities.sizes[from], ~0U);
      add(communities.sizes[to], 1U);
    }
    const Rows& signatures = graph.null.signatures;
    for (Index entry = signatures.starts[turn.unit] + turn.number;
         entry < signatures.starts[turn.unit + 1]; entry += turn.count) {
      communities.sums.change(from, signatures.columns[entry], 0 - signatures.whole(entry));
      communities.sums.change(to, signatures.columns[entry], signatures.whole(entry));
    }
    if (waiting.empty() || turn.number >= graph.links.degree(turn.unit)) return;
    const Index other = graph.links.columns[graph.links.starts[turn.unit] + turn.number];
    if (communities.labels[other] != to) poke(waiting[other], Flag{1});
  });
}

}  // namespace dhnet::detail::DHNET_MACHINE
