#pragma once

// The moving phase: each unit goes to the community that raises Q most, lap after lap, until the
// level is calm. Which rule applies depends on the level alone, never on the threads.

#include "dhnet/optimize/kernel/move/move_in_turn.hpp"
#include "dhnet/optimize/kernel/move/move_together.hpp"

namespace dhnet::detail {

struct IgnoreMoves {
  void operator()(NodeId /*unit*/, double /*gain*/) const {}
};

class Mover {
 public:
  /// Returns the number of moves. Asks stop() between batches, and calls on_move(unit, gain) after
  /// each move that is sure to gain.
  template <class Graph, class Stop, class OnMove = IgnoreMoves>
  std::size_t run(const Graph& graph, Assignment& assignment, Pass pass, Random& random,
                  const Stop& stop, const OnMove& on_move = {}) {
    const bool together = Split<Graph> || graph.link_count() >= shared_links;
    state_.choosers.resize(together ? crew_size() : 1);
    for (Chooser& chooser : state_.choosers) chooser.prepare(graph.signatures);
    state_.communities.reset(graph.signatures, assignment.labels, state_.choosers, Split<Graph>);
    Agenda& agenda = state_.agenda;
    agenda.reset(graph, pass, state_.choosers.size(), random);
    batches_.reset(graph.size());
    auto proposals = proposals_for(graph);
    state_.closed = pass.closed;
    state_.magnets.reset(graph.signatures);
    int ranked_lap = -1;

    const bool is_signed = graph.signatures.is_signed();
    const bool gathering = pass.calm != calm::none && !is_signed &&
                           (state_.communities.began_alone() || pass.calm >= calm::gathered);
    // A higher resolution would only strengthen the pull of negative edges.
    const bool wary =
        graph.link_count() >= large_links && !is_signed && state_.communities.began_alone();
    const std::size_t size = batch_size(graph.size());
    std::size_t total = 0;
    std::size_t moves = size;
    // Where few units move, few moves clash, so the batches can be larger.
    const auto take = [&] {
      return agenda.take(size *
                         std::clamp<std::size_t>(size / (8 * moves + 1), 1, together ? 8 : 1));
    };
    for (auto batch = take(); !batch.empty() && !stop(); batch = take()) {
      if (is_signed && std::exchange(ranked_lap, agenda.laps_done()) != agenda.laps_done())
        state_.magnets.rank(assignment.labels);
      if (wary && agenda.laps_done() == pass.wary_after) state_.communities.double_resolution();
      const bool bulk = gathering && agenda.laps_done() < bulk_laps && moves >= least_bulk;
      const Applying applying = !bulk              ? Applying::checked
                                : 2 * moves > size ? Applying::in_flood
                                                   : Applying::in_bulk;
      const std::uint64_t salt = random.next();
      moves = together ? batches_.run(graph, assignment, batch, applying, salt, state_, proposals,
                                      on_move)
                       : move_in_turn(graph, assignment, batch, salt, state_, on_move);
      agenda.count_moves(moves);
      total += moves;
      // The last batch of a lap may be short, which says nothing about the next.
      moves = moves * size / batch.size();
    }
    return total;
  }

 private:
  /// A batch is a small share of the level, so that few of its units are linked to each other. On a
  /// small level that takes more batches.
  static std::size_t batch_size(NodeId units) {
    return std::max<std::size_t>(units / (units < 65'536 ? 64 : 32), 16);
  }

  /// Fewer moves than this are checked in less time than the workers take to meet.
  static constexpr std::size_t least_bulk = 100;
  /// Unchecked moves could go round in circles, so they end after so many laps.
  static constexpr int bulk_laps = 8;

  Moving state_;
  BatchMover batches_;
};

}  // namespace dhnet::detail
