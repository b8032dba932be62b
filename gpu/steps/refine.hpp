#pragma once

// Leiden's refinement in bulk: within each community, each unit that is still alone joins a piece
// that it is linked to. A piece is named after its founder, who must stay once another has joined,
// or the piece would fall apart. Where the founder wants to leave in the same batch, the unit with
// the higher number has its way.

#include "gpu/steps/auction.hpp"
#include "gpu/steps/connect.hpp"

namespace dhnet::detail::DHNET_MACHINE {

/// As Level::refine().
inline Array<Index> refine_units(const Graph& graph, const Array<Index>& labels,
                                 const Array<Flag>& pinned, Order order, Random& random) {
  const Communities pieces = communities_of(graph, first_pieces(labels, pinned), graph.size());
  const Array<Index> origins = pieces.labels.clone();
  const Array<Flag> staying = pinned.empty() ? Array<Flag>(graph.size(), 0) : pinned.clone();
  const Array<Index> targets(graph.size());
  const Lap lap = plan_lap(graph.links, Array<Flag>(graph.size(), 1), order, auction_slice,
                           usual_batches, random.next());
  const Auction auction = open_auction(graph, lap, random.next());
  for (const Batch batch : lap.batches) {
    tally_links(graph.links, pieces.labels, auction, batch, labels, staying);
    bid(graph.null, pieces, auction, batch);
    each(batch.size, [=] DHNET_TURN(std::size_t at) {
      const Index unit = auction.rota.units[batch.begin + at];
      targets[unit] = origins[unit];
      if (auction.bids[unit] == 0) return;
      const Index founder = auction.winner(unit);
      if (founder > unit && auction.bids[founder] != 0) return;
      targets[unit] = founder;
      poke(staying[founder], Flag{1});
    });
    each(batch.size, [=] DHNET_TURN(std::size_t at) {
      const Index unit = auction.rota.units[batch.begin + at];
      auction.bids[unit] = 0;
      if (staying[unit] == 0) pieces.labels[unit] = targets[unit];
    });
    settle(graph, pieces, auction.rota, batch, origins, {});
  }
  close_gaps(pieces.labels, graph.size());
  return pieces.labels;
}

}  // namespace dhnet::detail::DHNET_MACHINE
