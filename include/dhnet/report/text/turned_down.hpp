#pragma once

// What the summary and the report say about the relations that the search turned down.

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "dhnet/detail/wording.hpp"
#include "dhnet/report/text/rows.hpp"

namespace dhnet::detail::report {

inline constexpr const char* turned_down_note =
    "That steers the search, and leaves the definition of Q as it is. To overrule it, give "
    "--relation-weight or --equal-weights.";

inline std::string describe_say(double say) {
  if (say == 0) return "no say";
  return say < 0.01 ? "under 1% of its say" : fixed(std::min(100 * say, 99.0), 0) + "% of its say";
}

/// A sentence for each reason, such as "paper-region had no say: the other relations explain 0% of
/// region."
inline std::vector<std::string> describe_turned_down(const Network& network,
                                                     const std::vector<TurnedDown>& all) {
  constexpr std::size_t most_lines = 12;
  std::map<std::string, std::size_t> sharers;
  for (const TurnedDown& entry : all) ++sharers[entry.why];
  std::vector<std::string> lines;
  std::size_t left = all.size();
  for (const TurnedDown& entry : all) {
    const std::size_t count = std::exchange(sharers[entry.why], 0);
    if (count == 0 || lines.size() == most_lines) continue;
    left -= count;
    lines.push_back(concat(shortened(network.relation_label(entry.relation)),
                           count == 1 ? " had " + describe_say(entry.say)
                                      : concat(" and ", grouped(count - 1), " more had less say"),
                           ": ", shortened(entry.why, 120), '.'));
  }
  if (left > 0) lines.push_back(concat("So had ", counted(left, "more relation"), '.'));
  return lines;
}

}  // namespace dhnet::detail::report
