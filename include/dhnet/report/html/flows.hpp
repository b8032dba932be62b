#pragma once

// The alluvial picture. Each community has a lane, in which a band follows its size through time,
// and ribbons carry the movers from band to band.

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "dhnet/report/html/charts.hpp"

namespace dhnet::detail::report {

class Flows {
 public:
  static constexpr std::size_t most_columns = 32;
  static constexpr std::size_t most_lanes = 40;
  static constexpr std::size_t most_ribbons = 1200;

  /// `names` has a few words for each community that has any.
  Flows(const Network& network, const HistoryFacts& facts, std::map<Community, std::string> names)
      : facts_(facts),
        snapshots_(network.snapshots()),
        names_(std::move(names)),
        per_column_(
            std::max<std::size_t>((snapshots_.size() + most_columns - 1) / most_columns, 1)),
        columns_((snapshots_.size() + per_column_ - 1) / per_column_) {
    choose_lanes();
    count();
    order_lanes();
  }

  [[nodiscard]] std::size_t snapshots_per_column() const { return per_column_; }
  [[nodiscard]] bool is_complete() const { return ribbons_.size() <= most_ribbons; }

  Markup draw() {
    std::size_t total = 1;
    for (const Lane& lane : lanes_) total += lane.peak();
    scale_ = std::min(4.0, 480.0 / static_cast<double>(total));
    double bottom = 26;
    for (const std::size_t index : order_) {
      const double height = std::max(thickness(lanes_[index].peak()), 12.0) + 8;
      lanes_[index].middle = bottom + height / 2;
      bottom += height;
    }
    Markup content = axis(bottom);
    for (std::size_t index = 0; index < lanes_.size(); ++index) content += band(index);
    std::vector<std::pair<Ribbon, std::size_t>> ribbons(ribbons_.begin(), ribbons_.end());
    std::stable_sort(ribbons.begin(), ribbons.end(),
                     [](const auto& a, const auto& b) { return a.second > b.second; });
    ribbons.resize(std::min(ribbons.size(), most_ribbons));
    for (const auto& [ribbon, nodes] : ribbons) content += curve(ribbon, nodes);
    return chart(width, bottom + 20, "Members flowing between communities", content);
  }

 private:
  static constexpr double width = 1100;
  static constexpr double left = 210;

  struct Lane {
    Community community;  // `unlabelled` for all the small ones together.
    std::vector<std::size_t> sizes;
    double middle = 0;

    [[nodiscard]] std::size_t peak() const { return *std::max_element(sizes.begin(), sizes.end()); }
  };

  /// The column in which it arrives, and the lanes that it leaves and joins.
  using Ribbon = std::tuple<std::size_t, std::size_t, std::size_t>;

  void choose_lanes() {
    std::vector<double> sizes;
    for (const Life& life : facts_.lives)
      sizes.push_back(life.birth ? static_cast<double>(life.nodes) : 0);
    for (const std::size_t index : falling_order(sizes)) {
      if (sizes[index] == 0) break;
      const Community community = facts_.lives[index].community;
      if (lanes_.size() <= most_lanes)
        lanes_.push_back({lanes_.size() < most_lanes ? community : unlabelled,
                          std::vector<std::size_t>(columns_)});
      lane_of_[community] = lanes_.size() - 1;
    }
  }

  /// In a column of several snapshots, a node counts where it was last.
  void count() {
    const auto column_of = [&](const Membership& entry) {
      const auto place =
          std::lower_bound(snapshots_.begin(), snapshots_.end(), entry.snapshot.value_or(0)) -
          snapshots_.begin();
      return std::min(static_cast<std::size_t>(place) / per_column_, columns_ - 1);
    };
    const History& history = facts_.tracking.history;
    const Membership* before = nullptr;
    for (std::size_t at = 0; at < history.size() && columns_ > 0; ++at) {
      const Membership& now = history[at];
      const std::size_t column = column_of(now);
      if (!now.snapshot || (at + 1 < history.size() && history[at + 1].node == now.node &&
                            column_of(history[at + 1]) == column))
        continue;
      const std::size_t lane = lane_of_.at(now.community);
      ++lanes_[lane].sizes[column];
      if (before != nullptr && before->node == now.node && lane_of_.at(before->community) != lane)
        ++ribbons_[{column, lane_of_.at(before->community), lane}];
      before = &now;
    }
  }

  /// Each lane in turn goes where its ribbons, and those of the lanes before it, are shortest.
  void order_lanes() {
    std::vector<std::vector<double>> traffic(lanes_.size(), std::vector<double>(lanes_.size()));
    for (const auto& [ribbon, nodes] : ribbons_)
      traffic[std::get<1>(ribbon)][std::get<2>(ribbon)] += static_cast<double>(nodes);
    const auto length = [&](const std::vector<std::size_t>& order) {
      double sum = 0;
      for (std::size_t a = 0; a < order.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b)
          sum += (traffic[order[a]][order[b]] + traffic[order[b]][order[a]]) *
                 static_cast<double>(a - b);
      }
      return sum;
    };
    for (std::size_t turn = 0; turn < 3 * lanes_.size(); ++turn) {
      std::erase(order_, turn % lanes_.size());
      order_.push_back(turn % lanes_.size());
      std::vector<std::size_t> trial = order_;
      for (std::size_t at = trial.size() - 1; at > 0; --at) {
        std::swap(trial[at], trial[at - 1]);
        if (length(trial) < length(order_)) order_ = trial;
      }
    }
  }

  [[nodiscard]] double step() const { return (width - left - 10) / static_cast<double>(columns_); }
  [[nodiscard]] double x(std::size_t column) const {
    return left + (static_cast<double>(column) + 0.5) * step();
  }
  [[nodiscard]] double thickness(std::size_t nodes) const {
    return std::max(scale_ * static_cast<double>(nodes), 1.0);
  }
  [[nodiscard]] std::string when(std::size_t column) const {
    return facts_.timeline.label(snapshots_[column * per_column_]);
  }

  [[nodiscard]] std::string title(std::size_t lane) const {
    return lanes_[lane].community == unlabelled ? "others" : concat(lanes_[lane].community);
  }

  /// Hues a golden angle apart, so that neighbouring lanes differ.
  [[nodiscard]] std::string colour(std::size_t lane) const {
    const auto place = std::find(order_.begin(), order_.end(), lane) - order_.begin();
    return concat("hsl(", (205 + place * 137) % 360, ",55%,45%)");
  }

  [[nodiscard]] Markup axis(double bottom) const {
    Markup content;
    if (columns_ == 0) return content;
    const auto every = static_cast<std::size_t>(
        std::ceil((7.0 * static_cast<double>(when(columns_ - 1).size()) + 4) / step()));
    for (std::size_t column = 0; column < columns_; column += every) {
      content += svg_line(x(column), 20, x(column), bottom, "#eef1f4");
      content += svg_text(x(column), 14, "middle", when(column));
      content += svg_text(x(column), bottom + 14, "middle", when(column));
    }
    return content;
  }

  [[nodiscard]] Markup band(std::size_t index) const {
    const Lane& lane = lanes_[index];
    const auto name = names_.find(lane.community);
    Markup content = svg_text(
        left - 6, lane.middle + 4, "end",
        concat(name == names_.end() ? "" : shortened(name->second, 26) + "  ", title(index)));
    for (std::size_t column = 0; column < columns_; ++column) {
      if (lane.sizes[column] == 0) continue;
      const double height = thickness(lane.sizes[column]);
      content += box(
          x(column) - step() / 2, lane.middle - height / 2, step(), height, colour(index),
          concat(title(index), " in ", when(column), ": ", counted(lane.sizes[column], "node")));
    }
    return element("g", {{"class", "band"}}, content);
  }

  [[nodiscard]] Markup curve(const Ribbon& ribbon, std::size_t nodes) const {
    const auto [column, from, to] = ribbon;
    const auto point = [](double across, double down) {
      return concat(fixed(across, 1), ' ', fixed(down, 1), ' ');
    };
    const double half = x(column) - step() / 2;
    const std::string path = concat(
        'M', point(x(column) - step(), lanes_[from].middle), 'C', point(half, lanes_[from].middle),
        point(half, lanes_[to].middle), point(x(column), lanes_[to].middle));
    return element("path",
                   {{"class", "ribbon"},
                    {"d", path},
                    {"stroke", colour(from)},
                    {"stroke-width", std::min(thickness(nodes), step() / 2)}},
                   element("title", {},
                           concat(counted(nodes, "node"), " from ", title(from), " to ", title(to),
                                  " in ", when(column))));
  }

  const HistoryFacts& facts_;
  std::vector<Snapshot> snapshots_;
  std::map<Community, std::string> names_;
  std::size_t per_column_;
  std::size_t columns_;
  std::vector<Lane> lanes_;
  std::map<Community, std::size_t> lane_of_;
  std::map<Ribbon, std::size_t> ribbons_;
  std::vector<std::size_t> order_;
  double scale_ = 1;
};

}  // namespace dhnet::detail::report
