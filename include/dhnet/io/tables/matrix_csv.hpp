#pragma once

// A matrix in a table, with or without names for its rows and columns. In an adjacency matrix both
// are the same nodes. In an incidence matrix they are the types "row" and "column".

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "dhnet/io/document/matrix_entries.hpp"
#include "dhnet/io/document/opening.hpp"
#include "dhnet/io/text/columns.hpp"

namespace dhnet::detail {

class MatrixCsvParser {
 public:
  static bool is_adjacency(const Opening& file) { return guess(file) == Format::adjacency; }
  static bool is_incidence(const Opening& file) { return guess(file) == Format::incidence; }
  static void parse_adjacency(const Opening& file, Document& document) {
    MatrixCsvParser(file, document).read(true);
  }
  static void parse_incidence(const Opening& file, Document& document) {
    MatrixCsvParser(file, document).read(false);
  }

 private:
  static bool is_entry(std::string_view cell) {
    return cell.empty() || looks_numeric(cell) || is_among(keyword(cell), "na true false");
  }

  /// Whether the first row names the columns, and so the first column the rows.
  static bool has_names(const Sample& sample) {
    const Cells& first = sample.rows[0].cells;
    return first[0].empty() || first.size() < sample.usual_width ||
           !std::all_of(first.begin(), first.end(), is_entry);
  }

  /// Lists of edges are narrow and have few zeros, and their first column repeats itself.
  static Format guess(const Opening& file) {
    const Sample sample(file.start, detect_separator(file.start), 100);
    const std::size_t width = sample.usual_width;
    if (sample.rows.size() < 2 || width < 3 || sample.usual_rows + 1 < sample.rows.size())
      return Format::table;
    const Cells& first = sample.rows[0].cells;
    const std::size_t named = has_names(sample) ? 1 : 0;
    std::size_t zeros = 0;
    std::size_t ones = 0;
    Cells row_names;
    for (const SampleRow& row : std::span(sample.rows).subspan(named)) {
      row_names.push_back(row.cells[0]);
      for (const std::string& cell : std::span(row.cells).subspan(named)) {
        if (!is_entry(cell)) return Format::table;
        const double value = parse_number(cell, ',').value_or(
            parse<double>(cell).value_or(keyword(cell) == "true" ? 1 : 0));
        zeros += static_cast<std::size_t>(value == 0);
        ones += static_cast<std::size_t>(value == 1);
      }
    }
    const std::size_t columns = width - named;
    const std::size_t cells = columns * row_names.size();
    const bool cut = !file.whole || sample.rows.size() == 100;
    const bool square = cut ? row_names.size() <= columns : row_names.size() == columns;
    if (named == 0) {
      const bool binary = zeros + ones == cells && zeros > 0 && row_names.size() > 2;
      if (square && (binary || columns > 5)) return Format::adjacency;
      return binary && columns > 4 ? Format::incidence : Format::table;
    }
    if (first.size() < columns ||
        std::set(row_names.begin(), row_names.end()).size() < row_names.size())
      return Format::table;
    const Cells column_names(first.end() - static_cast<std::ptrdiff_t>(columns), first.end());
    if (std::any_of(column_names.begin(), column_names.end(), is_header_word) ||
        find_column(first, source_words) != no_column)
      return Format::table;
    if (square && same_names(row_names, column_names)) return Format::adjacency;
    const bool sparse = zeros * 5 >= cells;
    if (is_default_header(first) && columns <= 4)
      return zeros + ones == cells ? Format::incidence : Format::table;
    return (first[0].empty() && (sparse || columns > 4)) || (sparse && columns > 2)
               ? Format::incidence
               : Format::table;
  }

  /// R writes X1 or V1 above the column of the row 1, and a.b above that of "a b".
  static bool same_names(const Cells& rows, const Cells& columns) {
    std::set<std::string> known;
    for (const std::string& name : columns) known.insert(keyword(name));
    return std::all_of(rows.begin(), rows.end(), [&](const std::string& name) {
      return known.contains(keyword(name)) || known.contains('x' + keyword(name)) ||
             (parse_digits(name) && known.contains('v' + name));
    });
  }

  MatrixCsvParser(const Opening& file, Document& document)
      : document_(document),
        sample_(file.sample(document.options.separator.value_or(detect_separator(file.start)))),
        lines_(file.source, document),
        entries_(document) {}

  void read(bool adjacency) {
    if (sample_.rows.empty()) fail(document_.name(), " is empty");
    const std::size_t named = has_names(sample_) ? 1 : 0;
    const std::size_t width = sample_.usual_width;
    while (lines_.next()) {
      if (is_comment(lines_.text())) continue;
      const Words cells = lines_.words(sample_.separator);
      if (cells.empty()) continue;
      if (cells.size() > width || (sample_.separator == blanks && cells.size() + named < width))
        lines_.refuse("the row has ", count_of(cells.size(), "field"), ", but the matrix has ",
                      width);
      if (named > 0 && columns_.empty()) {
        columns_.assign(cells.begin() + (cells.size() == width ? 1 : 0), cells.end());
        if (columns_.size() + 1 != width || width == 1)
          lines_.refuse("each column of the matrix needs a name");
        continue;
      }
      for (std::size_t at = named; at < cells.size(); ++at)
        entries_.add(rows_.size(), at - named, cells[at], sample_.separator == ';' ? ',' : '.',
                     lines_.number());
      rows_.push_back(named > 0 ? std::string(cells[0]) : concat(rows_.size() + 1));
      row_lines_.push_back(lines_.number());
    }
    while (named == 0 && columns_.size() < width) columns_.push_back(concat(columns_.size() + 1));
    adjacency ? finish_adjacency() : finish_incidence();
  }

  void finish_adjacency() {
    if (rows_.size() != columns_.size()) {
      fail(document_.name(), ": an adjacency matrix must be square, but this is ", rows_.size(),
           " x ", columns_.size(), "; --format incidence reads rows and columns as two types");
    }
    for (std::size_t row = 0; row < rows_.size(); ++row)
      document_.add_node(rows_[row], row_lines_[row]);
    // The columns may have another order than the rows, but only their names can show it.
    std::vector<std::size_t> row_of;
    for (const std::string& name : columns_)
      row_of.push_back(document_.keys.find(name).value_or(rows_.size()));
    if (std::set(row_of.begin(), row_of.end()).size() == rows_.size() &&
        std::count(row_of.begin(), row_of.end(), rows_.size()) == 0)
      entries_.renumber_columns(row_of);
    if (!document_.direction_chosen) entries_.symmetry().warn_if_directed(document_);
    entries_.add_edges(entries_.symmetry().symmetric() ? Direction::edge : Direction::unmarked,
                       [&](std::size_t index, bool) { return rows_[index]; });
  }

  void finish_incidence() {
    const auto key_of = [&](std::size_t index, bool column) {
      return concat(column ? 'c' : 'r', (column ? columns_ : rows_)[index]);
    };
    document_.labels_are_ids = true;
    for (const bool column : {false, true}) {
      const Cells& names = column ? columns_ : rows_;
      for (std::size_t index = 0; index < names.size(); ++index) {
        const std::size_t line = column ? 1 : row_lines_[index];
        if (names[index].empty()) document_.refuse(line, no_column, "the node id is empty");
        document_.add_node(
            key_of(index, column), line,
            {document_.attribute(document_.nodes, "type", column ? "column" : "row", line),
             document_.attribute(document_.nodes, "name", names[index], line)});
      }
    }
    entries_.add_edges(Direction::unmarked, key_of);
  }

  Document& document_;
  Sample sample_;
  Lines lines_;
  MatrixEntries entries_;
  Cells rows_;
  Cells columns_;
  std::vector<std::size_t> row_lines_;
};

}  // namespace dhnet::detail
