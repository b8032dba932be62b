#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <span>

#include "dhnet/optimize/kernel/move/choice.hpp"
#include "dhnet/optimize/kernel/steps/sharing.hpp"

namespace dhnet::detail {

struct Move {
  NodeId unit;
  Community from;
  Community to;
};

/// What moving has to know about one level's communities, kept up to date as units move.
class Communities {
 public:
  /// There is a chooser for each worker. `thrifty` is as for SignatureSums.
  void reset(const Signatures<float>& signatures, const Labels& labels, std::span<Chooser> choosers,
             bool thrifty) {
    const std::size_t units = labels.size();
    sums_.reset(signatures, units, label_bound(labels), thrifty);
    make_room(sizes_, units);
    make_room(self_nulls_, units);
    std::atomic<bool> any_together = false;
    parallel_ranges(choosers.size(), units, bulk_grain / 4,
                    [&](std::size_t begin, std::size_t end, std::size_t worker) {
                      for (std::size_t unit = begin; unit < end; ++unit) {
                        self_nulls_[unit] = choosers[worker].self_null(signatures[unit]);
                        sizes_[unit] = 0;
                        if (labels[unit] != unit) set_alike(any_together, true);
                      }
                    });
    began_alone_ = !any_together;
    next_unused_ = 0;
    const auto enter = [&](NodeId unit) { add({unit, unlabelled, labels[unit]}, signatures); };
    const std::size_t workers = sums_.is_table() ? choosers.size() : 1;
    if (began_alone_ || workers == 1) {
      return parallel_ranges(workers, units, bulk_grain,
                             [&](std::size_t begin, std::size_t end, auto) {
                               for (auto unit = static_cast<NodeId>(begin); unit < end; ++unit)
                                 enter(unit);
                             });
    }
    const Groups groups(labels, label_bound(labels));
    // The sums that share a cache line must have one worker.
    const std::size_t grain =
        groups.size() / (64 * workers) + 16 / (signatures.channel_count() + 1);
    parallel_ranges(workers, groups.size(), grain + 1,
                    [&](std::size_t first, std::size_t end, std::size_t) {
                      const std::span<const NodeId> members = groups.members(first, end);
                      for (std::size_t at = 0; at < members.size(); ++at) {
                        prefetch_after(signatures, members, at);
                        sums_.add(labels[members[at]], members[at], signatures[members[at]]);
                      }
                      for (std::size_t label = first; label < end; ++label)
                        sizes_[label] = static_cast<NodeId>(groups[label].size());
                    });
  }

  [[nodiscard]] const SignatureSums& sums() const { return sums_; }
  [[nodiscard]] NodeId size(Community community) const { return sizes_[community]; }
  [[nodiscard]] double self_null(NodeId unit) const { return sums_.scale * self_nulls_[unit]; }
  [[nodiscard]] bool began_alone() const { return began_alone_; }

  void double_resolution() { sums_.scale = 2; }

  void prefetch_community(Community community) const {
    if (community == empty_community) return;
    sums_.prefetch_community(community);
    prefetch(&sizes_[community]);
  }

  /// Moves a unit, and returns false if that would change nothing.
  bool relocate(Labels& labels, const Signatures<float>& signatures, NodeId unit, Community to) {
    const Community from = labels[unit];
    if (to == from || (to == empty_community && sizes_[from] == 1)) return false;
    if (to == empty_community) {
      while (sizes_[next_unused_] > 0) next_unused_ = (next_unused_ + 1) % sizes_.size();
      to = static_cast<Community>(next_unused_);
    }
    remove({unit, from, to}, signatures);
    add({unit, from, to}, signatures);
    labels[unit] = to;
    return true;
  }

  /// Moves many units, each to a community that has members. A community belongs to one worker, so
  /// its sums keep their order on any number of them.
  void relocate(Labels& labels, const Signatures<float>& signatures, std::span<const Move> moves,
                std::size_t workers) {
    workers = sums_.is_table() ? std::clamp<std::size_t>(moves.size() / 64, 1, workers) : 1;
    parallel_for(workers, workers, [&](std::size_t owner, std::size_t) {
      const auto for_each_own = [&](Community Move::*side, const auto& visit) {
        std::array<Move, 32> own{};
        for (auto next = moves.begin(); next != moves.end();) {
          std::size_t count = 0;
          for (; next != moves.end() && count < own.size(); ++next) {
            own[count] = *next;
            const std::uint32_t hash = (*next).*side / 16 * 0x9E3779B9U;
            count += static_cast<std::size_t>(std::uint64_t{hash} * workers >> 32 == owner);
          }
          for (const Move& move : std::span(own).first(count)) {
            prefetch_community(move.*side);
            signatures.prefetch_entries(move.unit);
          }
          for (const Move& move : std::span(own).first(count)) visit(move);
        }
      };
      for_each_own(&Move::from, [&](Move move) { remove(move, signatures); });
      for_each_own(&Move::to, [&](Move move) { add(move, signatures); });
      // Neighbouring labels share a cache line, whoever owns their communities.
      const std::size_t end = moves.size() * (owner + 1) / workers;
      for (std::size_t at = moves.size() * owner / workers; at < end; ++at)
        labels[moves[at].unit] = moves[at].to;
    });
  }

 private:
  void add(Move move, const Signatures<float>& signatures) {
    sums_.add(move.to, move.unit, signatures[move.unit]);
    ++sizes_[move.to];
  }

  void remove(Move move, const Signatures<float>& signatures) {
    sums_.remove(move.from, move.unit, signatures[move.unit]);
    --sizes_[move.from];
  }

  SignatureSums sums_;
  Buffer<NodeId> sizes_;
  Buffer<double> self_nulls_;
  /// There are half as many empty communities as units that could want one, so few are passed.
  std::size_t next_unused_ = 0;
  bool began_alone_ = false;
};

}  // namespace dhnet::detail
