#pragma once

// The moving phase: each unit goes to the community that raises Q most, lap after lap, until the
// level is calm. Which of the two rules applies depends on the level alone, never on the threads.

#include "dhnet/optimize/kernel/move/move_in_turn.hpp"
#include "dhnet/optimize/kernel/move/move_together.hpp"
#include "dhnet/optimize/kernel/move/snowball.hpp"

namespace dhnet::detail {

struct IgnoreMoves {
  void operator()(NodeId /*unit*/, double /*gain*/) const {}
};

class Mover {
 public:
  /// Calls on_move(unit, gain) after each move, asks stop() between batches, and counts the moves.
  template <class Graph, class Stop, class OnMove = IgnoreMoves>
  std::size_t run(const Graph& graph, Assignment& assignment, Sweep sweep, Random& random,
                  std::size_t workers, const Stop& stop, const OnMove& on_move = {}) {
    const bool large = Split<Graph> || graph.link_count() >= parallel_links;
    if (!large) workers = 1;
    if (state_.choosers.size() < workers) state_.choosers.resize(workers);
    for (Chooser& chooser : state_.choosers) chooser.prepare(graph.signatures);
    state_.communities.reset(graph.signatures, assignment.labels, state_.choosers[0], Split<Graph>);
    Agenda& agenda = state_.agenda;
    agenda.reset(graph, sweep, workers, random);
    together_.reset(graph.size(), workers);
    auto proposals = proposals_for(graph);

    state_.closed = sweep.closed;
    state_.magnets.reset(graph.signatures);
    int ranked_lap = -1;

    // The guard's higher resolution would only strengthen the pull of negative edges.
    const bool is_signed = graph.signatures.is_signed();
    SnowballGuard guard(sweep.wary && large && !is_signed && state_.communities.all_alone());
    std::size_t moves = 0;
    const auto moved = [&](NodeId unit, double gain) {
      ++moves;
      agenda.count_move();
      on_move(unit, gain);
    };
    const std::size_t size = batch_size(graph.size());
    for (auto batch = agenda.take(size); !batch.empty() && !stop(); batch = agenda.take(size)) {
      guard.watch(agenda.laps_done(), state_.communities);
      if (is_signed && std::exchange(ranked_lap, agenda.laps_done()) != agenda.laps_done())
        state_.magnets.rank(assignment.labels);
      const std::uint64_t salt = random.next();
      if (large) {
        together_.run(graph, assignment, batch, salt, state_, proposals, moved);
      } else {
        move_in_turn(graph, assignment, batch, salt, state_, moved);
      }
    }
    state_.communities.release();
    return moves;
  }

 private:
  /// A batch is a small share of the level, so that few of its units are linked to each other.
  /// Workers meet after each, so on a huge level it grows, and a lap has at most 4096.
  static std::size_t batch_size(NodeId units) {
    return std::clamp<std::size_t>(units / 64, 16, std::max<std::size_t>(units / 4096, 4096));
  }

  Moving state_;
  BatchMover together_;
};

}  // namespace dhnet::detail
