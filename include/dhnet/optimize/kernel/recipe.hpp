#pragma once

// What one restart does, and when its moving phases end.

#include "dhnet/optimize/kernel/move/order.hpp"

namespace dhnet::detail {

/// The rules of the moving phases of one pass.
struct Sweep {
  Order order;
  /// Moving ends after a lap in which at most this share of the units moved.
  double calm;
  /// Whether moving may use the SnowballGuard. Not every move then raises Q.
  bool wary = false;
  /// Whether refinement aims at few pieces, so that the next level is small, or at the best ones.
  bool hasty = false;
  /// A pass on a large graph ends with its first level if fewer than this share of the nodes move.
  double settled = 0;
  /// Under signs: whether units may neither found a community nor be the last to leave one.
  bool closed = false;
};

/// A restart is one Louvain pass, or several Leiden passes that each start from the last one.
struct Recipe {
  /// The paper's Algorithm 1 moves units until none wants to move.
  static constexpr double no_moves = 0;
  /// With refinement, later levels and passes can still move any part of a community, so the last
  /// few moves of a level are not worth the laps that it takes to find them.
  static constexpr double few_moves = 0.005;
  /// A rough pass only has to give the next one a good start.
  static constexpr double rough_moves = 0.2;
  /// Before a relaxation, moves only have to gather units. That mostly takes two laps.
  static constexpr double first_moves = 0.5;
  /// No more than all units can move, so this ends moving after its first lap.
  static constexpr double one_lap = 1;

  /// Where so few nodes move in the second pass, its coarser levels find next to nothing. A user
  /// who asks for more than two passes gets them all in full.
  static constexpr double settled_moves = 0.01;
  /// A round has just searched the coarse levels, so more nodes must move for these to be worth
  /// another look.
  static constexpr double settled_in_round = 0.05;

  bool refine;
  int passes;
  Order order;
  bool closed = false;
  /// Without refinement: when a level ends.
  double calm = no_moves;

  /// The best choice where there is only one restart.
  static Recipe thorough() { return {true, 2, Order::light_first}; }

  /// The cheapest start that is unlike the last.
  static Recipe one_pass() { return {true, 1, Order::random}; }

  /// The cheapest look at where the communities lie, at a fifth of the default search's time.
  static Recipe sketch() { return {false, 1, Order::light_first, false, first_moves}; }

  [[nodiscard]] Sweep sweep(int pass) const {
    if (!refine) return {.order = order, .calm = calm, .wary = calm != no_moves};
    // Light first finds the outline of the communities within a few laps. Random order does not.
    const bool rough = pass == 0 && order == Order::light_first;
    return {.order = order,
            .calm = rough ? rough_moves : few_moves,
            .wary = rough,
            .hasty = rough,
            .settled = pass == 1 && passes == 2 ? settled_moves : 0,
            .closed = closed};
  }
};

}  // namespace dhnet::detail
