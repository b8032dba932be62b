#pragma once

// DataFrames as the library's tables in memory. Python converts a column only when the reader asks.

#include <dhnet/io/expat.hpp>
#include <dhnet/io/gzip.hpp>
#include <dhnet/io/iconv.hpp>
#include <dhnet/io/memory/typed_column.hpp>
#include <dhnet/network/network.hpp>
#include <set>

#include "task.hpp"

namespace native {

/// The name, the columns, whether ids are literal, and whether one more column holds spare times.
/// An Arrow stream tells its columns itself.
using Frame = std::tuple<std::string, std::optional<std::vector<std::string>>, bool, bool>;

/// Where the frames' cells named nodes, so that ids can come back as they went in.
class Sightings {
 public:
  struct Column {
    Channel::Request request{};
    Supplied supplied{};
    /// What holds the cells of a column that came as a stream.
    std::optional<dhnet::detail::ArrowStream> arrow{};
    std::function<void()> localize = [] {};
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

    /// Whether each id is the very string of its cell.
    [[nodiscard]] bool is_verbatim() const {
      const dhnet::detail::TypedColumn cells(supplied.cells, false);
      bool same = true;
      for_each([&](auto, std::size_t row, std::string_view id) {
        same = same && supplied.strings && cells.text(row) == id;
      });
      return same;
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
    const dhnet::MemoryTable::Cells& cells = column.supplied.cells;
    if (column.supplied.integers || std::holds_alternative<std::span<const std::int64_t>>(cells))
      return note_integer(type);
    if (std::holds_alternative<dhnet::MemoryTable::Lists>(cells)) return;
    column.ids += id;
    column.seen.emplace_back(types_.intern(type), row, column.ids.size());
  }

  /// Without the nodes that the network has dropped. Nothing if each id is its own name.
  [[nodiscard]] std::vector<Found> in(const dhnet::Network& network) const {
    if (integer_types.empty() &&
        std::all_of(columns.begin(), columns.end(), std::mem_fn(&Column::is_verbatim)))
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

/// A column of a DataFrame, which may come as a stream of its own.
inline dhnet::MemoryTable::Cells load_column(Sightings::Column& own, const std::string& header,
                                             Channel& channel) {
  own.supplied = channel.request(own.request);
  if (!own.supplied.stream) return own.supplied.cells;
  own.arrow.emplace(
      *own.supplied.stream,
      dhnet::detail::concat(own.request.first, ", column ", dhnet::detail::quote(header)),
      clock_of_python(own.request, channel), std::numeric_limits<std::size_t>::max());
  const dhnet::MemoryTable::Column whole = own.arrow->next().value().at(0);
  own.localize = whole.localize;
  own.supplied = {.cells = whole.load(), .integers = whole.exact_bits > 0};
  own.supplied.strings = !std::holds_alternative<dhnet::MemoryTable::Times>(own.supplied.cells);
  return own.supplied.cells;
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
  for (const auto& [name, headers, literal, has_times] : frames) {
    dhnet::MemoryTable& table = text.in_memory[name];
    table.literal = literal;
    if (!headers) {
      connect_stream(table, channel, sightings);
      continue;
    }
    const std::size_t first = sightings.columns.size();
    for (std::size_t at = 0; at < headers->size() + (has_times ? 1 : 0); ++at) {
      Sightings::Column& own = sightings.columns.emplace_back();
      own.request = {name, at};
      const std::string header = at < headers->size() ? (*headers)[at] : "";
      const auto load = [&own, header, &channel] { return load_column(own, header, channel); };
      const dhnet::MemoryTable::Column column{header, {}, load, 0, [&own] { own.localize(); }};
      if (at < headers->size()) table.columns.push_back(column);
      if (at == headers->size()) table.times = column;
    }
    table.on_id = [first, &sightings, &channel](std::string_view type, std::string_view id,
                                                std::size_t column, std::size_t row) {
      channel.check();
      sightings.note(sightings.columns[first + column], type, id, row);
    };
  }
}

}  // namespace native
