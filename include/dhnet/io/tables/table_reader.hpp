#pragma once

// Reads one table once, for all the relations that it feeds.

#include <algorithm>
#include <deque>
#include <vector>

#include "dhnet/io/collect/durations.hpp"
#include "dhnet/io/collect/edge_reader.hpp"
#include "dhnet/io/collect/plain_rows.hpp"
#include "dhnet/io/collect/slips.hpp"
#include "dhnet/io/memory/typed_edges.hpp"
#include "dhnet/io/tables/edge_layout.hpp"
#include "dhnet/io/tables/text_table.hpp"

namespace dhnet::detail {

/// KONECT and SNAP say in their first comment whether edges have a direction, and Gephi in a
/// column.
inline void describe_direction(const Table& table, const ReadOptions& options,
                               std::vector<EdgeLayout>& layouts) {
  const std::string first = table.sample().comments.empty() ? "" : table.sample().comments[0];
  const std::string comment = keyword(first);
  const bool arcs = comment.starts_with("asym") || (comment.starts_with("directedgraph") &&
                                                    comment.find("savedonce") == std::string::npos);
  if (arcs && options.directed.empty() && !options.undirected) table.warn(ignored_direction);
  for (EdgeLayout& layout : layouts) {
    layout.undirected = first.starts_with("% sym ") || comment.starts_with("undirectedgraph");
    layout.if_directed = Direction::likely_arc;
    if (!options.undirected && is_gephi_table(table))
      layout.direction = find_column(table.header(), "type");
  }
}

/// Without types, user 1 and film 1 are one node. `stretch` is null if this rank has no rows.
inline void warn_of_merged_ids(const Table& table, const EdgeLayout& layout, const Stretch* stretch,
                               const Collection& collection) {
  const bool untyped = layout.source.type.empty() && layout.target.type.empty() &&
                       layout.source.type_column == no_column;
  if (!untyped || !collection.listed_type.empty()) return;
  const Cells& header = table.header();
  if (header.empty() || is_default_header(header))
    return warn_of_two_id_spaces(collection, stretch, table);
  const auto stem = [&](const EndLayout& end) {
    const std::string cell = end.id < header.size() ? header[end.id] : "";
    return id_stem(cell).empty() ? keyword(cell) : id_stem(cell);
  };
  const std::string source = stem(layout.source);
  const std::string target = stem(layout.target);
  if (!layout.may_lack_ids || source.size() < 2 || target.size() < 2 || shared_type(source, target))
    return;
  table.warn(concat(
      quote(header[layout.source.id]), " and ", quote(header[layout.target.id]),
      " were read as one type, so equal ids in them are one node; give each its type, as in from=",
      source, ':', header[layout.source.id], ",to=", target, ':', header[layout.target.id]));
}

/// The readers of one table, one for each of the `files` that name it.
class TableReaders {
 public:
  std::vector<EdgeLayout> layouts;
  std::vector<EdgeReader> readers;

  TableReaders(Table& table, const std::vector<const EdgeFile*>& files, Collection& collection,
               std::size_t spare_times)
      : table_(table), collection_(collection), first_table_(collection.table_names.size()) {
    if (std::count_if(files.begin(), files.end(), [](const EdgeFile* file) {
          return !names_columns(*file) && file->at.empty();
        }) > 1)
      table.warn("the file is given more than once, so its edges add up");
    layouts = start_edge_table(table, files, collection.options.text.ids);
    describe_direction(table, collection.options, layouts);
    for (EdgeLayout& layout : layouts) {
      if (layout.time == no_column && !layout.span && !layout.timeless) layout.time = spare_times;
      for (EndLayout* end : {&layout.source, &layout.target}) {
        if (collection.typed_spaces.contains(end->type)) end->space = std::exchange(end->type, {});
      }
      readers.emplace_back(collection, table, layout);
    }
  }

  /// After the readers have had the rows.
  void finish() {
    for (std::size_t index = 0; index < readers.size(); ++index) {
      readers[index].finish();
      const std::size_t own = first_table_ + index;
      if (const std::size_t time = layouts[index].time;
          time < table_.header().size() && !layouts[index].time_named)
        warn_of_durations(collection_, table_, own, table_.header()[time], table_.header());
      const auto first = std::find_if(collection_.stretches.begin(), collection_.stretches.end(),
                                      [&](const Stretch& stretch) { return stretch.table == own; });
      const Stretch* stretch = first == collection_.stretches.end() ? nullptr : &*first;
      if (table_.peers().any(stretch != nullptr))
        warn_of_merged_ids(table_, layouts[index], stretch, collection_);
    }
  }

 private:
  Table& table_;
  Collection& collection_;
  std::size_t first_table_;
};

/// The edges in a file of text.
class TextEdges {
 public:
  TextTable table;

  TextEdges(ByteSource source, const std::vector<const EdgeFile*>& files, Collection& collection,
            std::vector<std::string> parts = {})
      : table(std::move(source), files[0]->path, collection.options.text, collection.warnings,
              std::move(parts)),
        collection_(collection),
        first_stretch_(collection.stretches.size()),
        own_(table, files, collection, no_column) {}

  /// Several readers take turns. With `row_by_row` they do so after each row, which is slower, but
  /// numbers the nodes alike wherever the reading begins.
  void read(bool row_by_row = false) {
    std::vector<EdgeReader>& readers = own_.readers;
    PlainRows plain(collection_, table, own_.layouts[0], readers[0].kinds());
    if (readers.size() == 1)
      table.set_shortcut([&](std::string_view text) {
        return plain.take(text, readers[0].weights.has_points(), [&] { table.read_ahead(); });
      });
    const CrewScope crew(collection_.options.threads);
    const auto take = [&](std::span<const Row> rows) {
      const std::size_t turn = row_by_row && readers.size() > 1 ? 1 : rows.size();
      for (std::size_t at = 0; at < rows.size(); at += turn) {
        for (EdgeReader& reader : readers) reader.read(rows.subspan(at, turn));
      }
    };
    for (table.for_each_batch(take); table.next_part(); table.for_each_batch(take)) {
      for (std::size_t at = first_stretch_; at < collection_.stretches.size(); ++at) {
        Stretch& stretch = collection_.stretches[at];
        stretch.part_starts.resize(table.part());
        stretch.part_starts.push_back(stretch.edges.size());
      }
    }
    table.set_shortcut({});
  }

  void finish() {
    table.finish();
    own_.finish();
  }

 private:
  Collection& collection_;
  std::size_t first_stretch_;
  TableReaders own_;
};

inline void read_typed_edges(const std::vector<const EdgeFile*>& files, Collection& collection) {
  TypedTable table(files[0]->path, collection.options.text, collection.warnings,
                   Zone(collection.options.time_zone).as_written);
  for (const EdgeFile* file : files) {
    if (file->header == false ||
        (file->format != Format::automatic && file->format != Format::table))
      table.refuse_layout("a table in memory has a header, and a row for each edge");
  }
  TableReaders own(table, files, collection, table.spare_times());
  std::deque<TypedEdges> edges;
  for (std::size_t index = 0; index < own.readers.size(); ++index)
    edges.emplace_back(table, own.layouts[index], own.readers[index], collection);
  const CrewScope crew(collection.options.threads);
  do {
    for (TypedEdges& some : edges) some.read();
  } while (table.next_batch());
  own.finish();
}

}  // namespace dhnet::detail
