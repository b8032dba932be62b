#pragma once

// EdgeFile::at, which gives one time to all edges of a file.

#include <vector>

#include "dhnet/io/collect/time_column.hpp"

namespace dhnet::detail {

/// For the stretches of one table.
inline void fix_times(const EdgeFile& file, std::size_t table, Collection& collection) {
  const Origin origin(concat(input_name(file.path), ", at="), collection.warnings);
  TimeColumn column(origin, no_column, collection.options.date_order);
  std::vector<Stretch*> own;
  for (Stretch& stretch : collection.stretches) {
    if (stretch.table != table) continue;
    if (stretch.timed) origin.refuse(no_line, no_column, "the edges have times of their own");
    stretch.timed = stretch.fixed_time = true;
    stretch.scale = {};
    column.read(file.at, no_line, stretch);
    own.push_back(&stretch);
  }
  column.finish(own, collection.options.time_numbers);
  for (Stretch* stretch : own)
    stretch->times.assign(stretch->edges.size(), double{stretch->times[0]});
}

}  // namespace dhnet::detail
