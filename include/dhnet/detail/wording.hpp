#pragma once

// Numbers and names as people read them.

#include <string>
#include <string_view>

#include "dhnet/detail/text.hpp"

namespace dhnet::detail {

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

/// "1,234,567".
inline std::string grouped(std::size_t count) {
  std::string text = concat(count);
  for (std::size_t at = text.size(); at > 3; at -= 3) text.insert(at - 3, ",");
  return text;
}

inline std::string counted(std::size_t count, std::string_view one, std::string_view many = {}) {
  if (count == 1) return concat("1 ", one);
  return concat(grouped(count), ' ', many.empty() ? concat(one, 's') : many);
}

inline std::string percent(double part, double whole) {
  return whole > 0 ? fixed(100 * part / whole, 1) + "%" : "-";
}

}  // namespace dhnet::detail
