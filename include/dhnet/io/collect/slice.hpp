#pragma once

// Most rows of a large table are plain: without oddities, and of a kind that earlier rows have
// settled. Workers take slices of such rows side by side, and look up the ids that are known
// already. The slices are then added in order, so new ids are numbered as they would be row by row.
// A slice with any other row is left to the ordinary reader, which has all the messages.

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <vector>

#include "dhnet/detail/machine/parallel.hpp"
#include "dhnet/io/collect/collection.hpp"
#include "dhnet/io/collect/layout.hpp"
#include "dhnet/io/text/bytes.hpp"

namespace dhnet::detail {

/// What some rows have in common, as they spell it.
struct RowKind {
  std::array<std::string, 4> words;  // The two types, the relation and the direction.
  std::array<TypeId, 2> types;
  Stretch* stretch;

  [[nodiscard]] bool fits(const std::array<std::string_view, 4>& cells, bool timed) const {
    const auto same = [&](std::size_t part) { return is_same_word(words[part], cells[part]); };
    return same(0) && same(1) && same(2) && same(3) && stretch->timed == timed;
  }
};

/// Null if the rows of no kind look so.
inline const RowKind* find_kind(const std::vector<RowKind>& kinds,
                                const std::array<std::string_view, 4>& cells, bool timed) {
  const auto found = std::find_if(kinds.begin(), kinds.end(),
                                  [&](const RowKind& kind) { return kind.fits(cells, timed); });
  return found == kinds.end() ? nullptr : &*found;
}

/// The time in a plain row's text, if that is as the stretch's earlier ones.
inline std::optional<double> plain_time(std::string_view text, const Stretch& stretch) {
  if (!stretch.timed) return 0;
  return stretch.dates ? stretch.iso_time(text) : parse_digits(text);
}

/// Lists need splitting, spans have two times, and a node list gives each id a type of its own.
inline bool may_have_plain_rows(const EdgeLayout& layout, const Collection& collection) {
  const auto typed = [](const EndLayout& end) {
    return end.type_column != no_column || !end.type.empty();
  };
  return !layout.has_lists() && layout.time_zone.empty() && !layout.span &&
         layout.guard != Guard::everywhere &&
         (collection.listed_type.empty() || (typed(layout.source) && typed(layout.target)));
}

class alignas(worker_alignment) Slice {
 public:
  [[nodiscard]] std::size_t size() const { return size_; }

  /// After number().
  [[nodiscard]] NodeId node(std::size_t row, std::size_t side) const {
    return side == 0 ? edges_[row].source : edges_[row].target;
  }

  /// Empties it, with room for so many rows.
  void clear(std::size_t rows) {
    make_room(edges_, rows);
    make_room(times_, rows);
    make_room(weights_, rows);
    size_ = 0;
    runs_.clear();
    names_.clear();
    unknown_ = 0;
    weighted_ = false;
  }

  /// Takes a row. The ids must last until number(). Where one is empty, its node is `known`.
  void take(const RowKind& kind, const std::array<std::string_view, 2>& ids, double weight,
            double time, const Collection& collection, Edge known = {}) {
    edges_[size_] = known;
    for (const std::size_t side : {0U, 1U}) {
      if (ids[side].empty()) continue;
      const std::uint64_t key = NameTable::key_of(ids[side]);
      collection.types[kind.types[side]].names.prefetch_key(key);
      names_.push_back({ids[side], key, side == 0 ? &edges_[size_].source : &edges_[size_].target,
                        kind.types[side], static_cast<std::uint32_t>(2 * size() + side)});
    }
    weighted_ = weighted_ || weight != 1;
    weights_[size_] = weight;
    times_[size_++] = time;
    if (runs_.empty() || runs_.back().stretch != kind.stretch) runs_.push_back({kind.stretch, 0});
    runs_.back().end = size();
    if (names_.size() >= unknown_ + lookahead) look_up(collection);
  }

  /// Fills in the ids that are known, and keeps the others. Call it after the last row too.
  void look_up(const Collection& collection) {
    for (const Name& name : std::span(names_).subspan(unknown_)) {
      const auto node = collection.types[name.type].names.find(name.text, name.key);
      if (node) *name.node = *node;
      if (!node) names_[unknown_++] = name;
    }
    names_.resize(unknown_);
  }

  /// Numbers the new ids, and calls on_new(type, id, row, side) for each.
  template <class OnNew>
  void number(Collection& collection, const Origin& table, const OnNew& on_new) {
    for (std::size_t at = 0; at < names_.size(); ++at) {
      const Name& later = names_[std::min(at + lookahead / 2, names_.size() - 1)];
      collection.types[later.type].names.prefetch_key(later.key);
      const Name& name = names_[at];
      NameTable& known = collection.types[name.type].names;
      const std::uint32_t next = known.size();
      *name.node = known.intern(name.text, name.key);
      if (*name.node == max_nodes)
        fail(table.name(), ": more than the limit of ", max_nodes, " nodes");
      if (*name.node == next) on_new(name.type, name.text, name.slot / 2, name.slot % 2);
    }
  }

  /// The same for several slices, on all workers where that pays.
  static void number_all(std::span<Slice> slices, Collection& collection, const Origin& table) {
    std::vector<std::size_t> starts{0};
    for (const Slice& slice : slices) starts.push_back(starts.back() + slice.names_.size());
    const std::size_t count = starts.back();
    const auto is_full = [&](const NodeType& type) {
      return type.names.size() + count >= max_nodes;
    };
    if (crew_size() < 4 || count < bulk_grain / 2 ||
        std::any_of(collection.types.begin(), collection.types.end(), is_full)) {
      for (Slice& slice : slices) slice.number(collection, table, [](auto...) {});
      return;
    }
    Buffer<const Name*> all(count);
    Buffer<TypeId> types(count);
    parallel_for(crew_size(), slices.size(), [&](std::size_t index, std::size_t) {
      std::size_t at = starts[index];
      for (const Name& name : slices[index].names_) {
        types[at] = name.type;
        all[at++] = &name;
      }
    });
    const Groups by_type(types, collection.types.size());
    for (TypeId type = 0; type < by_type.size(); ++type) {
      Buffer<const Name*> own(by_type[type].size());
      for_each_index(own.size(), [&](std::size_t at) { own[at] = all[by_type[type][at]]; });
      const auto ids = collection.types[type].names.intern_all<Name>(own);
      for_each_index(ids.size(), [&](std::size_t at) { *own[at]->node = ids[at]; });
    }
  }

  /// Adds the numbered rows to their stretches.
  void append() const {
    std::size_t begin = 0;
    for (const Run& run : runs_) {
      Stretch& stretch = *run.stretch;
      const auto extend = [&](auto& target, const auto& source) {
        reserve_more(target, run.end - begin);
        target.insert(target.end(), source.data() + begin, source.data() + run.end);
      };
      if (weighted_ || !stretch.weights.empty()) {
        stretch.weights.resize(stretch.edges.size(), 1);
        extend(stretch.weights, weights_);
      }
      extend(stretch.edges, edges_);
      for (Edge& edge : std::span(stretch.edges).last(stretch.place.flipped ? run.end - begin : 0))
        edge = stretch.place.orient(edge);
      if (stretch.timed) extend(stretch.times, times_);
      begin = run.end;
    }
  }

 private:
  /// This many look-ups are announced to the cache before the first is made.
  static constexpr std::size_t lookahead = 32;

  /// An id whose number is still to be filled in.
  struct Name {
    std::string_view text;
    std::uint64_t key;
    NodeId* node;
    TypeId type;
    std::uint32_t slot;  // Twice the row, and one more for a target.
  };

  /// Rows of one stretch, up to the row `end`.
  struct Run {
    Stretch* stretch;
    std::size_t end;
  };

  Buffer<Edge> edges_;
  Buffer<double> times_;
  Buffer<double> weights_;
  std::vector<Run> runs_;
  std::vector<Name> names_;
  std::size_t size_ = 0;
  std::size_t unknown_ = 0;
  bool weighted_ = false;
};

}  // namespace dhnet::detail
