#pragma once

// An Arrow stream in batches of one size, however its producer cuts it. So the guesses about the
// first rows, and the numbers of the nodes, are the same for all producers.

#include <deque>
#include <memory>
#include <string>
#include <system_error>
#include <vector>

#include "dhnet/io/memory/arrow_column.hpp"

namespace dhnet::detail {

class ArrowStream {
 public:
  static constexpr std::size_t batch_rows = 1 << 17;

  /// Takes the stream over. One that has no struct of columns is one column.
  ArrowStream(ArrowArrayStream& stream, std::string name, const LocalClock& clock)
      : name_(std::move(name)) {
    if (stream.release == nullptr) fail(name_, ": its Arrow stream has been read already");
    stream_.take(stream);
    require_success(stream_.get_schema(&stream_, &schema_));
    is_table_ = std::string_view(schema_.format) == "+s";
    for (std::int64_t at = 0; at < (is_table_ ? schema_.n_children : 1); ++at) {
      const ArrowSchema& own = is_table_ ? *schema_.children[at] : schema_;
      names_.emplace_back(own.name == nullptr ? "" : own.name);
      columns_.emplace_back(
          own, is_table_ ? concat(name_, ", column ", quote(names_.back())) : name_, clock);
    }
  }

  /// As MemoryTable::Batches.
  std::optional<std::vector<MemoryTable::Column>> next() {
    pieces_.clear();
    for (std::size_t rows = 0; rows < batch_rows && (rest_.count > 0 || fetch());) {
      const std::size_t count = std::min(rest_.count, batch_rows - rows);
      pieces_.push_back({rest_.array, rest_.first, count});
      rest_.first += count;
      rest_.count -= count;
      rows += count;
    }
    if (std::exchange(begun_, true) && pieces_.empty()) return std::nullopt;
    std::vector<MemoryTable::Column> batch;
    for (std::size_t at = 0; at < columns_.size(); ++at)
      batch.push_back({names_[at],
                       {},
                       [this, at] { return load(at); },
                       columns_[at].exact_bits(),
                       [this, at] { columns_[at].localize(); }});
    return batch;
  }

 private:
  void require_success(int code) {
    if (code == 0) return;
    const char* const cause = stream_.get_last_error(&stream_);
    fail("cannot read ", name_, ": ",
         cause != nullptr ? cause : std::generic_category().message(code));
  }

  /// Returns false at the end of the stream.
  bool fetch() {
    while (!ended_ && rest_.count == 0) {
      const auto array = std::make_shared<ArrowOwned<ArrowArray>>();
      require_success(stream_.get_next(&stream_, array.get()));
      ended_ = array->release == nullptr;
      if (!ended_) rest_ = {array, 0, static_cast<std::size_t>(array->length)};
    }
    for (std::size_t row = 0;
         is_table_ && !ended_ && rest_.array->null_count != 0 && row < rest_.count; ++row) {
      if (ArrowValues(schema_, *rest_.array).is_null(row))
        fail(name_, ": a whole row is null; drop such rows");
    }
    return !ended_;
  }

  MemoryTable::Cells load(std::size_t column) {
    std::vector<ArrowRows> own = pieces_;
    for (ArrowRows& piece : std::span(own).first(is_table_ ? own.size() : 0)) {
      piece.first += static_cast<std::size_t>(piece.array->offset);
      piece.array = {piece.array, piece.array->children[column]};
    }
    return columns_[column].load(own);
  }

  std::string name_;
  ArrowOwned<ArrowArrayStream> stream_;
  ArrowOwned<ArrowSchema> schema_;
  bool is_table_ = false;
  std::vector<std::string> names_;
  std::deque<ArrowColumn> columns_;
  std::vector<ArrowRows> pieces_;
  /// Of the last array, the rows that no batch has had.
  ArrowRows rest_{nullptr, 0, 0};
  bool begun_ = false;
  bool ended_ = false;
};

}  // namespace dhnet::detail
