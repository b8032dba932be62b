#pragma once

#include <functional>
#include <ostream>
#include <span>
#include <string>
#include <vector>

#include "dhnet/describe/activity.hpp"
#include "dhnet/detail/bulk.hpp"
#include "dhnet/io/display_names.hpp"
#include "dhnet/io/text/cell.hpp"
#include "dhnet/io/timeline.hpp"
#include "dhnet/network/history.hpp"
#include "dhnet/network/labels.hpp"
#include "dhnet/place/placement.hpp"

namespace dhnet {

/// What the writers add to a network and its labels.
struct WriteOptions {
  /// Puts an apostrophe before text that a spreadsheet would run as a formula. CSV only.
  bool guard_formulas = true;
  /// Adds a `name` to each node. May be null.
  const DisplayNames* names = nullptr;
  /// Adds a `stability` to each node, such as Stability::by_node. May be empty.
  std::span<const double> stability{};
  /// Adds each node's `path`, as from subdivide(). May be null.
  const Hierarchy* hierarchy = nullptr;
  /// Adds each node's `share`, `second` and `second_share`, as from ties(). May be empty.
  std::span<const Tie> ties{};
  /// How many threads spell out the rows of write_labels(), where 0 means all.
  int threads = 1;
};

namespace detail {

inline constexpr std::string_view labels_header = "type,node,community";

/// Something that the options add to each node, as text that needs no escaping.
struct LabelColumn {
  const char* name;
  const char* graphml_type;
  std::function<std::string(NodeId)> text;
};

/// The cells by which a table's rows name their node.
class NodeCells {
 public:
  NodeCells(const Network& network, const WriteOptions& options)
      : network_(network),
        guard_(options.guard_formulas),
        names_(options.names != nullptr && !options.names->empty() ? options.names : nullptr) {
    for (TypeId type = 0; type < network.type_count(); ++type)
      types_.push_back(csv_cell(network.type_name(type), guard_) + ',');
  }

  /// The type and the id, each before a comma.
  [[nodiscard]] std::string key(NodeId node) const {
    return types_[network_.type_of(node)] + csv_cell(network_.node_name(node), guard_) + ',';
  }

  /// The display name after a comma, or nothing if there are none.
  [[nodiscard]] std::string name(NodeId node) const {
    return names_ == nullptr ? "" : ',' + csv_cell(names_->of(network_, node), guard_);
  }

  [[nodiscard]] const char* name_header() const { return names_ == nullptr ? "" : ",name"; }

 private:
  const Network& network_;
  bool guard_;
  const DisplayNames* names_;
  std::vector<std::string> types_;
};

/// Calls spell(row, text) to append each row. This thread writes what the others have spelt.
template <class Spell>
void write_rows(std::ostream& out, std::size_t rows, const Spell& spell) {
  constexpr std::size_t grain = 1024;
  const std::size_t workers = workers_for_items(rows);
  std::vector<std::string> spelt(4 * workers);
  std::vector<std::string> next(spelt.size());
  const std::size_t step = grain * next.size();
  for (std::size_t first = 0; first < rows + step; first += step, spelt.swap(next)) {
    parallel_for(workers, 1 + next.size(), [&](std::size_t task, std::size_t) {
      if (task == 0) {
        for (const std::string& text : spelt) out << text;
        return;
      }
      std::string text = std::move(next[task - 1]);
      text.clear();
      for (std::size_t row = first + (task - 1) * grain; row < std::min(rows, first + task * grain);
           ++row)
        spell(row, text);
      next[task - 1] = std::move(text);
    });
  }
}

inline std::vector<LabelColumn> node_columns(const Network& network,
                                             std::span<const Community> labels,
                                             const WriteOptions& options) {
  require_length(network, labels);
  const auto given = [&](std::size_t size, const char* what) {
    if (size != 0 && size != labels.size())
      fail(what, " must have one entry per node: got ", size, " for ", labels.size(), " nodes");
    return size != 0;
  };
  std::vector<LabelColumn> columns;
  if (given(options.stability.size(), "stability"))
    columns.push_back(
        {"stability", "double", [&](NodeId node) { return fixed(options.stability[node], 4); }});
  if (options.hierarchy != nullptr && given(options.hierarchy->levels.at(0).size(), "hierarchy"))
    columns.push_back(
        {"path", "string", [&](NodeId node) { return options.hierarchy->path(node); }});
  if (!given(options.ties.size(), "ties")) return columns;
  columns.push_back(
      {"share", "double", [&](NodeId node) { return fixed(options.ties[node].share, 4); }});
  columns.push_back({"second", "long", [&](NodeId node) {
                       const Community second = options.ties[node].second;
                       return second == unlabelled ? "" : concat(second);
                     }});
  columns.push_back({"second_share", "double",
                     [&](NodeId node) { return fixed(options.ties[node].second_share, 4); }});
  return columns;
}

}  // namespace detail

/// Writes `type,node,community` as UTF-8 CSV, then the columns that the options add.
inline void write_labels(std::ostream& out, const Network& network,
                         std::span<const Community> labels, const WriteOptions& options = {}) {
  const auto columns = detail::node_columns(network, labels, options);
  const detail::NodeCells cells(network, options);
  out << detail::labels_header << cells.name_header();
  for (const detail::LabelColumn& column : columns) out << ',' << column.name;
  out << '\n';
  const detail::CrewScope crew(options.threads);
  detail::write_rows(out, labels.size(), [&](std::size_t row, std::string& text) {
    const auto node = static_cast<NodeId>(row);
    text += cells.key(node);
    if (labels[node] != unlabelled) detail::append(text, labels[node]);
    text += cells.name(node);
    for (const detail::LabelColumn& column : columns) text += ',' + column.text(node);
    text += '\n';
  });
}

/// Writes `type,node,community`, a `name` if the options have names, and
/// `links,share,second,second_share`. A newcomer without a community has only its links.
inline void write_placements(std::ostream& out, const Network& network,
                             std::span<const Placement> placements,
                             const WriteOptions& options = {}) {
  const detail::NodeCells cells(network, options);
  const auto number = [](Community own) { return own == unlabelled ? "" : detail::concat(own); };
  out << detail::labels_header << cells.name_header() << ",links,share,second,second_share\n";
  for (const auto& [node, community, links, tie] : placements) {
    const bool placed = community != unlabelled;
    out << detail::concat(cells.key(node), number(community), cells.name(node), ',', links, ',',
                          placed ? detail::fixed(tie.share, 4) : "", ',', number(tie.second), ',',
                          placed ? detail::fixed(tie.second_share, 4) : "", '\n');
  }
}

/// Writes `type,node,community,strength` as UTF-8 CSV, and a `name` if the options have names.
inline void write_overlap(std::ostream& out, const Network& network, const Affiliations& rows,
                          const WriteOptions& options = {}) {
  const detail::NodeCells cells(network, options);
  out << "type,node,community,strength" << cells.name_header() << '\n';
  for (const Affiliation& row : rows) {
    out << detail::concat(cells.key(row.node), row.community, ',', detail::fixed(row.strength, 4),
                          cells.name(row.node), '\n');
  }
}

namespace detail {

inline bool any_name_needs_guard_within(const Network& network) {
  bool any = false;
  for (TypeId type = 0; type < network.type_count(); ++type)
    any = any || needs_guard_within(network.type_name(type));
  for (const Relation& relation : network.relations())
    any = any || needs_guard_within(relation.kind().name);
  for (NodeId node = 0; node < network.node_count(); ++node)
    any = any || needs_guard_within(network.node_name(node));
  return any;
}

inline std::string snapshot_cell(Snapshot snapshot, const Timeline& timeline,
                                 const WriteOptions& options) {
  const std::string label = timeline.label(snapshot);
  return parse<double>(label) ? label : csv_cell(label, options.guard_formulas);
}

/// Writes a table whose rows begin with a node and a snapshot. Then come `columns` from rest(row),
/// a name if there are names, and `extras`, each after a comma, from extra(row).
template <class Rows, class Rest>
void write_by_snapshot(
    std::ostream& out, const Network& network, const Timeline& timeline,
    const WriteOptions& options, std::string_view columns, const Rows& rows, const Rest& rest,
    std::string_view extras = {},
    const std::function<std::string(const typename Rows::value_type&)>& extra = {}) {
  const NodeCells cells(network, options);
  out << "type,node,snapshot," << columns << cells.name_header() << extras << '\n';
  for (const auto& row : rows) {
    const std::optional<Snapshot> snapshot = row.snapshot;
    out << concat(cells.key(row.node), snapshot ? snapshot_cell(*snapshot, timeline, options) : "",
                  ',', rest(row), cells.name(row.node), extra ? extra(row) : "", '\n');
  }
}

}  // namespace detail

/// Writes `type,node,snapshot,community` as UTF-8 CSV, with snapshots as the timeline names them.
inline void write_history(std::ostream& out, const Network& network, const History& history,
                          const Timeline& timeline = {}, const WriteOptions& options = {}) {
  detail::write_by_snapshot(out, network, timeline, options, "community", history,
                            [](const Membership& row) { return row.community; });
}

/// Writes the changes() of a history as `type,node,snapshot,from,to`.
inline void write_changes(std::ostream& out, const Network& network, const History& history,
                          const Timeline& timeline = {}, const WriteOptions& options = {}) {
  detail::write_by_snapshot(
      out, network, timeline, options, "from,to", changes(history),
      [](const Change& row) { return detail::concat(row.from, ',', row.to); });
}

/// Writes the same columns, and then `p`, `group` and `sure`. The group of a lone move is empty.
inline void write_assessed_changes(std::ostream& out, const Network& network,
                                   std::span<const AssessedChange> changes,
                                   const Timeline& timeline = {},
                                   const WriteOptions& options = {}) {
  detail::write_by_snapshot(
      out, network, timeline, options, "from,to", changes,
      [](const Change& row) { return detail::concat(row.from, ',', row.to); }, ",p,group,sure",
      [](const AssessedChange& row) {
        return detail::concat(',', detail::rounded(row.p, 3), ',',
                              row.group ? detail::concat(*row.group) : "", row.sure ? ",1" : ",0");
      });
}

/// Writes `community,snapshot,edges,share`, as from Findings::activity.
inline void write_activity(std::ostream& out, std::span<const Activity> rows,
                           const Timeline& timeline = {}, const WriteOptions& options = {}) {
  out << "community,snapshot,edges,share\n";
  for (const Activity& row : rows) {
    out << detail::concat(row.community, ',',
                          detail::snapshot_cell(row.snapshot, timeline, options), ',',
                          detail::rounded(row.edges, 12), ',', detail::rounded(row.share, 6), '\n');
  }
}

/// Writes the edge table, with snapshots as times. It holds neither direction nor isolated nodes.
inline void write_edges(std::ostream& out, const Network& network,
                        const WriteOptions& options = {}) {
  const auto relations = network.relations();
  const bool named = std::any_of(relations.begin(), relations.end(), [](const Relation& relation) {
    return !relation.kind().name.empty();
  });
  const auto cell = [&](std::string_view text) {
    return detail::csv_cell(text, options.guard_formulas);
  };
  const bool within = options.guard_formulas && detail::any_name_needs_guard_within(network);
  out << detail::edge_header(within ? detail::Guard::everywhere : detail::Guard::start)
      << (named ? ",relation\n" : "\n");
  for (const Relation& relation : relations) {
    const RelationKind& kind = relation.kind();
    const std::string source_type = cell(network.type_name(kind.source_type));
    const std::string target_type = cell(network.type_name(kind.target_type));
    const std::string ending = named ? ',' + cell(kind.name) + '\n' : "\n";
    for (const Layer& layer : relation.layers()) {
      const std::string time = kind.timed ? detail::concat(layer.snapshot()) : "";
      layer.for_each_edge([&](Edge edge, double weight) {
        out << detail::concat(
            source_type, ',',
            cell(network.node_name(network.first_node(kind.source_type) + edge.source)), ',',
            target_type, ',',
            cell(network.node_name(network.first_node(kind.target_type) + edge.target)), ',', time,
            ',', relation.polarity() * weight, ending);
      });
    }
  }
}

}  // namespace dhnet
