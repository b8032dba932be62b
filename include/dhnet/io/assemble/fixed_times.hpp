#pragma once

// One time for all edges of a file: from EdgeFile::at, or else from its name.

#include <map>
#include <string>
#include <vector>

#include "dhnet/io/collect/collection.hpp"
#include "dhnet/io/time/file_names.hpp"
#include "dhnet/io/time/time_column.hpp"

namespace dhnet::detail {

/// For the stretches of one table: one time for all their edges, or one for each part.
inline void fix_times(const std::vector<std::string>& times, std::size_t table,
                      Collection& collection) {
  const Origin origin(concat(collection.table_names[table], ", at="), collection.warnings);
  TimeColumn column(origin, collection.options);
  std::vector<Stretch*> own;
  for (Stretch& stretch : collection.stretches) {
    if (stretch.table != table) continue;
    stretch.timed = stretch.fixed_time = true;
    stretch.timeless = false;
    for (const std::string& time : times) column.read(TimeCell{time}, no_line, stretch);
    own.push_back(&stretch);
  }
  column.finish(collection.time_lists(table));
  for (Stretch* stretch : own) {
    const std::vector<double> of_parts = std::exchange(stretch->times, {});
    stretch->part_starts.resize(times.size());
    stretch->part_starts.push_back(stretch->edges.size());
    for (std::size_t part = 0; part < times.size(); ++part)
      stretch->times.resize(stretch->part_starts[part + 1], of_parts[part]);
  }
}

/// A table stays static if none of its parts has a time.
inline void fix_times_of_parts(const std::vector<std::string>& parts,
                               const std::map<std::string, std::string>& time_of, std::size_t table,
                               Collection& collection) {
  std::vector<std::string> times;
  for (const std::string& part : parts) times.push_back(time_of.at(part));
  if (std::count(times.begin(), times.end(), "") == std::ssize(times)) return;
  for (const std::string& part : parts) {
    if (time_of.at(part).empty())
      fail(part,
           " has no time in its name, as the other parts of its table do; choose the parts with a "
           "pattern");
  }
  fix_times(times, table, collection);
}

/// The flags that give each of some files a time: its own, or else its place.
inline std::string at_flags(const std::vector<std::string>& paths,
                            const std::vector<std::string>& times) {
  constexpr std::size_t most_shown = 4;
  std::string flags;
  for (std::size_t at = 0; at < std::min(paths.size(), most_shown); ++at)
    flags +=
        concat(" --table '", paths[at], ",at=", times.empty() ? concat(at + 1) : times[at], '\'');
  return paths.size() > most_shown ? flags + " and so on" : flags;
}

/// Where snapshots are wanted and no edge has a time, files that differ only in a number get that.
/// `files` has an entry for each table.
inline void take_times_from_names(const std::vector<const EdgeFile*>& files,
                                  Collection& collection) {
  const ReadOptions& options = collection.options;
  std::vector<bool> timed(files.size());
  for (const Stretch& stretch : collection.stretches)
    timed[stretch.table] = timed[stretch.table] || stretch.timed;
  const bool any_timed = std::count(timed.begin(), timed.end(), true) > 0 ||
                         std::any_of(collection.lifetimes.begin(), collection.lifetimes.end(),
                                     [](const Lifetimes& own) {
                                       return own.nodes.back() != Lifetimes::whole_network;
                                     });
  const auto is_free = [&](std::size_t table) {
    return !timed[table] && files[table]->time.empty() &&
           !options.text.in_memory.contains(files[table]->path);
  };
  const auto parts_at = [&](std::size_t table) {
    const std::string& path = files[table]->path;
    return collection.parts.contains(path) ? collection.parts.at(path) : Cells{path};
  };
  std::vector<std::string> all;
  for (std::size_t table = 0; table < files.size(); ++table) {
    if (!is_free(table) ||
        (table > 0 && is_free(table - 1) && files[table - 1]->path == files[table]->path))
      continue;
    for (const std::string& path : parts_at(table)) all.push_back(path);
  }
  std::vector<std::string> times = times_in_names(all);
  std::vector<std::string> paths;
  std::map<std::string, std::string> time_of;
  for (std::size_t at = 0; at < all.size(); ++at) {
    if (!times[at].empty()) paths.push_back(all[at]);
    time_of[all[at]] = times[at];
  }
  std::erase(times, "");
  const bool dates = !times.empty() && std::all_of(times.begin(), times.end(), names_a_date);
  const bool asked = options.adds_to
                         ? dates
                         : options.snapshot != "auto" || !(options.since + options.until).empty();
  if (any_timed || !(asked || options.needs_times)) {
    if (dates)
      collection.warnings.push_back(concat(paths[0], " and ", paths[1],
                                           " have times in their names, but were read as static; ",
                                           any_timed ? "give them with" + at_flags(paths, times)
                                                     : "--snapshot each makes each file a snapshot",
                                           ", and time=none in --table keeps one static"));
    return;
  }
  if (paths.empty() && all.size() > 1 && options.needs_times)
    fail("no edge has a time; to make each file a snapshot, give them as", at_flags(all, {}));
  if (!paths.empty() && !dates && options.snapshot != "each")
    collection.warnings.push_back(
        concat("each file's time was read from its name, as ", times[0], " for ", paths[0],
               "; --snapshot each confirms it, and at= in --table gives another"));
  for (std::size_t table = 0; table < files.size(); ++table) {
    if (is_free(table)) fix_times_of_parts(parts_at(table), time_of, table, collection);
  }
}

}  // namespace dhnet::detail
