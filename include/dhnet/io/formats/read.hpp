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
#include "dhnet/io/document/import.hpp"
#include "dhnet/io/formats/edge_files.hpp"
#include "dhnet/io/formats/formats.hpp"
#include "dhnet/io/read_network.hpp"
#include "dhnet/io/tables/attribute_reader.hpp"
#include "dhnet/io/tables/matrix_market.hpp"
#include "dhnet/io/tables/node_reader.hpp"
#include "dhnet/io/tables/table_reader.hpp"
#include "dhnet/network/transform.hpp"

namespace dhnet {
namespace detail {

inline bool has_columns(const EdgeFile& file) {
  return names_columns(file) || file.header || !file.split.empty();
}

DHNET_ENTRY Format tell_format(const Opening& opening, const EdgeFile& file) {
  const bool automatic = file.format == Format::automatic;
  const bool market =
      automatic ? MatrixMarketReader::recognizes(opening) : file.format == Format::matrix_market;
  const DocumentFormat* format = market ? nullptr : find_document_format(opening, file.format);
  if (!file.network.empty() && (format == nullptr || format->format != Format::pajek))
    fail(input_name(file.path), ": network= chooses within a Pajek project, but this is none");
  if (format == nullptr) return market ? Format::matrix_market : Format::table;
  // Only a table has columns to name, so naming them settles a guess.
  const bool numbered = is_column_number(file.time) || is_column_number(file.weight) ||
                        is_column_number(file.start) || is_column_number(file.end) ||
                        is_column_number(file.relation);
  const bool settled = automatic && (has_columns(file) || numbered) && !format->has_node_attributes;
  return settled ? Format::table : format->format;
}

inline void read_edge_file(const FileTables& files, Collection& collection, DisplayNames& names) {
  const EdgeFile& file = *files[0];
  const ReadOptions& options = collection.options;
  if (options.text.in_memory.contains(file.path)) return read_typed_edges(files, collection);
  const std::vector<std::string> parts = parts_of(file.path, options.text);
  const Opening opening(parts[0], options.text);
  const Format told = tell_format(opening, file);
  if (told == Format::table) {
    if (parts[0] != file.path) collection.parts[file.path] = parts;
    TextEdges edges(opening.source, files, collection, parts[0] != file.path ? parts : Cells());
    edges.read();
    return edges.finish();
  }
  if (parts.size() > 1)
    fail(parts[0], " is not a table, and only a table can be in parts; give such files one by one");
  const bool market = told == Format::matrix_market;
  if (files.size() > 1 || has_columns(file) ||
      (market && !((file.time == no_time ? "" : file.time) + file.start + file.end + file.weight +
                   file.type + file.name)
                      .empty()))
    fail(input_name(file.path), " is ", market ? "a Matrix Market file" : "not a table",
         "; give it once, without columns");
  if (market) return MatrixMarketReader(opening, file, collection).read();
  const DocumentFormat* format = find_document_format(opening, told);
  Document document(file.path, options.text, collection.warnings);
  document.direction_chosen = !options.directed.empty() || options.undirected;
  document.network = file.network;
  document.types_chosen = !file.type.empty();
  if (file.format == Format::automatic && format->guess != nullptr)
    document.warn(concat("read as ", format->guess));
  format->parse(opening, document);
  Importer(document, file, collection).run(names);
}

}  // namespace detail

DHNET_ENTRY Dataset read_network(const ReadOptions& options) {
  const std::vector<detail::FileTables> files = detail::plan_reading(options);
  const detail::Stopwatch watch;
  const detail::CrewScope crew(options.threads);
  Dataset data;
  detail::Collection collection{options};
  for (const NodeFile& file : options.nodes) detail::read_node_list(file, collection, data.names);
  for (const detail::FileTables& file : files) detail::read_edge_file(file, collection, data.names);
  detail::finish_files(files, collection);
  detail::warn_of_similar_names(collection.types, collection);
  const bool whole = !options.adds_to;
  if (whole) {
    detail::warn_of_unrelated_tables(collection);
    detail::warn_of_idle_zone(collection);
  }
  detail::Assembler assembler(collection);
  data.network = assembler.run();
  data.timeline = std::move(assembler.timeline);
  data.edges = assembler.edges;
  // The tables that one file feeds may each say the same of it.
  std::set<std::string_view> said;
  std::copy_if(collection.warnings.begin(), collection.warnings.end(),
               std::back_inserter(data.warnings),
               [&](const std::string& warning) { return said.insert(warning).second; });
  if (whole && options.signed_weights && !data.network.is_signed())
    data.warnings.emplace_back(
        "--signed has no effect, since no weight is negative; weight= in --table names their "
        "column");
  if (whole) detail::warn_of_thin_snapshots(data.network, data.warnings);
  for (const NodeFile& file : options.names) {
    detail::read_display_names(file, data.network, options.text, data.warnings, data.names);
  }
  if (!options.min_degree.empty()) {
    data.network = filter_by_degree(data.network, options.min_degree);
    data.edges = data.network.edge_count();
    if (data.network.node_count() == 0) detail::fail("--min-degree leaves no nodes");
  }
  if (options.binary) data.network = binarize(data.network);
  for (const AttributeFile& file : options.describe)
    detail::read_attributes(file, data.network, options, data.warnings, data.attributes);
  data.reading = {options.time_zone,    options.date_order, options.decimal,
                  options.time_numbers, options.text.ids,   options.binary};
  data.seconds = watch.seconds();
  return data;
}

}  // namespace dhnet
