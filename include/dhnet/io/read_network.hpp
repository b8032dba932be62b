#pragma once

#include <string>
#include <vector>

#include "dhnet/detail/entry.hpp"
#include "dhnet/io/display_names.hpp"
#include "dhnet/io/options.hpp"
#include "dhnet/io/timeline.hpp"
#include "dhnet/network/attributes.hpp"

namespace dhnet {

/// A network, with what its files say beyond the edges.
struct Dataset {
  /// The ReadOptions that a saved answer keeps, so that later edges are read alike.
  struct Reading {
    std::string time_zone = "utc";                      ///< See ReadOptions.
    DateOrder date_order = DateOrder::automatic;        ///< See ReadOptions.
    DecimalMark decimal = DecimalMark::automatic;       ///< See ReadOptions.
    TimeNumbers time_numbers = TimeNumbers::automatic;  ///< See ReadOptions.
    Ids ids = Ids::automatic;                           ///< See TextOptions.
    bool binary = false;                                ///< See ReadOptions.
  };

  Network network{};                    ///< Types and nodes are numbered in order of appearance.
  Timeline timeline{};                  ///< What the snapshots stand for.
  DisplayNames names{};                 ///< From ReadOptions::names and ReadOptions::nodes.
  std::size_t edges = 0;                ///< The rows kept, with a split row counting once per id.
  std::vector<std::string> warnings{};  ///< Each guess and each skipped row. Show them to the user.
  double seconds = 0;                   ///< The time that reading took.
  Reading reading{};                    ///< See Reading.
  std::vector<NodeAttribute> attributes{};  ///< From ReadOptions::describe. No search sees them.
};

/// Reads a network from tables as people and programs write them; docs/formats.md lists the forms.
/// Throws Error with the file, line, column and cause. Messages name options as the command spells
/// them: --date-order is ReadOptions::date_order.
DHNET_ENTRY Dataset read_network(const ReadOptions& options);

}  // namespace dhnet

#if !defined(DHNET_COMPILED) || defined(DHNET_COMPILE_READERS)
#include "dhnet/io/formats/read.hpp"
#endif
