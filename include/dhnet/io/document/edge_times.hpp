#pragma once

// Which attributes of a document's edges hold their times.

#include "dhnet/io/document/attributes.hpp"
#include "dhnet/io/time/span_columns.hpp"

namespace dhnet::detail {

/// The user's choice goes first, then the format's own times, then attributes with usual names.
struct TimeAttributes {
  /// Whether the user said that the edges have no times of their own.
  bool timeless;
  AttributeColumn time;
  AttributeColumn start;
  AttributeColumn end;
  /// Whether the times, if there are any, are the format's own.
  bool own = false;

  TimeAttributes(const Document& document, const EdgeFile& file)
      : timeless(!file.at.empty() ||
                 (file.time == no_time && !AttributeColumn(document, document.edges, "", no_time))),
        time(document, document.edges, timeless ? "" : file.time,
             timeless || !(file.start + file.end).empty()
                 ? ""
                 : concat(document.own_times, ' ', time_words, " spells")),
        start(document, document.edges, file.start, ""),
        end(document, document.edges, file.end, "") {
    const Cells names = AttributeColumn::names_of(document.edges);
    const auto column = [&](std::size_t index) {
      return AttributeColumn(document, document.edges, names[index], "");
    };
    const SpanColumns found =
        timeless || (start && end)
            ? SpanColumns{}
            : find_span_columns(names, [&](std::size_t index) { return column(index).cells(); });
    const bool named = start || end;
    if (found && (named ? names[found.start] == start.name() || names[found.end] == end.name()
                        : !time || (file.time.empty() && names[found.start] == time.name()))) {
      time = AttributeColumn(document, document.edges, "", "");
      start = column(found.start);
      end = column(found.end);
    } else if (found && !named && file.time.empty()) {
      document.warn(unused_span(names[found.start], names[found.end], time.name()));
    }
    own = !timeless && !start && !end && !document.own_times.empty() &&
          (!time || time.name() == document.own_times);
  }
};

}  // namespace dhnet::detail
