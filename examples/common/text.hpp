#pragma once

// Building and taking apart the text of flags and messages, whatever the locale.

#include <algorithm>
#include <charconv>
#include <cstdio>
#include <dhnet/error.hpp>
#include <limits>
#include <locale>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

namespace common {

/// One part of a text. A number gets the fewest digits that still read back as that number.
struct Piece {
  std::string text;

  template <class Value>
  explicit Piece(const Value& value) {
    if constexpr (std::is_arithmetic_v<Value> && !std::is_same_v<Value, char>) {
      text.resize(32);
      const char* end = std::to_chars(text.data(), text.data() + text.size(), value).ptr;
      text.resize(static_cast<std::size_t>(end - text.data()));
    } else {
      text = value;
    }
  }
};

inline std::string join(std::initializer_list<Piece> pieces) {
  std::string text;
  for (const Piece& piece : pieces) text += piece.text;
  return text;
}

template <class... Values>
std::string concat(const Values&... values) {
  return join({Piece(values)...});
}

template <class... Values>
[[noreturn]] void fail(const Values&... values) {
  throw dhnet::Error(concat(values...));
}

/// With this many digits after the point. What rounds to zero has no sign.
inline std::string fixed(double value, int digits) {
  std::string text(400, ' ');
  text.resize(
      static_cast<std::size_t>(std::snprintf(text.data(), text.size(), "%.*f", digits, value)));
  return text.find_first_not_of("-0.") == std::string::npos && text[0] == '-' ? text.substr(1)
                                                                              : text;
}

/// On one line, without control codes, and cut after `most` characters.
inline std::string shortened(std::string_view text, std::size_t most = 60) {
  std::string shown;
  std::size_t characters = 0;
  for (const char c : text) {
    if ((c & 0xC0) != 0x80 && ++characters > most) return shown + "...";
    shown += static_cast<unsigned char>(c) < 32 || c == 127 ? ' ' : c;
  }
  return shown;
}

inline std::string quote(std::string_view text) { return concat('\'', shortened(text, 80), '\''); }

inline std::string lower(std::string text) {
  for (char& c : text) c = std::tolower(c, std::locale::classic());
  return text;
}

inline std::vector<std::string> split(const std::string& text, std::string_view separator) {
  std::vector<std::string> parts;
  for (std::size_t begin = 0; begin <= text.size(); begin += parts.back().size() + separator.size())
    parts.push_back(text.substr(begin, text.find(separator, begin) - begin));
  return parts;
}

/// Whether `word` is one of the space-separated `words`.
inline bool is_among(std::string_view word, const std::string& words) {
  const std::vector<std::string> all = split(words, " ");
  return std::find(all.begin(), all.end(), word) != all.end();
}

/// The number that the whole of `text` spells, if it spells one.
template <class Number>
std::optional<Number> parse(const std::string& text) {
  if (std::is_floating_point_v<Number> && text == "inf")
    return std::numeric_limits<Number>::infinity();
  if (std::is_unsigned_v<Number> && text.starts_with('-')) return std::nullopt;
  std::istringstream in(text);
  in.imbue(std::locale::classic());
  Number number{};
  return in >> std::noskipws >> number && in.eof() ? std::optional(number) : std::nullopt;
}

}  // namespace common
