#pragma once

// Moving on a large level. Workers choose for a whole batch of units against a frozen state. Then
// one thread applies the moves in order, each only if its gain, corrected for the moves before it,
// is still positive. So every move raises Q, and the outcome is the same for any number of workers.
// Ranks each choose for their own units, and then all apply every move.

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

struct Proposal {
  NodeId unit;
  Community from;
  Choice choice;
  Signature signature;
  std::size_t rivals_end;
};

/// What was proposed for one slice of a batch.
struct alignas(worker_alignment) BatchSlice {
  std::vector<Proposal> proposals;
  std::vector<Rival> rivals;
  /// The units that this has made wait, if other ranks may not know.
  std::vector<NodeId> marked;

  void clear() {
    proposals.clear();
    rivals.clear();
    marked.clear();
  }
};

class BatchMover {
 public:
  void reset(NodeId units, std::size_t workers) {
    in_batch_.reset(units);
    workers_ = workers;
  }

  /// Calls moved(unit, gain) after each move.
  template <class Graph, class Proposals, class Moved>
  void run(const Graph& graph, Assignment& assignment, std::span<const NodeId> batch,
           std::uint64_t salt, Moving& state, Proposals& proposals, const Moved& moved) {
    const std::span<const NodeId> own = proposals.begin(batch);
    // Many slices for each worker even out their loads.
    const std::size_t grain = std::clamp<std::size_t>(own.size() / (16 * workers_), 4, 64);
    const std::size_t slice_count = (own.size() + grain - 1) / grain;
    if (slices_.size() < slice_count) slices_.resize(slice_count);
    for (const NodeId unit : batch) in_batch_.set(unit);
    parallel_ranges(workers_, own.size(), grain,
                    [&](std::size_t begin, std::size_t end, std::size_t worker) {
                      propose(graph, assignment, own.subspan(begin), end - begin, salt, state,
                              proposals, worker, slices_[begin / grain]);
                    });
    for (const NodeId unit : batch) in_batch_.clear(unit);
    for (const BatchSlice& slice :
         proposals.pool(std::span(slices_).first(slice_count), assignment.labels, state.agenda))
      apply(slice, assignment.labels, state, moved);
  }

 private:
  /// Chooses for the first `count` of `units`. The others are only there to be prefetched.
  template <class Graph, class Proposals>
  void propose(const Graph& graph, const Assignment& assignment, std::span<const NodeId> units,
               std::size_t count, std::uint64_t salt, Moving& state, const Proposals& proposals,
               std::size_t worker, BatchSlice& slice) const {
    const Labels& labels = assignment.labels;
    slice.clear();
    const auto note_link = [&](NodeId other, double weight) {
      if (in_batch_[other]) slice.rivals.push_back({other, labels[other], weight});
      if (!proposals.is_announced(other) && state.agenda.marks(worker)[other])
        slice.marked.push_back(other);
    };
    for (std::size_t at = 0; at < count; ++at) {
      prefetch_after(graph, units, at, labels.data());
      if (at + 1 < count) state.communities.sums().prefetch_community(labels[units[at + 1]]);
      const NodeId unit = units[at];
      const Choice choice = choose_for(graph, assignment, unit, salt, state, worker, note_link);
      if (choice.target == labels[unit]) continue;
      slice.proposals.push_back(
          {unit, labels[unit], choice, graph.signatures[unit], slice.rivals.size()});
    }
  }

  template <class Moved>
  static void apply(const BatchSlice& slice, Labels& labels, Moving& state, const Moved& moved) {
    Communities& communities = state.communities;
    for (const Proposal& proposal : slice.proposals) {
      prefetch(proposal.signature.data());
      communities.prefetch_community(proposal.from);
      communities.prefetch_community(proposal.choice.target);
    }
    std::size_t rival = 0;
    for (const Proposal& proposal : slice.proposals) {
      const Community to = proposal.choice.target;
      const auto side = [&](Community community) {
        return static_cast<int>(community == to) - static_cast<int>(community == proposal.from);
      };
      double gain = proposal.choice.link_gain;
      for (; rival < proposal.rivals_end; ++rival) {
        const Rival& other = slice.rivals[rival];
        gain += other.weight * (side(labels[other.unit]) - side(other.community));
      }
      gain +=
          state.choosers[0].null_gain(communities.sums(), proposal.signature, proposal.from, to) -
          communities.self_null(proposal.unit);
      const bool target_left = to != empty_community && communities.size(to) == 0;
      if (gain > proposal.choice.noise && !target_left &&
          communities.relocate(labels, proposal.unit, proposal.signature, to)) {
        moved(proposal.unit, gain);
      } else {
        // The unit gets another turn, unless it only wanted to be alone and already is.
        state.agenda.marks(0).set(proposal.unit,
                                  communities.size(proposal.from) > 1 || to != empty_community);
      }
    }
  }

  std::size_t workers_ = 1;
  std::vector<BatchSlice> slices_;
  Bitmap in_batch_;
};

}  // namespace dhnet::detail
