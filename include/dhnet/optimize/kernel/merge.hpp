#pragma once

// The merging phase: each group of units becomes one unit, with their links and signatures summed.
// Channels keep the node types apart, so the paper's unit of one merged node per type is one row.

#include <atomic>
#include <span>
#include <vector>

#include "dhnet/detail/groups.hpp"
#include "dhnet/detail/machine/parallel.hpp"
#include "dhnet/detail/row_sum.hpp"
#include "dhnet/model/detail/unit_graph.hpp"
#include "dhnet/optimize/kernel/level.hpp"

namespace dhnet::detail {

class Merger {
 public:
  /// Links within a group are dropped: they add the same to Q wherever the unit goes. Of a split
  /// graph, only the rows of this rank's groups are made.
  template <class Graph>
  void run(const Graph& graph, std::span<const NodeId> group_of, NodeId count, std::size_t workers,
           UnitGraph& merged) {
    workers = workers_for(graph, workers);
    groups_.assign(group_of, count);
    const std::size_t channels = graph.signatures.channel_count();
    if (scratch_.size() < workers) scratch_.resize(workers);

    merged.signatures.partners = graph.signatures.partners;
    merged.signatures.first_negative = graph.signatures.first_negative;
    const auto own = own_groups(graph, groups_);
    Output links(merged.links, count, std::min(own.links, std::size_t{count} * count));
    Output signatures(merged.signatures.rows, count,
                      std::min(graph.signatures.rows.entry_count, count * channels));

    const auto merge_groups = [&](std::size_t begin, std::size_t end, Scratch& scratch) {
      for (auto group = static_cast<NodeId>(begin); group < end; ++group) {
        sum_members(graph, group_of.data(), group, scratch);
        links.stage(group, scratch.links, group, scratch.staged_links);
        signatures.stage(group, scratch.channels, unlabelled, scratch.staged_channels);
      }
      links.commit(begin, end, scratch.staged_links);
      signatures.commit(begin, end, scratch.staged_channels);
    };
    own.for_each_run([&](NodeId first, NodeId last) {
      const std::size_t grain = std::clamp<std::size_t>((last - first) / (64 * workers), 1, 128);
      parallel_ranges(workers, last - first, grain,
                      [&](std::size_t begin, std::size_t end, std::size_t worker) {
                        merge_groups(first + begin, first + end, scratch_[worker]);
                      });
    });
    merged.links.entry_count = links.used;
    merged.signatures.rows.entry_count = signatures.used;
  }

 private:
  using Extent = SparseRows<float>::Extent;
  using Staged = Buffer<Entry<float>>;

  struct alignas(worker_alignment) Scratch {
    RowSum links;
    RowSum channels;
    Staged staged_links;
    Staged staged_channels;
  };

  /// Workers stage a few rows, then claim just the room that these take. The rest of the reserved
  /// room is never touched, so it costs no memory.
  struct Output {
    SparseRows<float>& rows;
    std::atomic<std::size_t> used = 0;

    Output(SparseRows<float>& target, std::size_t row_count, std::size_t most_entries)
        : rows(target) {
      make_room(rows.extents, row_count);
      make_room(rows.entries, most_entries);
    }

    void stage(std::size_t row, RowSum& sums, std::uint32_t skipped, Staged& staged) {
      const std::size_t begin = staged.size();
      std::size_t end = begin;
      staged.resize(begin + sums.size());
      sums.drain([&, entries = staged.data()](std::uint32_t key, double sum) {
        entries[end] = {key, static_cast<float>(sum)};
        end += static_cast<std::size_t>(key != skipped);
      });
      staged.resize(end);
      rows.extents[row] = Extent::of(begin, end - begin);
    }

    void commit(std::size_t first_row, std::size_t end_row, Staged& staged) {
      const std::size_t offset = used.fetch_add(staged.size());
      std::copy(staged.begin(), staged.end(), rows.entries.data() + offset);
      staged.clear();
      for (std::size_t row = first_row; row < end_row; ++row) {
        rows.extents[row] =
            Extent::of(rows.extents[row].begin() + offset, rows.extents[row].size());
      }
    }
  };

  template <class Graph>
  void sum_members(const Graph& graph, const NodeId* group_of, NodeId group,
                   Scratch& scratch) const {
    const std::span<const NodeId> members = groups_.members();
    std::size_t links = 0;
    std::size_t channels = 0;
    for (const NodeId member : groups_[group]) {
      links += graph.degree(member);
      channels += graph.signatures[member].size();
    }
    scratch.links.start(links, groups_.size());
    scratch.channels.start(channels, graph.signatures.channel_count());
    for (std::size_t at = groups_.start(group); at < groups_.start(group + 1); ++at) {
      need_links(graph, members, at);
      prefetch_after(graph, members, at, group_of);
      scratch.links.collect([&](const auto& add) {
        graph.for_each_link(members[at],
                            [&](NodeId other, double weight) { add(group_of[other], weight); });
      });
      scratch.channels.collect([&](const auto& add) {
        for (const Entry<float>& entry : graph.signatures[members[at]])
          add(entry.index, entry.value);
      });
    }
  }

  Groups groups_;
  std::vector<Scratch> scratch_;
};

}  // namespace dhnet::detail
