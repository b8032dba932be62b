#pragma once

// The layout of an edge table: what the user said, what is guessed, and what its cells look like.

#include <algorithm>
#include <string>
#include <vector>

#include "dhnet/io/tables/chosen_columns.hpp"

namespace dhnet::detail {

inline EdgeLayout named_layout(const Table& table, const EdgeFile& file) {
  const auto end = [&](const NodeColumn& given) {
    EndLayout own{referenced_column(table, without_mark(given.column)), no_column, given.type};
    if (own.type.empty() && own.id < table.header().size()) {
      const PropertyHeader header(table.header()[own.id]);
      if (header.kind.ends_with("id")) own.type = header.space;
    }
    return own;
  };
  EdgeLayout layout{end(file.from), end(file.to)};
  layout.may_lack_ids = true;
  return layout;
}

/// Whether the table is as write_edges() leaves it, so that its ids mean what they say.
inline bool is_stored(const Table& table) {
  const auto has = [&](Guard guard) {
    return table.header_line() == edge_header(guard) ||
           table.header_line() == edge_header(guard) + ",relation";
  };
  if (!has(Guard::start) && !has(Guard::everywhere)) return false;
  const auto& rows = table.sample().rows;
  return std::all_of(rows.begin() + static_cast<std::ptrdiff_t>(table.first_data()), rows.end(),
                     [](const SampleRow& row) {
                       return row.cells.size() < 6 ||
                              ((row.cells[4].empty() || parse<std::int64_t>(row.cells[4])) &&
                               parse<double>(row.cells[5]));
                     });
}

/// What the cells of the chosen columns look like.
inline void describe_cells(Table& table, Ids ids, EdgeLayout& layout) {
  const bool stored = is_stored(table);
  for (EndLayout* end : {&layout.source, &layout.target})
    end->ids = IdColumn(table, end->id, ids, stored);
  layout.semicolons = table.sample().separator == ';';
  // A table that was written without the guard has its formulas bare.
  if (stored) layout.guard = table.header_line()[0] == '"' ? Guard::everywhere : Guard::start;
  for (const std::size_t column : {0U, 1U, 2U, 3U, 6U}) {
    if (layout.guard != Guard::start) break;
    const auto cells = table.cells(column);
    if (std::any_of(cells.begin(), cells.end(), is_formula)) layout.guard = Guard::none;
  }
  if (stored) table.keep_quoted_padding();
  // The option may be meant for a file beside this table, so only a comma in the cells asks for it.
  const auto weights =
      table.in_memory() ? table.cells(layout.weight) : std::vector<std::string_view>();
  layout.follows_decimal =
      !table.in_memory() || std::any_of(weights.begin(), weights.end(), [](auto cell) {
        return cell.find(',') != std::string_view::npos;
      });
  if (const std::size_t time = std::min(layout.time, layout.span.start);
      time < table.header().size())
    layout.time_zone = PropertyHeader(table.header()[time]).option("timezone");
  layout.sets =
      content_of_sets(table, layout.time < table.header().size() ? table.header()[layout.time] : "",
                      table.cells(layout.time), table.cells(layout.weight));
}

/// Up to the last that any of them reads.
inline std::size_t columns_used(const std::vector<EdgeLayout>& layouts) {
  std::size_t count = 0;
  for (const EdgeLayout& layout : layouts) {
    for (const std::size_t column : layout.columns()) {
      if (column != no_column) count = std::max(count, column + 1);
    }
  }
  return count;
}

/// Starts a table that feeds `files`, and returns the layout of each.
inline std::vector<EdgeLayout> start_edge_table(Table& table,
                                                const std::vector<const EdgeFile*>& files,
                                                Ids ids) {
  const auto is_edge_header = [](const Cells& cells) {
    const std::size_t first = index_columns(cells);
    const bool roles = cells.size() >= first + 2 && is_among(keyword(cells[first]), role_words) &&
                       is_among(keyword(cells[first + 1]), role_words);
    const auto ends = id_columns(cells);
    EdgeLayout typed = ends ? EdgeLayout{(*ends)[0], (*ends)[1]} : EdgeLayout{};
    return names_ends(cells) || (ends && take_types_beside(cells, typed)) ||
           triples_header_layout(cells) ||
           (roles &&
            is_among(keyword(cells[first]), "sender caller citing ego follower winner origin"));
  };
  std::vector<std::string> references;
  std::optional<bool> header;
  for (const EdgeFile* file : files) {
    if (file->from.column.empty() != file->to.column.empty())
      fail(table.name(), ": a table needs both from= and to=");
    if (!(file->type + file->name).empty())
      fail(table.name(),
           ": type= and name= choose node attributes, which a table does not have; use "
           "from=TYPE:COLUMN and --names");
    references.insert(references.end(),
                      {without_mark(file->from.column), without_mark(file->to.column),
                       file->time == no_time ? "" : file->time, file->start, file->end,
                       file->weight, is_column_number(file->relation) ? file->relation : ""});
    if (file->header) header = file->header;
  }
  const bool known = header != false && table.start_at_header(is_edge_header, header == true);
  if (!known) start_by_references(table, references, header);
  std::vector<EdgeLayout> layouts;
  for (const EdgeFile* file : files) {
    EdgeLayout layout =
        names_columns(*file) ? named_layout(table, *file) : guess_layout(table, *file, known);
    const bool by_header =
        !names_columns(*file) &&
        ((known && names_ends(table.header())) ||
         (!table.header().empty() && layout.relation_column != no_column && !is_unnamed(table)));
    const Cells unguessed = unused_names(table.header(), layout);
    if (!file->weight.empty())
      layout.weight = value_column(table, *file, layout, "weight", file->weight);
    const SpanColumns span = choose_times(table, *file, files.size() == 1, layout);
    choose_relation(table, file->relation, layout);
    if (by_header)
      warn_of_unused(table, unused_names(unused_names(unguessed, layout), {.span = span}), layout);
    if (names_columns(*file)) choose_type_columns(table, layout);
    choose_split(table, files, *file, layout);
    describe_cells(table, ids, layout);
    layouts.push_back(std::move(layout));
  }
  const bool triples = table.header().empty() && layouts[0].relation_column != no_column;
  if (triples ||
      std::all_of(files.begin(), files.end(), [](auto* file) { return names_columns(*file); }))
    table.need_columns(columns_used(layouts));
  return layouts;
}

}  // namespace dhnet::detail
