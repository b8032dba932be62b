#pragma once

// One column of a table in memory: its cells as numbers, as names, and as keys that tell equal
// cells apart from others without looking at them again.

#include <algorithm>
#include <bit>
#include <cmath>
#include <string>
#include <variant>

#include "dhnet/detail/name_table.hpp"
#include "dhnet/io/memory_table.hpp"
#include "dhnet/io/time/calendar.hpp"

namespace dhnet::detail {

/// A small number for each row, which is the same for rows that hold the same.
struct Keys {
  /// Empty if all are 0.
  Buffer<std::uint32_t> of_row{};
  std::size_t count = 1;

  std::uint32_t operator[](std::size_t row) const { return of_row.empty() ? 0 : of_row[row]; }
};

/// Numbers texts in order of appearance. The look-ups of a batch are announced to the cache first.
template <class Text, class Store>
void number_texts(std::size_t rows, NameTable& table, const Text& text_of, const Store& store) {
  constexpr std::size_t batch = 32;
  std::array<std::pair<std::string_view, std::uint64_t>, batch> waiting;
  for (std::size_t first = 0; first < rows; first += batch) {
    const std::size_t count = std::min(batch, rows - first);
    for (std::size_t at = 0; at < count; ++at) {
      const std::string_view text = text_of(first + at);
      waiting[at] = {text, NameTable::key_of(text)};
      table.prefetch_key(waiting[at].second);
    }
    for (std::size_t at = 0; at < count; ++at)
      store(first + at, table.intern(waiting[at].first, waiting[at].second));
  }
}

template <class Text>
Keys keys_of_texts(std::size_t rows, const Text& text_of) {
  Keys keys{Buffer<std::uint32_t>(rows)};
  NameTable table;
  number_texts(rows, table, text_of,
               [&](std::size_t row, std::uint32_t key) { keys.of_row[row] = key; });
  keys.count = table.size();
  return keys;
}

/// Integers that lie close together are their own keys.
template <class Integer>
Keys keys_of_integers(std::size_t rows, const Integer& integer_of) {
  std::int64_t least = std::numeric_limits<std::int64_t>::max();
  std::int64_t most = std::numeric_limits<std::int64_t>::min();
  for (std::size_t row = 0; row < rows; ++row) {
    least = std::min<std::int64_t>(least, integer_of(row));
    most = std::max<std::int64_t>(most, integer_of(row));
  }
  if (least >= most) return {};
  const auto offset = [&](std::int64_t value) {
    return static_cast<std::uint64_t>(value) - static_cast<std::uint64_t>(least);
  };
  if (offset(most) >= std::min<std::uint64_t>(2 * rows + 1000, 1U << 31)) {
    // A batch's views must all stay valid.
    std::array<std::array<char, 8>, 64> bytes{};
    return keys_of_texts(rows, [&](std::size_t row) {
      bytes[row % 64] = std::bit_cast<std::array<char, 8>>(std::int64_t{integer_of(row)});
      return std::string_view(bytes[row % 64].data(), 8);
    });
  }
  Keys keys{Buffer<std::uint32_t>(rows), offset(most) + 1};
  for (std::size_t row = 0; row < rows; ++row)
    keys.of_row[row] = static_cast<std::uint32_t>(offset(integer_of(row)));
  return keys;
}

/// Keys that are the same where both are.
inline Keys joint_keys(const Keys& first, Keys second) {
  if (first.of_row.empty()) return second;
  return keys_of_integers(first.of_row.size(), [&](std::size_t row) {
    return static_cast<std::int64_t>(std::uint64_t{first[row]} * second.count + second[row]);
  });
}

class TypedColumn {
 public:
  using Coded = MemoryTable::Coded;
  using Ticks = MemoryTable::Times;

  TypedColumn(MemoryTable::Cells cells, bool trims) : cells_(cells), trims_(trims) {}

  /// Null unless the column holds such cells.
  template <class Kind>
  [[nodiscard]] const Kind* as() const {
    return std::get_if<Kind>(&cells_);
  }

  [[nodiscard]] bool is_text() const { return as<Coded>() != nullptr || as<Texts>() != nullptr; }

  [[nodiscard]] std::size_t size() const {
    return std::visit([](const auto& cells) { return values(cells).size(); }, cells_);
  }

  [[nodiscard]] bool is_missing(std::size_t row) const {
    if (const auto* coded = as<Coded>()) return coded->codes[row] < 0;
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
    if (is_missing(row)) return {};
    const auto* coded = as<Coded>();
    const std::string& cell = coded != nullptr
                                  ? coded->texts[static_cast<std::size_t>(coded->codes[row])]
                                  : std::get<Texts>(cells_)[row];
    return trims_ ? trim(cell) : cell;
  }

  /// What a cell is called as an id, a type or a label. The view may be of `scratch`.
  std::string_view name(std::size_t row, std::string& scratch) const {
    if (is_text()) return text(row);
    scratch.clear();
    if (is_missing(row)) return {};
    const double value = number(row);
    if (const auto* longs = as<Longs>()) {
      append(scratch, (*longs)[row]);
    } else if (const auto* times = as<Ticks>();
               times != nullptr && times->calendar && on_calendar(value)) {
      scratch = format_time(value);
      if (const std::int64_t rest = split_seconds(*times, row).second; rest != 0)
        scratch += concat('+', rest, '/', times->per_second);
    } else if (value == std::floor(value) && std::abs(value) <= 0x1p53) {
      append(scratch, static_cast<std::int64_t>(value));
    } else {
      append(scratch, value);
    }
    return scratch;
  }

  [[nodiscard]] Keys keys() const {
    return std::visit([](const auto& cells) { return keys_of(values(cells)); }, cells_);
  }

 private:
  using Longs = std::span<const std::int64_t>;
  using Ints = std::span<const std::int32_t>;
  using Reals = std::span<const double>;
  using Texts = std::span<const std::string>;

  template <class Value>
  static std::span<const Value> values(std::span<const Value> cells) {
    return cells;
  }
  static Ints values(const Coded& cells) { return cells.codes; }
  static Longs values(const Ticks& cells) { return cells.ticks; }

  template <class Integer>
  static Keys keys_of(std::span<const Integer> cells) {
    return keys_of_integers(cells.size(), [&](std::size_t row) { return cells[row]; });
  }
  static Keys keys_of(Reals cells) {
    return keys_of_integers(
        cells.size(), [&](std::size_t row) { return std::bit_cast<std::int64_t>(cells[row]); });
  }
  static Keys keys_of(Texts cells) {
    return keys_of_texts(cells.size(),
                         [&](std::size_t row) -> std::string_view { return cells[row]; });
  }

  /// The whole seconds, rounded down, and the ticks after them.
  static std::pair<std::int64_t, std::int64_t> split_seconds(const Ticks& times, std::size_t row) {
    const std::int64_t seconds = times.ticks[row] / times.per_second;
    const std::int64_t rest = times.ticks[row] % times.per_second;
    return rest < 0 ? std::pair(seconds - 1, rest + times.per_second) : std::pair(seconds, rest);
  }

  MemoryTable::Cells cells_;
  bool trims_;
};

}  // namespace dhnet::detail
