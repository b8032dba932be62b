#pragma once

// One column of a table in memory, whose cells can be read as numbers or as names.

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>
#include <utility>
#include <variant>

#include "dhnet/detail/buffer.hpp"
#include "dhnet/io/memory_table.hpp"
#include "dhnet/io/text/bytes.hpp"
#include "dhnet/io/time/calendar.hpp"

namespace dhnet::detail {

class TypedColumn {
 public:
  using Coded = MemoryTable::Coded;
  using Ticks = MemoryTable::Times;

  static constexpr std::size_t name_bytes = 64;

  TypedColumn(MemoryTable::Cells cells, bool trims) : cells_(cells), trims_(trims) {
    if (const auto* lists = as<MemoryTable::Lists>()) {
      holds_lists_ = true;
      cells_ = Views(lists->joined);
    }
  }

  [[nodiscard]] bool holds_lists() const { return holds_lists_; }

  /// Null unless the column holds such cells.
  template <class Kind>
  [[nodiscard]] const Kind* as() const {
    return std::get_if<Kind>(&cells_);
  }

  [[nodiscard]] bool is_text() const {
    return as<Views>() != nullptr || as<Coded>() != nullptr || as<Texts>() != nullptr;
  }

  [[nodiscard]] std::size_t size() const {
    return std::visit([](const auto& cells) { return values(cells).size(); }, cells_);
  }

  [[nodiscard]] bool is_missing(std::size_t row) const {
    if (const auto* coded = as<Coded>()) return coded->codes[row] < 0;
    if (const auto* views = as<Views>()) return (*views)[row].data() == nullptr;
    return !is_text() && std::isnan(number(row));
  }

  /// For a column that is not text. Times are in seconds, and a missing cell is NaN.
  [[nodiscard]] double number(std::size_t row) const {
    if (const auto* longs = as<Longs>()) return static_cast<double>((*longs)[row]);
    if (const auto* reals = as<Reals>()) return (*reals)[row];
    if (const auto* ints = as<Ints>()) return (*ints)[row];
    const auto& times = std::get<Ticks>(cells_);
    if (times.ticks[row] == Ticks::missing) return std::nan("");
    // Whole seconds first, so that the last instant of a day cannot round into the next.
    const auto [seconds, rest] = split_seconds(times, row);
    const auto whole = static_cast<double>(seconds);
    if (rest == 0) return whole;
    return std::min(whole + static_cast<double>(rest) / static_cast<double>(times.per_second),
                    std::nextafter(whole + 1, whole));
  }

  /// For a column of text. A missing cell is empty.
  [[nodiscard]] std::string_view text(std::size_t row) const {
    std::string_view cell;
    if (const auto* views = as<Views>()) {
      cell = (*views)[row];
    } else if (const auto* coded = as<Coded>()) {
      if (coded->codes[row] >= 0) cell = coded->texts[static_cast<std::size_t>(coded->codes[row])];
    } else {
      cell = std::get<Texts>(cells_)[row];
    }
    return trimmed(cell);
  }

  /// What a cell is called as an id, a type or a label. A number's name is written at `room`,
  /// which needs `name_bytes` and moves on.
  std::string_view name(std::size_t row, char*& room) const {
    char* const start = room;
    if (const auto* longs = as<Longs>()) {
      room = std::to_chars(start, start + name_bytes, (*longs)[row]).ptr;
      return {start, room};
    }
    if (is_text()) return text(row);
    const double value = number(row);
    if (std::isnan(value)) return {};
    if (const auto* times = as<Ticks>();
        times != nullptr && times->calendar && on_calendar(value)) {
      const std::int64_t rest = split_seconds(*times, row).second;
      room += concat(format_time(value), rest == 0 ? "" : concat('+', rest, '/', times->per_second))
                  .copy(start, name_bytes);
    } else if (value == std::floor(value) && std::abs(value) <= 0x1p53) {
      room = std::to_chars(start, start + name_bytes, static_cast<std::int64_t>(value)).ptr;
    } else {
      room = std::to_chars(start, start + name_bytes, value).ptr;
    }
    return {start, room};
  }

  /// The names of the rows from `first` on. The commonest kinds have loops of their own.
  void names(std::size_t first, std::span<std::string_view> out, char*& room) const {
    if (const auto* views = as<Views>()) {
      const Views cells = views->subspan(first, out.size());
      for (std::size_t at = 0; at < cells.size(); ++at) {
        prefetch(cells[std::min(at + 24, cells.size() - 1)].data());
        out[at] = trimmed(cells[at]);
      }
      return;
    }
    if (const auto* ints = as<Ints>()) return spell_all(ints->subspan(first), out, room);
    if (const auto* longs = as<Longs>()) return spell_all(longs->subspan(first), out, room);
    for (std::string_view& own : out) own = name(first++, room);
  }

  /// Whether a cell surely holds what the one above it does.
  [[nodiscard]] bool repeats(std::size_t row) const {
    if (const auto* coded = as<Coded>()) return coded->codes[row] == coded->codes[row - 1];
    if (const auto* views = as<Views>()) return is_same_word((*views)[row], (*views)[row - 1]);
    const auto* longs = as<Longs>();
    return longs != nullptr && (*longs)[row] == (*longs)[row - 1];
  }

 private:
  using Longs = std::span<const std::int64_t>;
  using Ints = std::span<const std::int32_t>;
  using Reals = std::span<const double>;
  using Texts = std::span<const std::string>;
  using Views = std::span<const std::string_view>;

  template <class Value>
  static std::span<const Value> values(std::span<const Value> cells) {
    return cells;
  }
  static Ints values(const Coded& cells) { return cells.codes; }
  static Longs values(const Ticks& cells) { return cells.ticks; }
  static Views values(const MemoryTable::Lists& cells) { return cells.joined; }

  template <class Numbers>
  static void spell_all(Numbers numbers, std::span<std::string_view> out, char*& room) {
    char* next = room;
    for (std::size_t at = 0; at < out.size(); ++at) {
      char* const start =
          std::exchange(next, std::to_chars(next, next + name_bytes, numbers[at]).ptr);
      out[at] = {start, next};
    }
    room = next;
  }

  [[nodiscard]] std::string_view trimmed(std::string_view cell) const {
    const auto maybe_padding = [](char c) { return static_cast<signed char>(c) <= ' '; };
    return trims_ && !cell.empty() && (maybe_padding(cell.front()) || maybe_padding(cell.back()))
               ? trim(cell)
               : cell;
  }

  /// The whole seconds, rounded down, and the ticks after them.
  static std::pair<std::int64_t, std::int64_t> split_seconds(const Ticks& times, std::size_t row) {
    const std::int64_t seconds = times.ticks[row] / times.per_second;
    const std::int64_t rest = times.ticks[row] % times.per_second;
    return rest < 0 ? std::pair(seconds - 1, rest + times.per_second) : std::pair(seconds, rest);
  }

  MemoryTable::Cells cells_;
  bool trims_;
  bool holds_lists_ = false;
};

}  // namespace dhnet::detail
