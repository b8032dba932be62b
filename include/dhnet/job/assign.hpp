#pragma once

// Saving an answer, and placing the nodes of edges that are read later.

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "dhnet/io/answer_file.hpp"
#include "dhnet/job/findings.hpp"
#include "dhnet/job/words.hpp"

namespace dhnet {
namespace detail {

/// Calls visit(flag, member) for what a saved answer keeps of ReadOptions, or of Dataset::reading.
template <class Reading, class Ids, class Visit>
void for_each_saved_choice(Reading& reading, Ids& ids, const Visit& visit) {
  visit("dates", reading.date_order);
  visit("decimal", reading.decimal);
  visit("numbers", reading.time_numbers);
  visit("ids", ids);
}

inline std::string label_of(const Known& known, const Chance& relation) {
  return known.nodes.with_relations({Relation(relation.kind, {})}).whole_label(0);
}

inline void check_fit(const Known& known, const Placer& placer, Dataset& data) {
  const Network& edges = data.network;
  if (!known.snapshots_by_start.empty() && !data.timeline.snapshots.empty() &&
      known.calendar != data.timeline.calendar)
    fail("the answer's times are ", known.calendar ? "dates" : "plain numbers",
         ", but those of the new edges are not; give them in the same way");
  std::set<std::string> strange;
  for (const std::size_t index : placer.strange) strange.insert(edges.whole_label(index));
  if (strange.empty()) return;
  std::set<std::string> own;
  for (const Chance& relation : known.relations) own.insert(label_of(known, relation));
  const std::string text = concat("the answer has no relation ", quote_all(strange), ", only ",
                                  quote_all(own), "; give the same types as for detect");
  if (placer.strange.size() == edges.relations().size()) fail(text, ", with --table");
  data.warnings.push_back(text + ". Those edges were left out");
}

}  // namespace detail

/// What `--save` stores: a SavedAnswer that also knows how its edges were read. Throws Error for
/// communities that change, and for a split network.
inline SavedAnswer answer_of(const Findings& findings) {
  if (findings.tracking) detail::fail("--save cannot be combined with communities that change");
  if (findings.split) detail::fail("--save needs the whole network, but this one is split");
  const Dataset& data = findings.data;
  const detail::CrewScope crew(findings.job.search.threads);
  detail::Known known =
      SavedAnswer::know(data.network, findings.result.labels, findings.result.search_objective);
  known.calendar = data.timeline.calendar;
  for (const auto& [snapshot, entry] : data.timeline.snapshots)
    known.snapshots_by_start[entry.start] = snapshot;
  known.reading = {{"snapshot", data.timeline.unit},
                   {"zone", data.reading.time_zone},
                   {"binary", data.reading.binary ? "yes" : ""}};
  detail::for_each_saved_choice(data.reading, data.reading.ids, [&](const char* flag, auto value) {
    known.reading[flag] = word_of(value);
  });
  std::erase_if(known.reading, [](const auto& entry) { return entry.second.empty(); });
  return SavedAnswer(std::move(known));
}

/// Has new edges read as the answer's were: with its snapshots, directions, signs and `binary`, and
/// with its time zone and spellings where `options` leave those open.
inline ReadOptions reading_for(const SavedAnswer& answer, ReadOptions options) {
  if (options.untimed == Untimed::every)
    detail::fail(
        "--untimed every would make a newcomer depend on the times of the others; give the "
        "rows without a time in a run of their own, or drop them");
  const detail::Known& known = answer.known();
  const auto saved = [&](const char* flag, const char* otherwise) -> std::string {
    return known.reading.contains(flag) ? known.reading.at(flag) : otherwise;
  };
  options.snapshot = saved("snapshot", "each");
  if (options.time_zone == ReadOptions().time_zone) options.time_zone = saved("zone", "utc");
  options.binary = known.reading.contains("binary");
  detail::for_each_saved_choice(options, options.text.ids, [&](const char* flag, auto& value) {
    using Value = std::decay_t<decltype(value)>;
    if (value == Value::automatic && known.reading.contains(flag))
      value = from_word<Value>(known.reading.at(flag), flag);
  });
  // Arcs can stand for edges, so a pair of types needs one entry, whatever its relations are.
  std::set<std::pair<TypeId, TypeId>> directed;
  for (const detail::Chance& relation : known.relations) {
    const RelationKind& kind = relation.kind;
    if (kind.directed) directed.emplace(kind.source_type, kind.target_type);
    options.signed_weights = options.signed_weights || kind.sign != Sign::none;
  }
  options.directed.clear();
  for (const auto& [source, target] : directed)
    options.directed.push_back(known.nodes.type_name(source) + '-' + known.nodes.type_name(target));
  options.undirected = directed.empty();
  const auto& starts = known.snapshots_by_start;
  options.adds_to = starts.empty()
                        ? ReadOptions::Earlier()
                        : ReadOptions::Earlier{starts.begin()->first, starts.rbegin()->first};
  return options;
}

/// Places the nodes that an answer does not know, as `dhnet assign` does. Read the edges with
/// reading_for(). A relation that the answer lacks gets a warning, or an Error if all are such.
inline AssignFindings run_assign(const SavedAnswer& answer, Dataset data) {
  const auto& starts = answer.known().snapshots_by_start;
  detail::Placer placer(answer.known(), data.network, [&](Snapshot snapshot) {
    const auto entry = data.timeline.snapshots.find(snapshot);
    if (starts.empty() || entry == data.timeline.snapshots.end()) return snapshot;
    const auto next = starts.upper_bound(entry->second.start);
    return (next == starts.begin() ? next : std::prev(next))->second;
  });
  detail::check_fit(answer.known(), placer, data);
  if (data.edges == 0) data.edges = data.network.edge_count();
  std::vector<Placement> placements = placer.run();
  if (!placements.empty() && placements.size() == data.network.node_count())
    data.warnings.emplace_back(
        "the answer knows none of these nodes; do the edges use the same kind of id?");
  return {std::move(data), std::move(placements)};
}

}  // namespace dhnet
