#pragma once

// Merging: sort the entries by their new row and column, and add up each run.

#include <bit>

#include "gpu/steps/graph.hpp"

namespace dhnet::detail::DHNET_MACHINE {

/// Entries whose keys have the row above `bits` bits for the column.
struct Keyed {
  Array<Whole> keys;
  Array<float> values;
  int bits;
};

/// The columns of links are units too, and those within a group are left out.
inline Keyed regroup(const Rows& fine, const Array<Index>& group_of, bool are_links, int bits) {
  const Array<Index> places =
      running_sums<Index>(fine.values.size(), [=] DHNET_TURN(std::size_t at) {
        return fine.values[at] > 0 &&
               (!are_links || group_of[fine.rows[at]] != group_of[fine.columns[at]]);
      });
  const std::size_t count = places.download_last();
  const Keyed kept{Array<Whole>(count), Array<float>(count), bits};
  each(fine.values.size(), [=] DHNET_TURN(std::size_t at) {
    if (places[at] == places[at + 1]) return;
    const Index column = are_links ? group_of[fine.columns[at]] : fine.columns[at];
    kept.keys[places[at]] = Whole{group_of[fine.rows[at]]} << bits | column;
    kept.values[places[at]] = fine.values[at];
  });
  return kept;
}

/// Where each run of equal keys begins, and where the last ends.
inline Array<Index> runs_of(const Array<Whole>& keys) {
  const Array<Index> before = running_sums<Index>(
      keys.size(), [=] DHNET_TURN(std::size_t at) { return at == 0 || keys[at] != keys[at - 1]; });
  const Array<Index> starts(before.download_last() + 1);
  each(keys.size() + 1, [=] DHNET_TURN(std::size_t at) {
    if (at == keys.size() || before[at] != before[at + 1])
      starts[before[at]] = static_cast<Index>(at);
  });
  return starts;
}

inline Rows add_up(Keyed entries, Index count, double unit) {
  sort_by_key(entries.keys, entries.values, entries.bits + static_cast<int>(std::bit_width(count)));
  const Array<Index> runs = runs_of(entries.keys);
  const Array<Whole> before = running_sums<Whole>(
      entries.values.size(), [=] DHNET_TURN(std::size_t at) { return entries.values[at]; });
  const std::size_t size = runs.size() - 1;
  const Rows merged{Array<Index>(count + 1), Array<Index>(size), Array<Index>(size),
                    Array<float>(size), unit};
  each(size, [=] DHNET_TURN(std::size_t run) {
    const Whole key = entries.keys[runs[run]];
    merged.rows[run] = static_cast<Index>(key >> entries.bits);
    merged.columns[run] = static_cast<Index>(key & ((Whole{1} << entries.bits) - 1));
    merged.values[run] = static_cast<float>(before[runs[run + 1]] - before[runs[run]]);
  });
  each(count + 1,
       [=] DHNET_TURN(std::size_t row) { merged.starts[row] = count_below(merged.rows, row); });
  return merged;
}

/// Its units have no `selves` yet.
inline Graph merge_units(const Graph& fine, const Array<Index>& group_of, Index count) {
  const auto merged = [&](const Rows& rows, bool are_links, std::size_t columns) {
    const auto bits = static_cast<int>(std::bit_width(columns));
    return add_up(regroup(rows, group_of, are_links, bits), count, rows.unit);
  };
  const Null& null = fine.null;
  return {merged(fine.links, true, count),
          {merged(null.signatures, false, null.partners.size()), null.partners, null.factor}};
}

}  // namespace dhnet::detail::DHNET_MACHINE
