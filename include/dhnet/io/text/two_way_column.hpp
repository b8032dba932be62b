#pragma once

// A column whose values can be read in two ways, such as 01/02/2020 or 1,234. The first value that
// allows only one way decides for all, also for those that were stored before it.

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "dhnet/io/text/origin.hpp"

namespace dhnet::detail {

/// What a text means in either way, where it means anything.
using Readings = std::array<std::optional<double>, 2>;

/// For an option whose values are automatic, the first way and the second way.
template <class Option>
std::optional<std::size_t> chosen_way(Option option) {
  return option == Option::automatic ? std::nullopt
                                     : std::optional(static_cast<std::size_t>(option) - 1);
}

class TwoWayColumn {
 public:
  struct Wording {
    std::array<std::string_view, 2> ways;
    std::string_view option;
  };

  TwoWayColumn(const Origin& table, Wording wording, std::optional<std::size_t> way)
      : table_(&table), wording_(wording), way_(way), reason_(wording.option) {}

  /// Appends the value, given at least one reading. `values` must stay in place until the end.
  void append(const Readings& readings, std::string_view text, std::size_t line, std::size_t column,
              std::vector<double>& values) {
    if (!way_ && !(readings[0] && readings[1])) {
      decide(readings[0] ? 0 : 1,
             concat(quote(text), line == no_line ? "" : " in " + table_->line_name(line)));
      decider_ = concat(table_->place(line, column), ": ", quote(text));
    }
    if (!way_ && readings[0] != readings[1]) {
      if (doubts_.empty()) first_doubt_ = concat(table_->place(line, column), ": ", quote(text));
      doubts_.push_back({&values, values.size(), *readings[1]});
    }
    const std::optional<double>& value = readings[way_.value_or(0)];
    if (!value) refuse(concat(table_->place(line, column), ": ", quote(text)));
    values.push_back(*value);
  }

  /// Where ranks have read a piece each, the first that found a way decides for all.
  void agree() {
    std::string own;
    if (way_) pack(own, *way_, reason_);
    const Parcels<char> all = table_->peers().gather(own);
    std::span<const char> first = all.items;
    if (first.empty()) return;
    std::size_t way = 0;
    std::string reason;
    unpack(first, way, reason);
    const bool contradicts = way_.value_or(way) != way;
    decide(way, std::move(reason));
    if (contradicts) refuse(decider_);
  }

  /// What is still in doubt, or nothing. Such values stand in the first way.
  [[nodiscard]] std::string doubt() const {
    if (doubts_.empty()) return {};
    return concat(first_doubt_, " could have ", wording_.ways[0], " or ", wording_.ways[1],
                  ", and no row of the column decides; say which with ", wording_.option);
  }

 private:
  struct Doubt {
    std::vector<double>* values;
    std::size_t index;
    double second;
  };

  [[noreturn]] void refuse(const std::string& value) const {
    fail(value, " has ", wording_.ways[1 - *way_], ", but the column has ", wording_.ways[*way_],
         " (by ", reason_, ")");
  }

  void decide(std::size_t way, std::string reason) {
    way_ = way;
    reason_ = std::move(reason);
    if (way == 1) {
      for (const Doubt& doubt : doubts_) (*doubt.values)[doubt.index] = doubt.second;
    }
    doubts_ = {};
  }

  const Origin* table_;
  Wording wording_;
  std::optional<std::size_t> way_;
  std::string reason_;
  /// Each with its place.
  std::string decider_;
  std::string first_doubt_;
  std::vector<Doubt> doubts_;
};

inline constexpr TwoWayColumn::Wording decimal_marks{{"a decimal point", "a decimal comma"},
                                                     "--decimal"};

}  // namespace dhnet::detail
