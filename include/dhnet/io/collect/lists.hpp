#pragma once

// Ids such as "Comedy|Drama" are lists. Names such as "Smith, Ann" and titles hold a separator too,
// but their parts keep their places.

#include <algorithm>
#include <map>
#include <set>
#include <string_view>
#include <vector>

#include "dhnet/detail/text.hpp"

namespace dhnet::detail {

enum class Listness { none, perhaps, surely };

inline Listness listness(const std::vector<std::string_view>& cells, std::string_view separator) {
  enum Place : unsigned { whole = 1, first = 2, later = 4 };
  const std::set<std::string_view> ids(cells.begin(), cells.end());
  std::map<std::string_view, unsigned> places;
  std::map<std::size_t, std::size_t> ids_of_length;
  for (const std::string_view id : ids) {
    std::vector<std::string_view> parts = split(id, separator);
    std::erase_if(parts, [](std::string_view part) { return trim(part).empty(); });
    if (parts.empty()) parts = {id};
    ++ids_of_length[parts.size()];
    for (const std::string_view& part : parts)
      places[trim(part)] |= parts.size() == 1 ? whole : &part == parts.data() ? first : later;
  }
  const std::size_t lists = ids.size() - ids_of_length[1];
  if (lists == 0 || lists * 10 < ids.size()) return Listness::none;
  std::size_t parts = 0;
  std::size_t wandering = 0;
  for (const auto& [part, own] : places) {
    if (own != whole) ++parts;
    if ((own & (own - 1)) != 0) ++wandering;
  }
  if (wandering * 4 >= parts) return Listness::surely;
  // Ordinary text seldom has these two. Keys such as A|17 do, but all are of one length.
  if (separator != "|" && separator != ";") return Listness::none;
  const bool one_length = std::any_of(ids_of_length.begin(), ids_of_length.end(), [&](auto entry) {
    return entry.second * 10 > ids.size() * 9;
  });
  if (lists * 2 > ids.size()) return one_length ? Listness::perhaps : Listness::surely;
  return parts <= lists ? Listness::perhaps : Listness::none;
}

}  // namespace dhnet::detail
