#pragma once

// What --describe says of a community, in words.

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "dhnet/describe/detail/timetable.hpp"
#include "dhnet/detail/wording.hpp"
#include "dhnet/report/text/rows.hpp"

namespace dhnet::detail::report {

/// The columns that a summary or a card describes. The JSON has all.
inline constexpr std::size_t most_traits = 16;

/// With the digits that a year or an age needs, and no exponent for an income.
inline std::string mean_text(double mean) {
  const double size = std::abs(mean);
  return size >= 10 && size < 1e15 ? fixed(mean, size < 1e4 ? 1 : 0) : rounded(mean, 3);
}

/// For each column, its heading and what stands out. Of values that may be chance it has one, and
/// only if there is no better.
inline std::vector<std::pair<std::string, std::string>> describe_traits(const Findings& found,
                                                                        Community community) {
  constexpr std::size_t most_values = 3;
  std::vector<std::pair<std::string, std::string>> lines;
  const Trait* before = nullptr;
  std::size_t place = 0;
  for (const Trait& trait : rows_of(found.traits, community)) {
    const bool goes_on = before != nullptr && before->value && trait.value &&
                         before->type == trait.type && before->column == trait.column;
    before = &trait;
    place = goes_on ? place + 1 : 0;
    if (goes_on && (!trait.sure || place >= most_values)) continue;
    if (!goes_on)
      lines.emplace_back(concat(shortened(trait.column, 30), " of ",
                                shortened(found.data.network.type_name(trait.type), 20)),
                         "");
    lines.back().second +=
        trait.value
            ? concat(goes_on ? "; " : "", shortened(*trait.value, 40), ' ', percent(trait.own, 1),
                     " (", percent(trait.overall, 1), " overall",
                     trait.sure ? ")" : "; may be chance)")
            : concat("mean ", mean_text(trait.own), " (", mean_text(trait.overall), " overall)");
  }
  return lines;
}

}  // namespace dhnet::detail::report
