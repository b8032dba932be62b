#pragma once

// The size of each community through time, and the movers between them, in a bounded size.

#include <algorithm>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "dhnet/report/text/account.hpp"

namespace dhnet::detail::report {

class Flows {
 public:
  struct Lane {
    Community community;  // `unlabelled` for all the small ones together.
    std::vector<std::size_t> sizes;

    [[nodiscard]] std::size_t peak() const { return *std::max_element(sizes.begin(), sizes.end()); }
  };

  /// The column in which it arrives, and the lanes that it leaves and joins.
  using Ribbon = std::tuple<std::size_t, std::size_t, std::size_t>;

  /// How many snapshots a column stands for.
  std::size_t per_column;
  /// The label of each column's first snapshot.
  std::vector<std::string> columns;
  std::vector<Lane> lanes;
  std::map<Ribbon, std::size_t> ribbons;
  /// The lanes from top to bottom.
  std::vector<std::size_t> order;

  explicit Flows(const Account& account)
      : facts_(account.history.value()), snapshots_(account.network.snapshots()) {
    per_column = std::max<std::size_t>((snapshots_.size() + most_columns - 1) / most_columns, 1);
    for (std::size_t at = 0; at < snapshots_.size(); at += per_column)
      columns.push_back(facts_.timeline.label(snapshots_[at]));
    if (columns.empty()) return;
    choose_lanes();
    count();
    order_lanes();
  }

 private:
  static constexpr std::size_t most_columns = 32;
  static constexpr std::size_t most_lanes = 40;

  void choose_lanes() {
    std::vector<double> sizes;
    for (const Life& life : facts_.lives)
      sizes.push_back(life.birth ? static_cast<double>(life.nodes) : 0);
    for (const std::size_t index : falling_order(sizes)) {
      if (sizes[index] == 0) break;
      const Community community = facts_.lives[index].community;
      if (lanes.size() <= most_lanes)
        lanes.push_back({lanes.size() < most_lanes ? community : unlabelled,
                         std::vector<std::size_t>(columns.size())});
      lane_of_[community] = lanes.size() - 1;
    }
  }

  /// In a column of several snapshots, a node counts where it was last.
  void count() {
    const auto column_of = [&](const Membership& entry) {
      const auto place =
          std::lower_bound(snapshots_.begin(), snapshots_.end(), entry.snapshot.value_or(0)) -
          snapshots_.begin();
      return std::min(static_cast<std::size_t>(place) / per_column, columns.size() - 1);
    };
    const History& history = facts_.tracking.history;
    const Membership* before = nullptr;
    for (std::size_t at = 0; at < history.size(); ++at) {
      const Membership& now = history[at];
      const std::size_t column = column_of(now);
      if (!now.snapshot || (at + 1 < history.size() && history[at + 1].node == now.node &&
                            column_of(history[at + 1]) == column))
        continue;
      const std::size_t lane = lane_of_.at(now.community);
      ++lanes[lane].sizes[column];
      if (before != nullptr && before->node == now.node && lane_of_.at(before->community) != lane)
        ++ribbons[{column, lane_of_.at(before->community), lane}];
      before = &now;
    }
  }

  /// Each lane in turn goes where its ribbons, and those of the lanes before it, are shortest.
  void order_lanes() {
    std::vector<std::vector<double>> traffic(lanes.size(), std::vector<double>(lanes.size()));
    for (const auto& [ribbon, nodes] : ribbons)
      traffic[std::get<1>(ribbon)][std::get<2>(ribbon)] += static_cast<double>(nodes);
    const auto length = [&](const std::vector<std::size_t>& trial) {
      double sum = 0;
      for (std::size_t a = 0; a < trial.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b)
          sum += (traffic[trial[a]][trial[b]] + traffic[trial[b]][trial[a]]) *
                 static_cast<double>(a - b);
      }
      return sum;
    };
    for (std::size_t turn = 0; turn < 3 * lanes.size(); ++turn) {
      std::erase(order, turn % lanes.size());
      order.push_back(turn % lanes.size());
      std::vector<std::size_t> trial = order;
      for (std::size_t at = trial.size() - 1; at > 0; --at) {
        std::swap(trial[at], trial[at - 1]);
        if (length(trial) < length(order)) order = trial;
      }
    }
  }

  const HistoryFacts& facts_;
  std::vector<Snapshot> snapshots_;
  std::map<Community, std::size_t> lane_of_;
};

}  // namespace dhnet::detail::report
