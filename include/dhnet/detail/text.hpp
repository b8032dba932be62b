#pragma once

// Small string helpers. None of them consults the locale.

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#ifndef __cpp_lib_to_chars
#include <sstream>
#endif

namespace dhnet::detail {

template <class Part>
void append(std::string& text, const Part& part) {
  if constexpr (std::is_arithmetic_v<Part> && !std::is_same_v<Part, char>) {
    std::array<char, 32> digits{};
    text.append(digits.data(), std::to_chars(digits.data(), digits.data() + 32, part).ptr);
  } else {
    text += part;
  }
}

template <class... Parts>
std::string concat(const Parts&... parts) {
  std::string text;
  (append(text, parts), ...);
  return text;
}

/// For messages: in quotes, on one line and cut to a readable length.
inline std::string quote(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 80);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;
  std::string shown = "'";
  for (const char c : text.substr(0, length)) shown += static_cast<unsigned char>(c) < 32 ? ' ' : c;
  return shown + (length < text.size() ? "...'" : "'");
}

/// For messages: the first few items, quoted.
template <class Range>
std::string quote_all(const Range& items) {
  std::string text;
  int count = 0;
  for (const auto& item : items) {
    if (++count > 20) return text + ", ...";
    text += (count > 1 ? ", " : "") + quote(item);
  }
  return count == 0 ? "none" : text;
}

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }
constexpr bool is_letter(char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }

/// Makes UTF-8 texts equal that differ only in ASCII or Latin-1 case, in how such an accent is
/// stored, in full-width forms, in curly quotes or in no-break spaces.
inline std::string fold_case(std::string_view text) {
  // For U+00C0 to U+00DF: the base letter, and the last byte of its combining mark.
  constexpr std::string_view bases = "aaaaaa ceeeeiiii nooooo  uuuuy  ";
  constexpr std::string_view marks =
      "\x80\x81\x82\x83\x88\x8A \xA7\x80\x81\x82\x88\x80\x81\x82\x88"
      " \x83\x80\x81\x82\x83\x88  \x80\x81\x82\x88\x81  ";
  std::string folded;
  const auto byte = [&](std::size_t at) -> unsigned {
    return at < text.size() ? static_cast<unsigned char>(text[at]) : 0;
  };
  for (std::size_t at = 0; at < text.size(); ++at) {
    const unsigned next = byte(at + 1);
    const unsigned wide = (next & 1) << 6 | (byte(at + 2) & 0x3F);
    if (byte(at) == 0xC3 && (next & 0xC0) == 0x80 && bases[next % 32] != ' ') {
      folded += {bases[next % 32], '\xCC', marks[next % 32]};
      ++at;
    } else if (byte(at) == 0xC2 && next == 0xA0) {
      folded += ' ';
      ++at;
    } else if (byte(at) == 0xE2 && next == 0x80 && (byte(at + 2) | 5) == 0x9D) {
      folded += byte(at + 2) < 0x9C ? '\'' : '"';
      at += 2;
    } else if (byte(at) == 0xEF && (next | 1) == 0xBD && wide < 0x5F) {
      folded += to_lower(static_cast<char>(wide + 0x20));
      at += 2;
    } else {
      folded += to_lower(text[at]);
    }
  }
  return folded;
}

/// A quick test that fold_case() would change nothing.
inline bool is_plain_lower_case(std::string_view text) {
  return std::all_of(text.begin(), text.end(),
                     [](char c) { return to_lower(c) == c && (c & 0x80) == 0; });
}

/// Folded and without spaces and punctuation, so that "Source Type" matches "source_type".
inline std::string keyword(std::string_view text) {
  std::string word = fold_case(text);
  std::erase_if(word, [](char c) { return (c & 0x80) == 0 && !is_letter(c) && !is_digit(c); });
  return word;
}

/// Whether `word` is one of the space-separated `words`.
inline bool is_among(std::string_view word, std::string_view words) {
  return !word.empty() && concat(' ', words, ' ').find(concat(' ', word, ' ')) != std::string::npos;
}

/// "1 row", "2 rows".
inline std::string count_of(std::size_t count, std::string_view noun) {
  return concat(count, ' ', noun, count == 1 ? "" : "s");
}

/// With this many digits after the point. What rounds to zero has no sign.
inline std::string fixed(double value, int digits) {
  std::array<char, 400> text{};
  char* end =
      std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::fixed, digits)
          .ptr;
  const std::string shown(text.data(), end);
  return shown.find_first_not_of("-0.") == std::string::npos && shown[0] == '-' ? shown.substr(1)
                                                                                : shown;
}

/// With this many significant digits, as in 0.012 or 3.4e-09.
inline std::string rounded(double value, int digits) {
  std::array<char, 40> text{};
  char* end = std::to_chars(text.data(), text.data() + text.size(), value,
                            std::chars_format::general, digits)
                  .ptr;
  return {text.data(), end};
}

/// Drops spaces, tabs and no-break spaces from both ends.
inline std::string_view trim(std::string_view text) {
  constexpr std::string_view no_break = "\xC2\xA0";
  while (!text.empty()) {
    if (text.front() == ' ' || text.front() == '\t') {
      text.remove_prefix(1);
    } else if (text.back() == ' ' || text.back() == '\t') {
      text.remove_suffix(1);
    } else if (text.starts_with(no_break)) {
      text.remove_prefix(2);
    } else if (text.ends_with(no_break)) {
      text.remove_suffix(2);
    } else {
      break;
    }
  }
  return text;
}

inline std::vector<std::string_view> split(std::string_view text, std::string_view separator) {
  std::vector<std::string_view> parts;
  for (auto at = text.find(separator); at != std::string_view::npos; at = text.find(separator)) {
    parts.push_back(text.substr(0, at));
    text.remove_prefix(at + separator.size());
  }
  parts.push_back(text);
  return parts;
}

/// The number that the whole of `text` spells, if it spells one.
template <class Number>
std::optional<Number> parse(std::string_view text) {
  Number value{};
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, value);
  if (result.ec != std::errc{} || result.ptr != end) return std::nullopt;
  return value;
}

#ifndef __cpp_lib_to_chars
/// libc++ has no std::from_chars for double. Unlike it, a stream would take +1 and 0x1.
template <>
inline std::optional<double> parse<double>(std::string_view text) {
  if (text.starts_with('+') || text.find_first_of("xX") != std::string_view::npos) return {};
  std::istringstream in{std::string(text)};
  in.imbue(std::locale::classic());
  double value = 0;
  return in >> std::noskipws >> value && in.eof() ? std::optional(value) : std::nullopt;
}
#endif

}  // namespace dhnet::detail
