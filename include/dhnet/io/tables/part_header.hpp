#pragma once

// The header of a later part of a table. Over the months, exports gain columns and change their
// order, so it need only have those of the first part.

#include <algorithm>
#include <optional>
#include <vector>

#include "dhnet/io/text/sample.hpp"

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

  /// Puts the fields of a row, from `first` on, into the order of the first part.
  void reorder(std::vector<std::string_view>& fields, std::size_t first) const {
    for (const std::size_t column : order) fields.push_back(fields[first + column]);
    fields.erase(fields.begin() + static_cast<std::ptrdiff_t>(first),
                 fields.end() - std::ssize(order));
  }
};

}  // namespace dhnet::detail
