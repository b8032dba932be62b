#pragma once

// Each link within a community joins the pieces of its ends. The root of a piece is its least unit,
// in whatever order that happens.

#include "gpu/steps/measure.hpp"

namespace dhnet::detail::DHNET_MACHINE {

DHNET_TURN inline Index root_of(const Array<Index>& parents, Index unit) {
  for (Index parent = peek(parents[unit]); parent != unit; parent = peek(parents[unit])) {
    const Index above = peek(parents[parent]);
    if (above != parent) poke(parents[unit], above);
    unit = above;
  }
  return unit;
}

/// For each unit itself, except that the pinned ones of a community all have its first.
inline Array<Index> first_pieces(const Array<Index>& labels, const Array<Flag>& pinned) {
  // It holds the complements, since there is only raise_to().
  const Array<Index> firsts(pinned.size(), 0);
  each(pinned.size(), [=] DHNET_TURN(std::size_t unit) {
    if (pinned[unit] != 0) raise_to(firsts[labels[unit]], ~static_cast<Index>(unit));
  });
  return tabulate<Index>(labels.size(), [=] DHNET_TURN(std::size_t unit) {
    return is_set(pinned, unit) ? ~firsts[labels[unit]] : static_cast<Index>(unit);
  });
}

/// Returns the pieces, numbered in order of their first units.
inline Array<Index> connect_units(const Rows& links, const Array<Index>& labels,
                                  const Array<Flag>& pinned) {
  const Array<Index> parents = first_pieces(labels, pinned);
  each(links.values.size(), [=] DHNET_TURN(std::size_t at) {
    Index one = links.rows[at];
    Index other = links.columns[at];
    if (one < other || inner_weight(links, labels, at) == 0) return;
    while ((one = root_of(parents, one)) != (other = root_of(parents, other))) {
      const Index higher = one > other ? one : other;
      if (swap_if(parents[higher], higher, one + other - higher) == higher) return;
    }
  });
  const Array<Index> roots = tabulate<Index>(labels.size(), [=] DHNET_TURN(std::size_t unit) {
    return root_of(parents, static_cast<Index>(unit));
  });
  close_gaps(roots, roots.size());
  return roots;
}

}  // namespace dhnet::detail::DHNET_MACHINE
