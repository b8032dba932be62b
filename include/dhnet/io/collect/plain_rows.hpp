#pragma once

// The plain rows of a file, which have no quotes or padding, parsed into slices.

#include <algorithm>
#include <atomic>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "dhnet/io/collect/slice.hpp"

namespace dhnet::detail {

class PlainRows {
 public:
  PlainRows(Collection& collection, const Table& table, const EdgeLayout& layout,
            const std::vector<RowKind>& kinds)
      : collection_(collection), table_(table), layout_(layout), kinds_(kinds) {}

  /// Adds the plain rows that `text` begins with. `points` says that 1.5 is known to be a decimal.
  /// If all are plain, their edges wait for the next call. This thread calls meanwhile() while the
  /// others begin.
  Table::Taken take(std::string_view text, bool points, const std::function<void()>& meanwhile) {
    if (kinds_.empty() || !may_have_plain_rows(layout_, collection_)) return {};
    points_ = points;
    std::vector<std::string_view> texts;
    for (; !text.empty(); text.remove_prefix(texts.back().size()))
      texts.push_back(text.substr(0, text.find('\n', std::min(slice_bytes, text.size() - 1)) + 1));
    slices_.resize(std::max(slices_.size(), texts.size()));
    std::atomic<std::size_t> plain = texts.size();
    parallel_for(texts.empty() ? 1 : crew_size(), 2 + texts.size(),
                 [&](std::size_t task, std::size_t) {
                   if (task == 0) return meanwhile();
                   if (task == 1) return append_waiting();
                   if (task - 2 < plain && !parse_slice(texts[task - 2], slices_[task - 2]))
                     improve(plain, task - 2, std::less());
                 });
    Table::Taken taken;
    for (; waiting_count_ < plain; ++waiting_count_) {
      taken.bytes += texts[waiting_count_].size();
      taken.lines += slices_[waiting_count_].size();
    }
    Slice::number_all(std::span(slices_).first(waiting_count_), collection_, table_);
    slices_.swap(waiting_);
    if (waiting_count_ < texts.size()) append_waiting();
    return taken;
  }

 private:
  static constexpr std::size_t slice_bytes = 1 << 15;

  void append_waiting() {
    for (const Slice& slice : std::span(waiting_).first(std::exchange(waiting_count_, 0)))
      slice.append();
  }

  /// Splits the line at `at`, and returns where the next begins, or null if the line is not plain.
  const char* split_line(const char* at, std::span<std::string_view> fields) const {
    const char separator = table_.sample().separator;
    const char also = separator == blanks ? '\t' : separator;
    if (*at == '#' || *at == '%') return nullptr;
    for (std::string_view& field : fields) {
      const char* const start = at;
      while (*at != separator && *at != also && *at != '\n') ++at;
      field = {start, static_cast<std::size_t>(at - start)};
      // A no-break space begins with 0xC2 and ends with 0xA0.
      const bool padded = field.empty() ? separator == blanks
                                        : is_blank(*start) || is_blank(at[-1]) ||
                                              *start == '\xC2' || at[-1] == '\xA0';
      if (padded || (*at++ == '\n') != (&field == &fields.back())) return nullptr;
    }
    return at;
  }

  [[nodiscard]] bool is_plain_id(Row row, const EndLayout& end) const {
    const std::string_view id = row[end.id];
    return !id.empty() && id[0] != '\'' && end.ids.is_plain(id) &&
           !(&end == &layout_.source && end.id < table_.header().size() &&
             id == table_.header()[end.id]);
  }

  bool parse_row(Row row, const RowKind& kind, Slice& slice) const {
    const std::string_view text = row[layout_.weight];
    std::optional<double> weight = layout_.weight == no_column ? 1 : parse_digits(text);
    if (!weight && points_) weight = parse<double>(text);
    const std::optional<double> time = plain_time(row[layout_.time], *kind.stretch);
    if (!weight || !is_weight(*weight, collection_.options.signed_weights) || !time ||
        !is_plain_id(row, layout_.source) || !is_plain_id(row, layout_.target))
      return false;
    slice.take(kind, {row[layout_.source.id], row[layout_.target.id]}, *weight, *time, collection_);
    return true;
  }

  [[gnu::flatten]] bool parse_slice(std::string_view text, Slice& slice) const {
    if (text.size() > 2 * slice_bytes || text.find('"') != std::string_view::npos) return false;
    // A row has a byte for each field and for each id, or more.
    slice.clear(slice_bytes / (table_.full_width() + 2) + 2);
    std::vector<std::string_view> fields(table_.full_width());
    const Row row{fields.data(), 0};
    const RowKind* kind = nullptr;
    for (const char* at = text.data(); at != text.data() + text.size();) {
      at = split_line(at, fields);
      if (at == nullptr) return false;
      const std::array words{row[layout_.source.type_column], row[layout_.target.type_column],
                             row[layout_.relation_column], row[layout_.direction]};
      const bool timed = !row[layout_.time].empty();
      if (kind == nullptr || !kind->fits(words, timed)) kind = find_kind(kinds_, words, timed);
      if (kind == nullptr || !parse_row(row, *kind, slice)) return false;
    }
    slice.look_up(collection_);
    return true;
  }

  Collection& collection_;
  const Table& table_;
  const EdgeLayout& layout_;
  const std::vector<RowKind>& kinds_;
  bool points_ = false;
  std::vector<Slice> slices_;
  std::vector<Slice> waiting_;
  std::size_t waiting_count_ = 0;
};

}  // namespace dhnet::detail
