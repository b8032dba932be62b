#pragma once

// The uses of the relaxation on a level. Blocks do not affect each other, so workers take whole
// blocks, and share only one that is too large for that.

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/detail/groups.hpp"
#include "dhnet/optimize/kernel/quality.hpp"
#include "dhnet/optimize/kernel/relax/block.hpp"
#include "dhnet/optimize/kernel/relax/relaxation.hpp"
#include "dhnet/optimize/kernel/relax/seating.hpp"

namespace dhnet::detail {

class Relaxer {
 public:
  Instructions path = Instructions::plain;

  /// Lets the units slide between the communities of each block. `communities` has a unit for each
  /// label. Leaves compact labels, whose Q may be lower.
  template <class Graph>
  void slide(const Graph& graph, Assignment& assignment, const UnitGraph& communities,
             Random& random, std::size_t workers) {
    const Seating seating = seat(communities, random);
    line_up(assignment, seating.taken.size(), [&](Community own) { return seating.blocks[own]; });
    for (NodeId unit = 0; unit < graph.size(); ++unit)
      lanes_[place_[unit]] = seating.lanes[assignment.labels[unit]];
    const auto shared = [&](Community block) { return seating.taken[block] > 1; };
    relax_blocks(graph, Use::slide, shared, workers);
    read_labels(assignment.labels);
  }

  /// Splits each community into the parts that it would have as a network of its own, from random
  /// lanes. Its pinned units stay together. Takes compact labels, and leaves such.
  template <class Graph>
  void part(const Graph& graph, Assignment& assignment, Random& random, std::size_t workers) {
    part_as(Use::part, graph, assignment, random, workers);
  }

  /// Parts the whole graph, and returns compact labels. Enemies say only where a unit does not
  /// belong, so moves cannot grow a camp from its core: all camps must take shape at once.
  template <class Graph>
  Labels camps(const Graph& graph, const std::vector<std::uint8_t>& pinned, Random& random,
               std::size_t workers) {
    Assignment all{Labels(graph.size(), 0), pinned};
    part_as(Use::camps, graph, all, random, workers);
    return std::move(all.labels);
  }

 private:
  enum class Use { slide, part, camps };

  static Schedule schedule(Use use, bool is_signed) {
    // Random lanes need longer to take shape, and longest where enemies are all there is to go by.
    if (use != Use::slide) return {use == Use::camps ? 24 : 4, 3, 1};
    // The lanes of a soft unit sum to more than 1, so the full null term would push too hard. That
    // of negative edges pulls, and without all of it they would stay hard.
    return {2, 3, is_signed ? 1 : 0.8F};
  }

  template <class Graph>
  void part_as(Use use, const Graph& graph, Assignment& assignment, Random& random,
               std::size_t workers) {
    const Labels& labels = assignment.labels;
    const std::size_t count =
        labels.empty() ? 0 : *std::max_element(labels.begin(), labels.end()) + 1;
    line_up(assignment, count, [](Community own) { return own; });
    for (NodeId unit = 0; unit < graph.size(); ++unit) {
      lanes_[place_[unit]] =
          static_cast<std::uint8_t>(assignment.is_pinned(unit) ? 0 : random.below(lane_count));
    }
    const auto several = [&](Community block) { return members_of(block).size() > 1; };
    relax_blocks(graph, use, several, workers);
    read_labels(assignment.labels);
  }

  struct alignas(worker_alignment) Scratch {
    UnitGraph block;
    Relaxation relaxation;
    Tally channel_sums;
  };

  /// Lists the units block after block, and in each the free ones before the pinned.
  template <class BlockOf>
  void line_up(const Assignment& assignment, std::size_t blocks, const BlockOf& block_of) {
    const auto units = static_cast<NodeId>(assignment.labels.size());
    make_room(place_, units);
    make_room(lanes_, units);
    for (NodeId unit = 0; unit < units; ++unit)
      place_[unit] = 2 * block_of(assignment.labels[unit]) + (assignment.is_pinned(unit) ? 1 : 0);
    halves_.assign(place_, 2 * blocks);
    for (NodeId at = 0; at < units; ++at) place_[halves_.members()[at]] = at;
  }

  [[nodiscard]] Community block_count() const { return static_cast<Community>(halves_.size() / 2); }
  [[nodiscard]] NodeId start_of(std::size_t block) const { return halves_.start(2 * block); }

  [[nodiscard]] std::span<const NodeId> members_of(std::size_t block) const {
    return halves_.members().subspan(start_of(block), start_of(block + 1) - start_of(block));
  }

  /// A block's own null is a plain one, which cannot stand for that of negative edges.
  template <class Graph>
  static bool own_null(const Graph& graph, Use use) {
    return use == Use::part && !graph.signatures.is_signed();
  }

  template <class Graph, class Wanted>
  void relax_blocks(const Graph& graph, Use use, const Wanted& wanted, std::size_t workers) {
    workers = workers_for(graph, workers);
    if (scratch_.size() < workers) scratch_.resize(workers);
    for (Scratch& scratch : scratch_)
      scratch.block.signatures.partners =
          own_null(graph, use) ? Labels{0} : graph.signatures.partners;
    std::vector<std::pair<std::size_t, Community>> queue;
    for (Community block = 0; block < block_count(); ++block) {
      if (!wanted(block)) continue;
      std::size_t links = 0;
      for (const NodeId unit : members_of(block)) links += graph.degree(unit);
      if (links >= Relaxation::large_links && 2 * workers * links > graph.link_count()) {
        relax_block(graph, block, use, workers, scratch_[0]);
      } else {
        queue.emplace_back(links, block);
      }
    }
    // Large blocks go first, so that no worker is left with one at the end.
    std::sort(queue.rbegin(), queue.rend());
    parallel_for(workers, queue.size(), [&](std::size_t index, std::size_t worker) {
      relax_block(graph, queue[index].second, use, 1, scratch_[worker]);
    });
    // The copies of a large level take much memory, which merging can use.
    if (graph.link_count() >= parallel_links) scratch_.clear();
  }

  template <class Graph>
  void relax_block(const Graph& graph, std::size_t block, Use use, std::size_t workers,
                   Scratch& scratch) {
    const std::span<const NodeId> members = members_of(block);
    copy_links(graph, members, place_.data(), start_of(block), workers, scratch.block);
    if (own_null(graph, use)) {
      make_own_null(null_among(graph.signatures, members, scratch.channel_sums), scratch.block);
    } else {
      copy_null(graph.signatures, members, workers, scratch.block);
    }
    scratch.relaxation.run(scratch.block, static_cast<NodeId>(halves_[2 * block].size()),
                           schedule(use, graph.signatures.is_signed()), path, workers,
                           std::span(lanes_).subspan(start_of(block), members.size()));
  }

  /// Each lane of each block is a community.
  void read_labels(Labels& labels) const {
    Community count = 0;
    for (Community block = 0; block < block_count(); ++block) {
      std::array<Community, lane_count> numbers{};
      numbers.fill(unlabelled);
      for (NodeId at = start_of(block); at < start_of(block + 1); ++at) {
        Community& number = numbers[lanes_[at]];
        if (number == unlabelled) number = count++;
        labels[halves_.members()[at]] = number;
      }
    }
  }

  /// Two groups for each block: its free units and its pinned ones.
  Groups halves_;
  /// Where each unit stands in halves_, and the lane of the unit at each place.
  Buffer<NodeId> place_;
  Buffer<std::uint8_t> lanes_;
  std::vector<Scratch> scratch_;
};

}  // namespace dhnet::detail
