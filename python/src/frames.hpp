#pragma once

// DataFrames as the library's tables in memory. Python converts a column only when the reader asks.

#include <dhnet/io/expat.hpp>
#include <dhnet/io/gzip.hpp>
#include <dhnet/io/iconv.hpp>
#include <dhnet/network/network.hpp>
#include <set>

#include "frame_column.hpp"

namespace native {

/// The name, the columns, whether ids are literal, whether one more column holds spare times, and
/// the count of rows. An Arrow stream tells its columns itself.
using Frame =
    std::tuple<std::string, std::optional<std::vector<std::string>>, bool, bool, std::size_t>;

/// Where the frames' cells named nodes, so that ids can come back as they went in.
class Sightings {
 public:
  struct Column : FrameColumn {
    using FrameColumn::FrameColumn;

    /// Whether each id is the very string of its cell.
    bool verbatim = true;
    /// The type and the row of each cell, and where its id ends in `ids`.
    std::vector<std::tuple<std::uint32_t, std::size_t, std::size_t>> seen{};
    std::string ids{};

    /// Calls visit(type, row, id) for each.
    template <class Visit>
    void for_each(const Visit& visit) const {
      std::size_t begin = 0;
      for (const auto& [type, row, end] : seen) {
        visit(type, row, std::string_view(ids).substr(begin, end - begin));
        begin = end;
      }
    }
  };

  struct Found {
    Channel::Request column;
    std::vector<dhnet::NodeId> nodes{};
    std::vector<std::size_t> rows{};
  };

  std::deque<Column> columns;
  /// The types that a column of integers gave ids to. Their names tell those ids.
  std::set<std::string> integer_types;

  void note_integer(std::string_view type) {
    if (type != last_type_) integer_types.emplace(last_type_ = type);
  }

  void note(Column& column, std::string_view type, std::string_view id, std::size_t row) {
    if (column.has_integers()) return note_integer(type);
    if (column.has_lists()) return;
    column.verbatim = column.verbatim && column.is_verbatim(row, id);
    column.ids += id;
    column.seen.emplace_back(types_.intern(type), row, column.ids.size());
  }

  /// Without the nodes that the network has dropped. Nothing if each id is its own name.
  [[nodiscard]] std::vector<Found> in(const dhnet::Network& network) const {
    if (integer_types.empty() &&
        std::all_of(columns.begin(), columns.end(), std::mem_fn(&Column::verbatim)))
      return {};
    std::vector<std::optional<dhnet::TypeId>> types;
    for (std::uint32_t type = 0; type < types_.size(); ++type)
      types.push_back(network.find_type(types_[type]));
    std::vector<Found> all;
    for (const Column& column : columns) {
      if (!column.seen.empty()) all.push_back({column.request});
      column.for_each([&](std::uint32_t number, std::size_t row, std::string_view id) {
        const std::optional<dhnet::TypeId> type = types[number];
        if (const auto node = type ? network.find_node(*type, id) : std::nullopt) {
          all.back().nodes.push_back(*node);
          all.back().rows.push_back(row);
        }
      });
    }
    return all;
  }

 private:
  dhnet::detail::NameTable types_;
  std::string last_type_;
};

inline void connect_frame(dhnet::MemoryTable& table, const Frame& frame, Channel& channel,
                          Sightings& sightings) {
  const auto& [name, headers, literal, has_times, rows] = frame;
  const std::size_t first = sightings.columns.size();
  const auto first_row = std::make_shared<std::size_t>();
  std::vector<dhnet::MemoryTable::Column> columns;
  for (const std::string& header : headers.value())
    columns.push_back(
        sightings.columns.emplace_back(Channel::Request(name, columns.size()), header, channel)
            .batch(*first_row));
  if (has_times)
    table.times =
        sightings.columns.emplace_back(Channel::Request(name, columns.size()), "", channel)
            .batch(*first_row);
  table.open = [columns, first_row,
                count = rows](const std::string&) -> dhnet::MemoryTable::Batches {
    return [=, next = std::size_t{0}]() mutable {
      *first_row = std::exchange(next, next + batch_rows);
      return *first_row == 0 || *first_row < count ? std::optional(columns) : std::nullopt;
    };
  };
  table.on_id = [first, &sightings, &channel](std::string_view type, std::string_view id,
                                              std::size_t column, std::size_t row) {
    channel.check();
    sightings.note(sightings.columns[first + column], type, id, row);
  };
}

/// Its ids come back as integers or as text.
inline void connect_stream(dhnet::MemoryTable& table, Channel& channel, Sightings& sightings) {
  const auto batch = std::make_shared<std::vector<dhnet::MemoryTable::Column>>();
  table.open = [batch, &channel](const std::string& name) -> dhnet::MemoryTable::Batches {
    const auto stream = std::make_shared<dhnet::detail::ArrowStream>(
        *channel.request({name, 0}).stream, name, clock_of_python({name, 0}, channel));
    return [stream, batch, &channel] {
      channel.check();
      auto columns = stream->next();
      if (columns) *batch = *columns;
      return columns;
    };
  };
  table.on_id = [batch, &sightings](std::string_view type, std::string_view, std::size_t column,
                                    std::size_t) {
    if ((*batch)[column].exact_bits > 0) sightings.note_integer(type);
  };
}

/// Lets the readers take these frames, gzip and XML, until the task is cancelled.
inline void connect(dhnet::TextOptions& text, const std::vector<Frame>& frames, Channel& channel,
                    Sightings& sightings) {
  text.parse_xml = dhnet::parse_with_expat;
  text.recode = dhnet::recode_with_iconv;
  text.open = [&](const std::string& path) -> dhnet::ByteSource {
    return [source = dhnet::open_maybe_gzip(path), &channel](char* buffer, std::size_t size) {
      channel.check();
      return source(buffer, size);
    };
  };
  for (const Frame& frame : frames) {
    dhnet::MemoryTable& table = text.in_memory[std::get<0>(frame)];
    table.literal = std::get<2>(frame);
    std::get<1>(frame) ? connect_frame(table, frame, channel, sightings)
                       : connect_stream(table, channel, sightings);
  }
}

}  // namespace native
