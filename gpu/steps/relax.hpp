#pragma once

// The relaxation of dhnet/optimize/kernel/relax/relaxation.hpp, for all blocks at once. First each
// slice of a row finds its pull on each lane. Then each unit adds up its slices, in their order,
// and takes its next vector.

#include <cmath>
#include <functional>
#include <limits>

#include "gpu/steps/measure.hpp"
#include "gpu/steps/rota.hpp"

namespace dhnet::detail::DHNET_MACHINE {

inline constexpr Index relax_slice = 32;

struct Relaxing {
  /// Those between blocks weigh 0.
  Rows links;
  Null null;
  /// For each unit, its block times the lanes plus its largest lane, and its vector.
  Array<Index> seats;
  Array<float> vectors{};
  /// The lanes' sums, for each pair of a block and a channel that occurs, and last for all others.
  Array<Whole> totals{};
  /// For each entry of a signature, the pair that it adds to and the one that it is multiplied by.
  Array<Index> own_pairs{};
  Array<Index> partner_pairs{};
};

/// The null term that each block would have as a plain network of its own: see Block.
inline Null null_apart(const Null& whole, const Rows& inner, const Array<Index>& blocks,
                       Index count) {
  const Array<Whole> strengths =
      row_sums(inner, [=] DHNET_TURN(std::size_t at) { return inner.values[at]; });
  const Array<Whole> masses = by_label(strengths, blocks, count);
  const Array<Whole> nulls = nulls_among(whole, blocks, count);
  const double null_unit = whole_total * whole.factor;
  const Array<float> values = tabulate<float>(inner.size(), [=] DHNET_TURN(std::size_t unit) {
    if (strengths[unit] == 0) return 0.0;
    const auto mass = static_cast<double>(masses[blocks[unit]]);
    const double own = static_cast<double>(nulls[blocks[unit]]) * null_unit / mass;
    const double resolution = std::fmin(std::fmax(own, double{least_own_resolution}), 1.0);
    return std::ceil(static_cast<double>(strengths[unit]) *
                     std::sqrt(resolution / mass * whole_total));
  });
  const Array<Index> zeros(inner.size(), 0);
  return with_selves({{own_numbers(inner.size() + 1), own_numbers(inner.size()), zeros, values},
                      Array<Index>(1, 0),
                      1 / whole_total});
}

/// Numbers the pairs of a block and a channel, and returns how many there are.
inline std::size_t number_pairs(Relaxing& state, const Array<Index>& blocks, Index count) {
  const Null& null = state.null;
  const Sums sums = sum_signatures(null, blocks, count);
  const Array<Index> numbers = running_sums<Index>(
      sums.values.size(), [=] DHNET_TURN(std::size_t cell) { return sums.values[cell] != 0; });
  const Index others = numbers.download_last();
  for (const bool own : {true, false}) {
    (own ? state.own_pairs : state.partner_pairs) =
        tabulate<Index>(null.signatures.values.size(), [=] DHNET_TURN(std::size_t at) {
          const Index channel = null.signatures.columns[at];
          const std::size_t cell = sums.cell(blocks[null.signatures.rows[at]],
                                             own ? channel : null.partners[channel], false);
          return sums.values[cell] != 0 ? numbers[cell] : others;
        });
  }
  return std::size_t{others} + 1;
}

/// Puts each unit wholly into the lane of its seat.
inline Relaxing take_seats(const Graph& graph, const Array<Index>& seats, const Array<Flag>& active,
                           bool apart) {
  // The blocks that are not active share one set of totals, which nothing reads.
  const auto count = static_cast<Index>(active.size() + 1);
  const Array<Index> blocks = tabulate<Index>(graph.size(), [=] DHNET_TURN(std::size_t unit) {
    return active[seats[unit] / lane_count] != 0 ? seats[unit] / lane_count : active.size();
  });
  Rows inner = graph.links;
  inner.values = tabulate<float>(inner.values.size(), [=] DHNET_TURN(std::size_t at) {
    return inner_weight(graph.links, blocks, at);
  });
  Relaxing state{inner, apart ? null_apart(graph.null, inner, blocks, count) : graph.null, seats};
  state.totals = Array<Whole>(number_pairs(state, blocks, count) * lane_count, 0);
  state.vectors = tabulate<float>(seats.size() * lane_count, [=] DHNET_TURN(std::size_t at) {
    return at % lane_count == seats[at / lane_count] % lane_count;
  });
  each(state.own_pairs.size(), [=] DHNET_TURN(std::size_t at) {
    const Index lane = seats[state.null.signatures.rows[at]] % lane_count;
    add(state.totals[state.own_pairs[at] * lane_count + lane], state.null.signatures.whole(at));
  });
  return state;
}

/// For each slice and lane, its part of h. The first slice of a unit takes the null term.
inline void find_pulls(const Relaxing& state, const Rota& rota, Batch batch, float null_share,
                       const Array<float>& pulls) {
  each(batch.slices * lane_count, [=] DHNET_TURN(std::size_t at) {
    const auto slice = static_cast<Index>(batch.first_slice + at / lane_count);
    const std::size_t lane = at % lane_count;
    const Index place = rota.places[slice];
    const Index unit = rota.units[place];
    const Rows& links = state.links;
    const Index begin = links.starts[unit] + (slice - rota.firsts[place]) * relax_slice;
    float pull = 0;
    for (Index link = begin; link < begin + relax_slice && link < links.starts[unit + 1]; ++link) {
      if (links.values[link] != 0)
        pull += links.values[link] * state.vectors[links.columns[link] * lane_count + lane];
    }
    if (slice == rota.firsts[place]) {
      const Rows& signatures = state.null.signatures;
      double null = -state.null.selves[unit] * state.vectors[unit * lane_count + lane];
      for (Index entry = signatures.starts[unit]; entry < signatures.starts[unit + 1]; ++entry) {
        null += signatures.values[entry] *
                static_cast<double>(state.totals[state.partner_pairs[entry] * lane_count + lane]);
      }
      // Beyond this no links make up for it, and a float would overflow.
      pull -= static_cast<float>(
          std::fmin(std::fmax(null_share * state.null.factor * null, 0.0), 4 * whole_total));
    }
    pulls[at] = pull;
  });
}

/// One unit's lanes, in registers.
struct Vector {
  float lanes[lane_count];

  /// Drops the lanes below `least`, and returns the sum of the others' squares.
  DHNET_TURN float clip(float least) {
    float mass = 0;
    for (float& lane : lanes) {
      lane = lane < least ? 0 : lane;
      mass += lane * lane;
    }
    return mass;
  }

  DHNET_TURN void scale(float by) {
    for (float& lane : lanes) lane *= by;
  }

  /// From h to the next vector, as in Relaxation::propose().
  DHNET_TURN void follow(const Vector& before, Sweep sweep) {
    // Links are whole numbers, so less than this is no pull at all.
    if (clip(0) < 0x1p-20F) *this = before;
    scale(1 / std::sqrt(clip(0)));
    for (std::size_t lane = 0; sweep.soft && lane < lane_count; ++lane)
      lanes[lane] = (1 + sweep.momentum) * lanes[lane] - sweep.momentum * before.lanes[lane];
    const float length = std::sqrt(clip(least_lane));
    if (sweep.soft) return scale(1 / length);
    float mass = 0;
    for (float& lane : lanes) {
      const float cube = lane * lane * lane;
      mass += cube * lane;
      lane = cube;
    }
    scale(std::sqrt(std::sqrt(mass)) / mass);
  }
};

inline void take_steps(const Relaxing& state, const Rota& rota, Batch batch, Sweep sweep,
                       const Array<float>& pulls) {
  each(batch.size, [=] DHNET_TURN(std::size_t at) {
    const Index unit = rota.units[batch.begin + at];
    Vector before{};
    Vector next{};
    for (std::size_t lane = 0; lane < lane_count; ++lane)
      before.lanes[lane] = state.vectors[unit * lane_count + lane];
    for (Index slice = rota.firsts[batch.begin + at]; slice < rota.firsts[batch.begin + at + 1];
         ++slice) {
      for (std::size_t lane = 0; lane < lane_count; ++lane)
        next.lanes[lane] += pulls[(slice - batch.first_slice) * lane_count + lane];
    }
    next.follow(before, sweep);
    const Rows& signatures = state.null.signatures;
    for (Index entry = signatures.starts[unit]; entry < signatures.starts[unit + 1]; ++entry) {
      const float value = signatures.values[entry];
      for (std::size_t lane = 0; lane < lane_count; ++lane) {
        // What was added is taken off exactly, so the totals do not drift.
        if (next.lanes[lane] != before.lanes[lane])
          add(state.totals[state.own_pairs[entry] * lane_count + lane],
              static_cast<Whole>(value * next.lanes[lane]) -
                  static_cast<Whole>(value * before.lanes[lane]));
      }
    }
    Index largest = 0;
    float most = 0;
    for (Index lane = 0; lane < lane_count; ++lane) {
      state.vectors[unit * lane_count + lane] = next.lanes[lane];
      largest = next.lanes[lane] > most ? lane : largest;
      most = std::fmax(most, next.lanes[lane]);
    }
    state.seats[unit] += largest - state.seats[unit] % Index{lane_count};
  });
}

/// As Level::relax().
inline Labels relax_units(const Graph& graph, const Array<Index>& labels, const Array<Flag>& pinned,
                          const Seating& seating, Schedule schedule, std::uint64_t seed,
                          const std::function<bool()>& stop) {
  const Array<Index> blocks(seating.blocks);
  const Array<Flag> lanes(seating.lanes);
  const Array<Flag> active(std::vector<Flag>(seating.active.begin(), seating.active.end()));
  const Array<Flag> free(graph.size());
  const bool shuffled = seating.shuffled;
  each(graph.size(), [=] DHNET_TURN(std::size_t unit) {
    const Index label = labels[unit];
    free[unit] = active[blocks[label]] != 0 && !is_set(pinned, unit);
    const std::size_t lane = shuffled && free[unit] != 0
                                 ? scramble(seed + unit * golden_ratio) % lane_count
                                 : lanes[label];
    labels[unit] = static_cast<Index>(blocks[label] * lane_count + lane);
  });
  {
    const Relaxing state = take_seats(graph, labels, active, schedule.apart);
    const Lap lap = plan_lap(graph.links, free, Order::random, relax_slice, usual_batches,
                             derive_seed(seed, 0));
    const Array<float> pulls(lap.widest * lane_count);
    for (int turn = 0; turn < schedule.soft_sweeps + schedule.hard_sweeps && !stop(); ++turn) {
      const Sweep sweep = Sweep::of(schedule, turn);
      for (const Batch batch : lap.batches) {
        find_pulls(state, lap.rota, batch, sweep.null_share, pulls);
        take_steps(state, lap.rota, batch, sweep, pulls);
      }
    }
  }
  Labels of_labels = close_gaps(labels, active.size() * lane_count).download();
  for (Community& seat : of_labels) seat /= lane_count;
  return of_labels;
}

}  // namespace dhnet::detail::DHNET_MACHINE
