#pragma once

// Each rank has collected the types and stretches that its own rows have. Here all get those of the
// whole input, in the order in which one process would meet them, and empty where they have no
// rows. From then on the readers' own code comes to the same verdicts on every rank.

#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "dhnet/io/collect/collection.hpp"

namespace dhnet::detail {

class Aligner {
 public:
  /// `all` has only the names of the tables so far.
  Aligner(Collection& own, Collection& all) : own_(own), all_(all), peers_(all.peers) {}

  void run() {
    align_types();
    std::string message;
    for (const Stretch& stretch : own_.stretches) {
      const RelationKind& kind = own_.relations.kind(stretch.place.index);
      const Edge types = stretch.place.orient({kind.source_type, kind.target_type});
      pack(message, heading_of(stretch, {type_of_[types.source], type_of_[types.target]}),
           kind.name, stretch.origin);
    }
    const Parcels<char> received = peers_.gather(message);
    std::vector<Stretch*> places;
    for (std::size_t rank = 0; rank < peers_.size(); ++rank) {
      std::map<Key, std::size_t> repeats;
      for (std::span<const char> rest = received[rank]; !rest.empty();) {
        Stretch& place = enter(rest, repeats);
        if (rank == peers_.rank()) places.push_back(&place);
      }
    }
    for (std::size_t at = 0; at < places.size(); ++at) move_rows(own_.stretches[at], *places[at]);
  }

 private:
  /// All of a stretch but its rows and its texts.
  struct Heading {
    std::size_t table;
    Edge types;  // As its rows have them.
    Direction direction;
    bool timed;
    bool spelled;
    bool always;
    bool timeless;
    bool dates;
    bool has_times;
    TimeScale scale;
    bool from_utc;
    double utc_offset;
  };

  using Key = std::tuple<std::size_t, TypeId, TypeId, std::uint32_t, Direction, bool, bool>;

  static Heading heading_of(const Stretch& own, Edge types) {
    return {own.table,
            types,
            own.direction,
            own.timed,
            !own.spells.empty(),
            own.always,
            own.timeless,
            own.dates,
            own.has_times,
            own.scale,
            own.from_utc.has_value(),
            own.from_utc.value_or(0)};
  }

  void align_types() {
    std::string message;
    for (const NodeType& type : own_.types) pack(message, type.name);
    const Parcels<char> received = peers_.gather(message);
    const Origin input("the input", all_.warnings);
    for (std::span<const char> rest = received.items; !rest.empty();) {
      std::string_view name;
      unpack(rest, name);
      all_.type(name, input, no_line, no_column);
    }
    for (NodeType& type : own_.types) {
      type_of_.push_back(all_.type_words.intern(type.name));
      all_.types[type_of_.back()].names = std::move(type.names);
    }
  }

  /// Takes a stretch off a rank's message. A table can give a rank several of one key.
  Stretch& enter(std::span<const char>& message, std::map<Key, std::size_t>& repeats) {
    Heading heading{};
    std::string name;
    std::string origin;
    unpack(message, heading, name, origin);
    const std::uint32_t word = all_.relation_words.intern(name);
    const auto [source, target] = heading.types;
    const Key key{heading.table,     source,        target,         word,
                  heading.direction, heading.timed, heading.spelled};
    Stretch*& stretch = stretches_[{key, repeats[key]++}];
    if (stretch == nullptr) {
      stretch = &all_.open_stretch(
          {source, target, all_.relation_words[word], false, heading.timed}, heading.direction,
          heading.table, {origin, all_.warnings}, no_line, no_column);
      stretch->always = heading.always;
      stretch->timeless = heading.timeless;
    }
    if (heading.from_utc) stretch->from_utc = heading.utc_offset;
    if (stretch->has_times && heading.has_times && stretch->dates != heading.dates &&
        !heading.spelled)
      fail(origin, ": this is a ", heading.dates ? "date" : "number",
           ", but the relation's earlier times are ", heading.dates ? "numbers" : "dates");
    if (!stretch->dates) {
      stretch->dates = heading.dates;
      stretch->scale = heading.scale;
    }
    stretch->has_times = stretch->has_times || heading.has_times;
    return *stretch;
  }

  static void move_rows(Stretch& from, Stretch& to) {
    if (to.dates && !from.dates && !from.years_to_dates())
      fail(from.origin, ": these times are numbers, but others of the relation are dates");
    to.edges = std::move(from.edges);
    to.weights = std::move(from.weights);
    to.times = std::move(from.times);
    to.spells = std::move(from.spells);
    to.source = std::move(from.source);
    if (to.place.flipped == from.place.flipped) return;
    for (Edge& edge : to.edges) std::swap(edge.source, edge.target);
  }

  Collection& own_;
  Collection& all_;
  Peers& peers_;
  std::vector<TypeId> type_of_;
  std::map<std::pair<Key, std::size_t>, Stretch*> stretches_;
};

}  // namespace dhnet::detail
