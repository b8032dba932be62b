#pragma once

// From bytes to whole lines of valid UTF-8 that end in '\n', a chunk at a time.

#include <algorithm>
#include <atomic>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "dhnet/detail/bulk.hpp"
#include "dhnet/io/text/bytes.hpp"
#include "dhnet/io/text/encoding.hpp"
#include "dhnet/io/text/foreign.hpp"

namespace dhnet::detail {

class Decoder {
 public:
  Decoder(ByteSource source, std::string name)
      : source_(std::move(source)), name_(std::move(name)) {}

  /// Goes on with a piece of the same file, which begins this line.
  void resume(ByteSource piece, std::size_t line) {
    source_ = std::move(piece);
    pending_.clear();
    line_ = line;
    more_ = true;
  }

  /// Takes bytes from the source until it holds so many. The next lines are all of those.
  void read_ahead(std::size_t bytes) {
    if (more_ && pending_.size() < bytes)
      more_ = read_more(source_, pending_, bytes - pending_.size());
  }

  /// Appends the next lines to `text`, and returns false if there are none.
  bool append_lines(std::string& text) {
    if (line_ == 1) {
      read_ahead(1 << 17);
      refuse_foreign(pending_, name_);
    }
    std::size_t end = 0;
    while ((end = end_of_lines()) == 0) {
      refuse_zero();
      if (!more_) {
        if (pending_.empty()) return false;
        pending_ += '\n';
      } else if (pending_.size() > most_row_bytes) {
        refuse(0, concat("the line is longer than the limit of ", most_row_bytes, " bytes"));
      } else {
        read_ahead(pending_.size() + (1 << 17));
      }
    }
    const std::string_view lines(pending_.data(), end);
    if (const auto count = text.empty() && line_ > 1 ? count_if_clean(lines) : std::nullopt) {
      text.swap(pending_);
      pending_.assign(text, end);
      text.resize(end);
      line_ += *count;
      return true;
    }
    refuse_zero();
    const std::size_t start = text.size();
    append_valid(text, lines);
    pending_.erase(0, end);
    if (text.find('\r', start) != std::string::npos) unify_line_ends(text, start);
    line_ += count_line_ends(std::string_view(text).substr(start));
    return true;
  }

 private:
  /// Most lines can be given out as they are.
  static std::optional<std::size_t> count_if_clean(std::string_view lines) {
    constexpr std::size_t grain = 1 << 15;
    std::atomic<std::size_t> count = 0;
    std::atomic<bool> clean = true;
    parallel_ranges(workers_for_items(lines.size() / 16), lines.size(), grain,
                    [&](std::size_t begin, std::size_t end, std::size_t) {
                      const std::string_view part = lines.substr(begin, end - begin);
                      if (clean && is_ascii(part) && part.find('\r') == std::string_view::npos &&
                          part.find('\0') == std::string_view::npos) {
                        count += count_line_ends(part);
                      } else {
                        clean = false;
                      }
                    });
    return clean ? std::optional(count.load()) : std::nullopt;
  }

  void refuse_zero() const {
    if (const std::size_t zero = pending_.find('\0'); zero != std::string::npos)
      refuse(zero,
             "a zero byte, so this is not UTF-8 text; save an Excel workbook or another binary "
             "file as CSV, unpack an archive, or read UTF-16 with --encoding utf-16");
  }

  /// A CR at the very end may be half of a CRLF.
  [[nodiscard]] std::size_t end_of_lines() const {
    const std::size_t usable = pending_.size() - static_cast<std::size_t>(pending_.ends_with('\r'));
    return std::string_view(pending_).substr(0, usable).find_last_of("\r\n") + 1;
  }

  [[noreturn]] void refuse(std::size_t offset, std::string_view cause) const {
    const std::string_view before = std::string_view(pending_).substr(0, offset);
    const auto lines = std::max(std::count(before.begin(), before.end(), '\n'),
                                std::count(before.begin(), before.end(), '\r'));
    fail(name_, ", line ", line_ + static_cast<std::size_t>(lines), ": ", cause);
  }

  void append_valid(std::string& text, std::string_view lines) const {
    if (is_ascii(lines)) {
      text += lines;
      return;
    }
    if (const std::size_t valid = valid_utf8(lines); valid < lines.size())
      refuse(valid,
             "the text is not UTF-8; say what it is, as in --encoding windows-1252, or save it as "
             "UTF-8");
    // Files that were joined have such marks in the middle too.
    for (const std::string_view part : split(lines, byte_order_mark)) text += part;
  }

  static void unify_line_ends(std::string& text, std::size_t start) {
    std::size_t end = start;
    bool after_return = false;
    for (const char c : std::string_view(text).substr(start)) {
      if (c != '\n' || !after_return) text[end++] = c == '\r' ? '\n' : c;
      after_return = c == '\r';
    }
    text.resize(end);
  }

  ByteSource source_;
  std::string name_;
  std::string pending_;  // Not yet given out.
  std::size_t line_ = 1;
  bool more_ = true;
};

}  // namespace dhnet::detail
