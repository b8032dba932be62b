#pragma once

// Whose days the snapshots are. A time that is one instant everywhere is moved to the clock that
// the user chose, and is from then on treated as if that were UTC. Any other is a clock's already.

#include <string>

#include "dhnet/detail/fail.hpp"
#include "dhnet/io/time/date.hpp"

namespace dhnet::detail {

struct Zone {
  /// Whether each time keeps the clock with which it was written.
  bool as_written = false;
  double offset = 0;

  Zone() = default;

  /// Takes ReadOptions::time_zone.
  explicit Zone(const std::string& text) : as_written(fold_case(text) == "written") {
    const std::optional<double> ahead = DateParser::parse_zone(text);
    if (!ahead && !as_written)
      fail("--time-zone must be utc, written or an offset such as -05:00, got ", quote(text));
    offset = ahead.value_or(0);
  }

  [[nodiscard]] bool is_utc() const { return !as_written && offset == 0; }

  void apply(ParsedDate& date) const {
    for (std::optional<double>& reading : date.readings) {
      if (reading && date.zone) *reading += as_written ? *date.zone : offset;
    }
  }
};

}  // namespace dhnet::detail
