#pragma once

// The *Vertices of Pajek and Infomap, and what may follow a vertex or an edge on its line.

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "dhnet/io/document/document.hpp"
#include "dhnet/io/text/markup.hpp"
#include "dhnet/io/text/sample.hpp"

namespace dhnet::detail {

class PajekVertices {
 public:
  struct Vertex {
    std::size_t line = 1;
    Document::Attributes attributes{};
    std::string times{};
  };

  /// By number. Only the sections that follow show which numbers are allowed.
  std::map<std::size_t, Vertex> listed;
  std::optional<std::size_t> size;
  /// In a two-mode network, how many are of the first mode.
  std::size_t rows = 0;

  PajekVertices(Document& document, Lines& lines) : document_(document), lines_(lines) {}

  void begin(Words heading) {
    if (heading.size() > 1) size = lines_.whole(heading[1], 0, max_nodes, "the number of vertices");
    if (heading.size() > 2) rows = lines_.whole(heading[2], 0, *size, "the size of the first mode");
  }

  [[nodiscard]] std::size_t number(std::string_view word) const {
    return lines_.whole(word, 0, std::numeric_limits<std::uint32_t>::max(), "a vertex");
  }

  void read(Words all) {
    std::vector<std::string_view> kept(all.begin(), all.end());
    std::string times = take_times(kept, lines_.text().find('"') == std::string_view::npos ? 1 : 2);
    Words words = kept;
    const auto [place, added] =
        listed.try_emplace(number(words[0]), Vertex{lines_.number(), {}, std::move(times)});
    if (!added) lines_.refuse("vertex ", words[0], " is declared twice");
    if (words.size() < 2) return;
    Document::Attributes& attributes = place->second.attributes;
    attributes.push_back(
        document_.attribute(document_.nodes, "label", unescape_markup(words[1]), lines_.number()));
    words = words.subspan(2);
    while (!words.empty() && (looks_numeric(words[0]) ||
                              is_among(words[0], "ellipse box diamond triangle cross empty")))
      words = words.subspan(1);
    read_pairs(words, document_.nodes, attributes);
  }

  /// Adds a vertex to the document. `is_row` is set in a two-mode network.
  void add(std::size_t number, std::optional<bool> is_row, const Document::Attributes& more = {}) {
    Vertex vertex = listed.contains(number) ? listed[number] : Vertex{};
    if (is_row) {
      vertex.attributes.insert(
          vertex.attributes.begin(),
          document_.attribute(document_.nodes, "type", *is_row ? "row" : "column", 1));
    }
    vertex.attributes.insert(vertex.attributes.end(), more.begin(), more.end());
    document_.add_node(concat(number), vertex.line, vertex.attributes);
    if (!vertex.times.empty())
      document_.lifetimes.push_back(
          {document_.nodes.list.back().source, vertex.times, vertex.line});
  }

  /// Reads the pairs of keys and values that end a line. Pajek's own keys only steer its drawing.
  void read_pairs(Words words, Document::Items& items, Document::Attributes& attributes) {
    for (; words.size() >= 2; words = words.subspan(2)) {
      if (is_among(
              fold_case(words[0]),
              "w c p s a ap l lp lr lphi lc la fos font h1 h2 a1 a2 k1 k2 ic bc bw x_fact y_fact"))
        continue;
      attributes.push_back(
          document_.attribute(items, words[0], unescape_markup(words[1]), lines_.number()));
    }
  }

  /// Takes Pajek's [1-3,5,7-*] out of a line's words, as the time set <[1,3];[5,5];[7,*]>.
  std::string take_times(std::vector<std::string_view>& words, std::size_t from) {
    const auto is_part = [](std::string_view word) {
      return word.find_first_not_of("[]0123456789-*,.") == std::string_view::npos;
    };
    const auto first = std::find_if(
        words.begin() + static_cast<std::ptrdiff_t>(std::min(from, words.size())), words.end(),
        [&](std::string_view word) { return word.starts_with('[') && is_part(word); });
    if (first == words.end()) return {};
    const auto last =
        std::find_if(first, words.end(), [](std::string_view word) { return word.ends_with(']'); });
    if (last == words.end()) lines_.refuse("the times open with [ and are never closed");
    std::string text;
    for (const std::string_view word : std::span(first, last + 1)) text += word;
    words.erase(first, last + 1);
    std::string set;
    for (const std::string_view part :
         split(std::string_view(text).substr(1, text.size() - 2), ",")) {
      const std::size_t dash = part.find('-', 1);
      if (!part.empty())
        set += concat('[', part.substr(0, dash), ',',
                      dash == std::string_view::npos ? part : part.substr(dash + 1), "];");
    }
    document_.own_times = "time";
    return set.empty() ? set : concat('<', set, '>');
  }

 private:
  Document& document_;
  Lines& lines_;
};

}  // namespace dhnet::detail
