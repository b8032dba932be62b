#pragma once

// Measurements gathered into curves of means, and those as CSV.

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <ostream>
#include <string>
#include <vector>

#include "common/terminal.hpp"
#include "study/experiments.hpp"

namespace study {

struct Estimate {
  double mean = 0;
  double standard_error = 0;

  explicit Estimate(const std::vector<double>& values) {
    const auto count = static_cast<double>(values.size());
    mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
    double squares = 0;
    for (const double value : values) squares += (value - mean) * (value - mean);
    if (count > 1) standard_error = std::sqrt(squares / (count - 1) / count);
  }
};

using Curve = std::map<double, std::vector<double>>;  // The replicates at each x.
using Panel = std::map<std::string, Curve>;
using Panels = std::map<std::string, Panel>;

inline void write_csv(std::ostream& out, const Experiment& experiment, const Panels& panels) {
  out << "panel,series," << experiment.x_name << ",mean " << experiment.y_name
      << ",standard error,replicates\n";
  for (const auto& [panel_name, panel] : panels) {
    for (const auto& [series, curve] : panel) {
      for (const auto& [x, values] : curve) {
        const Estimate estimate(values);
        out << common::concat(panel_name, ',', series, ',', x, ',', common::fixed(estimate.mean, 4),
                              ',', common::fixed(estimate.standard_error, 4), ',', values.size(),
                              '\n');
      }
    }
  }
}

}  // namespace study
