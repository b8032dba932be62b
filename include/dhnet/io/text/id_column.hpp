#pragma once

// What programs do to ids as they save them: R and databases write a word for a missing one, and a
// whole number comes back as 2.0 from pandas or as 1e+05 from R.

#include <array>
#include <cmath>
#include <deque>
#include <optional>
#include <string>
#include <string_view>

#include "dhnet/io/text/table.hpp"

namespace dhnet::detail {

/// Case matters, since Nan and Na are names.
inline bool is_missing_word(std::string_view text) {
  if (text.size() < 2 || text.size() > 4 ||
      (to_lower(text[0]) != 'n' && text[0] != '#' && text[0] != '<' && text[0] != '\\'))
    return false;
  return is_among(text, "NA NaN nan NULL null N/A #N/A <NA> NaT \\N");
}

/// "2" for 2.0 and "100000" for 1e+05. Nothing for any other text, such as 007, 2.5 or 1e5.
inline std::optional<std::string> whole_number_in(std::string_view text) {
  const bool exponent =
      text.size() > 3 && (text[text.size() - 3] == '+' || text[text.size() - 2] == '+');
  if (!exponent && (text.size() < 3 || text.back() != '0')) return std::nullopt;
  const std::size_t point = text.find('.');
  if (!exponent && point == std::string_view::npos) return std::nullopt;
  if (text[0] == '0' && point != 1) return std::nullopt;
  const auto number = looks_numeric(text) ? parse<double>(text) : std::nullopt;
  // Beyond this a double no longer tells neighbouring ids apart.
  if (!number || *number != std::floor(*number) || std::abs(*number) > 0x1p53) return std::nullopt;
  return fixed(*number, 0);
}

/// Stands for a cell in memory that holds nothing. It is known by its address, not by its text.
inline constexpr std::array<char, 1> missing_mark{};
inline constexpr std::string_view missing_id(missing_mark.data(), 1);

class IdColumn {
 public:
  /// Reads ids as they stand.
  IdColumn() = default;

  /// `stored` says that dhnet may have written the table.
  IdColumn(const Table& table, std::size_t column, Ids ids, bool stored)
      : origin_(&table),
        column_(column),
        watches_(table.spelling(ids) != Ids::literal),
        cleans_(ids == Ids::clean || !stored) {
    const auto cells = table.cells(column);
    whole_numbers_ = std::all_of(cells.begin(), cells.end(), [](std::string_view cell) {
      return parse<std::int64_t>(cell) || is_missing_word(cell) || whole_number_in(cell);
    });
  }

  /// Whether the id stands for a missing value.
  bool is_missing(std::string_view id, std::size_t line) {
    if (id.data() == missing_id.data()) {
      gaps_.note(line);
      return true;
    }
    if (!watches_ || !is_missing_word(id)) return false;
    if (missing_.count == 0) first_missing_ = id;
    missing_.note(line);
    return cleans_;
  }

  /// The id in its plain spelling, which lasts until forget().
  std::string_view spelled(std::string_view id, std::size_t line) {
    if (!watches_ || !whole_numbers_) return id;
    std::optional<std::string> plain = whole_number_in(id);
    if (!plain) return id;
    if (respelled_.count == 0)
      first_respelled_ =
          concat(quote(id), cleans_ ? " was read as " : " was kept apart from ", *plain);
    respelled_.note(line);
    return cleans_ ? kept_.emplace_back(std::move(*plain)) : id;
  }

  /// Whether an id is surely read as it stands, with nothing to say about it.
  [[nodiscard]] bool is_plain(std::string_view id) const {
    return !watches_ || (!is_missing_word(id) && !(whole_numbers_ && whole_number_in(id)));
  }

  void forget() {
    if (!kept_.empty()) kept_.clear();
  }

  void finish() const {
    if (origin_ == nullptr) return;
    const std::string where = concat(" in ", origin_->column_name(column_));
    const char* cure = cleans_
                           ? "; --literal-ids keeps such ids as they stand"
                           : ", since the table has the form that dhnet writes; --clean-ids says "
                             "otherwise, and --literal-ids confirms it";
    origin_->warn(gaps_, concat("there is a missing value", where, ", so the row gives no edge"));
    origin_->warn(missing_,
                  concat(quote(first_missing_), where,
                         cleans_ ? " was read as a missing value, so the row gives no edge"
                                 : " was read as a node and not as a missing value",
                         cure));
    origin_->warn(respelled_, concat(first_respelled_, where, cure));
  }

 private:
  const Origin* origin_ = nullptr;
  std::size_t column_ = 0;
  bool watches_ = false;
  bool cleans_ = false;
  bool whole_numbers_ = false;
  Incidents gaps_;
  Incidents missing_;
  Incidents respelled_;
  std::string first_missing_;
  std::string first_respelled_;
  std::deque<std::string> kept_;
};

}  // namespace dhnet::detail
