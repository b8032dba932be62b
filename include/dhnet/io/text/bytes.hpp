#pragma once

// Scans over all bytes of a file. They take eight at a time, since a compiler would do that only at
// its highest level of optimisation. std::count and std::all_of took 49 ms where these take 17, in
// a file that is read in 350 ms.

#include <cstdint>
#include <cstring>
#include <string_view>

namespace dhnet::detail {

inline constexpr std::uint64_t each_byte = 0x0101010101010101;

/// The last word is filled up with zeros.
template <class Visit>
void for_each_word(std::string_view text, const Visit& visit) {
  std::uint64_t word = 0;
  for (; text.size() >= sizeof word; text.remove_prefix(sizeof word)) {
    std::memcpy(&word, text.data(), sizeof word);
    visit(word);
  }
  word = 0;
  text.copy(reinterpret_cast<char*>(&word), text.size());
  visit(word);
}

/// Types and relations are too short to be worth a call of memcmp.
inline bool is_same_word(std::string_view one, std::string_view other) {
  if (one.size() != other.size()) return false;
  const auto differs_at = [&](std::size_t at) { return std::memcmp(&one[at], &other[at], 4) != 0; };
  if (one.size() < 4) {
    const std::size_t last = one.size() - 1;
    return one.empty() ||
           (one[0] == other[0] && one[last / 2] == other[last / 2] && one[last] == other[last]);
  }
  for (std::size_t at = 0; at + 4 < one.size(); at += 4) {
    if (differs_at(at)) return false;
  }
  return !differs_at(one.size() - 4);
}

inline bool is_ascii(std::string_view text) {
  std::uint64_t bits = 0;
  for_each_word(text, [&](std::uint64_t word) { bits |= word; });
  return (bits & 0x80 * each_byte) == 0;
}

inline std::size_t count_line_ends(std::string_view text) {
  constexpr std::uint64_t low_bits = 0x7F * each_byte;
  std::size_t count = 0;
  for_each_word(text, [&](std::uint64_t word) {
    const std::uint64_t other = word ^ '\n' * each_byte;
    // Only in a byte that is 0 does neither the sum nor the byte itself set the top bit.
    const std::uint64_t matches = ~(((other & low_bits) + low_bits) | other | low_bits) >> 7;
    count += static_cast<std::size_t>(matches * each_byte >> 56);
  });
  return count;
}

}  // namespace dhnet::detail
