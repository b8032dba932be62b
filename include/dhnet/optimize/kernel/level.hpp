#pragma once

// All that the search asks of a graph. A back end is these steps and nothing else: steps/ has them
// on threads, mpi/search/ spreads those over ranks, and the project's gpu/ has them in bulk.

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "dhnet/detail/random.hpp"
#include "dhnet/model/detail/unit_graph.hpp"
#include "dhnet/network/detail/partition.hpp"
#include "dhnet/optimize/kernel/plan.hpp"

namespace dhnet::detail {

/// The communities of one level's units.
struct Assignment {
  /// Each is below the number of units.
  Labels labels;
  /// Units that never move. Empty if there are none.
  std::vector<std::uint8_t> pinned{};

  [[nodiscard]] bool is_pinned(NodeId unit) const { return !pinned.empty() && pinned[unit] != 0; }

  /// The assignment of the `count` units that `unit_of` merges these into, within communities.
  [[nodiscard]] Assignment merged(std::span<const NodeId> unit_of, std::size_t count) const {
    Buffer<std::atomic<Community>> shared(count);
    for_each_index(labels.size(),
                   [&](std::size_t unit) { set_alike(shared[unit_of[unit]], labels[unit]); });
    return {{shared.begin(), shared.end()}, pins(unit_of, count)};
  }

  /// For each of `count` groups, whether it has a pinned unit. Empty if none has.
  [[nodiscard]] std::vector<std::uint8_t> pins(std::span<const NodeId> group_of,
                                               std::size_t count) const {
    std::vector<std::uint8_t> held(pinned.empty() ? 0 : count);
    for (NodeId unit = 0; unit < pinned.size(); ++unit) held[group_of[unit]] |= pinned[unit];
    return held;
  }
};

/// Which communities share a block, and so can trade members in a relaxation.
struct Seating {
  /// For each community, its block and its lane in that.
  Labels blocks;
  std::vector<std::uint8_t> lanes;
  /// For each block, whether it is relaxed. The others have one community.
  std::vector<bool> active;
  /// Whether the free units begin in random lanes.
  bool shuffled = false;
};

/// What a community is worth, in the units of the links.
struct Standing {
  /// Its part of L² Q, up to a constant.
  double quality = 0;
  /// Over its members, the sum of the Euclidean norms of their rows. A search finds about so much
  /// quality among links that are random.
  double chance = 0;
  /// The sum of their links.
  double strength = 0;
  NodeId size = 0;

  Standing& operator+=(const Standing& other) {
    return *this = {quality + other.quality, chance + other.chance, strength + other.strength,
                    size + other.size};
  }
};

/// The scratch of a back end, and how to ask whether the search must end.
struct Workspace;

class Level {
 public:
  virtual ~Level() = default;

  [[nodiscard]] virtual NodeId size() const = 0;
  [[nodiscard]] virtual std::size_t link_count() const = 0;
  [[nodiscard]] virtual bool is_signed() const = 0;

  /// Moves each unit to the community that raises Q most, lap after lap. Returns the moves.
  virtual std::size_t move(Assignment& units, Pass pass, Random& random,
                           Workspace& space) const = 0;
  /// Splits each community into pieces that are connected, and returns the piece of each unit.
  virtual Labels refine(const Assignment& units, Order order, std::uint64_t seed,
                        Workspace& space) const = 0;
  /// The level that has a unit for each of `count` groups.
  virtual std::unique_ptr<Level> merge(std::span<const NodeId> group_of, NodeId count,
                                       Workspace& space) const = 0;
  /// The same where there are few groups, as a graph that every rank can read.
  virtual UnitGraph summarise(std::span<const NodeId> group_of, NodeId count,
                              Workspace& space) const = 0;
  /// Makes each lane of each block a community, whose Q may be lower. Returns the block of each.
  virtual Labels relax(Assignment& units, const Seating& seating, Schedule schedule,
                       std::uint64_t seed, Workspace& space) const = 0;
  /// Makes each connected piece of a community a community, which never lowers Q. The pinned units
  /// of a community stay together, and so do those with negative edges.
  virtual void connect(Assignment& units) const = 0;
  /// For each label. It is an estimate if it reads the links of only one in `stride` units.
  [[nodiscard]] virtual std::vector<Standing> measure(std::span<const Community> labels,
                                                      NodeId stride) const = 0;
  /// What a pass ends with, on a level that has moves of its own kind.
  virtual void finish(Labels& /*labels*/, Workspace& /*space*/) const {}

  /// L² Q, up to a constant that depends on the level.
  [[nodiscard]] double quality(std::span<const Community> labels) const {
    double sum = 0;
    for (const Standing& community : measure(labels, 1)) sum += community.quality;
    return sum;
  }
};

}  // namespace dhnet::detail
