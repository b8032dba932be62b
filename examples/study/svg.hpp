#pragma once

// The elements of a figure. Nothing is escaped, since all the text is the study's own.

#include <initializer_list>
#include <string>
#include <string_view>

#include "common/text.hpp"

namespace study {

struct Attribute {
  std::string source;

  Attribute(std::string_view name, const std::string& value)
      : source(common::concat(' ', name, "=\"", value, '"')) {}
  Attribute(std::string_view name, double value)
      : Attribute(name, common::concat(std::stod(common::fixed(value, 2)))) {}
};

inline std::string element(std::string_view tag, std::initializer_list<Attribute> attributes,
                           std::string_view content = {}) {
  std::string text = common::concat('<', tag);
  for (const Attribute& attribute : attributes) text += attribute.source;
  return common::concat(text, '>', content, "</", tag, '>');
}

inline std::string svg_text(double x, double y, const char* anchor, std::string_view text) {
  return element("text", {{"x", x}, {"y", y}, {"text-anchor", anchor}}, text);
}

}  // namespace study
