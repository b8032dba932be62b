#pragma once

// Reading a network, from the first file to the last check.

#include <algorithm>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "dhnet/detail/stopwatch.hpp"
#include "dhnet/io/assemble/assemble.hpp"
#include "dhnet/io/assemble/checks.hpp"
#include "dhnet/io/assemble/fixed_times.hpp"
#include "dhnet/io/assemble/mixed_relations.hpp"
#include "dhnet/io/document/import.hpp"
#include "dhnet/io/formats/formats.hpp"
#include "dhnet/io/read_network.hpp"
#include "dhnet/io/tables/matrix_market.hpp"
#include "dhnet/io/tables/node_reader.hpp"
#include "dhnet/io/tables/table_reader.hpp"

namespace dhnet {
namespace detail {

/// Reads one file once, for all tables that it feeds.
inline void read_edge_file(const std::vector<const EdgeFile*>& files, Collection& collection,
                           DisplayNames& names) {
  const EdgeFile& file = *files[0];
  const ReadOptions& options = collection.options;
  if (options.text.in_memory.contains(file.path)) return read_typed_edges(files, collection);
  const Opening opening(file.path, options.text);
  const bool automatic = file.format == Format::automatic;
  const bool market =
      automatic ? MatrixMarketReader::recognizes(opening) : file.format == Format::matrix_market;
  const DocumentFormat* format = market ? nullptr : find_document_format(opening, file.format);
  if (!file.network.empty() && (format == nullptr || format->format != Format::pajek))
    fail(input_name(file.path), ": network= chooses within a Pajek project, but this is none");
  // Only a table has columns to name, so naming them settles a guess.
  const bool columns = names_columns(file) || file.header || !file.split.empty();
  const bool numbered = is_column_number(file.time) || is_column_number(file.weight) ||
                        is_column_number(file.start) || is_column_number(file.end) ||
                        is_column_number(file.relation);
  if (!market &&
      (format == nullptr || (automatic && (columns || numbered) && !format->has_node_attributes)))
    return read_text_edges(opening, files, collection);
  if (files.size() > 1 || columns ||
      (market && !((file.time == no_time ? "" : file.time) + file.start + file.end + file.weight +
                   file.type + file.name)
                      .empty()))
    fail(input_name(file.path), " is ", market ? "a Matrix Market file" : "not a table",
         "; give it once, without columns");
  if (market) return MatrixMarketReader(opening, file, collection).read();
  Document document(file.path, options.text, collection.warnings);
  document.direction_chosen = !options.directed.empty() || options.undirected;
  document.network = file.network;
  document.types_chosen = !file.type.empty();
  if (automatic && format->guess != nullptr) document.warn(concat("read as ", format->guess));
  format->parse(opening, document);
  Importer(document, file, collection).run(names);
}

inline void read_edge_files(Collection& collection, DisplayNames& names) {
  const ReadOptions& options = collection.options;
  std::set<std::string> done;
  std::vector<const EdgeFile*> by_table;
  for (const EdgeFile& first : options.tables) {
    if (!first.at.empty() && !first.time.empty())
      fail(input_name(first.path), ": time= and at= cannot be combined");
    if (!(first.start + first.end).empty() && !(first.time + first.at).empty())
      fail(input_name(first.path), ": start= and end= cannot be combined with time= or at=");
    if (!done.insert(first.path).second) continue;
    std::vector<const EdgeFile*> files;
    for (const EdgeFile& file : options.tables) {
      if (file.path == first.path) files.push_back(&file);
    }
    read_edge_file(files, collection, names);
    for (const EdgeFile* file : files) {
      if (!file->at.empty()) fix_times(file->at, by_table.size(), collection);
      by_table.push_back(file);
    }
  }
  take_times_from_names(by_table, collection);
  for (std::size_t index = 0; index < options.directed.size(); ++index) {
    if (collection.directed_used[index] || options.directed[index] == "all") continue;
    fail("there is no relation ", quote(options.directed[index]), " to read as directed");
  }
}

}  // namespace detail

DHNET_ENTRY Dataset read_network(const ReadOptions& options) {
  detail::SnapshotRule::validate(options.snapshot);
  static_cast<void>(detail::Zone(options.time_zone));
  if (options.undirected && !options.directed.empty())
    detail::fail("--directed and --undirected cannot be combined");
  const detail::Stopwatch watch;
  Dataset data;
  detail::Collection collection{options};
  for (const NodeFile& file : options.nodes) detail::read_node_list(file, collection, data.names);
  detail::read_edge_files(collection, data.names);
  detail::MixedRelations(collection).settle();
  detail::warn_of_lists(collection);
  detail::warn_of_unjoined_tables(collection);
  detail::warn_of_similar_names(collection);
  detail::warn_of_unrelated_tables(collection);
  detail::warn_of_idle_zone(collection);
  detail::Assembler assembler(collection);
  data.network = assembler.run();
  data.timeline = std::move(assembler.timeline);
  data.edges = assembler.edges;
  data.warnings = std::move(collection.warnings);
  if (options.signed_weights && !data.network.is_signed())
    data.warnings.emplace_back(
        "--signed has no effect, since no weight is negative; weight= in --table names their "
        "column");
  detail::warn_of_thin_snapshots(data.network, data.warnings);
  for (const NodeFile& file : options.names) {
    detail::read_display_names(file, data.network, options.text, data.warnings, data.names);
  }
  if (!options.min_degree.empty()) {
    data.network = filter_by_degree(data.network, options.min_degree);
    data.edges = data.network.edge_count();
    if (data.network.node_count() == 0) detail::fail("--min-degree leaves no nodes");
  }
  if (options.binary) data.network = binarize(data.network);
  data.seconds = watch.seconds();
  return data;
}

}  // namespace dhnet
