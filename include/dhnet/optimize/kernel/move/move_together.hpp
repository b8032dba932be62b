#pragma once

// Moving on a large level. Workers choose for a whole batch of units against a frozen state, so the
// outcome is the same for any number of them. Ranks each choose for their own units, and then all
// apply every move.
//
// As a rule one thread applies the moves in order, each only if its gain, corrected for the moves
// before it, is still positive. But while units first gather, most of them move, and few moves
// clash. Then all are applied in bulk, unchecked.

#include <span>
#include <vector>

#include "dhnet/optimize/kernel/move/move_in_turn.hpp"

namespace dhnet::detail {

/// A link to a unit of the same batch, which may move first.
struct Rival {
  NodeId unit;
  Community community;
  double weight;
};

/// What it takes to check a move again.
struct Claim {
  double link_gain;
  double noise;
  std::size_t rivals_end;
};

/// What was proposed for one slice of a batch.
struct alignas(worker_alignment) BatchSlice {
  std::vector<Move> moves;
  /// One for each move, unless they are applied in bulk.
  std::vector<Claim> claims;
  std::vector<Rival> rivals;
  /// The units that this has made wait, if other ranks may not know.
  std::vector<NodeId> marked;

  void clear() {
    moves.clear();
    claims.clear();
    rivals.clear();
    marked.clear();
  }
};

enum class Applying {
  checked,
  in_bulk,
  /// In bulk, where so many move that all units will wait again.
  in_flood
};

class BatchMover {
 public:
  void reset(NodeId units) { in_batch_.reset(units); }

  /// Returns the number of moves, and calls moved(unit, gain) after each that is checked.
  template <class Graph, class Proposals, class Moved>
  std::size_t run(const Graph& graph, Assignment& assignment, std::span<const NodeId> batch,
                  Applying applying, std::uint64_t salt, Moving& state, Proposals& proposals,
                  const Moved& moved) {
    const std::span<const NodeId> own = proposals.begin(batch);
    const std::size_t workers = state.choosers.size();
    // Many slices for each worker even out their loads.
    const std::size_t grain = std::min<std::size_t>(own.size() / (16 * workers), 127) + 1;
    const std::size_t slice_count = (own.size() + grain - 1) / grain;
    if (slices_.size() < slice_count) slices_.resize(slice_count);
    applying == Applying::in_flood ? state.agenda.mark_all() : state.agenda.share();
    const auto checked = applying == Applying::checked ? batch : batch.first(0);
    for (const NodeId unit : checked) in_batch_.set(unit);
    parallel_ranges(workers, own.size(), grain,
                    [&](std::size_t begin, std::size_t end, std::size_t worker) {
                      propose(graph, assignment, own.subspan(begin), end - begin, applying, salt,
                              state, proposals, worker, slices_[begin / grain]);
                    });
    for (const NodeId unit : checked) in_batch_.clear(unit);
    std::size_t count = 0;
    moves_.clear();
    const auto pooled = proposals.pool(std::span(slices_).first(slice_count), assignment.labels,
                                       state.agenda, applying == Applying::checked);
    for (const BatchSlice& slice : pooled) {
      if (applying == Applying::checked) {
        count += apply(slice, graph.signatures, assignment.labels, state, moved);
      } else {
        moves_.insert(moves_.end(), slice.moves.begin(), slice.moves.end());
      }
    }
    if (applying == Applying::checked) return count;
    state.communities.relocate(assignment.labels, graph.signatures, moves_, workers);
    return moves_.size();
  }

 private:
  /// Chooses for the first `count` of `units`. The others are only there to be prefetched.
  template <class Graph, class Proposals>
  [[gnu::flatten]] void propose(const Graph& graph, const Assignment& assignment,
                                std::span<const NodeId> units, std::size_t count, Applying applying,
                                std::uint64_t salt, Moving& state, const Proposals& proposals,
                                std::size_t worker, BatchSlice& slice) const {
    const Labels& labels = assignment.labels;
    Bitmap& marks = state.agenda.marks(worker);
    slice.clear();
    const auto note_link = [&](NodeId other, double weight) {
      if (in_batch_[other]) slice.rivals.push_back({other, labels[other], weight});
      if (!proposals.is_announced(other) && marks[other]) slice.marked.push_back(other);
    };
    for (std::size_t at = 0; at < count; ++at) {
      prefetch_after(graph, units, at, labels.data());
      if (at + 1 < count) state.communities.sums().prefetch_community(labels[units[at + 1]]);
      const NodeId unit = units[at];
      const Choice choice = choose_for(graph, assignment, unit, salt, state, worker);
      if (choice.target == labels[unit]) continue;
      if (applying != Applying::in_flood)
        mark_neighbours(graph, labels.data(), unit, choice.target, marks, note_link);
      if (applying == Applying::checked) {
        slice.claims.push_back({choice.link_gain, choice.noise, slice.rivals.size()});
      } else if (choice.target == empty_community) {
        continue;
      }
      slice.moves.push_back({unit, labels[unit], choice.target});
    }
  }

  template <class Moved>
  [[gnu::flatten]] static std::size_t apply(const BatchSlice& slice,
                                            const Signatures<float>& signatures, Labels& labels,
                                            Moving& state, const Moved& moved) {
    Communities& communities = state.communities;
    for (const Move& move : slice.moves) {
      signatures.prefetch_entries(move.unit);
      communities.prefetch_community(move.from);
      communities.prefetch_community(move.to);
    }
    std::size_t count = 0;
    for (std::size_t at = 0, rival = 0; at < slice.moves.size(); ++at) {
      const Move move = slice.moves[at];
      const auto side = [&](Community community) {
        return static_cast<int>(community == move.to) - static_cast<int>(community == move.from);
      };
      double gain = slice.claims[at].link_gain;
      for (; rival < slice.claims[at].rivals_end; ++rival) {
        const Rival& other = slice.rivals[rival];
        gain += other.weight * (side(labels[other.unit]) - side(other.community));
      }
      const Signature signature = signatures[move.unit];
      gain += state.choosers[0].null_gain(communities.sums(), signature, move.from, move.to) -
              communities.self_null(move.unit);
      const bool alone = communities.size(move.from) == 1;
      const bool target_left = move.to != empty_community && communities.size(move.to) == 0;
      if (gain > slice.claims[at].noise && !target_left && !(state.closed && alone) &&
          communities.relocate(labels, signatures, move.unit, move.to)) {
        moved(move.unit, gain);
        ++count;
      } else {
        // The unit gets another turn, unless it only wanted to be alone and already is.
        state.agenda.marks(0).set(move.unit, !alone || move.to != empty_community);
      }
    }
    return count;
  }

  std::vector<BatchSlice> slices_;
  std::vector<Move> moves_;
  Bitmap in_batch_;
};

}  // namespace dhnet::detail
