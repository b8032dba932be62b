#pragma once

// The extended edge list of muxViz: a node and its layer for each end, and a weight.

#include <algorithm>
#include <array>
#include <set>

#include "dhnet/io/document/layers.hpp"
#include "dhnet/io/document/opening.hpp"
#include "dhnet/io/text/number.hpp"

namespace dhnet::detail {

struct MuxvizParser {
  /// Nearly all rows stay in their layer or tie a node to itself, and layers are fewer than nodes.
  static bool recognizes(const Opening& file) {
    const Sample sample = file.sample(detect_separator(file.start));
    if (sample.usual_width != 5 || sample.usual_rows < sample.rows.size()) return false;
    if (is_header(sample.rows[0].cells)) return true;
    std::array<std::set<std::string_view>, 2> distinct;
    std::size_t usual = 0;
    for (const SampleRow& row : sample.rows) {
      const Cells& cells = row.cells;
      const auto is_number = [](const std::string& cell) { return parse_digits(cell) >= 1; };
      if (!looks_numeric(cells[4]) ||
          (file.extension != "edges" && !std::all_of(cells.begin(), cells.end() - 1, is_number)))
        return false;
      for (std::size_t at = 0; at < 4; ++at) distinct[at % 2].insert(cells[at]);
      usual += static_cast<std::size_t>(cells[1] == cells[3] || cells[0] == cells[2]);
    }
    return usual * 2 > sample.rows.size() && distinct[1].size() < distinct[0].size();
  }

  static void parse(const Opening& file, Document& document) {
    Lines lines(file.source, document);
    const char separator = document.options.separator.value_or(detect_separator(file.start));
    LayeredEdges edges(document);
    while (lines.next()) {
      if (lines.text().empty() || lines.text()[0] == '#' || lines.text()[0] == '%') continue;
      const Words words = lines.words(separator);
      if (words.empty()) continue;
      if (words.size() != 4 && words.size() != 5)
        lines.refuse("a row needs a node and a layer for each end, and perhaps a weight");
      if (!is_header(words))
        edges.add({words[0], words[1]}, {words[2], words[3]}, lines.number(),
                  words.size() > 4 ? words[4] : "1");
    }
    edges.finish();
  }

 private:
  template <class Texts>
  static bool is_header(const Texts& cells) {
    return !cells[0].empty() && !is_digit(cells[0][0]) &&
           is_among(keyword(cells[0]), "nodefrom fromnode") &&
           is_among(keyword(cells[1]), "layerfrom fromlayer");
  }
};

}  // namespace dhnet::detail
