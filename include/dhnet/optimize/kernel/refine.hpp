#pragma once

// Leiden's refinement: within each community, units start alone and each that is still alone joins
// a piece, if that raises Q. A piece only ever gains a unit that is linked to it, so pieces are
// connected, unless the network is signed. Communities do not affect each other, so workers take
// whole communities.

#include <numeric>
#include <span>
#include <vector>

#include "dhnet/detail/groups.hpp"
#include "dhnet/optimize/kernel/level.hpp"
#include "dhnet/optimize/kernel/move/choice.hpp"
#include "dhnet/optimize/kernel/recipe.hpp"

namespace dhnet::detail {

class Refiner {
 public:
  /// Sets piece_of[unit], numbered from 0 community after community, and returns the piece count.
  template <class Graph>
  NodeId run(const Graph& graph, const Assignment& assignment, std::size_t community_count,
             Sweep sweep, std::uint64_t seed, std::size_t workers, Labels& piece_of) {
    // Haste costs about a thousandth of Q, which on a large level buys much time and memory.
    sweep.hasty = sweep.hasty || graph.link_count() >= parallel_links;
    workers = workers_for(graph, workers);
    groups_.assign(assignment.labels, community_count);
    const std::span<const NodeId> members = groups_.members();
    make_room(place_, members.size());
    for (NodeId at = 0; at < members.size(); ++at) place_[members[at]] = at;
    make_room(piece_at_, members.size());
    if constexpr (Split<Graph>) std::fill(piece_at_.begin(), piece_at_.end(), 0);
    first_piece_.assign(community_count + 1, 0);

    if (scratch_.size() < workers) scratch_.resize(workers);
    for (Scratch& scratch : scratch_) scratch.chooser.prepare(graph.signatures);
    const auto own = own_groups(graph, groups_);
    own.for_each_run([&](Community first, Community end) {
      // Large communities go first, so that no worker is left with one at the end.
      Labels queue(end - first);
      std::iota(queue.begin(), queue.end(), first);
      std::partition(queue.begin(), queue.end(), [&](Community community) {
        return groups_[community].size() * 16 > groups_.start(end) - groups_.start(first);
      });
      parallel_for(workers, queue.size(), [&](std::size_t index, std::size_t worker) {
        const Community community = queue[index];
        first_piece_[community + 1] = split(graph, assignment, community, sweep,
                                            derive_seed(seed, community), scratch_[worker]);
      });
    });
    own.pool(first_piece_);
    own.pool(piece_at_);

    std::partial_sum(first_piece_.begin(), first_piece_.end(), first_piece_.begin());
    piece_of.resize(members.size());
    for (NodeId unit = 0; unit < members.size(); ++unit) {
      piece_of[unit] = first_piece_[assignment.labels[unit]] + piece_at_[place_[unit]];
    }
    return first_piece_.back();
  }

 private:
  /// Members and pieces are numbered within the community, which keeps these arrays in cache.
  struct Scratch {
    Chooser chooser;
    SignatureSums sums;
    Buffer<NodeId> order;
    Buffer<NodeId> units;
    Buffer<Community> piece;
    std::vector<std::uint8_t> joined;
    Buffer<NodeId> sizes;
    /// The members with negative edges that have had their turn.
    std::vector<NodeId> opposed;
  };

  /// A member with negative edges may gain in a piece that it has no link to. It also tries those
  /// of the last few such members before it.
  [[gnu::noinline]] static Community choose_for_opposed(NodeId member, std::uint64_t salt,
                                                        Scratch& scratch) {
    const std::size_t recent = std::min<std::size_t>(scratch.opposed.size(), 4);
    for (const NodeId other : std::span(scratch.opposed).last(recent))
      scratch.chooser.offer(scratch.piece[other]);
    scratch.opposed.push_back(member);
    return scratch.chooser.choose_of_all_for_loner(scratch.sums, salt);
  }

  template <class Graph>
  NodeId split(const Graph& graph, const Assignment& assignment, Community community, Sweep sweep,
               std::uint64_t seed, Scratch& scratch) {
    const std::span<const NodeId> members = groups_[community];
    const NodeId start = groups_.start(community);
    const auto size = static_cast<NodeId>(members.size());
    if (size == 1) {
      piece_at_[start] = 0;
      return 1;
    }
    start_pieces(graph, assignment, members, scratch);
    Random random(seed);
    const auto degree = [&](NodeId member) { return graph.degree(members[member]); };
    arrange(size, sweep.order, degree, random, scratch.order);
    const Community outside = size;
    const auto piece_of = [place = place_.data(), piece = scratch.piece.data(), start,
                           outside](NodeId other) {
      return piece[std::min(place[other] - start, outside)];
    };
    scratch.units.clear();
    for (const NodeId member : scratch.order) scratch.units.push_back(members[member]);
    for (NodeId at = 0; at < size; ++at) {
      prefetch_after(graph, scratch.units, at);
      if (at + 1 < size && scratch.joined[scratch.order[at + 1]] == 0) {
        graph.prefetch_neighbours(scratch.units[at + 1], place_.data());
      }
      const NodeId unit = scratch.units[at];
      const NodeId member = scratch.order[at];
      if (scratch.joined[member] != 0) continue;
      need_links(graph, scratch.units, at);
      scratch.chooser.gather(graph, unit, size, piece_of,
                             [outside](Community piece) { return piece != outside; });
      const Community target =
          graph.signatures.is_opposed(unit) ? choose_for_opposed(member, random.next(), scratch)
          : sweep.hasty
              ? scratch.chooser.choose_in_haste(scratch.sums, scratch.sizes.data(), random.next())
              : scratch.chooser.choose_for_loner(scratch.sums, random.next());
      if (target == empty_community) continue;
      scratch.sums.remove(member, member, graph.signatures[unit]);
      scratch.sums.add(target, member, graph.signatures[unit]);
      scratch.piece[member] = target;
      scratch.joined[target] = 1;
      ++scratch.sizes[target];
    }
    // A piece is named after the member that founded it.
    NodeId pieces = 0;
    for (NodeId member = 0; member < size; ++member) {
      if (scratch.piece[member] == member) piece_at_[start + member] = pieces++;
    }
    for (NodeId member = 0; member < size; ++member) {
      piece_at_[start + member] = piece_at_[start + scratch.piece[member]];
    }
    return pieces;
  }

  /// Each member alone, except that the pinned ones form one piece.
  template <class Graph>
  static void start_pieces(const Graph& graph, const Assignment& assignment,
                           std::span<const NodeId> members, Scratch& scratch) {
    const auto size = static_cast<NodeId>(members.size());

    scratch.sums.reset(graph.signatures, size, size, Split<Graph>);
    scratch.piece.resize(size + 1);
    std::iota(scratch.piece.begin(), scratch.piece.end(), 0);
    scratch.joined.assign(size, 0);
    scratch.sizes.assign(size, 1);
    scratch.opposed.clear();
    Community anchor = unlabelled;
    for (NodeId member = 0; member < size; ++member) {
      prefetch_after(graph.signatures, members, member);
      if (assignment.is_pinned(members[member])) {
        anchor = std::min(anchor, member);
        scratch.piece[member] = anchor;
        scratch.joined[member] = 1;
      }
      scratch.sums.add(scratch.piece[member], member, graph.signatures[members[member]]);
    }
  }

  Groups groups_;
  Buffer<NodeId> place_;
  Buffer<NodeId> piece_at_;
  std::vector<NodeId> first_piece_;
  std::vector<Scratch> scratch_;
};

}  // namespace dhnet::detail
