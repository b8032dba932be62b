#pragma once

// XML is decoded as any other file is, so the parser gets UTF-8 and no declaration to the contrary.

#include <memory>
#include <string>

#include "dhnet/io/text/decoder.hpp"
#include "dhnet/io/text/opening.hpp"
#include "dhnet/io/text/origin.hpp"

namespace dhnet::detail {

/// The `encoding="..."` in the declaration that a text begins with, or nothing.
inline std::string_view encoding_clause(std::string_view text) {
  if (!text.starts_with("<?xml")) return {};
  text = text.substr(0, text.find("?>"));
  text.remove_prefix(std::min(text.find("encoding"), text.size()));
  const std::size_t open = text.find_first_of("\"'");
  return open == std::string_view::npos ? "" : text.substr(0, text.find(text[open], open + 1) + 1);
}

/// Bytes show Unicode more surely than a declaration does, which many writers get wrong.
inline Encoding declared_encoding(const Opening& file, const Origin& origin) {
  const std::string_view clause = encoding_clause(file.start);
  if (clause.empty() || file.marks_unicode) return Encoding::automatic;
  const std::string_view name = clause.substr(clause.find_first_of("\"'"));
  if (is_among(keyword(name), "iso88591 latin1 l1 windows1252 cp1252"))
    return Encoding::windows_1252;
  if (!keyword(name).starts_with("utf") && !is_among(keyword(name), "usascii ascii"))
    origin.refuse(1, no_column, "the encoding ", quote(name.substr(1, name.size() - 2)),
                  " cannot be read; save the file as UTF-8, or say what it is with --encoding");
  return Encoding::automatic;
}

inline ByteSource xml_in_utf8(const Opening& file, const Origin& origin, Encoding encoding) {
  if (encoding == Encoding::automatic) encoding = declared_encoding(file, origin);
  const auto decoder =
      std::make_shared<Decoder>(file.source, origin.name(), encoding, origin.warnings(), true);
  std::string text;
  while (text.find('>') == std::string::npos && decoder->append_lines(text)) {
  }
  if (const std::string_view clause = encoding_clause(text); !clause.empty())
    text.replace(static_cast<std::size_t>(clause.data() - text.data()), clause.size(),
                 "encoding='UTF-8'");
  return [decoder, text, at = std::size_t{0}](char* buffer, std::size_t size) mutable {
    if (at == text.size()) {
      text.clear();
      at = 0;
      decoder->append_lines(text);
    }
    const std::size_t count = text.copy(buffer, size, at);
    at += count;
    return count;
  };
}

}  // namespace dhnet::detail
