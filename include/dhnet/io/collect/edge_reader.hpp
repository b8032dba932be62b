#pragma once

// Turns the rows of one table into edges. Most of the time goes into looking up ids, so a batch
// first announces all its look-ups to the cache and then makes them.

#include <deque>
#include <span>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "dhnet/io/collect/layout.hpp"
#include "dhnet/io/collect/lifetimes.hpp"
#include "dhnet/io/collect/slice.hpp"
#include "dhnet/io/collect/weight_column.hpp"
#include "dhnet/io/text/columns.hpp"
#include "dhnet/io/time/time_column.hpp"

namespace dhnet::detail {

class EdgeReader {
 public:
  struct End {
    std::string_view id;  // Empty if it is missing.
    std::uint64_t key;
    TypeId type;
  };

  struct Pending {
    Row row;
    End source;
    End target;

    [[nodiscard]] bool is_edge() const { return !source.id.empty() && !target.id.empty(); }
  };

  enum class Timing { none, moment, spells };

  WeightColumn weights;
  TimeColumn times;

  EdgeReader(Collection& collection, const Origin& table, EdgeLayout layout)
      : weights(table, layout.weight,
                layout.follows_decimal ? collection.options.decimal : DecimalMark::automatic,
                collection.options.signed_weights, layout.semicolons),
        times(table, collection.options),
        collection_(&collection),
        table_(&table),
        index_(collection.table_names.size()),
        layout_(std::move(layout)) {
    collection.table_names.push_back(table.name());
    times.imply_zone(layout_.time_zone);
  }

  void read(std::span<const Row> rows) {
    for (const Pending& edge : stage(rows)) {
      const Edge ends = intern(edge);
      if (edge.is_edge()) add(edge, ends);
    }
  }

  // The steps of read(), for a caller that has some rows' weights and times as numbers.

  /// The pairs of ids in the rows, which last until the next call.
  std::span<const Pending> stage(std::span<const Row> rows) {
    pending_.clear();
    if (!unguarded_.empty()) unguarded_.clear();
    layout_.source.ids.forget();
    layout_.target.ids.forget();
    for (const Row row : rows) {
      if (!layout_.has_lists()) {
        stage(row, row[layout_.source.id], row[layout_.target.id]);
        continue;
      }
      const std::vector<std::string_view> sources = ids_in(row, layout_.source);
      const std::vector<std::string_view> targets = ids_in(row, layout_.target);
      if (sources.size() * targets.size() > most_row_edges)
        table_->refuse(row.line, no_column, "its lists make more than the limit of ",
                       most_row_edges, " edges");
      for (const std::string_view source : sources) {
        for (const std::string_view target : targets) stage(row, source, target);
      }
    }
    return pending_;
  }

  /// The end that is there stays as a node, as it would in a list of nodes.
  Edge intern(const Pending& edge) {
    return {edge.source.id.empty() ? 0 : intern(edge.source, edge.row),
            edge.target.id.empty() ? 0 : intern(edge.target, edge.row)};
  }

  /// For a row whose times are text.
  Stretch& add(const Pending& edge, Edge ends) {
    const Row row = edge.row;
    if (layout_.span)
      return add(edge, ends, {row[layout_.span.start], layout_.span.start},
                 {row[layout_.span.end], layout_.span.end});
    const std::string_view time = is_missing_word(row[layout_.time]) ? "" : row[layout_.time];
    if (!is_time_set(time) && !has_changing_weight(row)) {
      Stretch& stretch =
          append(edge, ends, time.empty() ? Timing::none : Timing::moment, row[layout_.weight]);
      if (stretch.timed) times.read(TimeCell{time, layout_.time}, row.line, stretch);
      return stretch;
    }
    spells_.clear();
    const TimeCell cell{time, layout_.time};
    if (is_time_set(time)) parse_time_set(cell, layout_.sets, spells_);
    if (!is_time_set(time) && !time.empty()) spells_.push_back({cell, cell, {.is_span = false}});
    return add_spells(edge, ends);
  }

  /// For a row with a start and an end. Without either, it has no time.
  Stretch& add(const Pending& edge, Edge ends, const TimeCell& start, const TimeCell& end) {
    const auto is_blank = [](const TimeCell& cell) {
      return std::isnan(cell.number) && (cell.text.empty() || is_missing_word(cell.text));
    };
    spells_.clear();
    if (!is_blank(start) || !is_blank(end))
      spells_.push_back({start, end, {.excludes_end = layout_.excludes_end}});
    return add_spells(edge, ends);
  }

  /// For a node of this table's edges, or for Lifetimes::whole_network.
  void add_lifetime(std::pair<TypeId, NodeId> node, std::string_view set, std::size_t line) {
    if (lifetimes_ == nullptr)
      lifetimes_ = &collection_->lifetimes.emplace_back(Lifetimes{{table_->place(line)}, index_});
    read_lifetime(node, {set}, SetOf::spans, line, times, *lifetimes_);
  }

  Stretch& stretch_for(const Pending& edge, Timing timing) {
    const std::string_view name = layout_.relation_column == no_column
                                      ? layout_.relation
                                      : plain(edge.row[layout_.relation_column]);
    const std::uint64_t word = name.empty() ? 0 : collection_->relation_words.intern(name) + 1;
    const Direction direction =
        layout_.undirected ? Direction::edge
                           : direction_in(edge.row[layout_.direction], layout_.if_directed);
    const std::uint64_t key =
        ((word * most_types + edge.source.type) * most_types + edge.target.type) * 16 +
        4 * static_cast<std::uint64_t>(timing) + static_cast<std::uint64_t>(direction);
    if (last_stretch_ != nullptr && key == last_key_) return *last_stretch_;
    Stretch*& stretch = stretches_[key];
    if (stretch == nullptr) {
      const std::string spelling =
          name.empty() ? "" : collection_->relation_words[static_cast<std::uint32_t>(word - 1)];
      stretch = &collection_->open_stretch(
          {edge.source.type, edge.target.type, spelling, false, timing != Timing::none}, direction,
          index_, *table_, edge.row.line, time_column());
      stretch->always = layout_.always;
      stretch->timeless = layout_.timeless;
    }
    if (timing != Timing::spells) note_kind(edge, *stretch);
    last_key_ = key;
    return *(last_stretch_ = stretch);
  }

  /// The kinds of row that have been read, or the first few of them.
  [[nodiscard]] const std::vector<RowKind>& kinds() const { return kinds_; }

  void finish() {
    const bool any_edge = table_->peers().any(!stretches_.empty());
    if (!any_edge) table_->warn("the table has no edges");
    table_->warn(lacking_, concat("no edge, since ", table_->column_name(layout_.source.id), " or ",
                                  table_->column_name(layout_.target.id), " is empty"));
    layout_.source.ids.finish();
    layout_.target.ids.finish();
    weights.finish();
    const std::vector<TimeList*> own = collection_->time_lists(index_);
    if (layout_.time_named && any_edge && table_->peers().all(own.empty()))
      table_->warn(
          concat(table_->column_name(time_column()), " has no times, so the edges are static"));
    times.finish(own);
  }

 private:
  /// Rows mostly repeat the type of the row before.
  struct LastType {
    std::string name;
    TypeId type = 0;
  };

  [[nodiscard]] std::size_t time_column() const {
    return std::min({layout_.time, layout_.span.start, layout_.span.end});
  }

  [[nodiscard]] bool has_changing_weight(Row row) const {
    return is_time_set(row[layout_.weight]) && !layout_.timeless;
  }

  Stretch& append(const Pending& edge, Edge ends, Timing timing, std::string_view weight) {
    Stretch& stretch = stretch_for(edge, timing);
    stretch.edges.push_back(stretch.place.orient(ends));
    weights.read(weight, edge.row.line, stretch);
    return stretch;
  }

  /// Adds a row for each of the edge's spells, and for each of those of its weight.
  Stretch& add_spells(const Pending& edge, Edge ends) {
    std::string_view weight = edge.row[layout_.weight];
    if (has_changing_weight(edge.row))
      parse_time_set({std::exchange(weight, "1"), layout_.weight}, SetOf::weights, spells_);
    if (spells_.empty()) return append(edge, ends, Timing::none, weight);
    for (Spell& spell : spells_) {
      spell.mark.continues = &spell != spells_.data();
      times.read(spell, edge.row.line,
                 append(edge, ends, Timing::spells, spell.mark.of_weight ? spell.weight : weight));
    }
    return *last_stretch_;
  }

  static std::vector<std::string_view> ids_in(Row row, const EndLayout& end) {
    if (end.split.empty()) return {row[end.id]};
    std::vector<std::string_view> ids = split(row[end.id], end.split);
    for (std::string_view& id : ids) id = trim(id);
    std::erase(ids, "");
    if (ids.empty()) ids.emplace_back();
    return ids;
  }

  void stage(Row row, std::string_view source, std::string_view target) {
    if (source.empty() || target.empty()) {
      if (layout_.may_lack_ids) return lacking_.note(row.line);
      table_->refuse(row.line, source.empty() ? layout_.source.id : layout_.target.id,
                     "the node id is empty");
    }
    pending_.push_back({row, end_of(row, source, layout_.source, last_source_),
                        end_of(row, target, layout_.target, last_target_)});
  }

  /// It lasts until the next stage().
  std::string_view plain(std::string_view name) {
    if (layout_.guard == Guard::everywhere) name = unguarded_.emplace_back(unguard_within(name));
    return layout_.guard == Guard::none ? name : unguard(name);
  }

  End end_of(Row row, std::string_view id, EndLayout& end, LastType& last) {
    const bool listed = is_missing_word(id) && collection_->missing_words_listed.find(id);
    if (!listed && end.ids.is_missing(id, row.line)) return {};
    id = end.ids.spelled(plain(id), row.line);
    std::string_view name = end.type_column == no_column ? end.type : plain(row[end.type_column]);
    if (name.empty() && end.type_column == no_column)
      name = collection_->type_of_untyped(id, *table_, row.line, end.id, end.space);
    if (name != last.name || name.empty()) {
      last.name = name;
      last.type = collection_->type(last.name, *table_, row.line, end.type_column);
    }
    const std::uint64_t key = NameTable::key_of(id);
    collection_->types[last.type].names.prefetch_key(key);
    return {id, key, last.type};
  }

  NodeId intern(const End& end, Row row) {
    const NodeId node = collection_->types[end.type].names.intern(end.id, end.key);
    if (node == max_nodes)
      table_->refuse(row.line, no_column, "more than the limit of ", max_nodes, " nodes");
    return node;
  }

  void note_kind(const Pending& edge, Stretch& stretch) {
    // Plain rows try them in turn, which pays only while they are few.
    constexpr std::size_t most_kinds = 16;
    if (kinds_.size() == most_kinds ||
        std::any_of(kinds_.begin(), kinds_.end(),
                    [&](const RowKind& kind) { return kind.stretch == &stretch; }))
      return;
    const auto cell = [&](std::size_t column) { return std::string(edge.row[column]); };
    kinds_.push_back({{cell(layout_.source.type_column), cell(layout_.target.type_column),
                       cell(layout_.relation_column), cell(layout_.direction)},
                      {edge.source.type, edge.target.type},
                      &stretch});
  }

  Collection* collection_;
  const Origin* table_;
  std::size_t index_;
  EdgeLayout layout_;
  std::vector<Pending> pending_;
  LastType last_source_;
  LastType last_target_;
  std::unordered_map<std::uint64_t, Stretch*> stretches_;
  std::uint64_t last_key_ = 0;
  Stretch* last_stretch_ = nullptr;
  Incidents lacking_;
  std::vector<RowKind> kinds_;
  std::deque<std::string> unguarded_;
  std::vector<Spell> spells_;
  Lifetimes* lifetimes_ = nullptr;
};

}  // namespace dhnet::detail
