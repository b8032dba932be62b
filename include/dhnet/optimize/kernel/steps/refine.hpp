#pragma once

// Leiden's refinement: within each community, units start alone and each that is still alone joins
// a piece, if that raises Q. A piece only ever gains a unit that is linked to it, so pieces are
// connected, unless the network is signed. Communities do not affect each other, so workers take
// whole communities.

#include <numeric>
#include <span>
#include <vector>

#include "dhnet/optimize/kernel/move/choice.hpp"
#include "dhnet/optimize/kernel/move/order.hpp"
#include "dhnet/optimize/kernel/steps/sharing.hpp"

namespace dhnet::detail {

class Refiner {
 public:
  /// The pieces are numbered from 0, community after community.
  template <class Graph>
  Labels run(const Graph& graph, const Assignment& assignment, Order order, std::uint64_t seed) {
    groups_.assign(assignment.labels, label_bound(assignment.labels));
    if (graph.link_count() >= large_links) divide_largest(assignment, graph.link_count());
    const std::span<const NodeId> members = groups_.members();
    make_room(place_, members.size());
    for_each_index(members.size(),
                   [&](std::size_t at) { place_[members[at]] = static_cast<NodeId>(at); });
    piece_at_.assign(members.size(), 0);
    scratch_.resize(std::max(scratch_.size(), workers_for(graph)));
    for (Scratch& scratch : scratch_) scratch.chooser.prepare(graph.signatures);
    own_groups(graph, groups_).for_each_run([&](Community first, Community end) {
      // Large communities go first, so that no worker is left with one at the end.
      Labels queue(end - first);
      std::iota(queue.begin(), queue.end(), first);
      std::partition(queue.begin(), queue.end(), [&](Community community) {
        return groups_[community].size() * 64 > groups_.members(first, end).size();
      });
      parallel_for(workers_for(graph), queue.size(), [&](std::size_t index, std::size_t worker) {
        split(graph, assignment, queue[index], order, derive_seed(seed, queue[index]),
              scratch_[worker]);
      });
    });
    pool(graph, piece_at_);
    Labels piece_of(members.size());
    for_each_index(members.size(),
                   [&](std::size_t unit) { piece_of[unit] = piece_at_[place_[unit]]; });
    renumber(piece_of);
    return piece_of;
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

  /// Deals a community that one worker would take too long over into a few groups, as long as its
  /// units keep enough neighbours to choose from.
  void divide_largest(const Assignment& assignment, std::size_t links) {
    const Labels& labels = assignment.labels;
    const std::size_t size = std::max(labels.size() / 16, bulk_grain);
    const std::size_t most = links / labels.size() / 16;
    Labels firsts{0};
    for (std::size_t label = 0; label < groups_.size(); ++label)
      firsts.push_back(firsts.back() + static_cast<Community>(std::max<std::size_t>(
                                           std::min(groups_[label].size() / size, most), 1)));
    if (firsts.back() == groups_.size()) return;
    Buffer<Community> group_of(labels.size());
    for_each_index(labels.size(), [&](std::size_t unit) {
      const std::uint64_t lot =
          assignment.is_pinned(static_cast<NodeId>(unit)) ? 0 : scramble(unit);
      const Community first = firsts[labels[unit]];
      group_of[unit] = first + static_cast<Community>(lot % (firsts[labels[unit] + 1] - first));
    });
    groups_.assign(group_of, firsts.back());
  }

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
  [[gnu::flatten]] void split(const Graph& graph, const Assignment& assignment, Community community,
                              Order order, std::uint64_t seed, Scratch& scratch) {
    const std::span<const NodeId> members = groups_[community];
    const NodeId start = groups_.start(community);
    const auto size = static_cast<NodeId>(members.size());
    if (size == 1) piece_at_[start] = start;
    if (size <= 1) return;
    // Haste costs some Q, but a large level would otherwise merge into one that is nearly as large.
    const bool hasty = graph.link_count() >= large_links;
    start_pieces(graph, assignment, members, scratch);
    Random random(seed);
    const auto degree = [&](NodeId member) { return graph.degree(members[member]); };
    arrange(size, order, degree, random, scratch.order);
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
          : hasty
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
    for (NodeId member = 0; member < size; ++member)
      piece_at_[start + member] = start + scratch.piece[member];
  }

  /// Each member alone, except that the pinned ones form one piece.
  template <class Graph>
  [[gnu::noinline]] static void start_pieces(const Graph& graph, const Assignment& assignment,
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
  std::vector<Scratch> scratch_;
};

}  // namespace dhnet::detail
