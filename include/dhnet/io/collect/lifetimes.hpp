#pragma once

#include <utility>
#include <vector>

#include "dhnet/io/collect/collection.hpp"
#include "dhnet/io/time/time_column.hpp"

namespace dhnet::detail {

/// Reads the time set of one node.
inline void read_lifetime(std::pair<TypeId, NodeId> node, const TimeCell& cell, SetOf content,
                          std::size_t line, TimeColumn& column, Lifetimes& lifetimes) {
  std::vector<Spell> spells;
  if (is_time_set(cell.text)) {
    parse_time_set(cell, content, spells);
  } else if (!cell.text.empty() && !is_missing_word(cell.text)) {
    spells.push_back({cell, cell, {.is_span = false}});
  }
  for (const Spell& spell : spells) {
    column.read(spell, line, lifetimes);
    lifetimes.nodes.push_back(node);
  }
}

}  // namespace dhnet::detail
