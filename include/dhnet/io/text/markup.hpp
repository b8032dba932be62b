#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "dhnet/detail/text.hpp"
#include "dhnet/io/text/encoding.hpp"

namespace dhnet::detail {

/// Text that stays text in XML and HTML, also within an attribute. What XML cannot hold is
/// replaced.
inline std::string escape_markup(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const std::size_t length = utf8_length(text);
    const std::string_view character = text.substr(0, std::max<std::size_t>(length, 1));
    if (std::string_view("<>&\"'\t\n\r").find(text[0]) != std::string_view::npos) {
      escaped += concat("&#", static_cast<int>(text[0]), ';');
    } else if (length == 0 || (length == 1 && text[0] < ' ') || character == "\xEF\xBF\xBE" ||
               character == "\xEF\xBF\xBF") {
      escaped += "\xEF\xBF\xBD";
    } else {
      escaped += character;
    }
    text.remove_prefix(character.size());
  }
  return escaped;
}

/// The character that an entity of HTML names in ASCII or Latin-1, or 0.
inline std::uint32_t named_character(std::string_view name) {
  constexpr std::string_view from_160 =
      "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg "
      "plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest "
      "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute "
      "Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc "
      "Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute "
      "ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide "
      "oslash ugrave uacute ucirc uuml yacute thorn yuml";
  for (const auto& [word, code] :
       {std::pair("quot", 34U), {"amp", 38U}, {"apos", 39U}, {"lt", 60U}, {"gt", 62U}}) {
    if (name == word) return code;
  }
  std::uint32_t code = 160;
  for (const std::string_view word : split(from_160, " ")) {
    if (word == name) return code;
    ++code;
  }
  return 0;
}

/// A path is the standard library's one way from a code point to UTF-8 that needs no locale.
inline std::string utf8_of(char32_t code) {
  const std::u8string text = std::filesystem::path(std::u32string(1, code)).u8string();
  return {text.begin(), text.end()};
}

/// Text in which &uuml; and &#233; stand for their characters, as in GML. Other & stay.
inline std::string unescape_markup(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const std::size_t end = text[0] == '&' ? text.substr(0, 12).find(';') : std::string_view::npos;
    const std::string_view name = end == std::string_view::npos ? "" : text.substr(1, end - 1);
    std::uint32_t code = name.empty() || name[0] == '#' ? 0 : named_character(name);
    if (name.starts_with('#')) {
      const bool hexadecimal = name.starts_with("#x");
      std::from_chars(name.data() + (hexadecimal ? 2 : 1), name.data() + name.size(), code,
                      hexadecimal ? 16 : 10);
    }
    const bool known = code > 0 && code <= 0x10FFFF && (code < 0xD800 || code >= 0xE000);
    if (known) plain += utf8_of(code);
    if (!known) plain += text[0];
    text.remove_prefix(known ? end + 1 : 1);
  }
  return plain;
}

}  // namespace dhnet::detail
