#pragma once

// The alluvial picture. Each community has a lane, in which a band follows its size through time,
// and ribbons carry the movers from band to band.

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "dhnet/report/html/charts.hpp"
#include "dhnet/report/html/flows.hpp"

namespace dhnet::detail::report {

class FlowPicture {
 public:
  static constexpr std::size_t most_ribbons = 1200;

  FlowPicture(const Flows& flows, const Account& account)
      : flows_(flows), account_(account), middles_(flows.lanes.size()) {}

  Markup draw() {
    std::size_t total = 1;
    for (const Flows::Lane& lane : flows_.lanes) total += lane.peak();
    scale_ = std::min(4.0, 480.0 / static_cast<double>(total));
    double bottom = 26;
    for (const std::size_t index : flows_.order) {
      const double height = std::max(thickness(flows_.lanes[index].peak()), 12.0) + 8;
      middles_[index] = bottom + height / 2;
      bottom += height;
    }
    Markup content = axis(bottom);
    for (std::size_t index = 0; index < flows_.lanes.size(); ++index) content += band(index);
    std::vector<std::pair<Flows::Ribbon, Flows::Load>> ribbons(flows_.ribbons.begin(),
                                                               flows_.ribbons.end());
    std::stable_sort(ribbons.begin(), ribbons.end(),
                     [](const auto& a, const auto& b) { return a.second.moves > b.second.moves; });
    for (const auto& [ribbon, load] : at_most(ribbons, most_ribbons))
      content += curve(ribbon, load);
    return chart(width, bottom + 20, "Members flowing between communities", content);
  }

 private:
  static constexpr double width = 1100;
  static constexpr double left = 210;

  [[nodiscard]] double step() const {
    return (width - left - 30) / static_cast<double>(flows_.columns.size());
  }
  [[nodiscard]] double x(std::size_t column) const {
    return left + (static_cast<double>(column) + 0.5) * step();
  }
  [[nodiscard]] double thickness(std::size_t nodes) const {
    return std::max(scale_ * static_cast<double>(nodes), 1.0);
  }

  [[nodiscard]] std::string title(std::size_t lane) const {
    return flows_.lanes[lane].community == unlabelled
               ? "others"
               : account_.mention(flows_.lanes[lane].community);
  }

  /// Hues a golden angle apart, so that neighbouring lanes differ.
  [[nodiscard]] std::string colour(std::size_t lane) const {
    const auto place =
        std::find(flows_.order.begin(), flows_.order.end(), lane) - flows_.order.begin();
    return concat("hsl(", (205 + place * 137) % 360, ",55%,45%)");
  }

  [[nodiscard]] Markup axis(double bottom) const {
    Markup content;
    if (flows_.columns.empty()) return content;
    const double label = 7.0 * static_cast<double>(flows_.columns.front().size()) + 4;
    const auto every = static_cast<std::size_t>(std::ceil(label / step()));
    for (std::size_t column = 0;
         column < flows_.columns.size() && x(column) + label / 2 < width + 8; column += every) {
      content += svg_line(x(column), 20, x(column), bottom, "#eef1f4");
      content += svg_text(x(column), 14, "middle", flows_.columns[column]);
      content += svg_text(x(column), bottom + 14, "middle", flows_.columns[column]);
    }
    return content;
  }

  [[nodiscard]] Markup band(std::size_t index) const {
    const Flows::Lane& lane = flows_.lanes[index];
    const std::string name =
        lane.community == unlabelled
            ? "others"
            : concat(shortened(account_.title(lane.community), 26), "  ", lane.community);
    Markup content = svg_text(left - 6, middles_[index] + 4, "end", name);
    for (std::size_t column = 0; column < flows_.columns.size(); ++column) {
      if (lane.sizes[column] == 0) continue;
      const double height = thickness(lane.sizes[column]);
      content +=
          box(x(column) - step() / 2, middles_[index] - height / 2, step(), height, colour(index),
              concat(title(index), " in ", flows_.columns[column], ": ",
                     counted(lane.sizes[column], "node")));
    }
    if (lane.community == unlabelled) return element("g", {{"class", "band"}}, content);
    return element("g", {{"class", "band"}, {"data-community", concat(lane.community)}}, content);
  }

  /// "9 nodes in 1957", or "12 moves in 1955 to 1957 (3 in 1955, 9 in 1957)".
  [[nodiscard]] std::string describe(const Flows::Load& load) const {
    constexpr std::size_t most_snapshots_named = 4;
    const Timeline& timeline = flows_.timeline;
    const auto& counts = load.by_snapshot;
    std::string text = concat(counted(load.moves, counts.size() > 1 ? "move" : "node"), " in ",
                              timeline.period(counts.begin()->first, counts.rbegin()->first));
    if (counts.size() == 1 || counts.size() > most_snapshots_named) return text;
    for (const auto& [snapshot, nodes] : counts)
      text += concat(snapshot == counts.begin()->first ? " (" : ", ", grouped(nodes), " in ",
                     timeline.period(snapshot, snapshot));
    return text + ')';
  }

  [[nodiscard]] Markup curve(const Flows::Ribbon& ribbon, const Flows::Load& load) const {
    const auto [column, from, to] = ribbon;
    const auto point = [](double across, double down) {
      return concat(fixed(across, 1), ' ', fixed(down, 1), ' ');
    };
    const double start = std::max(x(column) - step(), left);
    const double half = (start + x(column)) / 2;
    const std::string path =
        concat('M', point(start, middles_[from]), 'C', point(half, middles_[from]),
               point(half, middles_[to]), point(x(column), middles_[to]));
    return element(
        "path",
        {{"class", "ribbon"},
         {"d", path},
         {"stroke", colour(from)},
         {"stroke-width", std::min(thickness(load.moves), step() / 2)}},
        element("title", {}, concat(describe(load), " from ", title(from), " to ", title(to))));
  }

  const Flows& flows_;
  const Account& account_;
  std::vector<double> middles_;
  double scale_ = 1;
};

}  // namespace dhnet::detail::report
