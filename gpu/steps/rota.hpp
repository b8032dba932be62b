#pragma once

// The units that a step visits, in order and cut into batches. The units of a batch all
// act at once, on what the batches before have left. Their rows are cut into slices of equal
// length, so that a hub gets as many turns as it has links.

#include <bit>
#include <vector>

#include "dhnet/detail/random.hpp"
#include "dhnet/optimize/kernel/plan.hpp"
#include "gpu/steps/graph.hpp"

namespace dhnet::detail::DHNET_MACHINE {

/// With more, fewer neighbours act at once, but each loop has less to do.
inline constexpr Index usual_batches = 16;

struct Batch {
  /// Its places in the order, and its slices.
  Index begin;
  Index size;
  Index first_slice;
  Index slices;
};

struct Rota {
  /// The unit at each place.
  Array<Index> units;
  /// The first slice of each place, which has one at least, and the place of each slice.
  Array<Index> firsts;
  Array<Index> places;
};

struct Lap {
  Rota rota;
  std::vector<Batch> batches;
  /// The most slices of any batch.
  std::size_t widest = 0;
};

/// For the units that are `chosen`. No batch has two while another has none.
inline Lap plan_lap(const Rows& links, const Array<Flag>& chosen, Order order, Index slice_links,
                    Index batches, std::uint64_t seed) {
  // A lot is a random byte. Above it lies the power of two of the degree, or that it is left out.
  constexpr Whole left_out = 32 << 8;
  // The hubs' batch has most of the links, and on a large level its table would leave the cache.
  const bool light_first = order == Order::light_first && links.size() < cached_units;
  Array<Whole> drawn = tabulate<Whole>(chosen.size(), [=] DHNET_TURN(std::size_t unit) {
    Whole lot = scramble(seed + unit * golden_ratio) >> 56;
    const Index degree = light_first ? links.degree(unit) : 0;
    for (Index rest = degree; rest > 0; rest /= 2) lot += 1 << 8;
    return chosen[unit] != 0 ? lot : Whole{left_out};
  });
  Array<Index> units = own_numbers(chosen.size());
  sort_by_key(drawn, units, std::bit_width(left_out));
  const Array<Index> firsts = running_sums<Index>(units.size(), [=] DHNET_TURN(std::size_t place) {
    const Index degree = links.degree(units[place]);
    return degree == 0 ? 1 : (degree + slice_links - 1) / slice_links;
  });
  Lap lap;
  lap.batches = tabulate<Batch>(batches, [=] DHNET_TURN(std::size_t batch) {
                  const std::size_t count = count_below(drawn, left_out);
                  const auto begin = static_cast<Index>(count * batch / batches);
                  const auto end = static_cast<Index>(count * (batch + 1) / batches);
                  return Batch{begin, end - begin, firsts[begin], firsts[end] - firsts[begin]};
                }).download();
  const Batch last = lap.batches.back();
  lap.rota = {units, firsts, ranges_of(firsts, last.first_slice + last.slices)};
  std::erase_if(lap.batches, [](const Batch& batch) { return batch.size == 0; });
  for (const Batch& batch : lap.batches)
    lap.widest = std::max<std::size_t>(lap.widest, batch.slices);
  return lap;
}

}  // namespace dhnet::detail::DHNET_MACHINE
