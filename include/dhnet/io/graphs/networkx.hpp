#pragma once

// NetworkX's edge list: two nodes and a Python dictionary, as in 1 2 {'weight': 2}.

#include <algorithm>
#include <string>
#include <vector>

#include "dhnet/io/document/document.hpp"
#include "dhnet/io/document/opening.hpp"

namespace dhnet::detail {

class NetworkxParser {
 public:
  static bool recognizes(const Opening& file) {
    const std::string_view line = file.first_line("#");
    const std::size_t brace = line.find('{');
    return brace != std::string_view::npos && brace > 3 && line.ends_with('}') &&
           is_separator(line[brace - 1]) && (line[brace + 1] == '\'' || line[brace + 1] == '}');
  }

  static void parse(const Opening& file, Document& document) {
    Lines lines(file.source, document);
    while (lines.next()) {
      const std::string_view line = lines.text();
      if (line.empty() || line[0] == '#') continue;
      const std::size_t brace = std::min(line.find('{'), line.size());
      const char separator = brace > 0 && brace < line.size() ? line[brace - 1] : ' ';
      std::vector<std::string_view> ends = split(line.substr(0, brace), {&separator, 1});
      std::erase(ends, "");
      if (ends.size() != 2 || (brace < line.size() && !line.ends_with('}')))
        lines.refuse(
            "a row needs two nodes and a dictionary; write names that hold spaces with another "
            "delimiter");
      Document::Attributes attributes;
      for (std::string_view rest = line.substr(std::min(brace + 1, line.size()));
           rest.size() > 1;) {
        const std::string_view key = take_value(rest, ':', document, lines);
        const std::string_view value = take_value(rest, ',', document, lines);
        if (value != "None")
          attributes.push_back(document.attribute(document.edges, key, value, lines.number()));
      }
      document.add_edge(ends[0], ends[1], lines.number(), attributes);
    }
  }

 private:
  static bool is_separator(char c) { return is_blank(c) || c == ',' || c == ';' || c == '|'; }

  /// Takes a Python value and the `stop` after it, and returns it without quotes or NumPy's
  /// wrapper.
  static std::string_view take_value(std::string_view& rest, char stop, const Document& document,
                                     const Lines& lines) {
    std::size_t depth = 0;
    std::size_t end = 0;
    for (char quoted = 0; end < rest.size(); ++end) {
      const char c = rest[end];
      if (quoted != 0) {
        end += static_cast<std::size_t>(c == '\\');
        if (c == quoted) quoted = 0;
      } else if (depth == 0 && (c == stop || c == '}')) {
        break;
      } else if (c == '\'' || c == '"') {
        quoted = c;
      } else if (c == '(' || c == '[' || c == '{') {
        document.require_nesting(++depth, lines.number());
      } else if (depth > 0 && (c == ')' || c == ']' || c == '}')) {
        --depth;
      }
    }
    if (end >= rest.size()) lines.refuse("the dictionary is not closed");
    std::string_view value = trim(rest.substr(0, end));
    rest.remove_prefix(end + 1);
    const std::size_t open = value.find('(');
    if ((value.starts_with("np.") || value.starts_with("Timestamp(")) && value.ends_with(')') &&
        open != std::string_view::npos)
      value = value.substr(open + 1, value.size() - open - 2);
    const bool text = value.size() > 1 && (value[0] == '\'' || value[0] == '"');
    return text ? value.substr(1, value.size() - 2) : value;
  }
};

}  // namespace dhnet::detail
