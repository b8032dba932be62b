#pragma once

// A table in a file, read as a stream. Its rows come in batches that stay valid until the next one.

#include <algorithm>
#include <functional>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "dhnet/io/tables/table_parts.hpp"
#include "dhnet/io/text/bytes.hpp"
#include "dhnet/io/text/decoder.hpp"
#include "dhnet/io/text/number.hpp"
#include "dhnet/io/text/table.hpp"

namespace dhnet::detail {

class TextTable : public Table {
 public:
  /// For a table in `parts`, the source is that of the first.
  TextTable(ByteSource source, const std::string& path, const TextOptions& options,
            Warnings& warnings, std::vector<std::string> parts = {})
      : Table(input_name(path), warnings),
        options_(options),
        parts_(*this, std::move(parts)),
        decoder_(std::move(source), parts_.empty() ? name() : input_name(parts_.path())) {
    if (!parts_.empty()) add_part(1, input_name(parts_.path()));
    sample_ = take_sample(options.separator);
    while (parts_.has_next() && (sample_.rows.empty() || parts_.is_only_header(sample_)))
      join_next_part();
    first_line_ = 1;
  }

  /// The place of the part at hand.
  [[nodiscard]] std::size_t part() const { return parts_.place(); }

  /// Goes on to the next part after the last batch of one, and returns false if there is none.
  bool next_part() {
    if (!parts_.has_next()) return false;
    open_next_part(line_);
    Sample own = take_sample(sample_.separator);
    const std::size_t begin = parts_.data_begin(text_, own, line_);
    sample_.separator = own.separator;
    rest_ = std::string_view(text_).substr(begin);
    line_ += line_at(begin) - 1;
    // As a new block, the rows are offered to the shortcut.
    held_back_ = std::exchange(rest_, rest_.substr(0, 0)).size();
    return true;
  }

  void keep_quoted_padding() override { scanner_.trims_quoted = false; }
  void use_one_column() override { sample_ = Sample(text_, '\t', sample_rows); }
  void forbid_leading_hash() override { hash_is_data_ = false; }

  void need_columns(std::size_t count) override {
    if (!sample_.is_ragged()) return;
    needed_ = count;
    if (sample_.separator != '\t' && sample_.usual_rows < sample_.rows.size() - first_data_)
      warn("its rows differ in width; a field that holds the separator needs quotes");
  }

  /// The header may be any row near the top, or the last comment above them, as NumPy writes it.
  bool start_at_header(const std::function<bool(const Cells&)>& is_header,
                       bool comes_first) override {
    for (std::size_t row = 0; row < std::min<std::size_t>(sample_.rows.size(), 50); ++row) {
      if (!is_header(sample_.rows[row].cells)) continue;
      if (comes_first && has_full_row_above(row) && !sample_.stands_out(row)) return false;
      start_at(row, true);
      return true;
    }
    if (sample_.comments.empty()) return false;
    const std::string& comment = sample_.comments.back();
    const Sample last(comment.substr(1), sample_.separator, 1);
    if (last.usual_width != sample_.usual_width || last.rows.empty() ||
        !is_header(last.rows[0].cells))
      return false;
    start_at(sample_.first_row(), false);
    header_ = last.rows[0].cells;
    return true;
  }

  void start_at(std::size_t row, bool is_header) override {
    if (sample_.rows.empty()) fail(name(), " is empty");
    const SampleRow& first = sample_.rows[row];
    if (row > 0)
      warn(line_at(sample_.rows[0].begin),
           concat("skipped ", count_of(row, "line"), " above the table",
                  has_full_row_above(row)
                      ? "; if the table begins there, add header=yes or header=no to its --table"
                      : ""));
    width_ = is_header ? first.cells.size() : sample_.usual_width;
    if (is_header) {
      header_ = parts_.first_header = first.cells;
      while (width_ > 1 && header_[width_ - 1].empty()) --width_;
      unnamed_ = header_.size() - width_;
      header_line_ = text_.substr(first.begin, first.end - first.begin - 1);
      widen_header(row);
    }
    first_data_ = row + static_cast<std::size_t>(is_header);
    rest_ = std::string_view(text_).substr(is_header ? first.end : first.begin);
    line_ = line_at(text_.size() - rest_.size());
    first_line_ = line_at(first.begin);
  }

  /// Has each new block of lines offered to `shortcut` first, which takes as many as it can.
  void set_shortcut(std::function<Taken(std::string_view)> shortcut) {
    shortcut_ = std::move(shortcut);
  }

  /// Gets the bytes of the next block. The shortcut may call it while it works on the last.
  void read_ahead() { decoder_.read_ahead(block_bytes_); }

  /// Whether a quote is open after a line, given whether one is before it. `line` has no line end.
  bool leaves_quote_open(std::string_view line, bool open) {
    std::string text = concat(open ? "\"" : "", line, '\n');
    if (sample_.separator == double_colon) mark_double_colons(text);
    std::string_view rest = text;
    scanner_.clear();
    return !is_skipped(text) &&
           scanner_.scan(rest, sample_.separator) == RecordScanner::Status::open_quote;
  }

  /// Once it has started: reads only these records of the file, as for Decoder::resume().
  void keep_to(ByteSource piece, std::size_t line) {
    decoder_.resume(std::move(piece), line);
    rest_ = {};
    const std::size_t first_data_line = std::exchange(line_, line);
    for (; line_ < first_data_line && (!rest_.empty() || refill()); ++line_)
      rest_.remove_prefix(rest_.find('\n') + 1);
  }

  /// Calls visit(span of rows) until the part ends. Each row has at least width() fields.
  template <class Visit>
  void for_each_batch(const Visit& visit) {
    while (read_batch()) visit(std::span<const Row>(rows_));
  }

  /// After the last batch.
  void finish() const {
    warn(repeated_headers_, "skipped as a repeat of the header");
    warn(wide_comments_, "skipped as a comment, though it has the table's columns");
    warn(hash_rows_,
         "read as data, though it begins with # or %; a space after that makes a comment");
  }

  void for_each_row(const std::vector<std::size_t>& /*used*/,
                    const std::function<void(Row)>& visit) override {
    do {
      for_each_batch([&](std::span<const Row> rows) {
        for (const Row row : rows) visit(row);
      });
    } while (next_part());
    finish();
  }

 private:
  static constexpr std::size_t batch_rows = 128;
  static constexpr std::size_t worker_bytes = 1 << 17;

  Sample take_sample(std::optional<char> separator) {
    while (decoder_.append_lines(text_) && text_.size() < (1 << 16)) {
    }
    // Excel's hint may stand in quotes. Blanking it keeps the line numbers.
    const std::size_t hint = text_.starts_with('"') ? 1 : 0;
    const std::size_t line_end = text_.find('\n');
    if (fold_case(text_.substr(hint, 4)) == "sep=" && line_end > hint + 4) {
      separator = separator.value_or(text_[hint + 4]);
      text_.erase(0, line_end);
    }
    if (const char given = separator.value_or(','); given == '"' || given == '\n')
      fail(name(), ": a quote or line end cannot be the separator");
    if (separator ? separator == double_colon : has_double_colons(text_)) {
      separator = double_colon;
      mark_double_colons(text_);
    }
    return {text_, separator ? *separator : detect_separator(text_), sample_rows};
  }

  void open_next_part(std::size_t line) {
    parts_.advance();
    add_part(line, input_name(parts_.path()));
    decoder_ = Decoder(open_input(parts_.path(), options_), input_name(parts_.path()));
    text_.clear();
  }

  /// The layout is told from rows of data, which the part at hand lacks.
  void join_next_part() {
    const Sample above = sample_;
    const std::string header = text_;
    const std::string path = parts_.path();
    open_next_part(1);
    sample_ = take_sample(options_.separator);
    if (above.rows.empty() || !parts_.takes_header(sample_, above.rows[0].cells)) return;
    add_part(1, path);
    add_part(1 + count_line_ends(header), parts_.path());
    text_.insert(0, header);
    sample_ = Sample(text_, above.separator, sample_rows);
  }

  /// A title has other columns than the table, or leaves some of them empty.
  [[nodiscard]] bool has_full_row_above(std::size_t row) const {
    return std::any_of(sample_.rows.data(), sample_.rows.data() + row, [&](const SampleRow& own) {
      return own.cells.size() == sample_.usual_width &&
             std::count(own.cells.begin(), own.cells.end(), "") == 0;
    });
  }

  /// Where all rows are wider than the header, it lacks a name for R's row names in front, or for
  /// a list of numbers at the end. Anything else may be a separator without quotes, and is refused.
  void widen_header(std::size_t row) {
    const std::size_t width = sample_.usual_width;
    const std::size_t rows = sample_.rows.size() - row - 1;
    if (width <= header_.size() || rows < 2 ||
        sample_.column(width - 1, row + 1).size() * 10 < rows * 9)
      return;
    const auto first = sample_.column(0, row + 1);
    bool counts = true;
    for (std::size_t at = 0; at < first.size(); ++at)
      counts = counts && first[at] == concat(at + 1);
    const bool quoted = header_line_.starts_with('"') && text_[sample_.rows[row + 1].begin] == '"';
    const bool words_last = !sample_.mostly(width - 1, row + 1, looks_numeric);
    const bool matrix =
        first.size() > 1 && first[0] == header_[0] && first[1] == header_.at(width_ > 1 ? 1 : 0);
    if (width == header_.size() + 1 && std::set(first.begin(), first.end()).size() == rows &&
        (quoted || counts || matrix)) {
      header_.emplace(header_.begin());
      ++width_;
      if (!matrix && !(counts && (quoted || words_last)))
        warn(
            "the header is one field short, so column 1 was read as R's row names; if it is not, "
            "name the last column too");
      return;
    }
    const bool decimal_comma = sample_.separator == ',' && width == header_.size() + 1 &&
                               sample_.mostly(width - 2, row + 1, parse_digits) &&
                               sample_.mostly(width - 1, row + 1, parse_digits);
    if (words_last || decimal_comma) return;
    unnamed_ = width - width_;
    warn(concat("the header names ", width_, " of ", width,
                " columns, and the others are not used unless --table names them by number"));
  }

  [[nodiscard]] std::size_t line_at(std::size_t offset) const {
    return 1 + count_line_ends({text_.data(), offset});
  }

  bool refill() {
    const bool at_record = rest_.empty();
    bool more = true;
    if (held_back_ > 0) {
      rest_ = {rest_.data(), rest_.size() + std::exchange(held_back_, 0)};
    } else {
      text_.erase(0, text_.size() - rest_.size());
      block_bytes_ = (crew_size() == 2 ? 4 : crew_size()) * worker_bytes;
      if (shortcut_) read_ahead();
      more = decoder_.append_lines(text_);
      if (sample_.separator == double_colon) mark_double_colons(text_);
      rest_ = text_;
    }
    if (shortcut_ && at_record && parts_.odd_width() == 0) take_shortcut();
    has_quotes_ = rest_.find('"') != std::string_view::npos;
    return more;
  }

  /// The rows after those that it leaves are offered again.
  void take_shortcut() {
    const Taken taken = shortcut_(rest_);
    rest_.remove_prefix(taken.bytes);
    line_ += taken.lines;
    const std::size_t end = rest_.find('\n', taken.lines > 0 ? worker_bytes / 4 : worker_bytes);
    if (end == std::string_view::npos) return;
    held_back_ = rest_.size() - end - 1;
    rest_.remove_suffix(held_back_);
  }

  bool read_batch() {
    scanner_.clear();
    rows_.clear();
    while (rows_.size() < batch_rows) {
      if (!rest_.empty() && read_record()) continue;
      if (!rows_.empty()) break;
      scanner_.clear();
      if (rest_.size() <= most_row_bytes && refill()) continue;
      if (rest_.empty()) return false;
      refuse_quote("a quote opens here and is never closed");
    }
    const std::string_view* fields = scanner_.fields.data();
    for (Row& row : rows_) row.fields = std::exchange(fields, fields + width_ + unnamed_);
    return true;
  }

  [[noreturn]] void refuse_quote(std::string_view cause) {
    std::string_view rest = rest_;
    scanner_.clear();
    scanner_.scan(rest, sample_.separator);
    refuse(line_ + count_line_ends(rest_.substr(0, rest_.size() - rest.size())),
           scanner_.fields.size(), cause);
  }

  static bool is_marked(std::string_view text) { return text[0] == '#' || text[0] == '%'; }

  /// Whether a text begins with a comment.
  [[nodiscard]] bool is_skipped(std::string_view text) const {
    return is_marked(text) && (!hash_is_data_ || is_comment(text));
  }

  /// Returns false if the record goes on past the text at hand.
  bool read_record() {
    auto& fields = scanner_.fields;
    const std::size_t first = fields.size();
    const bool marked = is_marked(rest_);
    if (is_skipped(rest_)) {
      const std::string_view line = rest_.substr(0, rest_.find('\n'));
      const auto separators =
          static_cast<std::size_t>(std::count(line.begin(), line.end(), sample_.separator));
      if (sample_.separator != blanks && width_ > 1 && separators + 1 == width_)
        wide_comments_.note(line_);
      rest_.remove_prefix(line.size() + 1);
      ++line_;
      return true;
    }
    std::string_view rest = rest_;
    const auto status = scanner_.scan(rest, sample_.separator);
    if (status == RecordScanner::Status::broken_quote) {
      refuse_quote("a quote opens here and is not closed at the end of a field");
    }
    if (status == RecordScanner::Status::open_quote) return false;
    const std::string_view record = rest_.substr(0, rest_.size() - rest.size());
    const bool reordered = parts_.odd_width() > 0;
    const bool comment =
        marked && fields.size() - first != (reordered ? parts_.odd_width() : width_ + unnamed_);
    if (!comment && reordered) parts_.reorder(fields, first, line_);
    if (!comment && accept(first, record)) {
      if (marked) hash_rows_.note(line_);
      rows_.push_back({nullptr, line_});
    }
    fields.resize(rows_.size() * (width_ + unnamed_));
    line_ += has_quotes_ ? count_line_ends(record) : 1;
    rest_ = rest;
    return true;
  }

  /// Checks the fields from `first` on, and returns whether they are a row of data.
  bool accept(std::size_t first, std::string_view record) {
    const std::span<const std::string_view> own = std::span(scanner_.fields).subspan(first);
    std::size_t used = own.size();
    while (used > 0 && own[used - 1].empty()) --used;
    if (used == 0) return false;
    for (std::size_t column = 0; record.size() > most_field_bytes && column < used; ++column) {
      if (own[column].size() <= most_field_bytes) continue;
      refuse(line_, column, "the field is longer than the limit of ", most_field_bytes, " bytes");
    }
    const bool too_long = used > width_ + unnamed_ && (needed_ == no_column || !header_.empty());
    if (too_long ||
        (own.size() < width_ && !mend_short_row(first, record) && own.size() < needed_)) {
      refuse(line_, std::min(own.size(), width_), "the row has ", count_of(own.size(), "field"),
             ", but the table has ", width_,
             used > width_ ? "; a field that holds the separator needs quotes" : "");
    }
    scanner_.fields.resize(first + width_ + unnamed_);
    const std::string_view* fields = scanner_.fields.data() + first;
    if (header_.empty() || !std::equal(fields, fields + width_, header_.begin())) return true;
    repeated_headers_.note(line_);
    return false;
  }

  /// Between single spaces a field can be empty after all.
  bool mend_short_row(std::size_t first, std::string_view record) {
    if (sample_.separator != blanks || record.find_first_of("\"\t") != std::string_view::npos)
      return false;
    const auto parts = split(record.substr(0, record.size() - 1), " ");
    if (parts.size() != width_) return false;
    scanner_.fields.resize(first);
    scanner_.fields.insert(scanner_.fields.end(), parts.begin(), parts.end());
    return true;
  }

  const TextOptions& options_;
  TableParts parts_;
  Decoder decoder_;
  std::string text_;
  std::string_view rest_;
  /// The bytes of text_ that follow rest_.
  std::size_t held_back_ = 0;
  std::size_t block_bytes_ = 0;
  std::size_t line_ = 1;
  /// Where rows may differ in width: the fields that each must have.
  std::size_t needed_ = no_column;
  bool hash_is_data_ = true;
  bool has_quotes_ = true;
  std::function<Taken(std::string_view)> shortcut_;
  RecordScanner scanner_;
  std::vector<Row> rows_;
  Incidents repeated_headers_;
  Incidents wide_comments_;
  Incidents hash_rows_;
};

}  // namespace dhnet::detail
