#pragma once

// The merging phase: each group of units becomes one unit, with their links and signatures summed.
// Channels keep the node types apart, so the paper's unit of one merged node per type is one row.

#include <atomic>
#include <span>
#include <vector>

#include "dhnet/detail/row_sum.hpp"
#include "dhnet/optimize/kernel/steps/sharing.hpp"

namespace dhnet::detail {

class Merger {
 public:
  /// Links within a group are dropped: they add the same to Q wherever the unit goes. Of a split
  /// graph, only the rows of this rank's groups are made.
  template <class Graph>
  UnitGraph run(const Graph& graph, std::span<const NodeId> group_of, NodeId count) {
    groups_.assign(group_of, count);
    scratch_.resize(std::max(scratch_.size(), workers_for(graph)));
    const Signatures<float>& given = graph.signatures;
    UnitGraph merged{{}, {{}, given.partners, given.first_negative}};
    const auto own = own_groups(graph, groups_);
    Output links(merged.links, count, std::min(own.links, std::size_t{count} * count));
    Output signatures(merged.signatures.rows, count,
                      std::min(given.rows.entry_count, count * given.channel_count()));
    own.for_each_run([&](NodeId first, NodeId last) {
      sum_portions(graph, group_of.data(), first, last);
      share_links(graph, last - first, [&](std::size_t begin, std::size_t end, std::size_t worker) {
        Scratch& scratch = scratch_[worker];
        for (auto group = static_cast<NodeId>(first + begin); group < first + end; ++group) {
          sum_group(graph, group_of.data(), group, scratch);
          links.stage(group, scratch.links, group, scratch.staged_links);
          signatures.stage(group, scratch.channels, unlabelled, scratch.staged_channels);
        }
        links.commit(first + begin, first + end, scratch.staged_links);
        signatures.commit(first + begin, first + end, scratch.staged_channels);
      });
    });
    merged.links.entry_count = links.used;
    merged.signatures.rows.entry_count = signatures.used;
    return merged;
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

  /// Some members of a group that is too large for one task, and their sums.
  struct Portion {
    NodeId group;
    std::size_t begin;
    std::size_t end;
    std::vector<Entry<double>> links{};
    std::vector<Entry<double>> channels{};
  };

  template <class Graph>
  void sum_portions(const Graph& graph, const NodeId* group_of, NodeId first, NodeId last) {
    const std::size_t most_links = std::max(shared_links / 2, graph.link_count() / 256);
    const std::size_t size = most_links * graph.size() / (graph.link_count() + 1) + 1;
    portions_.clear();
    for (NodeId group = first; group < last; ++group) {
      const std::size_t end = groups_.start(group + 1);
      for (std::size_t at = groups_.start(group); groups_[group].size() > size && at < end;
           at += size)
        portions_.push_back({group, at, std::min(at + size, end)});
    }
    parallel_for(workers_for(graph), portions_.size(), [&](std::size_t index, std::size_t worker) {
      Portion& own = portions_[index];
      Scratch& scratch = scratch_[worker];
      sum_members(graph, group_of, own.begin, own.end, scratch);
      scratch.links.drain([&](NodeId key, double sum) { own.links.push_back({key, sum}); });
      scratch.channels.drain([&](NodeId key, double sum) { own.channels.push_back({key, sum}); });
    });
  }

  template <class Graph>
  void sum_group(const Graph& graph, const NodeId* group_of, NodeId group, Scratch& scratch) const {
    auto portion = std::partition_point(portions_.begin(), portions_.end(),
                                        [&](const Portion& own) { return own.group < group; });
    if (portion == portions_.end() || portion->group != group)
      return sum_members(graph, group_of, groups_.start(group), groups_.start(group + 1), scratch);
    scratch.links.start(groups_.size(), groups_.size());
    scratch.channels.start(graph.signatures.channel_count(), graph.signatures.channel_count());
    for (; portion != portions_.end() && portion->group == group; ++portion) {
      scratch.links.add(portion->links);
      scratch.channels.add(portion->channels);
    }
  }

  template <class Graph>
  [[gnu::flatten]] void sum_members(const Graph& graph, const NodeId* group_of, std::size_t begin,
                                    std::size_t end, Scratch& scratch) const {
    const std::span<const NodeId> members = groups_.members();
    std::size_t links = 0;
    std::size_t channels = 0;
    for (const NodeId member : members.subspan(begin, end - begin)) {
      links += graph.degree(member);
      channels += graph.signatures[member].size();
    }
    scratch.links.start(links, groups_.size());
    scratch.channels.start(channels, graph.signatures.channel_count());
    for (std::size_t at = begin; at < end; ++at) {
      need_links(graph, members, at);
      prefetch_after(graph, members, at, group_of);
      scratch.links.collect([&](const auto& add) {
        graph.for_each_link(members[at],
                            [&](NodeId other, double weight) { add(group_of[other], weight); });
      });
      scratch.channels.add(graph.signatures[members[at]]);
    }
  }

  Groups groups_;
  std::vector<Portion> portions_;
  std::vector<Scratch> scratch_;
};

}  // namespace dhnet::detail
