#pragma once

// The heaviest matching in a sparse bipartite graph, by shortest augmenting paths with prices.
// Each row has a spare column of weight 0, which stands for staying unmatched.

#include <cstdint>
#include <functional>
#include <queue>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

namespace dhnet::detail {

class Matching {
 public:
  Matching(std::size_t rows, std::size_t columns)
      : arcs_(rows), columns_(columns + rows), held_(rows) {
    for (std::size_t row = 0; row < rows; ++row) add(row, columns + row, 0);
  }

  void add(std::size_t row, std::size_t column, std::int64_t weight) {
    arcs_[row].push_back({column, weight});
  }

  std::int64_t heaviest() {
    for (std::size_t row = 0; row < arcs_.size(); ++row) augment(row);
    std::int64_t total = 0;
    for (const Arc& arc : held_) total += arc.weight;
    return total;
  }

 private:
  static constexpr std::size_t nobody = static_cast<std::size_t>(-1);

  struct Arc {
    std::size_t column;
    std::int64_t weight;
  };

  struct Column {
    std::size_t owner = nobody;
    std::int64_t price = 0;
  };

  struct Path {
    std::int64_t cost;
    std::size_t row;
    std::int64_t weight;
  };

  void augment(std::size_t start) {
    // Free columns win ties, which ends most searches early.
    using Item = std::tuple<std::int64_t, bool, std::size_t>;
    std::priority_queue<Item, std::vector<Item>, std::greater<>> queue;
    std::unordered_map<std::size_t, Path> paths;
    const auto offer_arcs = [&](std::size_t row, std::int64_t base) {
      for (const Arc& arc : arcs_[row]) {
        const Path path{base - arc.weight + columns_[arc.column].price, row, arc.weight};
        const auto [known, added] = paths.try_emplace(arc.column, path);
        if (!added && known->second.cost <= path.cost) continue;
        known->second = path;
        queue.emplace(path.cost, columns_[arc.column].owner != nobody, arc.column);
      }
    };
    offer_arcs(start, 0);
    while (std::get<1>(queue.top())) {
      const auto [cost, taken, column] = queue.top();
      queue.pop();
      const std::size_t owner = columns_[column].owner;
      if (cost == paths[column].cost)
        offer_arcs(owner, cost + held_[owner].weight - columns_[column].price);
    }
    const auto [final_cost, taken, free_column] = queue.top();
    for (const auto& [column, path] : paths)
      columns_[column].price += std::max<std::int64_t>(final_cost - path.cost, 0);
    for (std::size_t column = free_column, row = nobody; row != start;) {
      row = columns_[column].owner = paths[column].row;
      column = std::exchange(held_[row], Arc{column, paths[column].weight}).column;
    }
  }

  std::vector<std::vector<Arc>> arcs_;
  std::vector<Column> columns_;
  std::vector<Arc> held_;
};

}  // namespace dhnet::detail
