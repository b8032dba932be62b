#pragma once

// Curves with error bars, as an SVG figure of one or more panels.

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "study/curves.hpp"
#include "study/svg.hpp"

namespace study {

using common::concat;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
inline constexpr std::array colours{"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00"};
inline constexpr double panel_width = 290;
inline constexpr double panel_height = 240;
inline constexpr double tick_label_width = 40;

/// A round number at or above `value`.
inline double round_up(double value) {
  const double power = std::pow(10.0, std::floor(std::log10(std::max(value, 1e-9))));
  for (const double factor : {1, 2, 4, 6, 8}) {
    if (factor * power >= value) return factor * power;
  }
  return 10 * power;
}

struct Axes {
  double least_x;
  double most_x;
  double most_y = 0;

  explicit Axes(const Panel& panel)
      : least_x(panel.begin()->second.begin()->first),
        most_x(panel.begin()->second.rbegin()->first) {
    for (const auto& series : panel) {
      for (const auto& point : series.second)
        most_y = std::max(most_y, Estimate(point.second).mean);
    }
    most_y = round_up(most_y);
  }

  [[nodiscard]] double x(double value) const {
    return 62 + (value - least_x) / (most_x - least_x) * (panel_width - 82);
  }
  [[nodiscard]] double y(double value) const {
    return 195 - std::clamp(value / most_y, 0.0, 1.04) * 165;
  }
};

/// Dashes let one curve show through another where they meet.
inline std::string draw_line(const std::string& points, std::size_t series) {
  constexpr std::array dashes{"7 4", "none", "2 2", "5 2", "none"};
  return element("polyline", {{"points", points},
                              {"fill", "none"},
                              {"stroke", colours.at(series % colours.size())},
                              {"stroke-width", 2.0},
                              {"stroke-dasharray", dashes.at(series % dashes.size())}});
}

inline std::string draw_curve(const Curve& curve, const Axes& axes, std::size_t series) {
  std::string marks;
  std::string path;
  for (const auto& [value, replicates] : curve) {
    const Estimate estimate(replicates);
    const double x = axes.x(value);
    const double low = axes.y(estimate.mean - estimate.standard_error);
    const double high = axes.y(estimate.mean + estimate.standard_error);
    path += concat(common::fixed(x, 1), ',', common::fixed(axes.y(estimate.mean), 1), ' ');
    marks += element("path", {{"d", concat('M', std::lround(x) - 3, ' ', common::fixed(low, 1),
                                           "h6m-3 0V", common::fixed(high, 1), "m-3 0h6")},
                              {"stroke", colours.at(series % colours.size())}});
  }
  return marks + draw_line(path, series);
}

inline std::string draw_panel(const Experiment& experiment, const std::string& name,
                              const Panel& panel) {
  Axes axes(panel);
  if (experiment.y_name == "NMI") axes.most_y = 1;
  std::string content = element("g", {{"font-weight", "bold"}}, svg_text(165, 18, "middle", name));
  for (int tick = 0; tick <= 4; ++tick) {
    const double value = axes.most_y * tick / 4;
    content += element("line", {{"x1", 54.0},
                                {"y1", axes.y(value)},
                                {"x2", panel_width - 12},
                                {"y2", axes.y(value)},
                                {"stroke", "#dddddd"}});
    content += svg_text(50, axes.y(value) + 4, "end", concat(static_cast<float>(value)));
  }
  double free_from = 0;
  for (const auto& point : panel.begin()->second) {
    if (axes.x(point.first) < free_from) continue;
    content += svg_text(axes.x(point.first), 211, "middle", concat(point.first));
    free_from = axes.x(point.first) + tick_label_width;
  }
  content += svg_text(165, 228, "middle", experiment.x_name);
  content +=
      element("g", {{"transform", "rotate(-90)"}}, svg_text(-112, 14, "middle", experiment.y_name));
  // The first series is drawn last, so that it stays visible where curves meet.
  std::string curves;
  std::size_t index = 0;
  for (const auto& series : panel) curves.insert(0, draw_curve(series.second, axes, index++));
  content += curves;
  return content;
}

/// Panels fill columns of two, so that each scenario has a column and each type a row.
inline std::string draw_figure(const Experiment& experiment, const Panels& panels) {
  const double width =
      std::max(panel_width * std::ceil(static_cast<double>(panels.size()) / 2), 350.0);
  const double height = 50 + panel_height * (panels.size() > 1 ? 2 : 1);
  std::string content = element("rect", {{"width", width}, {"height", height}, {"fill", "white"}});
  content += element("g", {{"font-size", 13.0}},
                     svg_text(10, 18, "start", experiment.title + ": mean and standard error"));
  std::size_t index = 0;
  for (const auto& series : panels.begin()->second) {
    const double x = 10 + 170 * static_cast<double>(index);
    content += draw_line(concat(x, ",36 ", x + 18, ",36"), index++);
    content += svg_text(x + 23, 40, "start", series.first);
  }
  index = 0;
  for (const auto& [name, panel] : panels) {
    const std::size_t column = index / 2;
    const std::string place = concat("translate(", panel_width * static_cast<double>(column), ' ',
                                     50 + panel_height * static_cast<double>(index++ % 2), ')');
    content += element("g", {{"transform", place}}, draw_panel(experiment, name, panel));
  }
  return element("svg",
                 {{"xmlns", "http://www.w3.org/2000/svg"},
                  {"width", width},
                  {"height", height},
                  {"viewBox", concat("0 0 ", width, ' ', height)},
                  {"font-family", "sans-serif"},
                  {"font-size", 11.0}},
                 content) +
         '\n';
}

}  // namespace study
