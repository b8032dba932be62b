#pragma once

#include <string_view>

#include "dhnet/detail/text.hpp"

namespace dhnet::detail {

/// What a file says of a row.
enum class Direction {
  unmarked,  // It is an arc under --directed, and otherwise an edge.
  edge,      // It is two arcs in a directed relation.
  arc,
  likely_arc  // Gephi calls rows directed unless it is told otherwise, so that alone says little.
};

inline constexpr std::string_view ignored_direction =
    "the file says that its edges are directed, but they were read without direction; add "
    "--directed, or --undirected to confirm it";

inline Direction arc_if(bool directed) { return directed ? Direction::arc : Direction::edge; }

/// Takes Gephi's words: directed, undirected, mixed and mutual.
inline Direction direction_in(std::string_view word, Direction if_directed) {
  const char first = word.empty() ? ' ' : to_lower(word[0]);
  if (first == 'd') return if_directed;
  return first == 'u' || first == 'm' ? Direction::edge : Direction::unmarked;
}

}  // namespace dhnet::detail
