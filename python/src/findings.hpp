#pragma once

// What Python asks of the findings about communities.

#include <dhnet/analysis/strengths.hpp>
#include <dhnet/report/html/flows.hpp>

#include "input.hpp"

namespace native {

using namespace pybind11::literals;
using Found = std::shared_ptr<dhnet::Findings>;

/// The columns of the label table, after the type and the node.
inline py::dict node_columns(const dhnet::Findings& found) {
  using dhnet::Tie;
  py::dict columns("community"_a = to_array(found.result.labels));
  if (found.result.stability) columns["stability"] = to_array(found.result.stability->by_node);
  if (found.hierarchy) {
    py::list paths;
    for (dhnet::NodeId node = 0; node < found.result.labels.size(); ++node)
      paths.append(found.hierarchy->path(node));
    columns["path"] = paths;
  }
  if (!found.job.ties) return columns;
  columns["share"] = to_array(found.ties, [](const Tie& tie) { return tie.share; });
  columns["second"] = to_array(found.ties, [](const Tie& tie) { return code_of(tie.second); });
  columns["second_share"] = to_array(found.ties, [](const Tie& tie) { return tie.second_share; });
  return columns;
}

inline std::optional<py::dict> overlap_columns(const dhnet::Findings& found) {
  if (!found.job.overlap) return std::nullopt;
  return py::dict(
      "node"_a = to_array(found.overlap, std::mem_fn(&dhnet::Affiliation::node)),
      "community"_a = to_array(found.overlap, std::mem_fn(&dhnet::Affiliation::community)),
      "strength"_a = to_array(found.overlap, std::mem_fn(&dhnet::Affiliation::strength)));
}

inline Task strengths(const Found& found) {
  return Task([=](Channel&) {
    return dhnet::strengths(found->data.network, found->result.labels,
                            found->result.search_objective);
  });
}

/// What SciPy makes a CSR matrix from.
inline py::tuple matrix_parts(const dhnet::StrengthMatrix& matrix) {
  const auto entries = static_cast<std::size_t>(matrix.nonZeros());
  return py::make_tuple(
      to_array(std::span(matrix.valuePtr(), entries)),
      to_array(std::span(matrix.innerIndexPtr(), entries)),
      to_array(std::span(matrix.outerIndexPtr(), static_cast<std::size_t>(matrix.rows()) + 1)),
      py::make_tuple(matrix.rows(), matrix.cols()));
}

inline py::list community_tests(const dhnet::Findings& found) {
  py::list rows;
  for (const auto& [community, test] : found.result.significance.value().community_tests)
    rows.append(py::make_tuple(community, test.p, test.observed, test.expected, test.too_few_edges,
                               test.cannot_tell));
  return rows;
}

/// A snapshot is given by its place, and by -1 where there is none.
inline py::dict history_tables(const dhnet::Findings& found) {
  const std::vector<dhnet::Snapshot> snapshots = found.data.network.snapshots();
  const auto place = [&](std::optional<dhnet::Snapshot> snapshot) -> std::int64_t {
    const auto at = std::lower_bound(snapshots.begin(), snapshots.end(), snapshot.value_or(0));
    return snapshot && at != snapshots.end() && *at == *snapshot ? at - snapshots.begin() : -1;
  };
  py::list lives;
  py::list pauses;
  for (const dhnet::Life& life : found.lives) {
    lives.append(py::make_tuple(life.community, life.nodes, place(life.birth), place(life.end),
                                life.split_from, life.merged_into));
    for (const dhnet::Life::Pause& pause : life.pauses)
      pauses.append(py::make_tuple(life.community, place(pause.last), pause.merged_into,
                                   place(pause.back), pause.split_from));
  }
  py::list changes;
  for (const dhnet::AssessedChange& change : found.changes)
    changes.append(py::make_tuple(change.node, place(change.snapshot), change.from, change.to,
                                  change.p, change.group, change.sure));
  const dhnet::History& history = found.tracking.value().history;
  return py::dict(
      "nodes"_a = to_array(history, [](const auto& entry) { return entry.node; }),
      "places"_a = to_array(history, [&](const auto& entry) { return place(entry.snapshot); }),
      "communities"_a = to_array(history, [](const auto& entry) { return entry.community; }),
      "lives"_a = lives, "pauses"_a = pauses, "changes"_a = changes,
      "verdict"_a = dhnet::detail::report::HistoryFacts(found).verdict());
}

/// A snapshot is given by its place.
inline py::dict activity_columns(const dhnet::Findings& found) {
  using dhnet::Activity;
  const std::vector<dhnet::Snapshot> snapshots = found.data.network.snapshots();
  const auto place = [&](const Activity& row) {
    return std::lower_bound(snapshots.begin(), snapshots.end(), row.snapshot) - snapshots.begin();
  };
  return py::dict("community"_a = to_array(found.activity, std::mem_fn(&Activity::community)),
                  "snapshot"_a = to_array(found.activity, place),
                  "edges"_a = to_array(found.activity, std::mem_fn(&Activity::edges)),
                  "share"_a = to_array(found.activity, std::mem_fn(&Activity::share)));
}

inline std::vector<std::string> snapshot_names(const dhnet::Findings& found) {
  std::vector<std::string> names;
  for (const dhnet::Snapshot snapshot : found.data.network.snapshots())
    names.push_back(found.data.timeline.label(snapshot));
  return names;
}

/// The JSON of all traits, each with its community. Nothing if nothing was to be described.
inline std::optional<std::string> traits(const dhnet::Findings& found) {
  if (found.data.attributes.empty()) return std::nullopt;
  auto rows = dhnet::detail::report::traits_json(found.traits, found.data.network);
  for (std::size_t at = 0; at < rows.size(); ++at)
    rows[at]["community"] = found.traits[at].community;
  return rows.dump();
}

/// Each community's title, its first members of each type, and for a history when each was in it.
inline Task leaders(const Found& found, std::size_t count) {
  return Task([=](Channel&) {
    const dhnet::detail::report::Account account(*found);
    const dhnet::detail::report::Members& members = account.members();
    std::map<dhnet::Community,
             std::pair<std::string, std::vector<std::pair<dhnet::NodeId, std::string>>>>
        all;
    for (const dhnet::Community community : found->result.labels) all[community];
    for (const dhnet::Life& life : found->lives) all[life.community];
    for (auto& [community, own] : all) {
      own.first = account.title(community);
      for (const auto& [type, nodes] : members.leaders(members.of(community), count)) {
        for (const dhnet::NodeId node : nodes)
          own.second.emplace_back(node,
                                  account.history ? account.history->when(node, community) : "");
      }
    }
    return all;
  });
}

/// The columns, each lane's community and sizes, the ribbons, and the order of the lanes.
inline Task flows(const Found& found) {
  return Task([=](Channel&) {
    const dhnet::detail::report::Account account(*found);
    const dhnet::detail::report::Flows all(account);
    std::vector<std::pair<std::int64_t, std::vector<std::size_t>>> lanes;
    for (const auto& lane : all.lanes) lanes.emplace_back(code_of(lane.community), lane.sizes);
    std::map<dhnet::detail::report::Flows::Ribbon, std::size_t> ribbons;
    for (const auto& [ribbon, load] : all.ribbons) ribbons[ribbon] = load.moves;
    return std::tuple(all.columns, lanes, ribbons, all.order);
  });
}

/// `what` is "labels", "changes", "overlap", "graphml" or "report". Without a path it returns the
/// text.
inline Task write(const Found& found, const std::string& what,
                  const std::optional<std::string>& path, bool guard,
                  const std::pair<std::string, std::string>& origin) {
  return Task([=](Channel&) {
    const auto to = [&](std::ostream& out) {
      const dhnet::Dataset& data = found->data;
      const dhnet::Labels& labels = found->result.labels;
      const dhnet::WriteOptions options = found->write_options(guard);
      if (what == "report") return dhnet::write_report(out, *found, {origin.first, origin.second});
      if (what == "graphml")
        return dhnet::write_graphml(out, data.network, labels, options, data.timeline);
      if (what == "overlap")
        return dhnet::write_overlap(out, data.network, found->overlap, options);
      if (what == "changes")
        return dhnet::write_assessed_changes(out, data.network, found->changes, data.timeline,
                                             options);
      if (!found->tracking) return dhnet::write_labels(out, data.network, labels, options);
      dhnet::write_history(out, data.network, found->tracking->history, data.timeline, options);
    };
    std::ostringstream text;
    path ? dhnet::write_file(*path, to) : to(text);
    return text.str();
  });
}

inline Task interest_model(const Found& found, const std::string& user, const std::string& item,
                           const std::string& category) {
  return Task([=](Channel&) {
    return dhnet::InterestModel(found->data.network, found->result.labels, {user, item, category});
  });
}

}  // namespace native
