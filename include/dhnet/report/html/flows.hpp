#pragma once

// The size of each community through time, and the movers between them, in a bounded size.

#include <algorithm>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "dhnet/report/text/account.hpp"
#include "dhnet/report/text/over_time.hpp"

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

  /// The changes that a ribbon carries.
  struct Load {
    std::size_t moves = 0;
    std::map<Snapshot, std::size_t> by_snapshot{};
  };

  const Timeline& timeline;
  /// One for each column.
  const Bins bins;
  /// The period of each column.
  std::vector<std::string> columns;
  std::vector<Lane> lanes;
  std::map<Ribbon, Load> ribbons;
  /// The lanes from top to bottom.
  std::vector<std::size_t> order;

  explicit Flows(const Account& account)
      : timeline(account.data.timeline),
        bins(account.network.snapshots(), most_columns),
        facts_(account.history.value()) {
    for (std::size_t bin = 0; bin < bins.size(); ++bin)
      columns.push_back(period_of(bins, bin, timeline));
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

  /// A node counts in each lane that it is in during a column.
  void count() {
    const History& history = facts_.tracking.history;
    std::vector<std::vector<NodeId>> last_nodes(lanes.size(),
                                                std::vector(columns.size(), unlabelled));
    for (const Membership& now : history) {
      if (!now.snapshot) continue;
      const std::size_t lane = lane_of_.at(now.community);
      const std::size_t column = bins.of(*now.snapshot);
      if (std::exchange(last_nodes[lane][column], now.node) != now.node)
        ++lanes[lane].sizes[column];
    }
    for (const Change& change : facts_.moves.all) {
      const std::size_t from = lane_of_.at(change.from);
      const std::size_t to = lane_of_.at(change.to);
      if (from == to) continue;
      Load& load = ribbons[{bins.of(change.snapshot), from, to}];
      ++load.moves;
      ++load.by_snapshot[change.snapshot];
    }
  }

  /// Each lane in turn goes where its ribbons, and those of the lanes before it, are shortest.
  void order_lanes() {
    std::vector<std::vector<double>> traffic(lanes.size(), std::vector<double>(lanes.size()));
    for (const auto& [ribbon, load] : ribbons)
      traffic[std::get<1>(ribbon)][std::get<2>(ribbon)] += static_cast<double>(load.moves);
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
  std::map<Community, std::size_t> lane_of_;
};

}  // namespace dhnet::detail::report
