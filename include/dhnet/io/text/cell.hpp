#pragma once

// Text as a CSV cell. A spreadsheet runs a cell that begins with = + - or @, so such text gets an
// apostrophe in front. Text that would look guarded gets one more, which makes the guard
// reversible.
//
// A spreadsheet that splits at another separator than the comma does not see our quotes, so it
// begins a cell within the text. Each such place is guarded in the same way.

#include <string>
#include <string_view>

#include "dhnet/io/text/number.hpp"

namespace dhnet::detail {

inline bool is_formula(std::string_view text) {
  if (text.empty() || std::string_view("=+-@\t\r").find(text[0]) == std::string_view::npos)
    return false;
  return text[0] != '-' || !parse_digits(text.substr(1));
}

inline bool needs_guard(std::string_view text) {
  return is_formula(text.substr(std::min(text.find_first_not_of('\''), text.size())));
}

inline std::string_view unguard(std::string_view text) {
  return !text.empty() && text[0] == '\'' && needs_guard(text) ? text.substr(1) : text;
}

/// Whether a formula would begin after text[at], if a spreadsheet split there. Guards are skipped.
/// Few split at spaces, and names are full of " - " and " @", so there only =x counts.
inline bool splits_to_formula(std::string_view text, std::size_t at) {
  const bool space = text[at] == ' ';
  if (!space && std::string_view(";|\t\n\r").find(text[at]) == std::string_view::npos) return false;
  const std::size_t sign = text.find_first_not_of(space ? "'\"" : "'\" ", at + 1);
  if (sign == std::string_view::npos) return false;
  if (space) return text[sign] == '=' && sign + 1 < text.size() && text[sign + 1] != ' ';
  return std::string_view("=+-@\t\r").find(text[sign]) != std::string_view::npos;
}

inline bool needs_guard_within(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (splits_to_formula(text, at)) return true;
  }
  return false;
}

inline std::string unguard_within(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    plain += text[at];
    if (splits_to_formula(text, at) && text[at + 1] == '\'') ++at;
  }
  return plain;
}

/// How much of the guard a stored edge table has. Releases up to 0.2.0 guarded only the start.
enum class Guard { none, start, everywhere };

/// What the header of write_edges() begins with. The quotes mark a table with guards within names.
inline std::string edge_header(Guard guard) {
  return concat(guard == Guard::everywhere ? "\"source_type\"" : "source_type",
                ",source,target_type,target,time,weight");
}

inline std::string csv_cell(std::string_view text, bool guard) {
  // Semicolons and tabs separate cells in some spreadsheets, # or % could begin a comment, and
  // readers drop padding.
  const bool quoted = text.find_first_of(",;\t\"\n\r") != std::string_view::npos ||
                      text.starts_with('#') || text.starts_with('%') || trim(text) != text;
  std::string cell = quoted ? "\"" : "";
  if (guard && needs_guard(text)) cell += '\'';
  for (std::size_t at = 0; at < text.size(); ++at) {
    cell.append(text[at] == '"' ? 2 : 1, text[at]);
    if (guard && splits_to_formula(text, at)) cell += '\'';
  }
  return quoted ? cell + '"' : cell;
}

}  // namespace dhnet::detail
