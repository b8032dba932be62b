#pragma once

// Tables of attributes. A column is taken as text first, and proves to be numbers only at the end.

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "dhnet/io/tables/node_reader.hpp"
#include "dhnet/io/text/two_way_column.hpp"
#include "dhnet/network/attributes.hpp"

namespace dhnet::detail {

class AttributeCells {
 public:
  void add(NodeId node, std::string_view text, std::size_t line) {
    if (text.empty()) return;
    const std::uint32_t value = texts_.intern(text);
    if (value == rows_.size()) rows_.emplace_back();
    rows_[value].note(line);
    cells_.emplace_back(node, value);
  }

  /// Nearly all cells are numbers. Codes such as 01234 are not.
  [[nodiscard]] bool holds_numbers() const {
    std::size_t numbers = 0;
    for (std::uint32_t value = 0; value < texts_.size(); ++value) {
      const std::string_view text = texts_[value];
      if (text.size() > 1 && text[0] == '0' && parse_digits(text)) return false;
      if (parse_number(text, '.') || parse_number(text, ',')) numbers += rows_[value].count;
    }
    return numbers * 10 > cells_.size() * 9;
  }

  /// Unless they are `literal`, texts that differ only as by case are one value.
  void take_values(bool literal, NodeAttribute& attribute) {
    Vocabulary words;
    std::vector<std::uint32_t> places;
    for (std::uint32_t value = 0; value < texts_.size(); ++value) {
      places.push_back(literal ? value : words.intern(texts_[value]));
      if (places.back() == attribute.values.size()) attribute.values.emplace_back(texts_[value]);
    }
    for (auto& [node, value] : cells_) value = places[value];
    std::sort(cells_.begin(), cells_.end());
    cells_.erase(std::unique(cells_.begin(), cells_.end()), cells_.end());
    attribute.holders = std::move(cells_);
  }

  /// A node that has several gets their mean.
  void take_numbers(const Table& table, std::size_t column, DecimalMark mark,
                    NodeAttribute& attribute) {
    const std::vector<double> numbers = parsed(table, column, mark);
    std::sort(cells_.begin(), cells_.end());
    double count = 0;
    for (const auto& [node, value] : cells_) {
      if (std::isnan(numbers[value])) continue;
      if (attribute.numbers.empty() || attribute.numbers.back().first != node) {
        attribute.numbers.emplace_back(node, 0);
        count = 0;
      }
      double& mean = attribute.numbers.back().second;
      ++count;
      mean += numbers[value] / count - mean / count;
    }
  }

 private:
  /// NaN for a text that is no number. The decimal mark is told as for weights.
  [[nodiscard]] std::vector<double> parsed(const Table& table, std::size_t column,
                                           DecimalMark mark) const {
    TwoWayColumn two_way(table, decimal_marks, chosen_way(mark));
    std::vector<double> numbers;
    Incidents strays;
    bool doubtful = !table.in_memory() && table.sample().separator == ';';
    for (std::uint32_t value = 0; value < texts_.size(); ++value) {
      const std::string_view text = texts_[value];
      const Readings readings{parse_number(text, '.'), parse_number(text, ',')};
      if (readings[0] || readings[1]) {
        two_way.append(readings, text, rows_[value].first_line, column, numbers);
        doubtful = doubtful || text.find(',') != std::string_view::npos;
        continue;
      }
      numbers.push_back(std::nan(""));
      if (strays.count == 0) strays.first_line = rows_[value].first_line;
      strays.count += rows_[value].count;
    }
    if (doubtful && !two_way.doubt().empty()) fail(two_way.doubt());
    table.warn(strays, concat(table.column_name(column),
                              " holds numbers, so a cell that is none was left out of the means"));
    return numbers;
  }

  NameTable texts_;
  std::vector<Incidents> rows_;
  std::vector<std::pair<NodeId, std::uint32_t>> cells_;
};

inline std::vector<std::size_t> referenced_columns(const Table& table,
                                                   const std::vector<std::string>& references) {
  std::vector<std::size_t> columns;
  for (const std::string& reference : references) {
    const std::size_t column = referenced_column(table, reference);
    if (column != no_column && std::count(columns.begin(), columns.end(), column) == 0)
      columns.push_back(column);
  }
  return columns;
}

inline void read_attributes(const AttributeFile& file, const Network& network,
                            const ReadOptions& options, Warnings& warnings,
                            std::vector<NodeAttribute>& attributes) {
  const auto opened = open_table(file.path, options.text, warnings);
  Table& table = *opened;
  NodeLayout layout(table, {file.path, file.id, "", file.header, file.type}, options.text.ids);
  layout.settle_type(table, network, "attributes", "--describe");
  std::vector<std::size_t> columns = referenced_columns(table, file.columns);
  const std::vector<std::size_t> categories = referenced_columns(table, file.categories);
  for (std::size_t at = index_columns(table.header()); at < table.width() && file.columns.empty();
       ++at) {
    if (at != layout.id && at != layout.type_column) columns.push_back(at);
  }
  if (columns.empty()) table.refuse_layout("there is no column of attributes");
  std::vector<std::string_view> separators;
  for (const std::size_t column : columns)
    separators.push_back(table.holds_lists(column) ? MemoryTable::Lists::separator : file.split);
  std::map<TypeId, std::vector<AttributeCells>> by_type;
  std::vector<bool> has_row(network.node_count());
  Incidents unknown;
  const bool literal = options.text.ids == Ids::literal;
  table.for_each_row(layout.columns(columns), [&](Row row) {
    const auto node = row[layout.id].empty() ? std::nullopt : layout.node_in(table, row, network);
    if (!node) return unknown.note(row.line);
    has_row[*node] = true;
    std::vector<AttributeCells>& cells = by_type[network.type_of(*node)];
    cells.resize(columns.size());
    for (std::size_t at = 0; at < columns.size(); ++at) {
      const std::string_view text = row[columns[at]];
      if (!literal && is_missing_word(text)) continue;
      if (separators[at].empty()) {
        cells[at].add(*node, text, row.line);
        continue;
      }
      for (const std::string_view part : split(text, separators[at]))
        cells[at].add(*node, trim(part), row.line);
    }
  });
  if (by_type.empty()) table.warn("none of its ids is in the network, so it describes nothing");
  for (auto& [type, cells] : by_type) {
    // Either alone is common. Both together suggest ids that are spelt in two ways.
    const auto first = has_row.begin() + network.first_node(type);
    const auto lacking = std::count(first, first + network.node_count(type), false);
    if (lacking > 0)
      table.warn(unknown, concat("the network has no such node, while ", lacking, " of its ",
                                 network.type_name(type), " nodes have no row"));
    for (std::size_t at = 0; at < columns.size(); ++at) {
      const std::size_t column = columns[at];
      const bool named = column < table.header().size() && !table.header()[column].empty();
      NodeAttribute& attribute = attributes.emplace_back(
          NodeAttribute{type, named ? table.header()[column] : concat("column ", column + 1)});
      if (std::count(categories.begin(), categories.end(), column) == 0 &&
          cells[at].holds_numbers()) {
        cells[at].take_numbers(table, column, options.decimal, attribute);
      } else {
        cells[at].take_values(literal, attribute);
      }
    }
  }
}

}  // namespace dhnet::detail
