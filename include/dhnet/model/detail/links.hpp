#pragma once

// W, the sparse term of M: the adjacency of all relations and snapshots, scaled and summed.

#include <atomic>
#include <span>
#include <vector>

#include "dhnet/detail/machine/parallel.hpp"
#include "dhnet/detail/row_sum.hpp"
#include "dhnet/model/detail/sparse_rows.hpp"
#include "dhnet/model/objective.hpp"

namespace dhnet::detail {

/// Calls visit(row, column, value) for both entries of W that each edge adds to.
template <class Visit>
void for_each_link(const Network& network, std::span<const Term> terms, const Visit& visit) {
  for (const Term& term : terms) {
    const double unit_value = term.scale(1);
    for_each_edge(network, *term.relation, [&](NodeId source, NodeId target, double weight) {
      if (weight == 0) return;
      const double value = weight == 1 ? unit_value : term.scale(weight);
      visit(source, target, value);
      visit(target, source, value);
    });
  }
}

/// Sums the entries of each row that share a column.
template <class Real>
void sum_repeats(SparseRows<Real>& rows, std::size_t workers) {
  struct alignas(worker_alignment) Scratch {
    RowSum row;
  };
  std::vector<Scratch> scratch(workers);
  std::atomic<std::size_t> total = 0;
  parallel_ranges(
      workers, rows.size(), 1024, [&](std::size_t begin, std::size_t end, std::size_t worker) {
        RowSum& sum = scratch[worker].row;
        std::size_t count = 0;
        for (std::size_t row = begin; row < end; ++row) {
          sum.start(rows[row].size(), rows.size());
          sum.collect([&](const auto& add) {
            for (const Entry<Real>& entry : rows[row]) add(entry.index, entry.value);
          });
          count += sum.size();
          rows.empty_row(row);
          sum.drain([&](std::uint32_t column, double value) { rows.push(row, column, value); });
        }
        total += count;
      });
  rows.entry_count = total;
}

enum class Diagonal { keep, drop };

template <class Real>
SparseRows<Real> build_links(const Network& network, std::span<const Term> terms, Diagonal diagonal,
                             std::size_t workers) {
  if (network.edge_count() < 100'000) workers = 1;
  SparseRows<Real> rows;
  // Each worker reads all edges and writes its own rows, so a row's order is the input's.
  const std::size_t stripes = std::min<std::size_t>(workers, 8);
  const auto for_each_entry = [&](const auto& visit) {
    parallel_for(stripes, stripes, [&](std::size_t stripe, std::size_t) {
      std::vector<std::pair<NodeId, Entry<Real>>> own(1024);
      std::size_t count = 0;
      const auto flush = [&] {
        for (std::size_t i = 0; i < count; ++i) prefetch(&rows.extents[own[i].first]);
        for (std::size_t i = 0; i < count; ++i) visit(own[i].first, own[i].second);
        count = 0;
      };
      const bool keep_diagonal = diagonal == Diagonal::keep;
      for_each_link(network, terms, [&](NodeId row, NodeId column, double value) {
        own[count] = {row, {column, static_cast<Real>(value)}};
        const std::uint32_t hash = (row >> 6) * 0x9E3779B9U;
        const std::size_t owner = (hash * std::uint64_t{stripes}) >> 32;
        count += static_cast<std::size_t>(owner == stripe) &
                 static_cast<std::size_t>(row != column || keep_diagonal);
        if (count == own.size()) flush();
      });
      flush();
    });
  };
  rows.start(network.node_count());
  for_each_entry([&](NodeId row, Entry<Real>) { rows.count(row); });
  rows.allocate();
  for_each_entry([&](NodeId row, Entry<Real> entry) { rows.push(row, entry.index, entry.value); });
  sum_repeats(rows, workers);
  return rows;
}

}  // namespace dhnet::detail
