#pragma once

// EdgeFile::at, which gives one time to all edges of a file.

#include <vector>

#include "dhnet/io/collect/collection.hpp"
#include "dhnet/io/time/time_column.hpp"

namespace dhnet::detail {

/// For the stretches of one table.
inline void fix_times(const EdgeFile& file, std::size_t table, Collection& collection) {
  const Origin origin(concat(input_name(file.path), ", at="), collection.warnings);
  TimeColumn column(origin, collection.options);
  std::vector<Stretch*> own;
  for (Stretch& stretch : collection.stretches) {
    if (stretch.table != table) continue;
    stretch.timed = stretch.fixed_time = true;
    stretch.timeless = false;
    column.read(TimeCell{file.at}, no_line, stretch);
    own.push_back(&stretch);
  }
  column.finish(collection.time_lists(table));
  for (Stretch* stretch : own)
    stretch->times.assign(stretch->edges.size(), double{stretch->times[0]});
}

}  // namespace dhnet::detail
