#pragma once

// Which field of a row holds which part of an edge.

#include <array>
#include <string>

#include "dhnet/io/collect/direction.hpp"
#include "dhnet/io/text/cell.hpp"
#include "dhnet/io/text/id_column.hpp"
#include "dhnet/io/time/span_columns.hpp"

namespace dhnet::detail {

struct EndLayout {
  std::size_t id = no_column;
  std::size_t type_column = no_column;
  std::string type{};
  std::string split{};
  IdColumn ids{};
  /// In place of a type: Neo4j's id space, within which a list of nodes gives each id its type.
  std::string space{};
};

struct EdgeLayout {
  EndLayout source{};
  EndLayout target{};
  std::size_t time = no_column;
  std::size_t weight = no_column;
  std::size_t relation_column = no_column;
  std::string relation{};
  /// A wide file has blanks where a row takes no part in a relation.
  bool may_lack_ids = false;
  /// The user chose the time column, and so expects times in it.
  bool time_named = false;
  /// A column for direction_in(), and what it means by "directed".
  std::size_t direction = no_column;
  Direction if_directed = Direction::arc;
  /// Whether the file says that none of its edges has a direction.
  bool undirected = false;
  /// In place of `time`.
  SpanColumns span{};
  /// Whether the end of a span is the first time after it, as statnet's terminus is.
  bool excludes_end = false;
  /// What two times in the brackets of a time set are.
  SetOf sets = SetOf::spans;
  /// As in Stretch.
  bool always = false;
  bool timeless = false;
  /// Where names have the apostrophe with which dhnet guards them against spreadsheets.
  Guard guard = Guard::none;
  /// Where semicolons separate, commas may be decimal and 1.234 a thousand.
  bool semicolons = false;
  /// Whether ReadOptions::decimal holds for the weights.
  bool follows_decimal = true;
  /// The zone of the times of day that have none, where the header states one.
  std::string time_zone{};

  [[nodiscard]] bool has_lists() const { return !source.split.empty() || !target.split.empty(); }

  /// Some are no_column.
  [[nodiscard]] std::array<std::size_t, 10> columns() const {
    return {source.id,  source.type_column, target.id, target.type_column, time,
            span.start, span.end,           weight,    relation_column,    direction};
  }
};

}  // namespace dhnet::detail
