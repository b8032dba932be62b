#pragma once

// The edges of a table in memory. They take the same two ways as those of a file: plain rows in
// slices, and the others through the ordinary reader. Numbers and dates are taken as they are.

#include <array>
#include <span>
#include <string>
#include <vector>

#include "dhnet/io/collect/edge_reader.hpp"
#include "dhnet/io/memory/known_codes.hpp"
#include "dhnet/io/memory/typed_table.hpp"

namespace dhnet::detail {

class TypedEdges {
 public:
  TypedEdges(const TypedTable& table, const EdgeLayout& layout, EdgeReader& reader,
             Collection& collection)
      : table_(table),
        layout_(layout),
        reader_(reader),
        collection_(collection),
        fields_(batch_rows * (table.width() + 1)) {}

  /// The table's batch at hand.
  void read() {
    take_columns();
    const std::size_t rows = ids_[0]->size();
    const std::size_t workers = rows > slice_rows ? worker_count(collection_.options.threads) : 1;
    // So few that they are still in the cache when they are added.
    slices_.resize(rows > batch_rows ? 4 * workers : 0);
    // The first rows settle their kinds.
    std::size_t first =
        may_have_plain_rows(layout_, collection_) ? std::min(rows, batch_rows) : rows;
    read_ordinary(0, first);
    for (; first < rows; first += slices_.size() * slice_rows) {
      const std::size_t count = std::min(rows - first, slices_.size() * slice_rows);
      parallel_ranges(workers, count, slice_rows,
                      [&](std::size_t begin, std::size_t end, std::size_t) {
                        TypedSlice& slice = slices_[begin / slice_rows];
                        slice.plain = fill(slice, first + begin, first + end);
                      });
      for (std::size_t begin = 0; begin < count; begin += slice_rows)
        add(slices_[begin / slice_rows], first + begin,
            first + std::min(count, begin + slice_rows));
    }
  }

 private:
  static constexpr std::size_t batch_rows = 128;
  static constexpr std::size_t slice_rows = 1024;

  struct TypedSlice : Slice {
    bool plain = false;
    /// The names of numbers.
    Buffer<char> scratch;
    /// Only for fill(), since the reader's kinds move as it meets more.
    std::vector<const RowKind*> kinds;
    /// For each side, the rows of the slice whose codes were not known, and their types.
    std::array<std::vector<std::pair<std::size_t, TypeId>>, 2> fresh;
  };

  void take_columns() {
    ids_ = {table_.column(layout_.source.id), table_.column(layout_.target.id)};
    words_ = {table_.column(layout_.source.type_column), table_.column(layout_.target.type_column),
              table_.column(layout_.relation_column), table_.column(layout_.direction)};
    weights_ = table_.column(layout_.weight);
    times_ = table_.column(layout_.time);
    bounds_ = {table_.column(layout_.span.start), table_.column(layout_.span.end)};
    if (table_.first_row() == 0 || end_grain_) end_grain_ = grain_of(bounds_[1]);
    for (const std::size_t side : {0U, 1U}) codes_[side].take(*ids_[side]);
  }

  [[nodiscard]] const EndLayout& end_at(std::size_t side) const {
    return side == 0 ? layout_.source : layout_.target;
  }

  [[nodiscard]] bool is_timed(std::size_t row) const {
    if (times_ == nullptr) return false;
    if (!times_->is_text()) return !std::isnan(times_->number(row));
    return !times_->text(row).empty() && !is_missing_word(times_->text(row));
  }

  /// Whether the reader takes the row's weight as text.
  [[nodiscard]] bool has_spells(std::size_t row) const {
    const auto is_set = [&](const TypedColumn* own) {
      return own != nullptr && own->is_text() && is_time_set(own->text(row));
    };
    return layout_.span || is_set(times_) || is_set(weights_);
  }

  /// Dates in memory do not say whether they are days or instants, but days all lie at midnight.
  static Grain grain_of(const TypedColumn* ends) {
    const auto* kind = ends == nullptr ? nullptr : ends->as<MemoryTable::Times>();
    if (kind == nullptr || !kind->calendar) return {};
    if (kind->months > 0 || kind->days > 0) return {kind->months, kind->days};
    for (std::size_t row = 0; row < ends->size(); ++row) {
      if (std::abs(std::fmod(ends->number(row), day_seconds)) > 0) return {};
    }
    return {.days = 1};
  }

  static TimeCell cell_of(const TypedColumn* own, std::size_t column, std::size_t row,
                          Grain grain = {}) {
    if (own == nullptr || own->is_text()) return {own == nullptr ? "" : own->text(row), column};
    return {{}, column, own->number(row), own->as<MemoryTable::Times>(), grain};
  }

  /// `last` is that of the row above, or null.
  const RowKind* kind_of(std::size_t row, const RowKind* last) const {
    const bool timed = is_timed(row);
    const auto repeats = [&](const TypedColumn* own) {
      return own == nullptr || own->repeats(row);
    };
    if (last != nullptr && last->stretch->timed == timed &&
        std::all_of(words_.begin(), words_.end(), repeats))
      return last;
    std::array<char, 4 * TypedColumn::name_bytes> scratch;
    char* room = scratch.data();
    const auto word = [&](const TypedColumn* own) {
      return own == nullptr ? "" : own->name(row, room);
    };
    return find_kind(reader_.kinds(),
                     {word(words_[0]), word(words_[1]), word(words_[2]), word(words_[3])}, timed);
  }

  /// NaN unless it is plain.
  [[nodiscard]] double weight_at(std::size_t row) const {
    if (weights_ == nullptr) return 1;
    return weights_->is_text() ? parse_digits(weights_->text(row)).value_or(std::nan(""))
                               : weights_->number(row);
  }

  /// NaN unless it is plain.
  [[nodiscard]] double time_at(std::size_t row, const Stretch& stretch) const {
    if (!stretch.timed) return 0;
    if (times_->is_text()) return plain_time(times_->text(row), stretch).value_or(std::nan(""));
    const double time = times_->number(row);
    return stretch.dates && !on_calendar(time) ? std::nan("") : time + stretch.from_utc.value_or(0);
  }

  /// Gives each row of one side its id, or else the node of its code. Returns whether all are
  /// plain.
  bool find_ids(TypedSlice& slice, std::size_t side, std::size_t begin,
                std::span<std::string_view> ids, std::span<NodeId> nodes, char*& room) const {
    const IdColumn* const rules = ids_[side]->is_text() ? &end_at(side).ids : nullptr;
    const auto is_plain = [&](std::string_view id) {
      return !id.empty() && (rules == nullptr || rules->is_plain(id));
    };
    auto& fresh = slice.fresh[side];
    fresh.clear();
    if (!codes_[side].is_coded()) {
      ids_[side]->names(begin, ids, room);
      return std::all_of(ids.begin(), ids.end(), is_plain);
    }
    for (std::size_t at = 0; at < ids.size(); ++at) {
      const TypeId type = slice.kinds[at]->types[side];
      nodes[at] = codes_[side].node(begin + at, type);
      if (nodes[at] == max_nodes) fresh.emplace_back(at, type);
    }
    for (const auto& [at, type] : fresh) ids[at] = ids_[side]->text(begin + at);
    return std::all_of(fresh.begin(), fresh.end(),
                       [&](auto row) { return is_plain(ids[row.first]); });
  }

  /// Returns whether all the rows are plain.
  [[gnu::flatten]] bool fill(TypedSlice& slice, std::size_t begin, std::size_t end) const {
    slice.clear(slice_rows);
    slice.kinds.clear();
    const bool one_kind = times_ == nullptr && words_ == decltype(words_){};
    const RowKind* kind = nullptr;
    for (std::size_t row = begin; row < end; ++row) {
      if (!one_kind || kind == nullptr) kind = kind_of(row, kind);
      if (kind == nullptr) return false;
      slice.kinds.push_back(kind);
    }
    make_room(slice.scratch, 2 * slice_rows * TypedColumn::name_bytes);
    char* room = slice.scratch.data();
    std::array<std::array<std::string_view, slice_rows>, 2> ids;
    std::array<std::array<NodeId, slice_rows>, 2> nodes{};
    for (const std::size_t side : {0U, 1U}) {
      if (!find_ids(slice, side, begin, std::span(ids[side]).first(end - begin), nodes[side], room))
        return false;
    }
    for (std::size_t at = 0; at < end - begin; ++at) {
      const double weight = weight_at(begin + at);
      const double time = time_at(begin + at, *slice.kinds[at]->stretch);
      if (!is_weight(weight, collection_.options.signed_weights) || !std::isfinite(time))
        return false;
      slice.take(*slice.kinds[at], {ids[0][at], ids[1][at]}, weight, time, collection_,
                 {nodes[0][at], nodes[1][at]});
    }
    slice.look_up(collection_);
    return true;
  }

  void add(TypedSlice& slice, std::size_t begin, std::size_t end) {
    if (!slice.plain) return read_ordinary(begin, end);
    const auto note = [&](TypeId type, std::string_view id, std::size_t at, std::size_t side) {
      table_.note_id(collection_.types[type].name, id, end_at(side).id,
                     table_.first_row() + begin + at);
    };
    slice.number(collection_, table_, note);
    slice.append();
    for (const std::size_t side : {0U, 1U}) {
      for (const auto& [at, type] : slice.fresh[side]) {
        codes_[side].remember(begin + at, type, slice.node(at, side));
        if (codes_[side].is_to_notify(begin + at))
          note(type, ids_[side]->text(begin + at), at, side);
      }
    }
  }

  void read_ordinary(std::size_t begin, std::size_t end) {
    std::vector<Row> rows;
    for (std::size_t first = begin; first < end; first += batch_rows) {
      rows.clear();
      char* room = scratch_.data();
      for (std::size_t row = first; row < std::min(end, first + batch_rows); ++row)
        rows.push_back(spell(row, &fields_[(row - first) * (table_.width() + 1)], room));
      for (const EdgeReader::Pending& pending : reader_.stage(rows)) take(pending);
    }
  }

  Row spell(std::size_t row, std::string_view* fields, char*& room) const {
    if (has_spells(row)) {
      if (times_ != nullptr) fields[layout_.time] = times_->name(row, room);
      if (weights_ != nullptr) fields[layout_.weight] = weights_->name(row, room);
    }
    if (words_[2] != nullptr) fields[layout_.relation_column] = words_[2]->name(row, room);
    if (words_[3] != nullptr) fields[layout_.direction] = words_[3]->name(row, room);
    for (const std::size_t side : {0U, 1U}) {
      if (words_[side] != nullptr) fields[end_at(side).type_column] = words_[side]->name(row, room);
      fields[end_at(side).id] =
          ids_[side]->is_missing(row) ? missing_id : ids_[side]->name(row, room);
    }
    return {fields, table_.first_row() + row};
  }

  void take(const EdgeReader::Pending& pending) {
    const std::size_t row = pending.row.line - table_.first_row();
    const std::array ends{pending.source, pending.target};
    const std::array next{ends[0].id.empty() ? 0 : collection_.types[ends[0].type].size(),
                          ends[1].id.empty() ? 0 : collection_.types[ends[1].type].size()};
    const Edge edge = reader_.intern(pending);
    const Stretch* const before = last_stretch_;
    if (pending.is_edge()) last_stretch_ = &add(pending, edge, row);
    for (const std::size_t side : {0U, 1U}) {
      const std::string& split = end_at(side).split;
      if (ends[side].id.empty() ||
          (!split.empty() && !ids_[side]->holds_lists() &&
           pending.row[end_at(side).id].find(split) != std::string_view::npos))
        continue;
      if (codes_[side].is_to_notify(row) || last_stretch_ != before ||
          (side == 0 ? edge.source : edge.target) >= next[side])
        table_.note_id(collection_.types[ends[side].type].name, ends[side].id, end_at(side).id,
                       pending.row.line);
    }
  }

  Stretch& add(const EdgeReader::Pending& pending, Edge edge, std::size_t row) {
    if (layout_.span)
      return reader_.add(pending, edge, cell_of(bounds_[0], layout_.span.start, row),
                         cell_of(bounds_[1], layout_.span.end, row, end_grain_));
    if (has_spells(row)) return reader_.add(pending, edge);
    Stretch& stretch = reader_.stretch_for(
        pending, is_timed(row) ? EdgeReader::Timing::moment : EdgeReader::Timing::none);
    stretch.edges.push_back(stretch.place.orient(edge));
    if (weights_ != nullptr && weights_->is_text()) {
      reader_.weights.read(weights_->text(row), pending.row.line, stretch);
    } else if (weights_ != nullptr) {
      reader_.weights.take(weights_->number(row), pending.row.line, stretch);
    }
    if (stretch.timed)
      reader_.times.read(cell_of(times_, layout_.time, row), pending.row.line, stretch);
    return stretch;
  }

  const TypedTable& table_;
  const EdgeLayout& layout_;
  EdgeReader& reader_;
  Collection& collection_;
  std::array<const TypedColumn*, 2> ids_{};
  /// The two types, the relation and the direction. These and all further columns may be null.
  std::array<const TypedColumn*, 4> words_{};
  const TypedColumn* weights_ = nullptr;
  const TypedColumn* times_ = nullptr;
  /// The start and the end of a span.
  std::array<const TypedColumn*, 2> bounds_{};
  Grain end_grain_;
  std::array<KnownCodes, 2> codes_;
  std::vector<TypedSlice> slices_;
  std::vector<std::string_view> fields_;
  std::vector<char> scratch_ = std::vector<char>(batch_rows * 8 * TypedColumn::name_bytes);
  Stretch* last_stretch_ = nullptr;
};

}  // namespace dhnet::detail
