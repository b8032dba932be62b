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
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "dhnet/detail/machine/parallel.hpp"
#include "dhnet/model/detail/unit_graph.hpp"
#include "dhnet/optimize/kernel/relax/block.hpp"
#include "dhnet/optimize/kernel/relax/lanes.hpp"
#include "dhnet/optimize/kernel/signature_sums.hpp"

namespace dhnet::detail {

/// How a relaxation softens its units, at p = 1, and hardens them again, at p = 3.
struct Schedule {
  int soft_sweeps;
  int hard_sweeps;
  /// Multiplies the null term in the soft sweeps.
  float soft_null;
};

/// The vectors of one block's units.
class Relaxation {
 public:
  /// From this many links on, a block is worth sharing among workers.
  static constexpr std::size_t large_links = 500'000;

  /// Starts each unit wholly in its lane, and leaves it in the one that is then its largest. Only
  /// the first `free` units take part.
  void run(const UnitGraph& block, NodeId free, Schedule schedule, Instructions path,
           std::size_t workers, std::span<std::uint8_t> lanes) {
    start(block, lanes);
    for (int turn = 0; turn < schedule.soft_sweeps; ++turn)
      sweep(block, free, {true, schedule.soft_null}, path, workers);
    for (int turn = 0; turn < schedule.hard_sweeps; ++turn)
      sweep(block, free, {false, 1}, path, workers);
    on_path(path, [&]<class Vector>() DHNET_ON_PATH {
      for (NodeId unit = 0; unit < free; ++unit)
        lanes[unit] = static_cast<std::uint8_t>(Vector(vectors_[unit]).largest_lane());
    });
  }

  /// As the last sweep left it.
  [[nodiscard]] const StoredLanes& vector(NodeId unit) const { return vectors_[unit]; }

  /// A soft step goes this much further than the best vector lies, which saves sweeps.
  static constexpr float momentum = 0.6F;
  /// Smaller lanes are dropped, since their powers would be slow denormal numbers.
  static constexpr float least_lane = 0.01F;

 private:
  struct Step {
    bool soft;
    float null_share;
  };

  void start(const UnitGraph& block, std::span<const std::uint8_t> lanes) {
    const Signatures<float>& signatures = block.signatures;
    make_room(vectors_, block.size());
    make_room(self_nulls_, block.size());
    make_room(sums_, signatures.channel_count());
    spread_.resize(signatures.channel_count());
    // Clearing all channels for each small block would cost blocks × snapshots.
    for (NodeId unit = 0; unit < block.size(); ++unit) {
      for (const Entry<float>& own : signatures[unit])
        sums_[own.index] = sums_[signatures.partners[own.index]] = {};
    }
    for (NodeId unit = 0; unit < block.size(); ++unit) {
      vectors_[unit] = {};
      vectors_[unit].values[lanes[unit]] = 1;
      for (const Entry<float>& own : signatures[unit]) {
        sums_[signatures.partners[own.index]].values[lanes[unit]] += own.value;
        spread_[signatures.partners[own.index]] = own.value;
      }
      self_nulls_[unit] = static_cast<float>(Probe::dot(signatures[unit], spread_.data()));
      for (const Entry<float>& own : signatures[unit]) spread_[signatures.partners[own.index]] = 0;
    }
  }

  /// A batch of units sees the vectors as they were before it, so workers can share it with the
  /// same outcome. It is a small share of the block, so that few of its units are linked.
  void sweep(const UnitGraph& block, NodeId free, Step step, Instructions path,
             std::size_t workers) {
    const bool large = block.link_count() >= large_links;
    const NodeId batch = std::clamp<NodeId>(free / 64, 1, large ? 2048 : 16);
    make_room(next_, batch);
    for (NodeId first = 0; first < free; first += batch) {
      const NodeId count = std::min(batch, free - first);
      const std::size_t grain = std::max<std::size_t>(count / (8 * workers), 16);
      parallel_ranges(workers, count, grain, [&](std::size_t begin, std::size_t end, std::size_t) {
        on_path(path, [&]<class Vector>() DHNET_ON_PATH {
          propose<Vector>(block, first + begin, step, std::span(&next_[begin], end - begin));
        });
      });
      on_path(path, [&]<class Vector>() DHNET_ON_PATH { apply<Vector>(block, first, count); });
    }
  }

  /// Writes the next vectors of the units from `first` on. Each stage is a loop of its own, so that
  /// the roots and divisions of several units overlap.
  template <class Vector>
  DHNET_ON_PATH void propose(const UnitGraph& block, std::size_t first, Step step,
                             std::span<StoredLanes> next) const {
    const StoredLanes* const v = vectors_.data();
    const StoredLanes* const sums = sums_.data();
    for (std::size_t at = 0; at < next.size(); ++at) {
      const std::size_t i = first + at;
      Vector null(v[i]);
      null *= -self_nulls_[i];
      for (const Entry<float>& own : block.signatures[i]) null.add(own.value, sums[own.index]);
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
        u *= 1 + momentum;
        u.add(-momentum, v[first + at]);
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

  /// Σ value · vectors[index] over a row.
  template <class Vector>
  DHNET_ON_PATH static Vector weighted_sum(std::span<const Entry<float>> row,
                                           const StoredLanes* vectors) {
    Vector sum(StoredLanes{});
    for (; row.size() >= link_stride; row = row.subspan(link_stride)) {
      Vector stride(vectors[row[0].index]);
      stride *= row[0].value;
      for (std::size_t at = 1; at < link_stride; ++at)
        stride.add(row[at].value, vectors[row[at].index]);
      sum += stride;
    }
    for (const Entry<float>& entry : row) sum.add(entry.value, vectors[entry.index]);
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

  template <class Vector>
  DHNET_ON_PATH void apply(const UnitGraph& block, NodeId first, NodeId count) {
    const std::uint32_t* const partners = block.signatures.partners.data();
    StoredLanes* const v = vectors_.data();
    StoredLanes* const sums = sums_.data();
    for (NodeId at = 0; at < count; ++at) {
      const Vector before(v[first + at]);
      Vector change(next_[at]);
      change.store(v[first + at]);
      change -= before;
      for (const Entry<float>& own : block.signatures[first + at]) {
        StoredLanes& stored = sums[partners[own.index]];
        Vector sum(stored);
        sum.add(own.value, change);
        sum.store(stored);
      }
    }
  }

  Buffer<StoredLanes> vectors_;
  Buffer<StoredLanes> next_;
  /// R, by channel.
  Buffer<StoredLanes> sums_;
  Buffer<float> self_nulls_;
  /// All 0 between uses.
  std::vector<double> spread_;
};

}  // namespace dhnet::detail
