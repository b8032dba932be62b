#pragma once

// Reads the weight of each row of one table.

#include <optional>
#include <string>

#include "dhnet/io/collect/collection.hpp"
#include "dhnet/io/text/two_way_column.hpp"

namespace dhnet::detail {

class WeightColumn {
 public:
  WeightColumn(const Origin& table, std::size_t column, DecimalMark mark, bool any_sign,
               bool semicolons = false)
      : table_(&table),
        column_(column),
        values_(table, decimal_marks, chosen_way(mark)),
        any_sign_(any_sign),
        semicolons_(semicolons) {}

  /// Gives a weight to the stretch's last edge.
  void read(std::string_view text, std::size_t line, Stretch& stretch) {
    // NaN is the result of a failed sum, and not a gap.
    if (text == "NA" || text == "NULL") text = "";
    if (text.empty() && column_ != no_column) blanks_.note(line);
    const std::optional<double> whole = text.empty() ? 1 : parse_digits(text);
    if (whole == 1 && stretch.weights.empty()) return;
    stretch.weights.resize(stretch.edges.size() - 1, 1);
    if (whole) return stretch.weights.push_back(*whole);
    // Once a point has proved to be the decimal mark, most values need no second reading.
    if (const auto plain = points_ ? parse<double>(text) : std::nullopt;
        plain && is_weight(*plain, any_sign_)) {
      return stretch.weights.push_back(*plain);
    }
    const Readings readings{parse_number(text, '.'), parse_number(text, ',')};
    const std::optional<double> any = readings[0] ? readings[0] : readings[1];
    if (!any) table_->refuse(line, column_, "the weight ", quote(text), " is not a finite number");
    if (*any < 0 && !any_sign_) table_->refuse(line, column_, "the weight ", quote(text), negative);
    values_.append(readings, text, line, column_, stretch.weights);
    points_ = points_ || !readings[1];
    commas_ = commas_ || text.find(',') != std::string_view::npos;
  }

  /// The same for a number in memory, where NaN is a gap.
  void take(double weight, std::size_t line, Stretch& stretch) {
    if (std::isnan(weight)) return read("", line, stretch);
    if (!is_weight(weight, any_sign_))
      table_->refuse(line, column_, "the weight ", weight,
                     std::isinf(weight) ? " is not a finite number" : negative);
    if (weight == 1 && stretch.weights.empty()) return;
    stretch.weights.resize(stretch.edges.size() - 1, 1);
    stretch.weights.push_back(weight);
  }

  /// Whether a point has proved to be the decimal mark.
  [[nodiscard]] bool has_points() const { return points_; }

  void finish() {
    table_->warn(blanks_, "an empty weight counts as 1");
    values_.agree();
    commas_ = table_->peers().any(commas_);
    const std::string doubt = values_.doubt();
    if (!doubt.empty() && commas_) fail(doubt);
    // 1.234 is a thousand only where commas are decimal, and there semicolons separate.
    if (!doubt.empty() && semicolons_) fail(doubt);
  }

 private:
  static constexpr const char* negative =
      " is negative; if that means opposition, and not a missing value, add --signed";

  const Origin* table_;
  std::size_t column_;
  TwoWayColumn values_;
  bool any_sign_;
  bool semicolons_;
  Incidents blanks_;
  bool points_ = false;
  bool commas_ = false;
};

}  // namespace dhnet::detail
