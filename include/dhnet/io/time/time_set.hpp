#pragma once

// Gephi's sets of times: moments as in <[2010, 2012, 2013]>, or spans as in <[1, 3]; [5, 8)>. A
// weight that changes has its value last in each group, as in <[1, 3, 0.5]; [4, 8, 2]>. The parsers
// of other formats write their times so too.

#include <algorithm>
#include <cmath>
#include <string_view>
#include <vector>

#include "dhnet/io/text/origin.hpp"
#include "dhnet/io/time/time_list.hpp"

namespace dhnet::detail {

/// A time as a file or a table in memory holds it.
struct TimeCell {
  std::string_view text{};
  std::size_t column = no_column;
  /// In place of the text. With `kind`, it is the seconds of a date or a duration.
  double number = std::nan("");
  const MemoryTable::Times* kind = nullptr;
  Grain grain{};
};

struct Spell {
  TimeCell begin{};
  TimeCell end{};
  SpellMark mark{};
  std::string_view weight{};
};

inline bool is_time_set(std::string_view text) {
  return text.size() > 3 && text[0] == '<' && text.back() == '>' && text != "<NA>";
}

/// What the groups of a set hold.
enum class SetOf {
  moments,
  spans,   // Where a group has two times.
  weights  // After one time or two.
};

inline void parse_time_set(TimeCell cell, SetOf content, std::vector<Spell>& spells) {
  if (cell.text == "<empty>") return;
  for (std::string_view group : split(cell.text.substr(1, cell.text.size() - 2), ";")) {
    group = trim(group);
    if (group.empty()) continue;
    const bool bracketed = group.size() > 1 && (group[0] == '[' || group[0] == '(');
    std::vector<std::string_view> times =
        split(bracketed ? group.substr(1, group.size() - 2) : group, ",");
    for (std::string_view& time : times) time = trim(time);
    Spell spell{.mark = {.is_span = false, .of_weight = content == SetOf::weights}};
    if (spell.mark.of_weight) {
      // Anything else is refused as a weight.
      const bool fits = times.size() == 2 || times.size() == 3;
      spell.weight = fits ? times.back() : cell.text;
      times.resize(fits ? times.size() - 1 : 1);
    }
    if (times.size() == 2 && content != SetOf::moments) {
      spell.mark = {true, group[0] == '(', group.back() == ')', spell.mark.of_weight};
      spells.push_back(
          {{times[0], cell.column}, {times[1], cell.column}, spell.mark, spell.weight});
      continue;
    }
    for (const std::string_view time : times) {
      spell.begin = spell.end = {time, cell.column};
      spells.push_back(spell);
    }
  }
}

/// Tells from some cells of a table whether <[1, 3]> is a span or two moments there.
inline SetOf content_of_sets(const Origin& table, std::string_view name,
                             const std::vector<std::string_view>& times,
                             const std::vector<std::string_view>& weights) {
  const auto spells_in = [](const std::vector<std::string_view>& cells, SetOf content) {
    std::vector<Spell> spells;
    for (const std::string_view cell : cells) {
      if (is_time_set(cell)) parse_time_set({cell}, content, spells);
    }
    return spells;
  };
  const auto is_marked = [](std::string_view cell) {
    return is_time_set(cell) && cell.find_first_of(";()") != std::string_view::npos;
  };
  if (is_among(keyword(name), "timeinterval interval") ||
      std::any_of(times.begin(), times.end(), is_marked))
    return SetOf::spans;
  if (keyword(name) == "timestamp") return SetOf::moments;
  // Gephi keeps all times of a network in one way, and those of a weight show which.
  std::vector<Spell> spells = spells_in(weights, SetOf::weights);
  const bool by_weights = !spells.empty();
  if (!by_weights) spells = spells_in(times, SetOf::spans);
  if (!std::all_of(spells.begin(), spells.end(), [](const Spell& own) { return own.mark.is_span; }))
    return SetOf::moments;
  if (!by_weights && !spells.empty())
    table.warn(
        "each time set has two times, so it was read as an interval; for two moments, give each a "
        "row");
  return SetOf::spans;
}

}  // namespace dhnet::detail
