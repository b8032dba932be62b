#pragma once

// Some of a level's units as a graph of their own. A relaxation reads each link many times, so a
// copy that fits in the cache and has no link to the outside repays its making. It also lets one
// compiled relaxation serve every storage policy.

#include <algorithm>
#include <span>

#include "dhnet/detail/machine/parallel.hpp"
#include "dhnet/model/detail/unit_graph.hpp"
#include "dhnet/optimize/kernel/level.hpp"

namespace dhnet::detail {

/// A relaxation takes this many links at a time. Most short rows are then equally long, so the
/// processor can predict where they end.
inline constexpr std::size_t link_stride = 4;

/// Fills `rows` with a row for each member. most(unit) bounds a row's size, and write(at, first)
/// writes the row of members[at] and returns its end.
template <class Most, class Write>
void fill_rows(std::span<const NodeId> members, std::size_t workers, SparseRows<float>& rows,
               const Most& most, const Write& write) {
  using Extent = SparseRows<float>::Extent;
  constexpr std::size_t grain = 1024;
  make_room(rows.extents, members.size());
  std::size_t room = 0;
  for (std::size_t at = 0; at < members.size(); ++at) {
    rows.extents[at] = Extent::of(room, 0);
    room += most(members[at]);
  }
  make_room(rows.entries, room);
  rows.entry_count = room;
  parallel_ranges(workers, members.size(), grain,
                  [&](std::size_t begin, std::size_t end, std::size_t) {
                    std::size_t used = rows.extents[begin].begin();
                    for (std::size_t at = begin; at < end; ++at) {
                      Entry<float>* const first = rows.entries.data() + used;
                      const auto size = static_cast<std::size_t>(write(at, first) - first);
                      rows.extents[at] = Extent::of(used, size);
                      used += size;
                    }
                  });
}

/// Copies the links among `members`, which `place` numbers from `first` on. Links of no weight fill
/// each row up to whole strides.
template <class Graph>
void copy_links(const Graph& graph, std::span<const NodeId> members, const NodeId* place,
                NodeId first, std::size_t workers, UnitGraph& block) {
  const auto count = static_cast<NodeId>(members.size());
  const auto most = [&](NodeId unit) { return graph.degree(unit) + link_stride - 1; };
  fill_rows(members, workers, block.links, most, [&](std::size_t at, Entry<float>* row) {
    prefetch_after(graph, members, at, place);
    Entry<float>* end = row;
    graph.for_each_link(members[at], [&](NodeId other, double weight) {
      *end = {place[other] - first, static_cast<float>(weight)};
      end += static_cast<std::ptrdiff_t>(end->index < count);
    });
    std::fill_n(end, link_stride - 1, Entry<float>{static_cast<NodeId>(at), 0});
    return row +
           (static_cast<std::size_t>(end - row) + link_stride - 1) / link_stride * link_stride;
  });
}

/// Gives a block the null term that its members have in the whole graph.
inline void copy_null(const Signatures<float>& signatures, std::span<const NodeId> members,
                      std::size_t workers, UnitGraph& block) {
  const auto size = [&](NodeId unit) { return signatures[unit].size(); };
  fill_rows(members, workers, block.signatures.rows, size, [&](std::size_t at, Entry<float>* end) {
    prefetch_after(signatures, members, at);
    for (const Entry<float>& entry : signatures[members[at]]) *end++ = entry;
    return end;
  });
}

/// Gives a block the null term that it would have as a plain network of its own. The resolution
/// makes that sum to `expected`, as the whole graph's does there, so the block parts where Q gains.
inline void make_own_null(double expected, UnitGraph& block) {
  // Finer parts than Q wants are worth having, since one may belong to another community. At this
  // resolution a community without structure still stays nearly whole.
  constexpr double least_resolution = 0.4;
  SparseRows<float>& rows = block.signatures.rows;
  make_room(rows.extents, block.size());
  make_room(rows.entries, block.size());
  double mass = 0;
  for (NodeId unit = 0; unit < block.size(); ++unit) {
    float strength = 0;
    for (const Entry<float>& link : block.links[unit]) strength += link.value;
    rows.extents[unit] = SparseRows<float>::Extent::of(unit, 1);
    mass += rows.entries[unit].value = std::max(strength, 0.0F);
  }
  const double scale =
      mass > 0 ? std::sqrt(std::clamp(expected / mass, least_resolution, 1.0) / mass) : 0;
  for (Entry<float>& entry : rows.entries) entry = {0, static_cast<float>(entry.value * scale)};
}

}  // namespace dhnet::detail
