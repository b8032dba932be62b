#pragma once

// DataFrames as the library's tables in memory. Python converts a column only when the reader asks.

#include <dhnet/io/expat.hpp>
#include <dhnet/io/gzip.hpp>
#include <dhnet/io/iconv.hpp>
#include <dhnet/io/tables/typed_column.hpp>
#include <dhnet/network/network.hpp>
#include <set>

#include "task.hpp"

namespace native {

/// The name, the columns, whether ids are literal, and whether one more column holds spare times.
using Frame = std::tuple<std::string, std::vector<std::string>, bool, bool>;

/// Where the frames' cells named nodes, so that ids can come back as they went in.
class Sightings {
 public:
  struct Column {
    Channel::Request request;
    Supplied supplied{};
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

  void note(Column& column, std::string_view type, std::string_view id, std::size_t row) {
    if (std::holds_alternative<std::span<const std::int64_t>>(column.supplied.cells)) {
      if (type != last_type_) integer_types.emplace(last_type_ = type);
      return;
    }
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
    const std::size_t first = sightings.columns.size();
    for (std::size_t at = 0; at < headers.size() + (has_times ? 1 : 0); ++at) {
      Sightings::Column& own = sightings.columns.emplace_back(Sightings::Column{{name, at}});
      const auto load = [&own, &channel] {
        return (own.supplied = channel.request(own.request)).cells;
      };
      if (at < headers.size()) table.columns.push_back({headers[at], {}, load});
      if (at == headers.size()) table.times = {"", {}, load};
    }
    table.literal = literal;
    table.on_id = [first, &sightings, &channel](std::string_view type, std::string_view id,
                                                std::size_t column, std::size_t row) {
      channel.check();
      sightings.note(sightings.columns[first + column], type, id, row);
    };
  }
}

}  // namespace native
