#pragma once

// HTML and SVG by construction: a string becomes markup only through element() or trusted().

#include <array>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include "dhnet/io/text/markup.hpp"

namespace dhnet::detail::report {

class Markup {
 public:
  Markup() = default;

  static Markup trusted(std::string source) {
    Markup markup;
    markup.source_ = std::move(source);
    return markup;
  }

  Markup& operator+=(const Markup& other) {
    source_ += other.source_;
    return *this;
  }

  Markup& operator+=(std::string_view text) {
    source_ += escape_markup(text);
    return *this;
  }

  [[nodiscard]] const std::string& source() const { return source_; }

 private:
  std::string source_;
};

struct Attribute {
  std::string_view name;
  std::string value;

  Attribute(std::string_view key, std::string text) : name(key), value(std::move(text)) {}
  Attribute(std::string_view key, double number) : name(key), value(fixed(number, 2)) {
    value.erase(value.find_last_not_of('0') + 1);
    if (value.ends_with('.')) value.pop_back();
  }
};

/// Each child is markup or text.
template <class... Children>
Markup element(std::string_view tag, std::initializer_list<Attribute> attributes,
               const Children&... children) {
  std::string opening = concat('<', tag);
  for (const Attribute& attribute : attributes) {
    opening += concat(' ', attribute.name, "=\"", escape_markup(attribute.value), '"');
  }
  Markup markup = Markup::trusted(opening + '>');
  ((markup += children), ...);
  return markup += Markup::trusted(concat("</", tag, '>'));
}

inline Markup svg_text(double x, double y, const char* anchor, std::string_view text) {
  return element("text", {{"x", x}, {"y", y}, {"text-anchor", anchor}}, text);
}

inline Markup svg_line(double x1, double y1, double x2, double y2, const std::string& colour) {
  return element("line", {{"x1", x1}, {"y1", y1}, {"x2", x2}, {"y2", y2}, {"stroke", colour}});
}

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
inline std::string series_colour(std::size_t index) {
  constexpr std::array colours{"#0072b2", "#e69f00", "#009e73", "#cc79a7",
                               "#d55e00", "#56b4e9", "#b8ab1f", "#777777"};
  return colours[index % colours.size()];
}

inline Markup type_dot(std::size_t type) {
  return element("span", {{"class", "dot"}, {"style", "background:" + series_colour(type)}});
}

}  // namespace dhnet::detail::report
