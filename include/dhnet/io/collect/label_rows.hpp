#pragma once

// Matches the rows of a label file to a network's nodes and snapshots, and numbers their labels.

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "dhnet/io/text/cell.hpp"
#include "dhnet/io/text/id_column.hpp"
#include "dhnet/io/timeline.hpp"
#include "dhnet/network/history.hpp"
#include "dhnet/network/labels.hpp"

namespace dhnet::detail {

/// Where the parts of a row stand.
struct LabelLayout {
  std::size_t type = no_column;
  std::size_t node = no_column;
  std::size_t label = no_column;
  std::size_t time = no_column;
};

class LabelRows {
 public:
  Incidents unknown;

  LabelRows(const Origin& origin, const Network& network, LabelLayout layout)
      : origin_(origin), network_(network), layout_(layout) {}

  void add(Row row) {
    const std::array<std::string_view, 4> cells{row[layout_.type], row[layout_.node],
                                                row[layout_.label], row[layout_.time]};
    // Whether an apostrophe is a guard shows only when the whole file has no bare formula.
    bare_ = bare_ || is_formula(cells[0]) || is_formula(cells[1]);
    bool guarded = false;
    for (const std::string_view name : {cells[0], cells[1]}) {
      const bool within = needs_guard_within(name);
      bare_within_ = bare_within_ || (within && unguard_within(name) == name);
      guarded = guarded || within || unguard(name) != name;
    }
    if (!guarded) return match(cells, row.line, false);
    guarded_.push_back({{std::string(cells[0]), std::string(cells[1]), std::string(cells[2]),
                         std::string(cells[3])},
                        row.line});
  }

  /// Call it after the last row. `skip_noise` is as in LabelOptions.
  void finish(bool skip_noise) {
    for (const auto& [cells, line] : guarded_)
      match({cells[0], cells[1], cells[2], cells[3]}, line, !bare_);
    std::stable_sort(entries_.begin(), entries_.end(), [](const Entry& a, const Entry& b) {
      return std::pair(a.node, a.respelled) < std::pair(b.node, b.respelled);
    });
    origin_.warn(unknown, "skipped, since the network has no such node");
    number_labels(skip_noise ? drop_noise() : std::nullopt);
  }

  /// Whether some node has rows with different times.
  [[nodiscard]] bool repeats_nodes() const {
    return std::adjacent_find(entries_.begin(), entries_.end(), [](const Entry& a, const Entry& b) {
             return a.node == b.node && a.time != b.time;
           }) != entries_.end();
  }

  /// Whether some node's rows lie apart, as after sorting by another column.
  [[nodiscard]] bool scatters_nodes() const {
    return std::adjacent_find(entries_.begin(), entries_.end(), [](const Entry& a, const Entry& b) {
             return a.node == b.node && a.line + 1 != b.line;
           }) != entries_.end();
  }

  [[nodiscard]] Labels labels() const {
    Labels labels(network_.node_count(), unlabelled);
    for (const Entry& entry : without_repeats(entries_, [](const Entry&) { return 0; }))
      labels[entry.node] = numbers_[entry.label];
    return labels;
  }

  /// Each node's communities in the order of their rows, each once.
  [[nodiscard]] Affiliations affiliations() const {
    Affiliations all;
    std::vector<NodeId> last_member(numbers_.size(), unlabelled);
    const Entry* first = nullptr;
    for (const Entry& entry : entries_) {
      if (first == nullptr || first->node != entry.node) first = &entry;
      if (entry.respelled == first->respelled &&
          std::exchange(last_member[entry.label], entry.node) != entry.node)
        all.push_back({entry.node, numbers_[entry.label]});
    }
    return all;
  }

  [[nodiscard]] History history(const Timeline& timeline) const {
    const std::vector<std::optional<Snapshot>> snapshots = snapshots_of(timeline);
    const auto snapshot_of = [&](const Entry& entry) { return snapshots[entry.time]; };
    std::vector<Entry> known;
    Incidents outside;
    for (const Entry& entry : entries_) {
      if (snapshot_of(entry) || times_[entry.time].empty()) {
        known.push_back(entry);
      } else {
        outside.note(entry.line);
      }
    }
    origin_.warn(outside,
                 "skipped, since the network has no such snapshot; is --snapshot the same as for "
                 "these labels?");
    std::stable_sort(known.begin(), known.end(), [&](const Entry& a, const Entry& b) {
      return std::pair(a.node, snapshot_of(a)) < std::pair(b.node, snapshot_of(b));
    });
    History history;
    for (const Entry& entry : without_repeats(known, snapshot_of))
      history.push_back({entry.node, snapshot_of(entry), numbers_[entry.label]});
    return history;
  }

 private:
  struct Entry {
    NodeId node;
    std::uint32_t time;
    std::uint32_t label;
    std::size_t line;
    /// Whether the id matched only in another spelling. Such a row yields to an exact one.
    bool respelled;
  };

  [[nodiscard]] std::optional<NodeId> find(std::string_view type, std::string_view id,
                                           std::size_t line) const {
    if (id.empty()) origin_.refuse(line, layout_.node, "the node id is empty");
    if (layout_.type != no_column) {
      if (type.empty()) origin_.refuse(line, layout_.type, "the type is empty");
      const auto known = network_.find_type(type);
      return known ? network_.find_node(*known, id) : std::nullopt;
    }
    std::optional<NodeId> found;
    for (TypeId any = 0; any < network_.type_count(); ++any) {
      const auto node = network_.find_node(any, id);
      if (node && found)
        origin_.refuse(line, layout_.node, "several types have a node ", quote(id),
                       "; add a type column");
      if (node) found = node;
    }
    return found;
  }

  void match(const std::array<std::string_view, 4>& cells, std::size_t line, bool guarded) {
    const auto [type, id, text, time] = cells;
    std::optional<NodeId> node;
    if (guarded && !bare_within_)
      node = find(unguard_within(unguard(type)), unguard_within(unguard(id)), line);
    if (guarded && !node) node = find(unguard(type), unguard(id), line);
    if (!node) node = find(type, id, line);
    const bool respelled = !node;
    // The labels may be of a reading that kept 2.0, or the guard of a stored table, in the id.
    if (!node)
      node = find(unguard(unguard(type)),
                  whole_number_in(id).value_or(std::string(unguard(unguard(id)))), line);
    if (!node) return unknown.note(line);
    if (text.empty() || (!is_digit(text[0]) && is_among(fold_case(text), "na nan n/a #n/a null")))
      return;
    // pandas writes 3 as 3.0 in a column that has gaps.
    const auto number = parse_digits(text) ? std::nullopt : parse_number(text, '.');
    const bool whole = number && *number == std::floor(*number) && std::abs(*number) < 1e15;
    const Community label = texts_.intern(whole ? fixed(*number, 0) : std::string(text));
    if (label == first_lines_.size()) first_lines_.push_back(line);
    entries_.push_back({*node, times_.intern(time), label, line, respelled});
  }

  /// The first of each run of entries with one node and moment, which must all agree.
  template <class Moment>
  [[nodiscard]] std::vector<Entry> without_repeats(const std::vector<Entry>& entries,
                                                   const Moment& moment) const {
    std::vector<Entry> kept;
    for (const Entry& entry : entries) {
      if (kept.empty() || kept.back().node != entry.node || moment(kept.back()) != moment(entry)) {
        kept.push_back(entry);
      } else if (kept.back().label != entry.label && !entry.respelled) {
        origin_.refuse(entry.line, layout_.label, quote(network_.node_name(entry.node)),
                       " is in community ", quote(texts_[entry.label]), " here, but in ",
                       quote(texts_[kept.back().label]), " above");
      }
    }
    return kept;
  }

  /// The snapshot that each time names, by its label or by its start.
  [[nodiscard]] std::vector<std::optional<Snapshot>> snapshots_of(const Timeline& timeline) const {
    std::vector<std::optional<Snapshot>> snapshots(times_.size());
    std::map<double, Snapshot> by_start;
    std::map<std::string, Snapshot> by_label;
    for (const auto& [snapshot, entry] : timeline.snapshots) {
      by_start[entry.start] = snapshot;
      by_label[entry.label] = snapshot;
    }
    for (std::uint32_t time = 0; time < times_.size(); ++time) {
      for (const std::string& label :
           {unguard_within(unguard(times_[time])), std::string(times_[time])}) {
        if (by_label.contains(label)) snapshots[time] = by_label[label];
      }
      if (snapshots[time] || times_[time].empty()) continue;
      if (timeline.snapshots.empty()) {
        snapshots[time] = parse<Snapshot>(times_[time]);
      } else if (const auto start = timeline.calendar ? DateParser::parse(times_[time]).readings[0]
                                                      : parse<double>(times_[time]);
                 start && by_start.contains(*start)) {
        snapshots[time] = by_start[*start];
      }
    }
    return snapshots;
  }

  /// Returns the label that has gone. Beside 1 alone, −1 is one of two sides.
  std::optional<Community> drop_noise() {
    const std::optional<Community> noise = texts_.find("-1");
    if (!noise || (texts_.size() == 2 && texts_.find("1"))) return std::nullopt;
    std::erase_if(entries_, [&](const Entry& entry) { return entry.label == *noise; });
    origin_.warn(first_lines_[*noise], "-1 was read as no label, here and in any later row");
    return noise;
  }

  /// Whole numbers keep their value. Any other label gets the lowest number that is free.
  void number_labels(std::optional<Community> dropped) {
    std::set<Community> taken;
    std::vector<Community> others;
    for (Community label = 0; label < texts_.size(); ++label) {
      const Community number = parse<Community>(texts_[label]).value_or(unlabelled);
      numbers_.push_back(number);
      if (number != unlabelled && concat(number) == texts_[label]) {
        taken.insert(number);
      } else if (label != dropped) {
        others.push_back(label);
      }
    }
    Community next = 0;
    for (const Community label : others) {
      while (taken.contains(next)) ++next;
      numbers_[label] = next++;
    }
    if (others.empty() || taken.size() < others.size()) return;
    origin_.warn(
        first_lines_[others[0]],
        concat(quote(texts_[others[0]]), " was read as community ", numbers_[others[0]],
               ", since only whole numbers from 0 to ", unlabelled - 1, " keep their value"));
  }

  const Origin& origin_;
  const Network& network_;
  LabelLayout layout_;
  bool bare_ = false;
  bool bare_within_ = false;  // Releases up to 0.2.0 guarded only the start of a name.
  std::vector<std::pair<std::array<std::string, 4>, std::size_t>> guarded_;
  std::vector<Entry> entries_;
  NameTable times_;
  NameTable texts_;
  std::vector<std::size_t> first_lines_;
  Labels numbers_;
};

}  // namespace dhnet::detail
