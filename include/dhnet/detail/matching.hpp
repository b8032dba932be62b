#pragma once

// The heaviest matching in a sparse bipartite graph, by shortest augmenting paths with prices.
// Each row has a spare column of weight 0, which stands for staying unmatched.

#include <cstdint>
#include <functional>
#include <queue>
#include <tuple>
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
    /// The cheapest path to it in the search from `start`, by its last arc.
    std::size_t start = nobody;
    std::int64_t cost = 0;
    std::size_t row = 0;
    std::int64_t weight = 0;
  };

  void augment(std::size_t start) {
    // Free columns win ties, which ends most searches early. Other ties go by arrival: in a fixed
    // order, each search would walk through the same taken columns again.
    using Item = std::tuple<std::int64_t, bool, std::size_t>;
    std::priority_queue<Item, std::vector<Item>, std::greater<>> queue;
    std::vector<std::size_t> arrivals;
    const auto offer_arcs = [&](std::size_t row, std::int64_t base) {
      for (const Arc& arc : arcs_[row]) {
        Column& column = columns_[arc.column];
        const std::int64_t cost = base - arc.weight + column.price;
        if (column.start == start && column.cost <= cost) continue;
        column = {column.owner, column.price, start, cost, row, arc.weight};
        queue.emplace(cost, column.owner != nobody, arrivals.size());
        arrivals.push_back(arc.column);
      }
    };
    offer_arcs(start, 0);
    while (std::get<1>(queue.top())) {
      const auto [cost, taken, arrival] = queue.top();
      queue.pop();
      const Column& column = columns_[arrivals[arrival]];
      if (cost == column.cost)
        offer_arcs(column.owner, cost + held_[column.owner].weight - column.price);
    }
    const auto [final_cost, taken, last] = queue.top();
    for (const std::size_t index : arrivals) {
      Column& column = columns_[index];
      if (column.cost < final_cost)
        column.price += final_cost - std::exchange(column.cost, final_cost);
    }
    for (std::size_t column = arrivals[last], row = nobody; row != start;) {
      row = columns_[column].owner = columns_[column].row;
      column = std::exchange(held_[row], Arc{column, columns_[column].weight}).column;
    }
  }

  std::vector<std::vector<Arc>> arcs_;
  std::vector<Column> columns_;
  std::vector<Arc> held_;
};

}  // namespace dhnet::detail
