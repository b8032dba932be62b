#pragma once

// Which columns of a table hold the edges, where the user has not said: as the header has it, or as
// the well-known formats without a header do.

#include <algorithm>
#include <array>
#include <set>
#include <string>
#include <vector>

#include "dhnet/io/collect/layout.hpp"
#include "dhnet/io/tables/roles.hpp"
#include "dhnet/io/tables/triples.hpp"
#include "dhnet/io/time/date.hpp"

namespace dhnet::detail {

inline bool is_gephi_table(const Table& table) {
  return table.mostly(find_column(table.header(), "type"), [](std::string_view cell) {
    return is_among(keyword(cell), "directed undirected mixed mutual");
  });
}

inline EdgeLayout header_layout(Table& table) {
  EdgeLayout layout{{unique_column(table, source_words), unique_column(table, source_type_words)},
                    {unique_column(table, target_words), unique_column(table, target_type_words)},
                    unique_column(table, time_words),
                    unique_column(table, weight_words),
                    unique_column(table, relation_words)};
  if ((layout.source.type_column == no_column) != (layout.target.type_column == no_column)) {
    table.refuse_layout("there is no column ",
                        layout.source.type_column == no_column ? "source_type" : "target_type",
                        ", though the other end has a type");
  }
  if (layout.time == no_column) layout.time = find_time_sets(table);
  if (layout.source.type_column == 0 || layout.target.type_column == 0 || layout.time == 0)
    table.forbid_leading_hash();
  return layout;
}

/// The header, without the names of the columns that a layout reads.
inline Cells unused_names(Cells header, const EdgeLayout& layout) {
  for (const std::size_t column : layout.columns()) {
    if (column < header.size()) header[column].clear();
  }
  return header;
}

inline void warn_of_unused(const Table& table, Cells unused, const EdgeLayout& layout) {
  // Gephi's tables have these beside the ends.
  if (is_gephi_table(table))
    std::erase_if(unused, [](const std::string& cell) { return is_among(cell, "Type Id Label"); });
  std::erase_if(unused, [](const std::string& cell) {
    return cell.empty() || cell == "Unnamed: 0" || is_among(PropertyHeader(cell).kind, "id ignore");
  });
  // One of them may be a time or a weight under a name that we do not know.
  if (!unused.empty() &&
      ((layout.time == no_column && !layout.span) || layout.weight == no_column)) {
    table.warn(concat("columns not used: ", quote_all(unused),
                      "; --table can name a time, a weight or a relation"));
  }
}

inline bool is_database_header(const Cells& header) {
  return column_of_kind(header, "start_id") != no_column &&
         column_of_kind(header, "end_id") != no_column;
}

/// Neo4j's and Gremlin's. An id space, as in :START_ID(Person), is the type.
inline EdgeLayout database_layout(const Table& table) {
  const Cells& header = table.header();
  refuse_actions(table);
  const auto end = [&](std::string_view kind) {
    const std::vector<std::size_t> columns = columns_of_kind(header, kind);
    if (columns.size() > 1)
      table.refuse(no_line, columns[1], "an end has one column; join those of a composite id");
    return EndLayout{columns[0], no_column, PropertyHeader(header[columns[0]]).space};
  };
  EdgeLayout layout{end("start_id"), end("end_id"), no_column, no_column,
                    column_of_kind(header, "type label")};
  layout.time = find_column(unused_names(header, layout), time_words);
  layout.weight = find_column(unused_names(header, layout), weight_words);
  return layout;
}

/// Where both ends have a column of types beside them, as x_id has x_type. Returns whether so.
inline bool take_types_beside(const Cells& header, EdgeLayout& layout) {
  const auto beside = [&](const EndLayout& end) {
    const std::string stem =
        id_stem(header[end.id]).empty() ? keyword(header[end.id]) : id_stem(header[end.id]);
    return find_column(header, concat(stem, "type ", stem, "kind"));
  };
  if (beside(layout.source) == no_column || beside(layout.target) == no_column) return false;
  for (EndLayout* end : {&layout.source, &layout.target}) *end = {end->id, beside(*end)};
  return true;
}

/// The two columns of a header that hold ids: those that say so, or else two roles of one type.
inline std::optional<std::array<EndLayout, 2>> id_columns(const Cells& header) {
  std::vector<EndLayout> ends;
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (!id_stem(header[column]).empty())
      ends.push_back({column, no_column, id_stem(header[column])});
  }
  const std::size_t first = index_columns(header);
  if (ends.empty() && header.size() >= first + 2 && !is_default_header(header))
    ends = {{first, no_column, keyword(header[first])},
            {first + 1, no_column, keyword(header[first + 1])}};
  for (std::size_t at = 0; at + 1 < ends.size(); ++at) {
    const auto type = ends[at].type.empty() || ends[at + 1].type.empty()
                          ? std::nullopt
                          : shared_type(ends[at].type, ends[at + 1].type);
    if (type)
      return std::array{EndLayout{ends[at].id, no_column, *type},
                        EndLayout{ends[at + 1].id, no_column, *type}};
  }
  if (ends.size() != 2 || id_stem(header[ends[0].id]).empty()) return std::nullopt;
  return std::array{ends[0], ends[1]};
}

/// A header such as "userId,movieId,rating,timestamp", whose id columns name the types.
inline EdgeLayout id_header_layout(const Table& table, const std::array<EndLayout, 2>& ends) {
  const Cells& header = table.header();
  EdgeLayout layout{ends[0], ends[1], unique_column(table, time_words),
                    unique_column(table, weight_words), unique_column(table, relation_words)};
  if (!take_types_beside(header, layout))
    table.warn(concat("read as edges from ", ends[0].type, " (", quote(header[ends[0].id]), ") to ",
                      ends[1].type, " (", quote(header[ends[1].id]),
                      "); --table can say otherwise"));
  return layout;
}

/// SocioPatterns lists "t i j" in order of time, in steps of 20 seconds.
inline bool time_comes_first(const Table& table) {
  std::vector<double> times;
  for (const std::string_view cell : table.cells(0))
    times.push_back(parse_digits(cell).value_or(-1));
  if (times.empty() || times.front() < 0 || !std::is_sorted(times.begin(), times.end()))
    return false;
  const auto distinct = [&](std::size_t column) {
    const auto cells = table.cells(column);
    return std::set(cells.begin(), cells.end());
  };
  const auto shared = [](const auto& some, const auto& others) {
    return static_cast<std::size_t>(
        std::count_if(some.begin(), some.end(), [&](auto cell) { return others.contains(cell); }));
  };
  const auto second = distinct(1);
  const auto third = distinct(2);
  const bool steps =
      times.front() < times.back() && std::all_of(times.begin(), times.end(), [&](double time) {
        return std::fmod(time - times.front(), 20) == 0;
      });
  const std::size_t as_ends = shared(third, second);
  const std::size_t as_sources = shared(distinct(0), second);
  return steps ? as_ends > as_sources
               : third.size() > 10 && as_ends * 2 > third.size() && as_sources == 0;
}

/// Weights are seldom sorted, and times often are.
inline bool rises(const std::vector<std::string_view>& cells) {
  std::vector<double> values;
  for (const std::string_view cell : cells) values.push_back(parse<double>(cell).value_or(0));
  return std::is_sorted(values.begin(), values.end()) &&
         std::unique(values.begin(), values.end()) - values.begin() >= 4;
}

/// "source target", then a weight, a time or both, as SNAP and KONECT have it.
inline EdgeLayout positional_layout(const Table& table, const EdgeFile& given) {
  const Sample& sample = table.sample();
  const std::size_t source = index_columns(table.header());
  std::size_t width = table.width() - source;
  // A file may have separators after its last column.
  while (width > 0 && !table.in_memory() && table.cells(source + width - 1).empty()) --width;
  const auto is_time = [](std::string_view cell) {
    return looks_numeric(cell) && parse<double>(cell) ? parse<double>(cell) >= 1e8
                                                      : static_cast<bool>(DateParser::parse(cell));
  };
  const bool konect = !sample.comments.empty() && sample.comments[0].starts_with('%');
  EdgeLayout layout{{source}, {source + 1}};
  if (konect && keyword(sample.comments[0]).starts_with("bip")) {
    layout.source.type = "left";
    layout.target.type = "right";
  }
  if (const auto number = parse<std::size_t>(given.relation);
      number && width > 2 && *number <= source + 3)
    return {{*number == source + 1 ? source + 1 : source},
            {*number == source + 3 ? source + 1 : source + 2}};
  if (const auto triples = konect ? std::nullopt : triples_layout(table, source, width, given))
    return *triples;
  if (width >= 2 &&
      !((given.time == no_time ? "" : given.time) + given.start + given.end + given.weight).empty())
    return layout;
  const auto third = table.cells(source + 2);
  std::string_view reading;
  std::string cure = "--table can say otherwise";
  if (!konect && source == 0 && (width == 3 || width == 5) && time_comes_first(table)) {
    layout = {{1}, {2}, 0};
    reading = "time, source, target";
  } else if (width == 3 && !konect && table.mostly(source + 2, is_time)) {
    layout.time = source + 2;
    reading = "source, target, time";
  } else if ((width == 3 || width == 4) && (third.empty() || looks_numeric(third[0]))) {
    layout.weight = source + 2;
    if (width == 4) layout.time = source + 3;
    reading = width == 3 ? "source, target, weight" : "source, target, weight, time";
    if (width == 3 && rises(third))
      cure = concat("the weights only rise, as times do; if they are times, use --table '",
                    table.name(), ",time=", source + 3, '\'');
  } else if (width != 2) {
    table.refuse_layout("found no header with source and target, and rows of ",
                        count_of(width, "column"),
                        " do not fit a plain edge list; add a header, name the columns with "
                        "--table, or give --format");
  }
  if (!reading.empty())
    table.warn(concat("no header names the columns, so they were read as ", reading, "; ", cure));
  return layout;
}

inline bool names_ends(const Cells& header) {
  return is_database_header(header) || (find_column(header, source_words) != no_column &&
                                        find_column(header, target_words) != no_column);
}

/// The layout of a table whose ends the user has not named. `known` says that the header has them.
inline EdgeLayout guess_layout(Table& table, const EdgeFile& given, bool known) {
  const Cells& header = table.header();
  if (is_database_header(header)) return database_layout(table);
  if (known && names_ends(header)) return header_layout(table);
  if (auto layout = triples_header_layout(header)) {
    take_types_beside(header, *layout);
    return *layout;
  }
  if (const auto ends = id_columns(header)) return id_header_layout(table, *ends);
  if (header.empty() || is_default_header(header) || given.header == true || table.in_memory())
    return positional_layout(table, given);
  table.refuse_layout("there is no column ",
                      find_column(header, source_words) == no_column ? "source" : "target",
                      " among ", quote_all(header), "; name the columns with --table '",
                      table.name(), ",from=TYPE:COLUMN,to=TYPE:COLUMN', or give --format");
}

}  // namespace dhnet::detail
