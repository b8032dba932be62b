#pragma once

// One column of an Arrow stream, as the cells of a MemoryTable. Text is viewed where it lies.

#include <algorithm>
#include <deque>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "dhnet/detail/bulk.hpp"
#include "dhnet/io/memory/arrow_values.hpp"
#include "dhnet/io/memory/typed_column.hpp"
#include "dhnet/io/time/date.hpp"

namespace dhnet::detail {

/// Some rows of an array, and what keeps it alive.
struct ArrowRows {
  std::shared_ptr<const ArrowArray> array;
  std::size_t first;
  std::size_t count;
};

/// Turns ticks in UTC into those on the clock of a zone that has a name, such as Europe/Oslo.
using LocalClock = std::function<void(std::string_view zone, std::int64_t per_second,
                                      std::span<std::int64_t> ticks)>;

class ArrowColumn {
 public:
  using Kind = ArrowValues::Kind;

  /// `place` is what messages call it.
  ArrowColumn(const ArrowSchema& schema, std::string place, LocalClock clock)
      : schema_(schema),
        kind_(ArrowValues::kind_of(schema)),
        place_(std::move(place)),
        clock_(std::move(clock)) {}

  /// As MemoryTable::Column::exact_bits.
  [[nodiscard]] int exact_bits() const {
    const ArrowSchema& own = plain(kind_ == Kind::list ? *schema_.children[0] : schema_);
    if (ArrowValues::kind_of(own) == Kind::real) return own.format[0] == 'f' ? 24 : 53;
    return ArrowValues::kind_of(own) == Kind::whole || own.format[0] == 'd' ? 256 : 0;
  }

  /// The cells last until the next call.
  MemoryTable::Cells load(std::span<const ArrowRows> pieces) {
    pieces_ = pieces;
    rows_ = 0;
    for (const ArrowRows& piece : pieces) rows_ += piece.count;
    spelled_.clear();
    if (kind_ == Kind::unknown)
      fail(place_, ": Arrow's type ", quote(plain(schema_).format),
           " cannot be read; cast it to text, numbers, dates or a list of those");
    if (kind_ == Kind::time) return times();
    if (kind_ == Kind::text && schema_.dictionary != nullptr && has_one_dictionary())
      return codes();
    dictionary_ = nullptr;
    if (kind_ == Kind::whole || kind_ == Kind::real) {
      if (const auto cells = numbers()) return *cells;
    }
    if (kind_ == Kind::list) return MemoryTable::Lists{lists()};
    return texts();
  }

  /// As MemoryTable::Column::localize.
  void localize() {
    if (kind_ != Kind::time || zone().empty()) return;
    const std::span ticks(longs_.data(), rows_);
    if (const std::optional<double> ahead = DateParser::parse_zone(zone())) {
      // Unsigned, since the ticks may be any.
      const auto step =
          static_cast<std::uint64_t>(static_cast<std::int64_t>(*ahead) * per_second());
      for (std::int64_t& own : ticks) {
        if (own != MemoryTable::Times::missing)
          own = static_cast<std::int64_t>(static_cast<std::uint64_t>(own) + step);
      }
    } else if (clock_) {
      clock_(zone(), per_second(), ticks);
    } else {
      fail(place_, ": zones with names, such as ", quote(zone()),
           ", are not known; give --time-zone an offset, or the column no zone");
    }
  }

 private:
  static constexpr std::size_t no_row = static_cast<std::size_t>(-1);

  static const ArrowSchema& plain(const ArrowSchema& schema) {
    return *(schema.dictionary == nullptr ? &schema : schema.dictionary);
  }

  /// Calls take(values, row_of, at, count) for runs of rows, side by side if `shared`. The cell
  /// at + i is row_of(i) of the values, or no_row for a null. Dictionaries are looked up.
  template <class Take>
  void for_each_run(bool shared, const Take& take) const {
    std::size_t start = 0;
    for (const ArrowRows& piece : pieces_) {
      const ArrowValues own(schema_, *piece.array);
      const ArrowValues values(
          plain(schema_), schema_.dictionary != nullptr ? *piece.array->dictionary : *piece.array);
      const auto run = [&](std::size_t begin, std::size_t end, std::size_t) {
        const std::size_t first = piece.first + begin;
        if (schema_.dictionary == nullptr)
          return take(
              values, [&](std::size_t at) { return own.is_null(first + at) ? no_row : first + at; },
              start + begin, end - begin);
        std::vector<std::size_t> rows(end - begin);
        own.with_numbers([&](const auto& code) {
          for (std::size_t at = 0; at < rows.size(); ++at) {
            rows[at] =
                own.is_null(first + at) ? no_row : static_cast<std::size_t>(code(first + at));
            if (rows[at] != no_row && values.is_null(rows[at])) rows[at] = no_row;
          }
        });
        take(
            values, [&](std::size_t at) { return rows[at]; }, start + begin, end - begin);
      };
      parallel_ranges(shared && piece.count > grain ? crew_size() : 1, piece.count, grain, run);
      start += piece.count;
    }
  }

  /// Writes convert(number) for each row, or `missing`.
  template <class Value, class Convert>
  void fill(Buffer<Value>& out, Value missing, const Convert& convert) const {
    make_room(out, rows_);
    for_each_run(true, [&](const ArrowValues& values, const auto& row_of, std::size_t first,
                           std::size_t count) {
      values.with_numbers([&](const auto& get) {
        for (std::size_t at = 0; at < count; ++at)
          out[first + at] = row_of(at) == no_row ? missing : convert(get(row_of(at)));
      });
    });
  }

  /// The numbers where they lie, if that is in one piece of this format, without nulls.
  template <class Value>
  [[nodiscard]] std::optional<std::span<const Value>> in_place(std::string_view format) const {
    if (pieces_.size() != 1 || schema_.dictionary != nullptr || schema_.format != format) return {};
    const ArrowArray& array = *pieces_[0].array;
    if (array.null_count != 0 ||
        reinterpret_cast<std::uintptr_t>(array.buffers[1]) % alignof(Value) != 0)
      return {};
    return std::span(static_cast<const Value*>(array.buffers[1]) + array.offset + pieces_[0].first,
                     rows_);
  }

  /// Nothing where neither integers nor doubles hold all digits and all gaps.
  std::optional<MemoryTable::Cells> numbers() {
    if (const auto cells = in_place<std::int64_t>("l")) return *cells;
    if (const auto cells = in_place<double>("g")) return *cells;
    if (const auto cells = in_place<std::int32_t>("i")) return *cells;
    if (kind_ == Kind::whole) {
      constexpr std::int64_t odd = MemoryTable::Times::missing;
      fill(longs_, odd, [](auto number) {
        // NOLINTNEXTLINE(bugprone-signed-char-misuse): an int8 is a number.
        const auto whole = static_cast<std::int64_t>(number);
        return std::is_same_v<decltype(number), std::uint64_t> && whole < 0 ? odd : whole;
      });
      const std::span<const std::int64_t> cells(longs_.data(), rows_);
      if (std::find(cells.begin(), cells.end(), odd) == cells.end()) return cells;
    }
    fill(reals_, std::nan(""), [](auto number) { return static_cast<double>(number); });
    const std::span<const double> cells(reals_.data(), rows_);
    const auto is_large = [](double number) { return std::abs(number) >= 0x1p53; };
    if (kind_ == Kind::whole && std::any_of(cells.begin(), cells.end(), is_large))
      return std::nullopt;
    return cells;
  }

  MemoryTable::Times times() {
    const std::string_view format = plain(schema_).format;
    const std::int64_t factor = format == "tdD" ? 86'400 : 1;
    fill(longs_, MemoryTable::Times::missing,
         [&](auto ticks) { return static_cast<std::int64_t>(ticks) * factor; });
    return {.ticks = {longs_.data(), rows_},
            .per_second = per_second(),
            .calendar = format[1] != 'D',
            .days = format[1] == 'd' ? 1 : 0,
            .utc = !zone().empty()};
  }

  /// The format of a time is such as tsu:Europe/Oslo, where u stands for microseconds.
  [[nodiscard]] std::string_view zone() const {
    const std::string_view format = plain(schema_).format;
    return format.substr(std::min<std::size_t>(format.size(), 4));
  }

  [[nodiscard]] std::int64_t per_second() const {
    const char unit = plain(schema_).format[2];
    return unit == 'm' ? 1000 : unit == 'u' ? 1'000'000 : unit == 'n' ? 1'000'000'000 : 1;
  }

  /// For text, which has three buffers or more.
  static bool is_same(const ArrowArray& one, const ArrowArray& other) {
    return one.length == other.length && one.offset == other.offset &&
           std::equal(one.buffers, one.buffers + 3, other.buffers);
  }

  /// Whether the pieces share one, which is known already or not much longer than their array.
  [[nodiscard]] bool has_one_dictionary() const {
    if (pieces_.empty()) return false;
    const ArrowArray& first = *pieces_[0].array->dictionary;
    const bool pays =
        first.length <= std::max(pieces_[0].array->length, static_cast<std::int64_t>(rows_)) ||
        (dictionary_ && is_same(*dictionary_, first));
    return pays && first.length < INT32_MAX &&
           std::all_of(pieces_.begin(), pieces_.end(), [&](const ArrowRows& piece) {
             return is_same(*piece.array->dictionary, first);
           });
  }

  MemoryTable::Coded codes() {
    const ArrowArray& dictionary = *pieces_[0].array->dictionary;
    const bool known = dictionary_ && is_same(*dictionary_, dictionary);
    if (!known) {
      dictionary_ = {pieces_[0].array, &dictionary};
      const ArrowValues values(*schema_.dictionary, dictionary);
      words_.resize(static_cast<std::size_t>(dictionary.length));
      for_each_index(words_.size(), [&](std::size_t row) {
        words_[row] = values.is_null(row) ? "" : values.bytes(row);
      });
    }
    make_room(codes_, rows_);
    for_each_run(true,
                 [&](const ArrowValues&, const auto& row_of, std::size_t first, std::size_t count) {
                   for (std::size_t at = 0; at < count; ++at)
                     codes_[first + at] = static_cast<std::int32_t>(row_of(at));
                 });
    return {{codes_.data(), rows_}, words_, false, known};
  }

  /// Raw memory, so that the threads that fill it share the cost of touching it first.
  std::span<std::string_view> room_for_views() {
    make_room(views_, rows_ * sizeof(std::string_view));
    return {reinterpret_cast<std::string_view*>(views_.data()), rows_};
  }

  std::span<const std::string_view> texts() {
    const std::span<std::string_view> views = room_for_views();
    for_each_run(kind_ == Kind::text, [&](const ArrowValues& values, const auto& row_of,
                                          std::size_t first, std::size_t count) {
      const auto write = [&](const auto& get) {
        for (std::size_t at = 0; at < count; ++at)
          std::construct_at(&views[first + at],
                            row_of(at) == no_row ? std::string_view() : get(row_of(at)));
      };
      if (kind_ == Kind::text) return values.with_bytes(write);
      write([&](std::size_t row) -> std::string_view {
        return spelled_.emplace_back(spell(values, row));
      });
    });
    return views;
  }

  [[nodiscard]] std::string spell(const ArrowValues& values, std::size_t row) const {
    if (kind_ == Kind::spelled) return values.spelled(row);
    std::string digits;
    values.with_numbers([&](const auto& get) { digits = concat(+get(row)); });
    return digits;
  }

  /// The items are read as a column of their own.
  std::span<const std::string_view> lists() {
    const std::span<std::string_view> views = room_for_views();
    std::uninitialized_value_construct(views.begin(), views.end());
    ArrowColumn items(*schema_.children[0], place_, nullptr);
    std::array<char, TypedColumn::name_bytes> scratch{};
    std::size_t cell = 0;
    for (const ArrowRows& piece : pieces_) {
      const ArrowValues values(schema_, *piece.array);
      std::size_t first = no_row;
      std::size_t last = 0;
      for (std::size_t row = piece.first; row < piece.first + piece.count; ++row) {
        if (values.is_null(row)) continue;
        first = std::min(first, values.items(row).first);
        last = std::max(last, values.items(row).second);
      }
      first = std::min(first, last);
      const ArrowRows used{{piece.array, piece.array->children[0]}, first, last - first};
      const TypedColumn names(items.load({&used, 1}), false);
      for (std::size_t row = piece.first; row < piece.first + piece.count; ++row, ++cell) {
        if (values.is_null(row)) continue;
        std::string& joined = spelled_.emplace_back();
        for (auto [item, end] = values.items(row); item < end; ++item) {
          char* room = scratch.data();
          joined.append(joined.empty() ? "" : MemoryTable::Lists::separator)
              .append(names.name(item - first, room));
        }
        views[cell] = joined;
      }
    }
    return views;
  }

  static constexpr std::size_t grain = 1 << 13;

  const ArrowSchema& schema_;
  Kind kind_;
  std::string place_;
  LocalClock clock_;
  std::span<const ArrowRows> pieces_;
  std::size_t rows_ = 0;
  Buffer<std::int64_t> longs_;
  Buffer<double> reals_;
  Buffer<std::int32_t> codes_;
  Buffer<char> views_;
  std::deque<std::string> spelled_;
  /// It is kept alive, so that no other can come to lie at its address.
  std::shared_ptr<const ArrowArray> dictionary_;
  std::vector<std::string> words_;
};

}  // namespace dhnet::detail
