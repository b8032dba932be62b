#pragma once

// The relaxation of a level. Blocks do not affect each other, so workers and ranks take whole
// blocks, and share only those that are too large for that.

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/optimize/kernel/relax/wave.hpp"

namespace dhnet::detail {

class Relaxer {
 public:
  /// As Level::relax().
  template <class Graph>
  Labels run(const Graph& graph, Assignment& units, const Seating& seating, Schedule schedule,
             std::uint64_t seed, Instructions path, const std::function<bool()>& stop) {
    const Job<Graph> job{graph, units, seating, schedule, seed, path, stop};
    line_up(graph, units, seating);
    const std::size_t workers = workers_for(graph);
    const auto is_shared = [&](Community block) {
      return is_large(block) && (Split<Graph> || 4 * workers * links_[block] > graph.link_count());
    };
    scratch_.resize(std::max(scratch_.size(), workers));
    probes_.resize(workers);
    for (Worker& own : probes_) own.probe.aim(graph.signatures);
    own_groups(graph, halves_).for_each_run([&](Community first, Community end) {
      Labels queue;
      for (Community block = first / sides_; block < end / sides_; ++block) {
        if (seating.active[block] && !is_shared(block)) queue.push_back(block);
      }
      // Large blocks go first, so that no worker is left with one at the end.
      std::sort(queue.begin(), queue.end(), [&](auto a, auto b) { return links_[a] > links_[b]; });
      parallel_for(workers, queue.size(), [&](std::size_t index, std::size_t worker) {
        const CrewScope alone(1);
        relax(job, {&queue[index], 1}, {&scratch_[worker], 1}, {&probes_[worker], 1}, false);
      });
    });
    if (graph.link_count() >= large_links) release(scratch_);
    pool(graph, lanes_);
    // A wave has enough links to keep all workers busy, and no more, since it holds their copies.
    const std::size_t enough = workers * peers_of(graph).size() * large_links / 2;
    Labels wave;
    for (std::size_t block = 0, links = 0; block < links_.size(); ++block) {
      if (seating.active[block] && is_shared(static_cast<Community>(block))) {
        wave.push_back(static_cast<Community>(block));
        links += links_[block];
      }
      if (wave.empty() || (links < enough && block + 1 < links_.size())) continue;
      std::vector<Relaxation> relaxations(wave.size());
      relax(job, std::exchange(wave, {}), relaxations, probes_, true);
      release(relaxations);
      links = 0;
    }
    return read_labels(units.labels, seating);
  }

 private:
  template <class Graph>
  struct Job {
    const Graph& graph;
    const Assignment& units;
    const Seating& seating;
    Schedule schedule;
    std::uint64_t seed;
    Instructions path;
    const std::function<bool()>& stop;
  };

  struct alignas(worker_alignment) Worker {
    Probe probe;
  };

  /// To give large arrays back takes long enough to be shared.
  static void release(std::span<Relaxation> relaxations) {
    parallel_for(crew_size(), relaxations.size(),
                 [&](std::size_t at, std::size_t) { relaxations[at] = {}; });
  }

  /// Lists the units block after block, and in each the free ones before the pinned.
  template <class Graph>
  void line_up(const Graph& graph, const Assignment& units, const Seating& seating) {
    sides_ = units.pinned.empty() ? 1 : 2;
    make_room(place_, graph.size());
    for_each_index(graph.size(), [&](std::size_t unit) {
      place_[unit] = sides_ * seating.blocks[units.labels[unit]] +
                     NodeId{units.is_pinned(static_cast<NodeId>(unit))};
    });
    halves_.assign(place_, sides_ * seating.active.size());
    lanes_.assign(graph.size(), 0);
    make_room(degrees_, graph.size());
    for_each_index(graph.size(), [&](std::size_t at) {
      place_[halves_.members()[at]] = static_cast<NodeId>(at);
      degrees_[at] = static_cast<NodeId>(graph.degree(halves_.members()[at]));
    });
    links_.resize(seating.active.size());
    share_links(graph, links_.size(), [&](std::size_t begin, std::size_t end, std::size_t) {
      for (std::size_t block = begin; block < end; ++block) {
        const NodeId* const own = degrees_.data() + start_of(block);
        links_[block] = std::accumulate(own, own + members_of(block).size(), std::size_t{0});
      }
    });
  }

  [[nodiscard]] NodeId start_of(std::size_t block) const { return halves_.start(sides_ * block); }

  [[nodiscard]] std::span<const NodeId> members_of(std::size_t block) const {
    return halves_.members(sides_ * block, sides_ * (block + 1));
  }

  [[nodiscard]] std::span<std::uint8_t> lanes_of(std::size_t block) {
    return std::span(lanes_).subspan(start_of(block), members_of(block).size());
  }

  [[nodiscard]] bool is_large(Community block) const { return links_[block] >= shared_links; }

  /// Copies the blocks and seats their units. Workers take long pieces, since two that first touch
  /// one page at the same time both pay for it.
  template <class Graph, class HasRow>
  void fill(const Job<Graph>& job, std::span<const Community> blocks,
            std::span<Relaxation> relaxations, std::span<Worker> workers, const HasRow& has_row) {
    const auto degrees_in = [&](Community block) {
      return [&, start = start_of(block)](NodeId at) {
        return has_row(halves_.members()[start + at]) ? degrees_[start + at] : 0;
      };
    };
    std::size_t links = 0;
    for (const Community block : blocks) links += links_[block];
    std::vector<std::pair<std::size_t, Block::Piece>> pieces;
    for (std::size_t at = 0; at < blocks.size(); ++at) {
      Relaxation& own = relaxations[at];
      own.lanes = lanes_of(blocks[at]);
      make_room(own.vectors, own.lanes.size());
      own.block.free = static_cast<NodeId>(halves_[std::size_t{sides_} * blocks[at]].size());
      for (const Block::Piece piece :
           own.block.open(job.graph.signatures, static_cast<NodeId>(own.lanes.size()),
                          links / (8 * workers.size()), degrees_in(blocks[at])))
        pieces.emplace_back(at, piece);
    }
    parallel_for(workers.size(), pieces.size(), [&](std::size_t index, std::size_t worker) {
      const auto [at, piece] = pieces[index];
      const std::span<const NodeId> members = members_of(blocks[at]);
      Relaxation& own = relaxations[at];
      own.block.copy(job.graph, members, place_.data(), start_of(blocks[at]), piece,
                     degrees_in(blocks[at]), job.schedule.apart ? nullptr : &workers[worker].probe);
      for (NodeId member = piece.begin; member < piece.end; ++member) {
        own.seat(member, job.seating.shuffled && member < own.block.free
                             ? scramble(job.seed + members[member] * golden_ratio) % lane_count
                             : job.seating.lanes[job.units.labels[members[member]]]);
      }
    });
  }

  /// Ranks share the blocks if they are `shared`, and otherwise there is only one.
  template <class Graph>
  void relax(const Job<Graph>& job, std::span<const Community> blocks,
             std::span<Relaxation> relaxations, std::span<Worker> workers, bool shared) {
    const Graph& graph = job.graph;
    const auto has_row = [&](NodeId unit) { return !shared || owns(graph, unit); };
    const auto for_each_block = [&](const auto& visit) {
      parallel_for(crew_size(), blocks.size(), [&](std::size_t at, std::size_t) { visit(at); });
    };
    fill(job, blocks, relaxations, workers, has_row);
    if (job.schedule.apart) {
      for (Relaxation& own : relaxations.first(shared ? blocks.size() : 0))
        pool(graph, own.block.self_nulls);
      for_each_block([&](std::size_t at) {
        relaxations[at].block.make_own_null(graph.signatures, members_of(blocks[at]));
      });
    }
    if (is_large(blocks[0])) {
      Wave wave(job.path, shared ? peers_of(graph) : Peers::none());
      for (std::size_t at = 0; at < blocks.size(); ++at) {
        const std::span<const NodeId> members = members_of(blocks[at]);
        const auto first = std::find_if(members.begin(), members.end(), has_row);
        const auto end = std::find_if_not(first, members.end(), has_row);
        wave.add(relaxations[at], static_cast<NodeId>(first - members.begin()),
                 static_cast<NodeId>(end - members.begin()),
                 degrees_.data() + start_of(blocks[at]));
      }
      wave.run(job.schedule, [&] { return shared && job.stop(); });
    } else {
      relaxations[0].run(job.schedule, job.path);
    }
    for_each_block([&](std::size_t at) { relaxations[at].finish(job.path); });
  }

  /// Each lane of each block is a community. Returns their blocks.
  Labels read_labels(Labels& labels, const Seating& seating) const {
    Buffer<std::atomic<unsigned>> used(seating.active.size());
    const auto lane_bit = [&](std::size_t unit) { return 1U << lanes_[place_[unit]]; };
    for_each_index(labels.size(), [&](std::size_t unit) {
      set_bits(used[seating.blocks[labels[unit]]], lane_bit(unit));
    });
    Labels firsts;
    Labels blocks;
    for (Community block = 0; block < used.size(); ++block) {
      firsts.push_back(static_cast<Community>(blocks.size()));
      blocks.insert(blocks.end(), static_cast<std::size_t>(std::popcount(used[block].load())),
                    block);
    }
    for_each_index(labels.size(), [&](std::size_t unit) {
      const Community block = seating.blocks[labels[unit]];
      const unsigned before = used[block].load(std::memory_order_relaxed) & (lane_bit(unit) - 1);
      labels[unit] = firsts[block] + static_cast<Community>(std::popcount(before));
    });
    return blocks;
  }

  /// For each block, a group of its free units, and if there are two sides one of its pinned ones.
  Groups halves_;
  NodeId sides_ = 1;
  /// Where each unit stands in halves_, and the lane and the degree of the unit at each place.
  Buffer<NodeId> place_;
  Buffer<std::uint8_t> lanes_;
  Buffer<NodeId> degrees_;
  /// Of each block's members.
  std::vector<std::size_t> links_;
  std::vector<Relaxation> scratch_;
  std::vector<Worker> probes_;
};

}  // namespace dhnet::detail
