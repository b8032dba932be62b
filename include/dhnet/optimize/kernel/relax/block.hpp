#pragma once

// Some of a level's units as a graph of their own. A relaxation reads each link many times, so a
// copy that fits in the cache and has no link to the outside repays its making. It also lets one
// compiled relaxation serve every storage policy.

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/optimize/kernel/steps/measure.hpp"
#include "dhnet/optimize/kernel/steps/signature_sums.hpp"

namespace dhnet::detail {

/// A relaxation takes this many links at a time. Most short rows are then equally long, so the
/// processor can predict where they end.
inline constexpr std::size_t link_stride = 4;

class Block {
 public:
  /// The members from this one on are pinned.
  NodeId free = 0;
  /// Where ranks share a block, each has the rows of its own members.
  SparseRows<float> links;
  Buffer<Signature> signatures;
  Buffer<float> self_nulls;
  std::span<const std::uint32_t> partners;

  [[nodiscard]] NodeId size() const { return links.size(); }

  /// Before the blocks of a level.
  void prepare(const Signatures<float>& of_level, std::size_t workers) {
    probes_.resize(workers);
    for (Worker& worker : probes_) worker.probe.aim(of_level);
  }

  /// Copies the links among `members`, which `place` numbers from `first` on, for those of which
  /// has_row(member) holds. Links of no weight fill each row up to whole strides.
  template <class Graph, class HasRow>
  void copy_links(const Graph& graph, std::span<const NodeId> members, const NodeId* place,
                  NodeId first, const HasRow& has_row) {
    const auto count = static_cast<NodeId>(members.size());
    make_room(links.extents, count);
    links.allocate([&](std::size_t at) {
      return has_row(members[at]) ? graph.degree(members[at]) + link_stride - 1 : 0;
    });
    share_links(graph, count, [&](std::size_t begin, std::size_t last, std::size_t) {
      std::size_t used = links.extents[begin].begin();
      for (std::size_t at = begin; at < last; ++at) {
        if (!has_row(members[at])) continue;
        need_links(graph, members, at);
        prefetch_after(graph, members, at, place);
        Entry<float>* const row = links.entries.data() + used;
        Entry<float>* end = row;
        graph.for_each_link(members[at], [&](NodeId other, double weight) {
          *end = {place[other] - first, static_cast<float>(weight)};
          end += static_cast<std::ptrdiff_t>(end->index < count);
        });
        std::fill_n(end, link_stride - 1, Entry<float>{static_cast<NodeId>(at), 0});
        const auto size = (static_cast<std::size_t>(end - row) + link_stride - 1) / link_stride;
        links.extents[at] = SparseRows<float>::Extent::of(used, size * link_stride);
        used += size * link_stride;
      }
    });
  }

  /// Takes the null term that the members have in the whole graph.
  void take_null(const Signatures<float>& of_level, std::span<const NodeId> members) {
    partners = of_level.partners;
    make_room(signatures, size());
    make_room(self_nulls, size());
    parallel_ranges(probes_.size(), size(), bulk_grain / 8,
                    [&](std::size_t begin, std::size_t end, std::size_t worker) {
                      Probe& probe = probes_[worker].probe;
                      for (std::size_t at = begin; at < end; ++at) {
                        prefetch_after(of_level, members, at);
                        probe.load(signatures[at] = of_level[members[at]]);
                        self_nulls[at] = static_cast<float>(probe.times(signatures[at]));
                      }
                    });
  }

  /// The first step towards a null term of its own. They wait in `self_nulls`.
  void count_strengths() {
    make_room(self_nulls, size());
    for_each_index(size(), [&](std::size_t at) {
      float strength = 0;
      for (const Entry<float>& link : std::as_const(links)[at]) strength += link.value;
      self_nulls[at] = std::max(strength, 0.0F);
    });
  }

  /// Takes the null term that it would have as a plain network of its own. The resolution makes
  /// that sum to what the whole graph's does there, so the block parts where Q gains.
  void make_own_null(const Signatures<float>& of_level, std::span<const NodeId> members) {
    // Finer parts than Q wants are worth having, since one may belong to another community. At this
    // resolution a community without structure still stays nearly whole.
    constexpr double least_resolution = 0.4;
    static constexpr std::array<std::uint32_t, 1> one_channel{0};
    const double mass = std::accumulate(self_nulls.begin(), self_nulls.end(), 0.0);
    const double resolution = null_among(of_level, members, channel_sums_) / mass;
    const double scale =
        mass > 0 ? std::sqrt(std::clamp(resolution, least_resolution, 1.0) / mass) : 0;
    partners = one_channel;
    make_room(own_null_, size());
    make_room(signatures, size());
    for_each_index(size(), [&](std::size_t at) {
      own_null_[at] = {0, static_cast<float>(self_nulls[at] * scale)};
      signatures[at] = {&own_null_[at], 1};
      self_nulls[at] = own_null_[at].value * own_null_[at].value;
    });
  }

 private:
  struct alignas(worker_alignment) Worker {
    Probe probe;
  };

  std::vector<Worker> probes_;
  Buffer<Entry<float>> own_null_;
  Tally channel_sums_;
};

}  // namespace dhnet::detail
