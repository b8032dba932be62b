#pragma once

// What the keys of --table mean for the columns of a table, beyond its two ends.

#include <algorithm>
#include <string>
#include <vector>

#include "dhnet/io/collect/lists.hpp"
#include "dhnet/io/tables/table_guess.hpp"

namespace dhnet::detail {

inline bool names_columns(const EdgeFile& file) {
  return !file.from.column.empty() || !file.to.column.empty();
}

/// "relation=layer" beside a column so called is that column, but "relation=rating" beside a column
/// of ratings is a name.
inline void choose_relation(const Table& table, const std::string& text, EdgeLayout& layout) {
  if (text.empty()) return;
  layout.relation_column = is_column_number(text) ? referenced_column(table, text)
                                                  : find_column(table.header(), keyword(text));
  if (is_column_number(text)) return;
  const std::size_t column = layout.relation_column;
  const auto taken = {layout.source.id, layout.target.id, layout.time, layout.span.start,
                      layout.span.end,  layout.weight,    no_column};
  bool is_name = std::find(taken.begin(), taken.end(), column) != taken.end();
  if (!is_name && table.mostly(column, looks_numeric)) {
    const auto is_code = [](std::string_view cell) {
      return parse<int>(cell) || whole_number_in(cell);
    };
    is_name = is_among(keyword(text), "rating ratings stars score weight count amount value") ||
              !table.mostly(column, is_code);
    if (is_name)
      table.warn(concat(
          "relation=", text,
          " was read as a name; for a relation for each value of that column, write relation=",
          column + 1));
  }
  if (is_name) {
    layout.relation_column = no_column;
    layout.relation = text;
  }
}

/// The column that time= or weight= names. A number may have been meant as the value itself.
inline std::size_t value_column(const Table& table, const EdgeFile& file, const EdgeLayout& layout,
                                std::string_view key, const std::string& reference) {
  const std::string cure =
      key == "time" ? concat("; to give all rows the time ", reference, ", write at=", reference)
                    : "";
  const std::size_t column = referenced_column(table, reference, cure);
  if (!is_column_number(reference) || reference == file.from.column ||
      reference == file.to.column || (column != layout.source.id && column != layout.target.id))
    return column;
  const std::string cause = concat(key, '=', reference, " names a column of ids", cure);
  if (!names_columns(file) || table.in_memory()) table.refuse_layout(cause);
  table.warn(cause);
  return column;
}

/// Settles the time or the span, and returns the columns that look like a span, used or not. A
/// file that is not `alone` feeds other relations too, which may be the ones that have times.
inline SpanColumns choose_times(const Table& table, const EdgeFile& file, bool alone,
                                EdgeLayout& layout) {
  const Cells& header = table.header();
  const bool spanned = !file.start.empty() || !file.end.empty();
  layout.timeless =
      !file.at.empty() || (file.time == no_time && find_column(header, no_time) == no_column);
  layout.time_named = spanned || (!file.time.empty() && !layout.timeless);
  if (layout.timeless || spanned) layout.time = no_column;
  if (!layout.timeless && !file.time.empty()) {
    layout.time = value_column(table, file, layout, "time", file.time);
    return {};
  }
  if (!file.start.empty())
    layout.span.start = value_column(table, file, layout, "start", file.start);
  if (!file.end.empty()) layout.span.end = value_column(table, file, layout, "end", file.end);
  const bool detects =
      !layout.timeless && (spanned || (layout.time == no_column && !names_columns(file)));
  // A column in memory is looked at only if it may be used.
  const auto cells_of = [&](std::size_t column) {
    return detects || !table.in_memory() ? table.cells(column) : std::vector<std::string_view>();
  };
  const Cells names =
      unused_names(header, {layout.source, layout.target, no_column, layout.weight});
  const SpanColumns found =
      file.start.empty() || file.end.empty() ? find_span_columns(names, cells_of) : layout.span;
  if (!found || layout.timeless) return found;
  if (spanned ? found.start == layout.span.start || found.end == layout.span.end
              : detects || found.start == layout.time) {
    layout.time = no_column;
    layout.span = found;
    layout.excludes_end = found.end < header.size() && keyword(header[found.end]) == "terminus";
  } else if (!spanned && alone) {
    table.warn(unused_span(header[found.start], header[found.end],
                           layout.time < header.size() ? header[layout.time] : ""));
  }
  return found;
}

/// A column's reference, without the [] that marks it as having lists.
inline std::string without_mark(const std::string& reference) {
  return reference.substr(0, reference.size() - (reference.ends_with("[]") ? 2 : 0));
}

/// Unless columns are marked, the targets hold the lists. So do the sources if they look like
/// lists, or if only they show the separator and they have no other targets among `files`.
inline void choose_split(const Table& table, const std::vector<const EdgeFile*>& files,
                         const EdgeFile& file, EdgeLayout& layout) {
  bool sources = file.from.column.ends_with("[]");
  bool targets = file.to.column.ends_with("[]");
  bool marked = sources;
  std::size_t alike = 0;
  for (const EdgeFile* other : files) {
    if (other->from.column != file.from.column || other->split != file.split) continue;
    ++alike;
    marked = marked || other->to.column.ends_with("[]");
  }
  if (!marked && !file.split.empty()) {
    const auto cells = table.cells(layout.target.id);
    const auto is_list = [&](std::string_view cell) {
      return cell.find(file.split) != std::string_view::npos;
    };
    targets = true;
    sources = (alike == 1 && std::none_of(cells.begin(), cells.end(), is_list)) ||
              listness(table.cells(layout.source.id), file.split) == Listness::surely;
  }
  if (sources) layout.source.split = file.split;
  if (targets) layout.target.split = file.split;
  for (EndLayout* end : {&layout.source, &layout.target}) {
    if (!table.holds_lists(end->id)) continue;
    end->split = MemoryTable::Lists::separator;
    layout.may_lack_ids = true;
  }
}

/// Where the TYPE of from=TYPE:COLUMN names a column that has no other use.
inline void choose_type_columns(const Table& table, EdgeLayout& layout) {
  const Cells unused = unused_names(table.header(), layout);
  for (EndLayout* end : {&layout.source, &layout.target}) {
    const bool is_free = find_column(unused, keyword(end->type)) != no_column;
    end->type_column = is_free ? column_of_types(table, end->type, end->id) : no_column;
    if (end->type_column != no_column) end->type.clear();
  }
}

}  // namespace dhnet::detail
