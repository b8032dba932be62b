#pragma once

// The heaviest matching in a sparse bipartite graph, by the Hungarian method. The worth of an
// unmatched row falls from the highest weight to 1, and only arcs that weigh as much take part. So
// all steps together see each arc as often as it weighs, and many rows are matched in one search.

#include <algorithm>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

namespace dhnet::detail {

class Matching {
 public:
  struct Arc {
    std::uint32_t row;
    std::uint32_t column;
    std::uint32_t weight;
  };

  Matching(std::size_t rows, std::size_t columns, std::vector<Arc> arcs)
      : arcs_(std::move(arcs)), rows_(rows), columns_(columns) {
    std::sort(arcs_.begin(), arcs_.end(),
              [](Arc a, Arc b) { return a.row != b.row ? a.row < b.row : a.weight > b.weight; });
    for (auto at = static_cast<std::uint32_t>(arcs_.size()); at-- > 0;)
      rows_[arcs_[at].row].first = at;
  }

  std::uint64_t heaviest() {
    std::vector<Arc> waiting;
    for (const Row& row : rows_) {
      if (row.first != none) waiting.push_back(arcs_[row.first]);
    }
    std::sort(waiting.begin(), waiting.end(), [](Arc a, Arc b) { return a.weight < b.weight; });
    for (std::uint32_t worth = waiting.empty() ? 0 : waiting.back().weight; worth > 0; --worth) {
      for (; !waiting.empty() && waiting.back().weight == worth; waiting.pop_back())
        unmatched_.push_back(waiting.back().row);
      while (augment(worth)) {
      }
      for (const std::uint32_t column : reached_) ++columns_[column].price;
    }
    std::uint64_t total = 0;
    for (const Row& row : rows_) total += row.held == none ? 0 : arcs_[row.held].weight;
    return total;
  }

 private:
  static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

  /// Its first arc, and the one that it is matched by.
  struct Row {
    std::uint32_t first = none;
    std::uint32_t held = none;
  };

  struct Column {
    std::uint32_t owner = none;
    std::uint32_t price = 0;
    /// The arc by which the search has reached it.
    std::uint32_t way = none;
  };

  /// Grows a tree from each unmatched row, along arcs that give a row as much as it has, until the
  /// tree meets a free column. Returns whether any did.
  bool augment(std::uint32_t worth) {
    for (const std::uint32_t column : reached_) columns_[column].way = none;
    reached_.clear();
    queue_.clear();
    for (const std::uint32_t row : unmatched_) queue_.emplace_back(row, row);
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      const auto [row, root] = queue_[next];
      const Row own = rows_[row];
      const std::uint32_t has =
          own.held == none ? worth
                           : arcs_[own.held].weight - columns_[arcs_[own.held].column].price;
      for (std::uint32_t at = own.first; rows_[root].held == none && at < arcs_.size(); ++at) {
        if (arcs_[at].row != row || arcs_[at].weight < has) break;
        Column& column = columns_[arcs_[at].column];
        if (column.way != none || arcs_[at].weight != has + column.price) continue;
        column.way = at;
        reached_.push_back(arcs_[at].column);
        column.owner == none ? shift_along(at) : void(queue_.emplace_back(column.owner, root));
      }
    }
    return std::erase_if(unmatched_, [&](auto row) { return rows_[row].held != none; }) > 0;
  }

  /// Matches each row on the way from a root to this arc with the next column.
  void shift_along(std::uint32_t at) {
    while (at != none) {
      const Arc arc = arcs_[at];
      columns_[arc.column].owner = arc.row;
      const std::uint32_t before = std::exchange(rows_[arc.row].held, at);
      at = before == none ? none : columns_[arcs_[before].column].way;
    }
  }

  std::vector<Arc> arcs_;
  std::vector<Row> rows_;
  std::vector<Column> columns_;
  std::vector<std::uint32_t> unmatched_;
  std::vector<std::uint32_t> reached_;
  /// Rows, each with its root.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> queue_;
};

}  // namespace dhnet::detail
