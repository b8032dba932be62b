#pragma once

// A rank's part of moving: AllProposals, for a split graph. After each batch the ranks tell each
// other what they propose, and which units that has made wait. So all keep the same agenda.

#include <span>
#include <string>
#include <vector>

#include "dhnet/detail/peers.hpp"
#include "dhnet/mpi/search/ranges.hpp"
#include "dhnet/optimize/kernel/move/move_together.hpp"

namespace dhnet::detail {

class OwnProposals {
 public:
  OwnProposals(NodeId units, const Ranges& owners, Peers& peers) : owners_(owners), peers_(peers) {
    announced_.reset(units);
    announced_.fill(units);
  }

  std::span<const NodeId> begin(std::span<const NodeId> batch) {
    batch_ = batch;
    own_.clear();
    for (const NodeId unit : batch) {
      announced_.clear(unit);
      if (owners_.owner(unit) == peers_.rank()) own_.push_back(unit);
    }
    return own_;
  }

  [[nodiscard]] bool is_announced(NodeId unit) const { return announced_[unit]; }

  std::span<const BatchSlice> pool(std::span<const BatchSlice> own, const Labels& labels,
                                   Agenda& agenda, bool checked) {
    const Parcels<char> all = peers_.gather(message_of(own));
    std::vector<std::span<const char>> messages;
    std::vector<NodeId> next(peers_.size());
    for (std::size_t rank = 0; rank < peers_.size(); ++rank) {
      std::span<const char>& message = messages.emplace_back(all[rank]);
      for (NodeId unit = next_unit(message); unit != end_of_list; unit = next_unit(message)) {
        announced_.set(unit);
        agenda.marks(0).set(unit);
      }
      next[rank] = next_unit(message);
    }
    std::size_t count = 0;
    for (const NodeId unit : batch_) {
      const std::size_t rank = owners_.owner(unit);
      if (next[rank] != unit) continue;
      if (count % slice_size == 0) {
        slices_.resize(std::max(slices_.size(), count / slice_size + 1));
        slices_[count / slice_size].clear();
      }
      take_proposal(unit, messages[rank], labels, checked, slices_[count++ / slice_size]);
      next[rank] = next_unit(messages[rank]);
    }
    return std::span(slices_).first((count + slice_size - 1) / slice_size);
  }

 private:
  static constexpr NodeId end_of_list = unlabelled;
  /// What a slice prefetches must still be in cache when it is applied.
  static constexpr std::size_t slice_size = 64;

  static NodeId next_unit(std::span<const char>& message) {
    NodeId unit = 0;
    unpack(message, unit);
    return unit;
  }

  /// The units that now wait, and then the proposals. What every rank knows is left out.
  std::string message_of(std::span<const BatchSlice> own) {
    std::string message;
    for (const BatchSlice& slice : own) {
      for (const NodeId unit : slice.marked) {
        if (!announced_[unit]) pack(message, unit);
        announced_.set(unit);
      }
    }
    pack(message, end_of_list);
    for (const BatchSlice& slice : own) {
      for (std::size_t at = 0, rival = 0; at < slice.moves.size(); ++at) {
        pack(message, slice.moves[at].unit, slice.moves[at].to);
        if (slice.claims.empty()) continue;
        pack(message, slice.claims[at].link_gain, slice.claims[at].noise);
        // Links are stored in single precision, so this loses nothing.
        for (; rival < slice.claims[at].rivals_end; ++rival)
          pack(message, slice.rivals[rival].unit, static_cast<float>(slice.rivals[rival].weight));
        pack(message, end_of_list);
      }
    }
    pack(message, end_of_list);
    return message;
  }

  static void take_proposal(NodeId unit, std::span<const char>& message, const Labels& labels,
                            bool checked, BatchSlice& slice) {
    slice.moves.push_back({unit, labels[unit], next_unit(message)});
    if (!checked) return;
    Claim& claim = slice.claims.emplace_back();
    unpack(message, claim.link_gain, claim.noise);
    for (NodeId other = next_unit(message); other != end_of_list; other = next_unit(message)) {
      float weight = 0;
      unpack(message, weight);
      slice.rivals.push_back({other, labels[other], weight});
    }
    claim.rivals_end = slice.rivals.size();
  }

  const Ranges& owners_;
  Peers& peers_;
  Bitmap announced_;
  std::span<const NodeId> batch_;
  std::vector<NodeId> own_;
  std::vector<BatchSlice> slices_;
};

}  // namespace dhnet::detail
