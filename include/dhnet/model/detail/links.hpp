#pragma once

// W, the sparse term of M: the adjacency of all relations and snapshots, scaled and summed.

#include <algorithm>
#include <array>
#include <atomic>
#include <limits>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/detail/row_sum.hpp"
#include "dhnet/model/detail/sparse_rows.hpp"
#include "dhnet/model/objective.hpp"

namespace dhnet::detail {

/// The edges of some terms, counted through, so that workers can take ranges of them.
class TermEdges {
 public:
  TermEdges(const Network& network, std::span<const Term> terms) : network_(network) {
    for (const Term& term : terms) {
      for (const Layer& layer : term.relation->layers()) {
        layers_.emplace_back(&term, &layer);
        starts_.push_back(size() + layer.edges().size());
      }
    }
  }

  [[nodiscard]] std::size_t size() const { return starts_.back(); }

  /// Calls visit(row, column, value) for both entries of W that each edge adds to, and a little
  /// earlier announce(row).
  template <class Visit, class Announce>
  void for_each_link(std::size_t begin, std::size_t end, const Visit& visit,
                     const Announce& announce) const {
    constexpr std::size_t ahead = 16;
    for (std::size_t index = 0; index < layers_.size() && starts_[index] < end; ++index) {
      const auto [term, layer] = layers_[index];
      const NodeId sources = network_.first_node(term->relation->kind().source_type);
      const NodeId targets = network_.first_node(term->relation->kind().target_type);
      const double unit_value = term->scale(1);
      const std::span<const Edge> edges = layer->edges();
      const std::size_t last = std::min(end - starts_[index], edges.size());
      for (std::size_t at = std::max(begin, starts_[index]) - starts_[index]; at < last; ++at) {
        const Edge later = edges[std::min(at + ahead, last - 1)];
        announce(sources + later.source);
        announce(targets + later.target);
        const double weight = layer->weight(at);
        if (weight == 0) continue;
        const double value = weight == 1 ? unit_value : term->scale(weight);
        visit(sources + edges[at].source, targets + edges[at].target, value);
        visit(targets + edges[at].target, sources + edges[at].source, value);
      }
    }
  }

 private:
  const Network& network_;
  std::vector<std::pair<const Term*, const Layer*>> layers_;
  std::vector<std::size_t> starts_{0};
};

/// The same for all edges.
template <class Visit>
void for_each_link(const Network& network, std::span<const Term> terms, const Visit& visit) {
  const TermEdges edges(network, terms);
  edges.for_each_link(0, edges.size(), visit, [](NodeId) {});
}

/// Writes entries with distinct columns, all below `bound`, in order of these. It spoils `entries`.
/// Rows are short, and std::sort takes several times as long for them.
template <class Real>
void write_sorted(std::span<Entry<Real>> entries, std::size_t bound, Entry<Real>* row) {
  constexpr std::size_t few = 64;
  if (entries.size() <= few) {
    std::array<std::int32_t, few> keys;
    const auto key = [](Entry<Real> entry) {
      return static_cast<std::int32_t>(entry.index ^ 1U << 31);
    };
    const std::size_t padded = (entries.size() + 7) / 8 * 8;
    for (std::size_t at = 0; at < padded; ++at)
      keys[at] = at < entries.size() ? key(entries[at]) : std::numeric_limits<std::int32_t>::max();
    for (const Entry<Real> entry : entries) {
      std::int32_t before = 0;
      for (std::size_t at = 0; at < padded; ++at) before += keys[at] < key(entry) ? 1 : 0;
      row[before] = entry;
    }
    return;
  }
  std::span<Entry<Real>> target(row, entries.size());
  for (std::size_t shift = 0; bound >> shift != 0; shift += 7, std::swap(entries, target)) {
    std::array<std::uint32_t, 129> starts{};
    for (const Entry<Real> entry : entries) ++starts[(entry.index >> shift) % 128 + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (const Entry<Real> entry : entries) target[starts[(entry.index >> shift) % 128]++] = entry;
  }
  if (entries.data() != row) std::copy(entries.begin(), entries.end(), row);
}

/// Sums the entries of each row that share a column, and sorts them. The relaxation rounds its sums
/// in the order of a row, so that must not depend on how the edges came.
template <class Real>
void sum_repeats(SparseRows<Real>& rows) {
  struct alignas(worker_alignment) Scratch {
    RowSum sum;
    Buffer<Entry<Real>> entries;
  };
  std::vector<Scratch> scratch(workers_for_items(rows.entry_count));
  std::atomic<std::size_t> total = 0;
  // Hubs may lie side by side, so a task is only a few rows.
  const std::size_t grain = rows.size() / (512 * scratch.size()) + 1;
  parallel_ranges(scratch.size(), rows.size(), grain,
                  [&](std::size_t begin, std::size_t end, std::size_t worker) {
                    auto& [sum, entries] = scratch[worker];
                    std::size_t count = 0;
                    for (std::size_t row = begin; row < end; ++row) {
                      sum.start(rows[row].size(), rows.size());
                      sum.add(rows[row]);
                      make_room(entries, sum.size());
                      Entry<Real>* next = entries.data();
                      sum.drain([&](std::uint32_t column, double value) {
                        *next++ = {column, static_cast<Real>(value)};
                      });
                      write_sorted<Real>(entries, rows.size(), rows.mutable_row(row).data());
                      rows.extents[row] = rows.checked(rows.extents[row].begin(), entries.size());
                      count += entries.size();
                    }
                    total += count;
                  });
  rows.entry_count = total;
}

enum class Diagonal { keep, drop };

template <class Real>
SparseRows<Real> build_links(const Network& network, std::span<const Term> terms,
                             Diagonal diagonal) {
  const TermEdges edges(network, terms);
  SparseRows<Real> rows;
  make_room(rows.extents, network.node_count());
  {
    CountingSort sort(edges.size(), rows.size());
    const auto for_each_entry = [&](const auto& visit, bool placing) {
      sort.for_each_chunk([&](std::size_t begin, std::size_t end, std::uint32_t* places) {
        edges.for_each_link(
            begin, end,
            [&](NodeId row, NodeId column, double value) {
              if (row != column || diagonal == Diagonal::keep)
                visit(places[row]++, row, Entry<Real>{column, static_cast<Real>(value)});
            },
            [&](NodeId row) {
              prefetch(places + row);
              if (placing) prefetch(&rows.extents[row]);
            });
      });
    };
    for_each_entry([](std::uint32_t, NodeId, Entry<Real>) {}, false);
    rows.entry_count = sort.settle([&](std::size_t row, std::size_t start, std::size_t size) {
      rows.extents[row] = rows.checked(start, size);
      return 0U;
    });
    make_room(rows.entries, rows.entry_count);
    touch(rows.entries);
    for_each_entry(
        [&](std::uint32_t place, NodeId row, Entry<Real> entry) {
          rows.entries[rows.extents[row].begin() + place] = entry;
        },
        true);
  }
  sum_repeats(rows);
  return rows;
}

}  // namespace dhnet::detail
