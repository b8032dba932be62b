#pragma once

// The files of edges as a whole: what holds before the first is read, and after the last.

#include <map>
#include <string>
#include <vector>

#include "dhnet/detail/entry.hpp"
#include "dhnet/io/assemble/fixed_times.hpp"
#include "dhnet/io/assemble/mixed_relations.hpp"
#include "dhnet/io/collect/slips.hpp"
#include "dhnet/io/document/opening.hpp"
#include "dhnet/io/time/snapshot_rule.hpp"

namespace dhnet::detail {

/// The tables that one file feeds. It is read once for all of them.
using FileTables = std::vector<const EdgeFile*>;

/// The format that was asked for or is recognized. formats/read.hpp defines it.
DHNET_ENTRY Format tell_format(const Opening& opening, const EdgeFile& file);

/// Checks the options, and returns the files in the order in which they are read.
inline std::vector<FileTables> plan_reading(const ReadOptions& options) {
  SnapshotRule::validate(options.snapshot);
  static_cast<void>(Zone(options.time_zone));
  if (options.undirected && !options.directed.empty())
    fail("--directed and --undirected cannot be combined");
  std::map<std::string, std::size_t> places;
  std::vector<FileTables> files;
  for (const EdgeFile& file : options.tables) {
    if (!file.at.empty() && !file.time.empty())
      fail(input_name(file.path), ": time= and at= cannot be combined");
    if (!(file.start + file.end).empty() && !(file.time + file.at).empty())
      fail(input_name(file.path), ": start= and end= cannot be combined with time= or at=");
    const auto [place, added] = places.try_emplace(file.path, files.size());
    if (added) files.emplace_back();
    files[place->second].push_back(&file);
  }
  return files;
}

/// What can be settled once all rows have been collected.
inline void finish_files(const std::vector<FileTables>& files, Collection& collection) {
  const ReadOptions& options = collection.options;
  FileTables by_table;
  for (const FileTables& tables : files) {
    for (const EdgeFile* file : tables) {
      if (!file->at.empty()) fix_times({file->at}, by_table.size(), collection);
      by_table.push_back(file);
    }
  }
  take_times_from_names(by_table, collection);
  for (std::size_t index = 0; index < options.directed.size() && !options.adds_to; ++index) {
    if (collection.directed_used[index] || options.directed[index] == "all") continue;
    fail("there is no relation ", quote(options.directed[index]), " to read as directed");
  }
  MixedRelations(collection).settle();
  warn_of_lists(collection);
  if (!options.adds_to) warn_of_unjoined_tables(collection);
}

}  // namespace dhnet::detail
