#pragma once

// A MemoryTable as a Table. A column is looked at only when something asks for it.

#include <deque>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "dhnet/io/memory/typed_column.hpp"
#include "dhnet/io/text/table.hpp"

namespace dhnet::detail {

class TypedTable : public Table {
 public:
  /// With `local_clocks`, times that have a zone are read as its clock shows them.
  TypedTable(const std::string& path, const TextOptions& options, Warnings& warnings,
             bool local_clocks = false)
      : Table(path, warnings, true),
        source_(options.in_memory.at(path)),
        literal_(source_.literal || options.ids == Ids::literal),
        local_clocks_(local_clocks),
        batches_(source_.open ? source_.open(path) : nullptr),
        batch_(batches_ ? batches_().value() : source_.columns) {
    for (const MemoryTable::Column& column : batch_) header_.emplace_back(trim(column.name));
    width_ = header_.size();
    if (width_ == 0) refuse_layout("the table has no columns");
  }

  /// Columns and cells are those of the batch at hand, whose first row is this one of the table.
  [[nodiscard]] std::size_t first_row() const { return first_row_; }

  /// Returns false if there is none.
  bool next_batch() {
    if (!batches_) return false;
    first_row_ += columns_.begin()->second.size();
    columns_.clear();
    scratch_.clear();
    batch_ = batches_().value_or(std::vector<MemoryTable::Column>());
    return !batch_.empty();
  }

  /// Where MemoryTable::times stands, or no_column.
  [[nodiscard]] std::size_t spare_times() const { return source_.times ? width_ : no_column; }

  /// Null for no_column.
  [[nodiscard]] const TypedColumn* column(std::size_t index) const {
    if (index == no_column) return nullptr;
    if (const auto known = columns_.find(index); known != columns_.end()) return &known->second;
    const MemoryTable::Column& given = index < width_ ? batch_.at(index) : source_.times.value();
    const TypedColumn loaded(given.load ? given.load() : given.cells, !literal_);
    if (local_clocks_ && given.localize) given.localize();
    check(loaded, index);
    return &columns_.emplace(index, loaded).first->second;
  }

  [[nodiscard]] std::vector<std::string_view> cells(std::size_t index) const override {
    std::vector<std::string_view> found;
    const TypedColumn* own = index < width_ ? column(index) : nullptr;
    if (own == nullptr) return found;
    const std::size_t rows = std::min(own->size(), sample_rows);
    char* room = scratch_.emplace_back(own->is_text() ? 0 : rows * TypedColumn::name_bytes).data();
    for (std::size_t row = 0; row < rows; ++row) found.push_back(own->name(row, room));
    std::erase(found, "");
    return found;
  }

  [[nodiscard]] bool holds_lists(std::size_t index) const override {
    return column(index)->holds_lists();
  }

  [[nodiscard]] Ids spelling(Ids wanted) const override { return literal_ ? Ids::literal : wanted; }

  void for_each_row(const std::vector<std::size_t>& used,
                    const std::function<void(Row)>& visit) override {
    do {
      visit_batch(used, visit);
    } while (next_batch());
  }

  void note_id(std::string_view type, std::string_view id, std::size_t index,
               std::size_t row) const override {
    const int bits = batch_[index].exact_bits;
    if (bits > 0 && bits < 64 && std::abs(parse<double>(id).value_or(0)) >= std::ldexp(1, bits) &&
        !std::exchange(lost_digits_, true))
      warn(concat("ids such as ", id, " in ", column_name(index),
                  " are too long for floats, so the table has lost digits and distinct ids may be "
                  "one node; keep them as integers or as text"));
    if (source_.on_id) source_.on_id(type, id, index, row);
  }

 private:
  void visit_batch(const std::vector<std::size_t>& used,
                   const std::function<void(Row)>& visit) const {
    std::vector<std::pair<std::size_t, const TypedColumn*>> wanted;
    for (const std::size_t index : used) {
      if (index != no_column) wanted.emplace_back(index, column(index));
    }
    std::vector<std::string_view> fields(width_);
    std::vector<char> scratch(wanted.size() * TypedColumn::name_bytes);
    for (std::size_t row = 0; row < wanted.at(0).second->size(); ++row) {
      char* room = scratch.data();
      for (const auto& [index, own] : wanted) fields[index] = own->name(row, room);
      visit({fields.data(), first_row_ + row});
    }
  }

  void check(const TypedColumn& loaded, std::size_t index) const {
    if (!columns_.empty() && loaded.size() != columns_.begin()->second.size())
      refuse(no_line, index, "it has ", count_of(loaded.size(), "row"), ", but column ",
             columns_.begin()->first + 1, " has ", columns_.begin()->second.size());
    if (const auto* times = loaded.as<MemoryTable::Times>(); times && times->per_second < 1)
      refuse(no_line, index, "per_second must be at least 1, got ", times->per_second);
    const auto* coded = loaded.as<MemoryTable::Coded>();
    for (std::size_t row = 0; coded != nullptr && row < coded->codes.size(); ++row) {
      if (coded->codes[row] >= std::ssize(coded->texts))
        refuse(row, index, "the code ", coded->codes[row], " has no text");
    }
  }

  const MemoryTable& source_;
  bool literal_;
  bool local_clocks_;
  MemoryTable::Batches batches_;
  std::vector<MemoryTable::Column> batch_;
  std::size_t first_row_ = 0;
  mutable bool lost_digits_ = false;
  mutable std::map<std::size_t, TypedColumn> columns_;
  mutable std::deque<std::vector<char>> scratch_;
};

}  // namespace dhnet::detail
