#pragma once

// The report's charts, as inline SVG.

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "dhnet/detail/grid.hpp"
#include "dhnet/report/html/markup.hpp"
#include "dhnet/report/text/account.hpp"
#include "dhnet/report/text/over_time.hpp"

namespace dhnet::detail::report {

inline Markup chart(double width, double height, const std::string& description,
                    const Markup& content) {
  return element("svg",
                 {{"viewBox", concat("0 0 ", width, ' ', height)},
                  {"role", "img"},
                  {"aria-label", description}},
                 content);
}

inline Markup box(double x, double y, double width, double height, const std::string& fill,
                  const std::string& tip) {
  return element("rect", {{"x", x}, {"y", y}, {"width", width}, {"height", height}, {"fill", fill}},
                 element("title", {}, tip));
}

inline Markup make_up_bar(const Network& network, const CommunitySummary& community,
                          std::size_t most_parts) {
  Markup boxes;
  double x = 0;
  for (const auto& part : at_most(community.parts, most_parts)) {
    const double width = 320.0 * part.count / community.size;
    boxes += box(x, 0, width, 8, series_colour(part.type),
                 concat(grouped(part.count), ' ', shortened(network.type_name(part.type))));
    x += width;
  }
  return chart(320, 8, "Make-up by type", boxes);
}

/// A community's share in each bar, from its edges and those of all. Nothing for one bar.
inline Markup activity_chart(const std::vector<double>& edges, const std::vector<double>& totals,
                             const Bins& bars, const Timeline& timeline) {
  std::vector<double> shares;
  for (std::size_t bar = 0; bar < edges.size(); ++bar)
    shares.push_back(edges[bar] > 0 ? edges[bar] / totals[bar] : 0);
  const auto peak = std::max_element(shares.begin(), shares.end());
  if (shares.size() < 2 || *peak == 0) return {};
  const double step = 320.0 / static_cast<double>(shares.size());
  Markup content =
      svg_text(0, 10, "start",
               concat("Peak: ", percent(*peak, 1), " of the edges in ",
                      period_of(bars, static_cast<std::size_t>(peak - shares.begin()), timeline)));
  for (std::size_t bar = 0; bar < shares.size(); ++bar) {
    const double height = 36 * shares[bar] / *peak;
    if (shares[bar] > 0)
      content +=
          box((static_cast<double>(bar) + 0.08) * step, 52 - height, 0.84 * step, height, "#8da2b5",
              concat(period_of(bars, bar, timeline), ": ", percent(shares[bar], 1)));
  }
  content += svg_line(0, 52.5, 320, 52.5, "#b9c2cb");
  content += svg_text(0, 65, "start", timeline.label(bars.snapshots.front()));
  content += svg_text(320, 65, "end", timeline.until(bars.snapshots.back()));
  return chart(320, 68, "Share of the edges over time", content);
}

/// White at 1, and full colour from a factor of 8 either way.
inline std::string ratio_colour(double ratio) {
  const double strength = std::min(std::abs(std::log2(std::max(ratio, 1e-9))) / 3, 1.0);
  const auto channel = [&](double full) { return std::lround(250 + strength * (full - 250)); };
  return ratio > 1 ? concat("rgb(", channel(230), ',', channel(110), ',', channel(40), ')')
                   : concat("rgb(", channel(150), ',', channel(190), ',', channel(222), ')');
}

inline Markup mixing_chart(const Grid& observed_weights, const Grid& expected_weights,
                           const std::vector<std::string>& names) {
  constexpr double margin = 30;
  const double cell = std::min(310.0 / static_cast<double>(names.size()), 56.0);
  Markup content;
  for (std::size_t row = 0; row < names.size(); ++row) {
    const double offset = static_cast<double>(row) * cell;
    content += svg_text(margin - 4, 16 + offset + cell / 2 + 4, "end", names[row]);
    content += svg_text(margin + offset + cell / 2, 11, "middle", names[row]);
    for (std::size_t column = 0; column < names.size(); ++column) {
      const double observed = observed_weights(row, column);
      const double expected = expected_weights(row, column);
      if (expected <= 0) continue;
      const double ratio = observed / expected;
      const double x = margin + static_cast<double>(column) * cell;
      content += box(x, 16 + offset, cell - 1, cell - 1, ratio_colour(ratio),
                     concat(names[row], " to ", names[column], ": observed ", amount(observed),
                            ", expected ", amount(expected)));
      if (row != column && ratio < 1.5) continue;
      content += element("g", {{"class", "value"}},
                         svg_text(x + cell / 2 - 0.5, 16 + offset + cell / 2 + 3, "middle",
                                  fixed(ratio, ratio < 9.95 ? 1 : 0)));
    }
  }
  return chart(340, 16 + cell * static_cast<double>(names.size()), "Observed over expected weight",
               content);
}

inline Markup mixing_legend() {
  Markup content;
  double x = 0;
  for (const char* name : {"1/8", "1/4", "1/2", "1", "2", "4", "8"}) {
    content += box(x, 0, 39, 10, ratio_colour(std::exp2(x / 40 - 3)), name);
    content += svg_text(x + 20, 23, "middle", concat(name, "×"));
    x += 40;
  }
  return element("div", {{"class", "scale"}}, chart(280, 26, "Colour scale", content));
}

/// A dot for each restart, stacked where they meet, and a line at `best`.
inline Markup restart_chart(const std::vector<double>& restarts, double best) {
  const double worst = *std::min_element(restarts.begin(), restarts.end());
  const double span = best - worst;
  constexpr std::size_t slots = 36;
  std::array<std::size_t, slots + 1> counts{};
  for (const double value : restarts)
    ++counts[span > 1e-12 ? static_cast<std::size_t>(std::lround((value - worst) / span * slots))
                          : slots];
  const std::size_t per_dot = (*std::max_element(counts.begin(), counts.end()) + 9) / 10;
  Markup content = svg_line(4, 90, 336, 90, "#b9c2cb");
  content += svg_line(332, 4, 332, 94, "#d55e00");
  for (std::size_t slot = 0; slot <= slots; ++slot) {
    for (std::size_t dot = 0; dot * per_dot < counts[slot]; ++dot) {
      content += element("circle",
                         {{"cx", 8.0 + 9.0 * static_cast<double>(slot)},
                          {"cy", 84.0 - 8.0 * static_cast<double>(dot)},
                          {"r", 3.6},
                          {"fill", "#0072b2"}},
                         element("title", {}, counted(counts[slot], "restart")));
    }
  }
  if (span > 1e-12) content += svg_text(4, 106, "start", "worst " + fixed(worst, 6));
  content += svg_text(336, 106, "end", "result " + fixed(best, 6));
  return chart(340, 110, "Q of each restart", content);
}

}  // namespace dhnet::detail::report
