#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace dhnet {

/// A table of typed columns, which TextOptions::in_memory lets the readers take in place of a file.
/// Its names are its header, and a column called "1" goes before the first. Messages count its rows
/// from 0. It only views the cells, so they must outlive the reading.
struct MemoryTable {
  /// Texts that repeat, as in a categorical column.
  struct Coded {
    std::span<const std::int32_t> codes;  ///< For each row a place in `texts`, or -1 if missing.
    std::span<const std::string> texts;   ///< What the codes stand for.
    /// @cond
    /// Whether `on_id` hears of each text's first cell.
    bool notify_each = false;
    /// Whether the texts are those of the batch before.
    bool same_texts = false;
    /// @endcond
  };

  /// Dates or durations.
  struct Times {
    /// The ticks of a missing time.
    static constexpr std::int64_t missing = std::numeric_limits<std::int64_t>::min();

    std::span<const std::int64_t> ticks;  ///< For dates, since 1970.
    std::int64_t per_second = 1;          ///< 1000 for milliseconds.
    bool calendar = true;                 ///< False for durations.
    /// For periods, how long each is. One that ends a span is included whole. Without these, ends
    /// that all lie at midnight are days.
    int months = 0;
    int days = 0;  ///< As `months`.
    /// False for dates as a local clock or calendar shows them, which no time zone moves.
    bool utc = true;
  };

  /// @cond
  /// Several ids in each cell.
  struct Lists {
    static constexpr std::string_view separator = "\x1F";

    std::span<const std::string_view> joined;
  };
  /// @endcond

  /// One cell for each row. NaN is a missing number, and a view of nothing a missing text.
  using Cells = std::variant<std::span<const std::int64_t>, std::span<const std::int32_t>,
                             std::span<const double>, std::span<const std::string>,
                             std::span<const std::string_view>, Coded, Times, Lists>;

  /// One column.
  struct Column {
    std::string name;  ///< As in a header.
    Cells cells{};     ///< Its cells.
    /// Gives the cells in place of `cells`, and only if the column is used.
    std::function<Cells()> load{};
    /// @cond
    /// Where its ids are known to be numbers, though cells may spell them: their precision.
    int exact_bits = 0;
    /// If the loaded cells are times in a zone of their own, turns them into those on its clock.
    std::function<void()> localize{};
    /// @endcond
  };

  /// All of one length.
  std::vector<Column> columns{};
  /// Keeps its ids as they stand, padding too, whatever TextOptions::ids says.
  bool literal = false;
  /// The times of its edges, where no column is named or found for them.
  std::optional<Column> times{};
  /// @cond
  /// Hears of cells that hold ids: at least of each that makes a new node, and of one for each
  /// relation. The Python package maps nodes back to its objects by it.
  std::function<void(std::string_view type, std::string_view id, std::size_t column,
                     std::size_t row)>
      on_id{};
  /// Gives the columns of each batch of rows in turn, at least once, and then nothing. Their cells
  /// last until the next call.
  using Batches = std::function<std::optional<std::vector<Column>>()>;
  /// In place of `columns`. It is given the table's name, for its messages.
  std::function<Batches(const std::string& name)> open{};
  /// @endcond
};

}  // namespace dhnet
