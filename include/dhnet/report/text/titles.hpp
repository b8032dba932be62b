#pragma once

// A community's title is the two members that say most, of whatever type: they add much to Q, and
// their names can be read.

#include <algorithm>
#include <string>

#include "dhnet/detail/wording.hpp"
#include "dhnet/report/text/rows.hpp"

namespace dhnet::detail::report {

inline constexpr std::size_t title_length = 32;

/// Such as 17850, 85123A or p12: it has more digits than letters.
inline bool is_code(std::string_view name) {
  const auto letters = std::count_if(name.begin(), name.end(),
                                     [](char c) { return is_letter(c) || (c & 0x80) != 0; });
  return std::count_if(name.begin(), name.end(), is_digit) > letters;
}

/// A node's name, after its type where it is a mere code.
inline std::string called(const Dataset& data, NodeId node, std::size_t most) {
  const Network& network = data.network;
  const std::string name = data.names.of(network, node);
  const std::string type = shortened(network.type_name(network.type_of(node)), 16);
  return (is_code(name) ? type + ' ' : "") + shortened(name, most);
}

/// A name says less where a title must cut it, and next to nothing if it is a code.
inline double legibility(std::string_view name) {
  const auto length = std::count_if(name.begin(), name.end(), begins_character);
  const double shown = title_length / std::max(static_cast<double>(length), 1.0);
  return (shown < 1 ? shown * shown / 4 : 1) * (is_code(name) ? 1e-3 : 1);
}

inline std::string title_of(const Dataset& data, Namesakes candidates) {
  // Single precision, since ranks sum a worth in another way than one process does.
  for (auto& [worth, node] : candidates)
    worth =
        -static_cast<float>(std::max(worth, 1e-20) * legibility(data.names.of(data.network, node)));
  keep_least(candidates, 2);
  std::string title;
  for (const auto& [rank, node] : candidates)
    title += (title.empty() ? "" : " · ") + called(data, node, title_length);
  return title;
}

}  // namespace dhnet::detail::report
