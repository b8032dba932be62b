#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "dhnet/detail/entry.hpp"
#include "dhnet/io/options.hpp"
#include "dhnet/io/timeline.hpp"
#include "dhnet/network/history.hpp"
#include "dhnet/place/saved_answer.hpp"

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

namespace detail {

inline LabelFile labels_for(const SavedAnswer& answer, const Network& network) {
  LabelFile file{carry_labels(answer.nodes(), answer.labels(), network), answer.labels().size()};
  for (const Community label : file.labels)
    file.unknown -= static_cast<std::size_t>(label != unlabelled && file.unknown > 0);
  if (file.unknown > 0)
    file.warnings.push_back(
        concat("the network lacks ", count_of(file.unknown, "node"), " of the saved answer"));
  return file;
}

inline void require_labels(const LabelFile& file, const std::string& name, const Network& network,
                           const LabelOptions& options) {
  using Needed = LabelOptions::Needed;
  if (network.node_count() == 0) return;
  Labels any = file.labels;
  any.resize(network.node_count(), unlabelled);
  for (const Membership& entry : file.history) any[entry.node] = entry.community;
  if (options.needed != Needed::none &&
      std::count(any.begin(), any.end(), unlabelled) == std::ssize(any))
    fail(name, " labels no node of the network");
  if (options.fixed && file.unknown > 2 * any.size())
    fail(name, " labels ", file.unknown, " nodes beyond the ", any.size(),
         " of this network, which is too small a piece to tell what chance would do. To place "
         "newcomers, save the answer with detect --save, and use assign; otherwise give all the "
         "edges, or only the labels of these nodes");
  const auto gap = static_cast<NodeId>(std::find(any.begin(), any.end(), unlabelled) - any.begin());
  if (options.needed == Needed::all && gap < any.size())
    fail(name, ": every node needs a label, but ", network.type_name(network.type_of(gap)), ' ',
         quote(network.node_name(gap)), " has none");
}

}  // namespace detail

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
