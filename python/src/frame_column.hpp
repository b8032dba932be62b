#pragma once

// A column of a DataFrame, batch by batch. Python supplies it once, as cells or as an Arrow stream.

#include <dhnet/io/memory/typed_column.hpp>

#include "task.hpp"

namespace native {

inline constexpr std::size_t batch_rows = dhnet::detail::ArrowStream::batch_rows;

inline dhnet::detail::LocalClock clock_of_python(const Channel::Request& request,
                                                 Channel& channel) {
  return [request, &channel](std::string_view zone, std::int64_t per_second,
                             std::span<std::int64_t> ticks) {
    channel.zoned = {std::string(zone), per_second, {ticks.begin(), ticks.end()}};
    const auto local = std::get<std::span<const std::int64_t>>(channel.request(request).cells);
    channel.zoned.reset();
    std::copy(local.begin(), local.end(), ticks.begin());
  };
}

class FrameColumn {
 public:
  using Table = dhnet::MemoryTable;

  Channel::Request request;
  std::string header;

  FrameColumn(Channel::Request its_request, std::string its_header, Channel& channel)
      : request(std::move(its_request)), header(std::move(its_header)), channel_(channel) {}

  /// For the reader, which loads each batch of a column that it uses in turn.
  Table::Column batch(const std::size_t& first_row) {
    return {header,
            {},
            [&] { return load(first_row); },
            0,
            [this] {
              if (arrow_) arrow_batch_.localize();
            }};
  }

  [[nodiscard]] bool has_integers() const {
    return supplied_.integers || std::holds_alternative<std::span<const std::int64_t>>(cells_);
  }
  [[nodiscard]] bool has_lists() const { return std::holds_alternative<Table::Lists>(cells_); }

  /// Whether an id is the very string of its cell, which must be in the batch at hand.
  [[nodiscard]] bool is_verbatim(std::size_t row, std::string_view id) const {
    return supplied_.strings &&
           dhnet::detail::TypedColumn(cells_, false).text(row % batch_rows) == id;
  }

 private:
  Table::Cells load(std::size_t first_row) {
    if (first_row == 0) supplied_ = channel_.request(request);
    if (!supplied_.stream)
      return cells_ = std::visit([&](auto cells) -> Table::Cells { return cut(cells, first_row); },
                                 supplied_.cells);
    if (first_row == 0)
      arrow_.emplace(
          *supplied_.stream,
          dhnet::detail::concat(request.first, ", column ", dhnet::detail::quote(header)),
          clock_of_python(request, channel_));
    arrow_batch_ = arrow_->next().value().at(0);
    cells_ = arrow_batch_.load();
    supplied_.integers = arrow_batch_.exact_bits > 0;
    supplied_.strings = !std::holds_alternative<Table::Times>(cells_);
    return cells_;
  }

  template <class Value>
  static std::span<Value> cut(std::span<Value> cells, std::size_t first) {
    return cells.subspan(first, std::min(batch_rows, cells.size() - first));
  }
  static Table::Lists cut(Table::Lists cells, std::size_t first) {
    return {cut(cells.joined, first)};
  }
  static Table::Coded cut(Table::Coded cells, std::size_t first) {
    return {cut(cells.codes, first), cells.texts, cells.notify_each, first > 0};
  }
  static Table::Times cut(Table::Times cells, std::size_t first) {
    cells.ticks = cut(cells.ticks, first);
    return cells;
  }

  Channel& channel_;
  Supplied supplied_;
  Table::Cells cells_;
  std::optional<dhnet::detail::ArrowStream> arrow_;
  Table::Column arrow_batch_;
};

}  // namespace native
