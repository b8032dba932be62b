#pragma once

// The edges of a table in memory. A row with an id or a kind that is new, or with anything odd,
// goes to the ordinary reader, which has all the rules. Any other row is put together from what
// earlier rows gave. Weights and times that are numbers are taken as they are.

#include <array>
#include <span>
#include <string>
#include <vector>

#include "dhnet/io/collect/edge_reader.hpp"
#include "dhnet/io/tables/typed_table.hpp"

namespace dhnet::detail {

class TypedEdges {
 public:
  TypedEdges(const TypedTable& table, const EdgeLayout& layout, EdgeReader& reader,
             const Collection& collection)
      : table_(table),
        layout_(layout),
        reader_(reader),
        collection_(collection),
        weights_(table.column(layout.weight)),
        times_(table.column(layout.time)),
        rows_(table.column(layout.source.id)->size()) {
    Keys kinds = keys_of(layout.relation_column);
    for (const std::size_t side : {0U, 1U}) {
      const Keys types = keys_of(end(side).type_column);
      ids_[side] = joint_keys(types, keys_of(end(side).id));
      nodes_[side].resize(ids_[side].count);
      kinds = joint_keys(types, std::move(kinds));
    }
    kinds_ = std::move(kinds);
    stretches_.resize(2 * kinds_.count);
    for (const std::size_t index : {layout.source.id, layout.target.id, layout.source.type_column,
                                    layout.target.type_column, layout.relation_column}) {
      if (index != no_column) named_.emplace_back(index, table.column(index));
    }
  }

  void read() {
    const std::size_t width = table_.width() + 1;
    std::vector<std::string_view> fields(batch_rows * width);
    std::vector<std::string> scratch(batch_rows * (named_.size() + 1));
    std::array<Known, batch_rows> known;
    std::vector<Row> others;
    for (std::size_t first = 0; first < rows_; first += batch_rows) {
      const std::size_t count = std::min(batch_rows, rows_ - first);
      others.clear();
      for (std::size_t at = 0; at < count; ++at) known[at] = recall(first + at);
      for (std::size_t at = 0; at < count; ++at) {
        if (known[at].stretch == nullptr)
          others.push_back(
              spell(first + at, &fields[at * width], &scratch[at * (named_.size() + 1)]));
      }
      std::span<const EdgeReader::Pending> pending = reader_.stage(others);
      for (std::size_t at = 0; at < count; ++at) {
        if (known[at].stretch != nullptr) append(*known[at].stretch, known[at].edge, first + at);
        for (; !pending.empty() && pending[0].row.line == first + at; pending = pending.subspan(1))
          learn(pending[0]);
      }
    }
  }

 private:
  static constexpr std::size_t batch_rows = 128;

  struct Node {
    NodeId index = unlabelled;
    TypeId type = 0;
  };

  /// A node list can give other types to rows of one kind, so a stretch comes with its types.
  struct Kind {
    Stretch* stretch = nullptr;
    std::array<TypeId, 2> types{};
  };

  struct Known {
    Stretch* stretch = nullptr;
    Edge edge{};
  };

  [[nodiscard]] const EndLayout& end(std::size_t side) const {
    return side == 0 ? layout_.source : layout_.target;
  }

  [[nodiscard]] Keys keys_of(std::size_t index) const {
    return index == no_column ? Keys() : table_.column(index)->keys();
  }

  [[nodiscard]] bool is_timed(std::size_t row) const {
    if (times_ == nullptr || times_->is_missing(row)) return false;
    return !times_->is_text() || !(times_->text(row).empty() || is_missing_word(times_->text(row)));
  }

  [[nodiscard]] bool has_time_set(std::size_t row) const {
    return times_ != nullptr && times_->is_text() && is_time_set(times_->text(row));
  }

  Kind& kind_of(std::size_t row) {
    return stretches_[2 * std::size_t{kinds_[row]} + (is_timed(row) ? 1 : 0)];
  }

  Known recall(std::size_t row) {
    const Node source = nodes_[0][ids_[0][row]];
    const Node target = nodes_[1][ids_[1][row]];
    const Kind& kind = kind_of(row);
    if (source.index == unlabelled || target.index == unlabelled || source.type != kind.types[0] ||
        target.type != kind.types[1] || has_time_set(row))
      return {};
    return {kind.stretch, {source.index, target.index}};
  }

  Row spell(std::size_t row, std::string_view* fields, std::string* scratch) const {
    if (has_time_set(row)) {
      fields[layout_.time] = times_->text(row);
      if (weights_ != nullptr) fields[layout_.weight] = weights_->name(row, *scratch);
    }
    for (const auto& [index, column] : named_) {
      fields[index] = column->name(row, *++scratch);
      const bool is_id = index == layout_.source.id || index == layout_.target.id;
      if (is_id && column->is_missing(row)) fields[index] = missing_id;
    }
    return {fields, row};
  }

  void learn(const EdgeReader::Pending& pending) {
    const std::size_t row = pending.row.line;
    const Edge edge = reader_.intern(pending);
    for (const std::size_t side : {0U, 1U}) {
      const EdgeReader::End& found = side == 0 ? pending.source : pending.target;
      const std::string_view cell = pending.row[end(side).id];
      Node& node = nodes_[side][ids_[side][row]];
      const bool is_list =
          !end(side).split.empty() && cell.find(end(side).split) != std::string_view::npos;
      if (found.id.empty() || is_list || node.index != unlabelled) continue;
      table_.note_id(collection_.types[found.type].name, found.id, end(side).id, row);
      if (end(side).ids.is_plain(cell)) node = {side == 0 ? edge.source : edge.target, found.type};
    }
    if (!pending.is_edge()) return;
    if (has_time_set(row)) return reader_.add(pending, edge);
    Kind& kind = kind_of(row) = {&reader_.stretch_for(pending, is_timed(row)),
                                 {pending.source.type, pending.target.type}};
    append(*kind.stretch, edge, row);
  }

  void append(Stretch& stretch, Edge edge, std::size_t row) {
    // Growing at once is cheaper than doubling, and one stretch mostly takes all rows.
    if (kinds_.count == 1 && collection_.listed_type.empty() &&
        stretch.edges.size() == batch_rows) {
      reserve_more(stretch.edges, rows_ - row);
      reserve_more(stretch.times, stretch.timed ? rows_ - row : 0);
      reserve_more(stretch.weights, stretch.weights.empty() ? 0 : rows_ - row);
    }
    stretch.edges.push_back(stretch.place.orient(edge));
    if (weights_ != nullptr && weights_->is_text()) {
      reader_.weights.read(weights_->text(row), row, stretch);
    } else if (weights_ != nullptr) {
      reader_.weights.take(weights_->number(row), row, stretch);
    }
    if (!stretch.timed) return;
    if (times_->is_text()) return reader_.times.read(times_->text(row), row, stretch);
    reader_.times.take(times_->number(row), times_->as<MemoryTable::Times>(), row, stretch);
  }

  const TypedTable& table_;
  const EdgeLayout& layout_;
  EdgeReader& reader_;
  const Collection& collection_;
  const TypedColumn* weights_;
  const TypedColumn* times_;
  std::size_t rows_;
  std::vector<std::pair<std::size_t, const TypedColumn*>> named_;
  std::array<Keys, 2> ids_;
  std::array<std::vector<Node>, 2> nodes_;
  Keys kinds_;
  std::vector<Kind> stretches_;
};

}  // namespace dhnet::detail
