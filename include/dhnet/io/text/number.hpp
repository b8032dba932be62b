#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <string_view>

#include "dhnet/detail/text.hpp"

namespace dhnet::detail {

/// A quick path for the commonest numbers: up to 15 digits and nothing else. std::from_chars takes
/// 1.7 times as long for them.
inline std::optional<double> parse_digits(std::string_view text) {
  if (text.empty() || text.size() > 15) return std::nullopt;
  std::int64_t value = 0;
  for (const char c : text) {
    if (!is_digit(c)) return std::nullopt;
    value = value * 10 + (c - '0');
  }
  return static_cast<double>(value);
}

/// Drops the marks between groups of three digits, or returns false if they stand elsewhere.
inline bool drop_grouping(std::string& whole, char mark) {
  std::replace_if(
      whole.begin(), whole.end(), [](char c) { return c == ' ' || c == '\''; }, mark);
  const auto groups = split(whole, {&mark, 1});
  if (groups.size() == 1) return true;
  const std::string_view head = groups[0].substr(groups[0].starts_with('-') ? 1 : 0);
  const auto is_group = [](std::string_view group) {
    return group.size() == 3 && parse_digits(group);
  };
  if (head.empty() || head.size() > 3 || head[0] == '0' ||
      !std::all_of(groups.begin() + 1, groups.end(), is_group))
    return false;
  std::erase(whole, mark);
  return true;
}

/// A finite number with this decimal mark, and perhaps with the other mark or spaces in thousands.
inline std::optional<double> parse_number(std::string_view text, char decimal_mark) {
  if (text.starts_with('+')) text.remove_prefix(1);
  std::optional<double> value = decimal_mark == '.' ? parse<double>(text) : std::nullopt;
  if (!value) {
    std::string plain = fold_case(text);
    // Typeset tables write a minus as U+2212.
    if (plain.starts_with("\xE2\x88\x92")) plain.replace(0, 3, "-");
    constexpr std::string_view narrow_space = "\xE2\x80\xAF";
    for (auto at = plain.find(narrow_space); at != std::string::npos;
         at = plain.find(narrow_space, at)) {
      plain.replace(at, narrow_space.size(), " ");
    }
    const std::size_t mark = plain.find(decimal_mark);
    std::string whole = plain.substr(0, mark);
    if (!drop_grouping(whole, decimal_mark == '.' ? ',' : '.')) return std::nullopt;
    value = parse<double>(mark == std::string::npos ? whole
                                                    : concat(whole, '.', plain.substr(mark + 1)));
  }
  return value && std::isfinite(*value) ? value : std::nullopt;
}

}  // namespace dhnet::detail
