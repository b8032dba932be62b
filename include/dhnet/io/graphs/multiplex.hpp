#pragma once

// The edge lists of muxViz and its kin: a layer, two nodes and a weight. Each layer is a relation.

#include <algorithm>
#include <array>
#include <set>

#include "dhnet/io/document/document.hpp"
#include "dhnet/io/document/opening.hpp"
#include "dhnet/io/text/number.hpp"

namespace dhnet::detail {

struct MultiplexParser {
  /// A source, a target, a weight and a time have the same shape. But layers are few and come in
  /// order, and the third column holds the same nodes as the second.
  static bool recognizes(const Opening& file) {
    if (file.first_line("#").find_first_not_of("0123456789. \t") != std::string_view::npos)
      return false;
    const Sample sample = file.sample(blanks);
    if (sample.usual_width != 4 || sample.usual_rows < std::max<std::size_t>(sample.rows.size(), 3))
      return false;
    std::array<std::set<double>, 4> distinct;
    for (const SampleRow& row : sample.rows) {
      for (std::size_t column = 0; column < 4; ++column) {
        const auto value =
            column < 3 ? parse_digits(row.cells[column]) : detail::parse<double>(row.cells[column]);
        if (!value || !(*value < 1e8) ||
            (column == 0 && !distinct[0].empty() && *value < *distinct[0].rbegin()))
          return false;
        distinct[column].insert(*value);
      }
    }
    const auto shared = static_cast<std::size_t>(
        std::count_if(distinct[2].begin(), distinct[2].end(),
                      [&](double node) { return distinct[1].contains(node); }));
    if (*distinct[0].begin() > 1 || distinct[2].size() <= distinct[0].size() || shared == 0)
      return false;
    return distinct[3].size() == 1 ||
           (is_among(file.extension, "edges mpx") &&
            shared * 4 >= std::min(distinct[1].size(), distinct[2].size()));
  }

  static void parse(const Opening& file, Document& document) {
    Lines lines(file.source, document);
    const char separator = document.options.separator.value_or(detect_separator(file.start));
    while (lines.next()) {
      if (lines.text().empty() || lines.text()[0] == '#' || lines.text()[0] == '%') continue;
      const Words words = lines.words(separator);
      if (words.size() != 3 && words.size() != 4)
        lines.refuse("a row needs a layer, two nodes and perhaps a weight");
      document.add_edge(words[1], words[2], lines.number(),
                        {document.attribute(document.edges, "relation", words[0], lines.number()),
                         document.attribute(document.edges, "weight",
                                            words.size() > 3 ? words[3] : "1", lines.number())});
    }
  }
};

}  // namespace dhnet::detail
