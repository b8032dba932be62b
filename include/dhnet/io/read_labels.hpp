#pragma once

#include <string>
#include <vector>

#include "dhnet/detail/entry.hpp"
#include "dhnet/io/options.hpp"
#include "dhnet/io/timeline.hpp"
#include "dhnet/network/history.hpp"
#include "dhnet/network/labels.hpp"

namespace dhnet {

/// What a label file says about a network.
struct LabelFile {
  /// `unlabelled` where the file is silent. Whole numbers from 0 keep their value. Other labels
  /// get the lowest numbers that are free, in order of appearance.
  Labels labels;
  /// Rows about nodes that the network does not have.
  std::size_t unknown = 0;
  /// Each guess and each skipped row.
  std::vector<std::string> warnings{};
  /// For a file with labels by snapshot, in place of `labels`. See LabelOptions::timeline.
  History history{};
  /// All rows, if some node has several communities; `labels` then has the first of each. The
  /// strengths are not read. See LabelOptions::overlapping.
  Affiliations overlap{};
};

/// What else read_labels() may be told.
struct LabelOptions {
  /// How many of the network's nodes must get a label.
  enum class Needed {
    none,  ///< Any number will do.
    some,  ///< At least one.
    all    ///< Every one.
  };

  /// The column or node attribute that holds the communities. Empty: detected.
  std::string column{};
  /// Lets the file have labels by snapshot, which are named as this timeline names them. May be
  /// null.
  const Timeline* timeline = nullptr;
  /// With fewer it is an Error.
  Needed needed = Needed::none;
  /// As EdgeFile::network, for the partitions of a Pajek project.
  std::string network{};
  /// Lets a table give a node several communities, in a row each.
  bool overlapping = false;
  /// Reads −1, which many tools give to noise, as no label, unless the only other one is 1. That
  /// suits labels for Options::initial and Options::fixed.
  bool skip_noise = false;
  /// For Options::fixed: makes it an Error if the file has over twice as many nodes beyond the
  /// network as that has. Such a piece is too small to tell what chance would do.
  bool fixed = false;
};

/// Reads `type,node,community` in any of the forms that read_network() takes, a saved answer,
/// or a node attribute of GraphML, GEXF, GML or Pajek. Names that write_labels() guarded come back
/// to their nodes. Throws Error if a node has two communities at once, unless the options allow
/// that.
DHNET_ENTRY LabelFile read_labels(const std::string& path, const Network& network,
                                  const TextOptions& options, const LabelOptions& label_options);

/// As above, with the default LabelOptions.
inline LabelFile read_labels(const std::string& path, const Network& network,
                             const TextOptions& options = {}) {
  return read_labels(path, network, options, {});
}

}  // namespace dhnet

#if !defined(DHNET_COMPILED) || defined(DHNET_COMPILE_READERS)
#include "dhnet/io/formats/label_reader.hpp"
#endif
