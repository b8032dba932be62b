#pragma once

// Greedy moves stall where no single unit gains by going first. So let unit i hold a vector v_i ≥ 0
// with a lane for each community, and raise Σ M_ij v_i · v_j: whole regions then slide together.
// The idea is Wang and Kolter's (2020), with dense lanes in place of their sparse vectors.
//
// Given the others, the best v_i of unit norm in order 1 + 1/p is
//
//   v_i ∝ max(h_i, 0)^p,    h_i = Σ_links w_ij v_j − Σ_channels s_ic R_c + null(i, i) v_i
//
// where s_i is the unit's signature and R_c sums s v over the partner of channel c. At p = 1 a unit
// spreads over the lanes that pull at it, and as p grows it gathers in the one that pulls most.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>

#include "dhnet/optimize/kernel/relax/block.hpp"
#include "dhnet/optimize/kernel/relax/lanes.hpp"

namespace dhnet::detail {

/// The vectors of one block's units. Some units at a time propose their next vectors, against those
/// that all have, and then commit them.
class alignas(worker_alignment) Relaxation {
 public:
  Block block;
  /// Where the units begin, and then where they end.
  std::span<std::uint8_t> lanes;
  Buffer<StoredLanes> vectors;
  /// R, by channel.
  Buffer<StoredLanes> sums;

  /// Puts a unit wholly into a lane.
  void seat(NodeId unit, std::uint8_t lane) {
    vectors[unit] = {};
    vectors[unit].values[lanes[unit] = lane] = 1;
  }

  /// Once all units are seated. The sums count only those from `first` on.
  void start(NodeId first) {
    make_room(sums, block.partners.size());
    // Clearing all channels for each small block would cost blocks × snapshots.
    if (sums.size() <= block.size()) std::fill(sums.begin(), sums.end(), StoredLanes{});
    for (NodeId unit = 0; unit < block.size() && sums.size() > block.size(); ++unit) {
      for (const Entry<float>& own : block.signatures[unit])
        sums[own.index] = sums[block.partners[own.index]] = {};
    }
    count(first, block.size(), sums.data());
  }

  /// Adds units that lie wholly in their lanes to `totals`, by channel.
  void count(NodeId first, NodeId end, StoredLanes* totals) const {
    for (NodeId unit = first; unit < end; ++unit) {
      for (const Entry<float>& own : block.signatures[unit])
        totals[block.partners[own.index]].values[lanes[unit]] += own.value;
    }
  }

  /// All sweeps of a small block, whose units go a few at a time. In a Wave, an eighth of them
  /// would go at once, which ends at a slightly lower Q.
  void run(Schedule schedule, Instructions path) {
    start(0);
    std::array<StoredLanes, 16> room;
    const std::size_t batch = std::clamp<std::size_t>(block.free / 64, 1, room.size());
    on_path(path, [&]<class Vector>() DHNET_ON_PATH {
      for (int turn = 0; turn < schedule.soft_sweeps + schedule.hard_sweeps; ++turn) {
        for (std::size_t first = 0; first < block.free; first += batch) {
          const std::span next(room.data(), std::min(batch, block.free - first));
          propose<Vector>(first, Sweep::of(schedule, turn), next);
          commit<Vector>(first, next, sums.data());
        }
      }
    });
  }

  /// Leaves each free unit in the lane that is its largest.
  void finish(Instructions path) const {
    for_each_range(block.free, [&](std::size_t begin, std::size_t end) {
      on_path(path, [&]<class Vector>() DHNET_ON_PATH {
        for (std::size_t unit = begin; unit < end; ++unit)
          lanes[unit] = static_cast<std::uint8_t>(Vector(vectors[unit]).largest_lane());
      });
    });
  }

  /// Writes the next vectors of the units from `first` on. Each stage is a loop of its own, so that
  /// the roots and divisions of several units overlap.
  template <class Vector>
  DHNET_ON_PATH void propose(std::size_t first, Sweep step, std::span<StoredLanes> next) const {
    const StoredLanes* const v = vectors.data();
    const StoredLanes* const totals = sums.data();
    for (std::size_t at = 0; at < next.size(); ++at) {
      const std::size_t i = first + at;
      Vector null(v[i]);
      null *= -block.self_nulls[i];
      for (const Entry<float>& own : block.signatures[i]) null.add(own.value, totals[own.index]);
      Vector h = weighted_sum<Vector>(block.links[i], v);
      h.add(-step.null_share, null);
      h.clip(0);
      h.store(next[at]);
    }
    for (std::size_t at = 0; at < next.size(); ++at) {
      Vector u(next[at]);
      // A unit that nothing pulls at keeps its lanes.
      if (!normalise(u)) normalise(u = v[first + at]);
      if (step.soft) {
        u *= 1 + step.momentum;
        u.add(-step.momentum, v[first + at]);
      }
      u.clip(least_lane);
      u.store(next[at]);
    }
    for (StoredLanes& stored : next) {
      Vector u(stored);
      step.soft ? static_cast<void>(normalise(u)) : cube(u);
      u.store(stored);
    }
  }

  /// Makes them the units' vectors, and adds what that changes to `totals`, by channel.
  template <class Vector>
  DHNET_ON_PATH void commit(std::size_t first, std::span<const StoredLanes> next,
                            StoredLanes* totals) {
    const std::uint32_t* const partners = block.partners.data();
    StoredLanes* const v = vectors.data();
    for (std::size_t at = 0; at < next.size(); ++at) {
      const Vector before(v[first + at]);
      Vector change(next[at]);
      change.store(v[first + at]);
      change -= before;
      for (const Entry<float>& own : block.signatures[first + at]) {
        StoredLanes& stored = totals[partners[own.index]];
        Vector sum(stored);
        sum.add(own.value, change);
        sum.store(stored);
      }
    }
  }

 private:
  /// Σ value · v[index] over a row.
  template <class Vector>
  DHNET_ON_PATH static Vector weighted_sum(std::span<const Entry<float>> row,
                                           const StoredLanes* v) {
    Vector sum(StoredLanes{});
    for (; row.size() >= link_stride; row = row.subspan(link_stride)) {
      Vector stride(v[row[0].index]);
      stride *= row[0].value;
      for (std::size_t at = 1; at < link_stride; ++at) stride.add(row[at].value, v[row[at].index]);
      sum += stride;
    }
    for (const Entry<float>& entry : row) sum.add(entry.value, v[entry.index]);
    return sum;
  }

  /// Scales to unit length, and returns false if single precision finds no length.
  template <class Vector>
  DHNET_ON_PATH static bool normalise(Vector& u) {
    Vector square = u;
    const float mass = (square *= u).sum();
    if (!(mass >= std::numeric_limits<float>::min() && mass <= std::numeric_limits<float>::max()))
      return false;
    u *= 1 / std::sqrt(mass);
    return true;
  }

  /// u³, with unit norm of order 4/3. Of the powers above 1, this is the first whose norm needs
  /// square roots alone.
  template <class Vector>
  DHNET_ON_PATH static void cube(Vector& u) {
    Vector square = u;
    u *= square *= u;
    const float mass = (square *= square).sum();
    u *= std::sqrt(std::sqrt(mass)) / mass;
  }
};

}  // namespace dhnet::detail
