#pragma once

// The files of a table in parts, and their headers. Over the months, exports gain columns and
// change their order, so a later part need only have those of the first.

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "dhnet/io/parts.hpp"
#include "dhnet/io/text/columns.hpp"

namespace dhnet::detail {

struct PartHeader {
  /// In the sample.
  std::size_t row = 0;
  std::size_t width = 0;
  /// Where each column of the first part stands. Empty if the headers are alike.
  std::vector<std::size_t> order{};

  static std::optional<PartHeader> find(const Sample& sample, const Cells& first) {
    const auto keywords = [](Cells cells) {
      for (std::string& cell : cells) cell = keyword(cell);
      return cells;
    };
    const Cells wanted = keywords(first);
    for (std::size_t row = 0; row < std::min<std::size_t>(sample.rows.size(), 50); ++row) {
      Cells own = keywords(sample.rows[row].cells);
      PartHeader header{row, own.size()};
      if (own == wanted) return header;
      for (const std::string& word : wanted) {
        const auto found = std::find(own.begin(), own.end(), word);
        if (found == own.end()) break;
        header.order.push_back(static_cast<std::size_t>(found - own.begin()));
        *found = "(taken)";
      }
      if (header.order.size() == wanted.size()) return header;
    }
    return std::nullopt;
  }
};

class TableParts {
 public:
  /// The header as the first part has it. Empty if it has none.
  Cells first_header;

  TableParts(const Origin& table, std::vector<std::string> paths)
      : table_(table), paths_(std::move(paths)) {}

  [[nodiscard]] bool empty() const { return paths_.empty(); }
  [[nodiscard]] std::size_t place() const { return place_; }
  [[nodiscard]] const std::string& path() const { return paths_[place_]; }
  [[nodiscard]] bool has_next() const { return place_ + 1 < paths_.size(); }

  void advance() {
    ++place_;
    header_ = {};
  }

  /// Whether the sample of the part at hand is a header without rows.
  [[nodiscard]] bool is_only_header(const Sample& own) const {
    return own.rows.size() == 1 && (looks_like_header(own, 0) || is_header_file(path()));
  }

  /// After such a part: whether its header is that of this one, and of all that follow.
  bool takes_header(const Sample& own, const Cells& header) {
    if (PartHeader::find(own, header)) return false;
    if (!own.rows.empty() && looks_like_header(own, 0)) refuse(1, own, header);
    return header_apart_ = true;
  }

  /// Where the rows of a later part begin in its text. Its sample may get another separator.
  std::size_t data_begin(std::string_view text, Sample& own, std::size_t line) {
    if (own.rows.empty()) return text.size();
    const bool optional = first_header.empty() || header_apart_;
    std::optional<PartHeader> found;
    if (!first_header.empty()) found = PartHeader::find(own, first_header);
    if (!found && !optional) {
      const Sample other(text, detect_separator(text), sample_rows);
      found = PartHeader::find(other, first_header);
      if (found) own = other;
    }
    if (found && (found->order.empty() || first_header == table_.header())) {
      header_ = *found;
      return own.rows[found->row].end;
    }
    if (!optional || looks_like_header(own, 0)) refuse(line, own, first_header);
    return 0;
  }

  /// The fields of a row, in a part whose columns are not as in the first. Otherwise 0.
  [[nodiscard]] std::size_t odd_width() const { return header_.order.empty() ? 0 : header_.width; }

  /// Puts the fields of such a row, from `first` on, into the order of the first part.
  void reorder(std::vector<std::string_view>& fields, std::size_t first, std::size_t line) const {
    const std::size_t count = fields.size() - first;
    if (count <= 1 && (count == 0 || fields[first].empty())) return;
    if (count != header_.width)
      table_.refuse(line, no_column, "the row has ", count_of(count, "field"),
                    ", but its header has ", header_.width);
    for (const std::size_t column : header_.order) fields.push_back(fields[first + column]);
    fields.erase(fields.begin() + static_cast<std::ptrdiff_t>(first),
                 fields.end() - std::ssize(header_.order));
  }

 private:
  [[noreturn]] void refuse(std::size_t line, const Sample& own, const Cells& first) const {
    table_.refuse(line, no_column, "this part begins with ", quote_all(own.rows[0].cells),
                  ", but the header of the first has ", quote_all(first),
                  "; choose the parts with a pattern, or give each kind its own --table");
  }

  const Origin& table_;
  std::vector<std::string> paths_;
  std::size_t place_ = 0;
  PartHeader header_;
  /// Whether the header has a file to itself, so that the parts need none.
  bool header_apart_ = false;
};

}  // namespace dhnet::detail
