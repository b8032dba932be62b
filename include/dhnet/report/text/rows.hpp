#pragma once

// Lists and tables, as the summary and the report both have them.

#include <algorithm>
#include <functional>
#include <ostream>
#include <span>
#include <string>
#include <vector>

#include "dhnet/job/findings.hpp"

namespace dhnet::detail::report {

/// A table's cells, from the headings down.
using Rows = std::vector<std::vector<std::string>>;

/// What a text calls a community that it refers to.
using Mention = std::function<std::string(Community)>;

inline std::string by_number(Community community) { return concat(community); }

/// A weight, on whatever scale.
inline std::string amount(double weight) {
  return weight == 0 || (weight >= 1 && weight < 1e12) ? fixed(weight, 1) : rounded(weight, 3);
}

template <class Item>
std::span<const Item> at_most(const std::vector<Item>& items, std::size_t most) {
  return {items.data(), std::min(items.size(), most)};
}

/// The places of the values, from that of the highest.
inline std::vector<std::uint32_t> falling_order(const std::vector<double>& values) {
  std::vector<std::uint32_t> order = singletons(values.size());
  std::stable_sort(order.begin(), order.end(),
                   [&](auto a, auto b) { return values[a] > values[b]; });
  return order;
}

/// False within a UTF-8 character, and for an accent that is stored after its letter.
inline bool begins_character(char byte) { return (byte & 0xC0) != 0x80 && byte != '\xCC'; }

/// Aligns the first column to the left and the others to the right.
inline void print_table(std::ostream& out, const Rows& rows) {
  const auto width = [](const std::string& cell) {
    return static_cast<std::size_t>(std::count_if(cell.begin(), cell.end(), begins_character));
  };
  std::vector<std::size_t> widths(rows[0].size());
  for (const auto& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column)
      widths[column] = std::max(widths[column], width(row[column]));
  }
  for (const auto& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::string padding(widths[column] - width(row[column]), ' ');
      out << "  " << (column == 0 ? row[column] + padding : padding + row[column]);
    }
    out << '\n';
  }
}

}  // namespace dhnet::detail::report
