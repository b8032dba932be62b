#pragma once

// Text is UTF-8, unless TextOptions::encoding says what to make it from.

#include <string>
#include <string_view>

#include "dhnet/io/options.hpp"

namespace dhnet::detail {

inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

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

/// How many bytes at the start of `text` are valid UTF-8.
inline std::size_t valid_utf8(std::string_view text) {
  std::size_t at = 0;
  for (std::size_t length = 1; length > 0 && at < text.size(); at += length)
    length = utf8_length(text.substr(at));
  return at;
}

inline bool is_recoded(const TextOptions& options) {
  return !options.encoding.empty() && keyword(options.encoding) != "utf8";
}

/// The text of a file, unpacked and in UTF-8.
inline ByteSource open_input(const std::string& path, const TextOptions& options) {
  if (!is_recoded(options)) return options.open(path);
  if (!options.recode)
    fail("the encoding ", quote(options.encoding),
         " needs a converter; set TextOptions::recode to recode_with_iconv");
  return options.recode(options.open(path), input_name(path), options.encoding);
}

}  // namespace dhnet::detail
