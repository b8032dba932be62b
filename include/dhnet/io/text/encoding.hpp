#pragma once

// Conversions to UTF-8.

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <utility>

namespace dhnet::detail {

inline void append_utf8(std::string& text, char32_t code) {
  const int extra = static_cast<int>(code >= 0x80) + static_cast<int>(code >= 0x800) +
                    static_cast<int>(code >= 0x10000);
  constexpr std::array<char32_t, 4> leads{0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(leads[static_cast<std::size_t>(extra)] | code >> (6 * extra));
  for (int shift = 6 * (extra - 1); shift >= 0; shift -= 6) {
    text += static_cast<char>(0x80 | (code >> shift & 0x3F));
  }
}

/// The bytes of the UTF-8 character that `text` begins with, or 0 if it is not valid.
inline std::size_t utf8_length(std::string_view text) {
  const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(text[at]); };
  const unsigned lead = byte(0);
  if (lead < 0x80) return 1;
  const std::size_t length =
      2U + static_cast<unsigned>(lead >= 0xE0) + static_cast<unsigned>(lead >= 0xF0);
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (std::size_t at = 1; at < length; ++at) {
    if ((byte(at) & 0xC0) != 0x80) return 0;
    code = code << 6 | (byte(at) & 0x3FU);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  return overlong || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0 : length;
}

/// What speaks for reading a text as UTF-8, and what against it.
struct Utf8Vote {
  /// The valid characters beyond ASCII, less the invalid bytes.
  std::ptrdiff_t lead = 0;
  /// 0 if there is none.
  std::size_t first_invalid = 0;

  explicit Utf8Vote(std::string_view text) {
    bool valid = true;
    for (std::size_t at = 0; at < text.size();) {
      const std::size_t length = utf8_length(text.substr(at));
      if (length == 0 && std::exchange(valid, false)) first_invalid = at;
      if (length != 1) lead += length == 0 ? -1 : 1;
      at += std::max<std::size_t>(length, 1);
    }
  }
};

inline char32_t from_windows_1252(char byte) {
  constexpr std::u16string_view from_0x80 =
      u"\x20AC\x81\x201A\x192\x201E\x2026\x2020\x2021\x2C6\x2030\x160\x2039\x152\x8D\x17D\x8F"
      u"\x90\x2018\x2019\x201C\x201D\x2022\x2013\x2014\x2DC\x2122\x161\x203A\x153\x9D\x17E\x178";
  const char32_t code = static_cast<unsigned char>(byte);
  return code >= 0x80 && code < 0xA0 ? static_cast<char32_t>(from_0x80[code - 0x80]) : code;
}

/// Appends the whole characters of `bytes` to `text`, and returns the bytes that these took.
/// It stops at half a surrogate pair.
inline std::size_t append_utf16(std::string& text, std::string_view bytes, bool big_endian) {
  const auto unit = [&](std::size_t at) {
    const char32_t first = static_cast<unsigned char>(bytes[at]);
    const char32_t second = static_cast<unsigned char>(bytes[at + 1]);
    return big_endian ? first << 8 | second : second << 8 | first;
  };
  std::size_t at = 0;
  for (; at + 2 <= bytes.size(); at += 2) {
    char32_t code = unit(at);
    if (code >= 0xD800 && code < 0xE000) {
      if (code >= 0xDC00 || at + 4 > bytes.size() || (unit(at + 2) & 0xFC00) != 0xDC00) break;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit(at += 2) & 0x3FF));
    }
    append_utf8(text, code);
  }
  return at;
}

}  // namespace dhnet::detail
