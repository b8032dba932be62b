#pragma once

// From bytes to whole lines of valid UTF-8 that end in '\n', a chunk at a time.

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "dhnet/io/options.hpp"
#include "dhnet/io/text/bytes.hpp"
#include "dhnet/io/text/encoding.hpp"

namespace dhnet::detail {

/// What a file is and what to do about it, if its first bytes show that it is no text table.
inline std::string_view foreign_format(std::string_view start) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 12> formats{{
      {"PK\3\4",
       "an Excel workbook (.xlsx) or another zip archive; save the sheet as CSV, or unpack it"},
      {"\xD0\xCF\x11\xE0", "an Excel workbook (.xls); save the sheet as CSV"},
      {"\x1F\x8B", "compressed with gzip; unpack it"},
      {"BZh91AY", "compressed with bzip2; unpack it"},
      {"\xFD\x37zXZ", "compressed with xz; unpack it"},
      {"\x28\xB5\x2F\xFD", "compressed with zstd; unpack it"},
      {"PAR1\x15", "a binary Parquet file; export it as CSV"},
      {"SQLite format 3", "a binary SQLite database; export the table as CSV"},
      {"%PDF-", "a PDF document; export the table as CSV"},
      {"<?xml", "XML, but no network in GraphML or GEXF; export it as CSV"},
      {"<!DOCTYPE", "a web page, perhaps from a failed download; get the table as CSV"},
      {"{\"", "JSON; export the edges as CSV"},
  }};
  for (const auto& [magic, advice] : formats) {
    if (start.starts_with(magic)) return advice;
  }
  return {};
}

class Decoder {
 public:
  /// XML may be one long line, so with `is_xml` the end of a tag counts as that of a line.
  Decoder(ByteSource source, std::string name, Encoding encoding, Warnings& warnings,
          bool is_xml = false)
      : source_(std::move(source)),
        name_(std::move(name)),
        encoding_(encoding),
        warnings_(&warnings),
        line_ends_(is_xml ? "\r\n>" : "\r\n") {
    more_ = read_more(source_, bytes_, 4);
    if (const auto advice = foreign_format(peek(16));
        !advice.empty() && !(is_xml && peek(1) == "<"))
      fail(name_, " is ", advice);
    const std::string_view start = peek(4);
    const bool guess = encoding_ == Encoding::automatic && start.size() == 4;
    const auto zeros = [&](std::size_t at) {
      return guess && start[at] == 0 && start[at + 2] == 0 && start[1 - at] != 0;
    };
    big_endian_ = start.starts_with("\xFE\xFF") || zeros(0);
    if (big_endian_ || start.starts_with("\xFF\xFE") || zeros(1)) encoding_ = Encoding::utf16;
  }

  /// Goes on with a piece of the same file, which begins this line. `mostly_utf8` is of the whole
  /// file, and decides if what has been read has not.
  void resume(ByteSource piece, std::size_t line, bool mostly_utf8) {
    source_ = std::move(piece);
    bytes_.clear();
    pending_.clear();
    line_ = line;
    more_ = true;
    mostly_utf8_ = mostly_utf8;
  }

  /// For UTF-16, whether the high byte comes first. Otherwise nothing.
  [[nodiscard]] std::optional<bool> big_endian() const {
    return encoding_ == Encoding::utf16 ? std::optional(big_endian_) : std::nullopt;
  }

  /// Appends the next lines to `text`, and returns false if there are none.
  bool append_lines(std::string& text) {
    std::size_t end = 0;
    while ((end = end_of_lines()) == 0) {
      if (!more_ && bytes_.empty()) {
        if (pending_.empty()) return false;
        pending_ += '\n';
      } else if (pending_.size() > most_row_bytes) {
        refuse(0, concat("the line is longer than the limit of ", most_row_bytes, " bytes"));
      } else {
        fetch();
      }
    }
    const std::size_t start = text.size();
    append_decoded(text, std::string_view(pending_).substr(0, end));
    pending_.erase(0, end);
    if (text.find('\r', start) != std::string::npos) unify_line_ends(text, start);
    line_ += count_line_ends(std::string_view(text).substr(start));
    return true;
  }

 private:
  static constexpr std::size_t chunk_bytes = 1 << 17;
  static constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

  std::string_view peek(std::size_t size) {
    if (more_ && bytes_.size() < size) more_ = read_more(source_, bytes_, size - bytes_.size());
    return std::string_view(bytes_).substr(0, size);
  }

  void fetch() {
    if (encoding_ != Encoding::utf16) {
      pending_ += std::exchange(bytes_, {});
      more_ = more_ && read_more(source_, pending_, chunk_bytes);
    } else {
      more_ = more_ && read_more(source_, bytes_, chunk_bytes);
      bytes_.erase(0, append_utf16(pending_, bytes_, big_endian_));
      if (bytes_.size() > (more_ ? 3 : 0))
        refuse(pending_.size(), "the UTF-16 text is broken or cut off");
    }
    if (const std::size_t zero = pending_.find('\0'); zero != std::string::npos) {
      refuse(zero, "a zero byte, so this is a binary file and not text; export the table as CSV");
    }
  }

  /// A CR at the very end may be half of a CRLF.
  [[nodiscard]] std::size_t end_of_lines() const {
    const std::size_t usable = pending_.size() - static_cast<std::size_t>(pending_.ends_with('\r'));
    return std::string_view(pending_).substr(0, usable).find_last_of(line_ends_) + 1;
  }

  [[nodiscard]] std::string place(std::size_t offset) const {
    const std::string_view before = std::string_view(pending_).substr(0, offset);
    const auto lines = std::max(std::count(before.begin(), before.end(), '\n'),
                                std::count(before.begin(), before.end(), '\r'));
    return concat(name_, ", line ", line_ + static_cast<std::size_t>(lines));
  }

  [[noreturn]] void refuse(std::size_t offset, std::string_view cause) const {
    fail(place(offset), ": ", cause);
  }

  void append_decoded(std::string& text, std::string_view lines) {
    if (is_ascii(lines)) {
      text += lines;
      return;
    }
    if (encoding_ == Encoding::automatic && !seen_utf8_) choose_encoding(lines);
    for (std::size_t at = 0; at < lines.size();) {
      const std::size_t length =
          encoding_ == Encoding::windows_1252 ? 0 : utf8_length(lines.substr(at));
      if (length == 0 && encoding_ != Encoding::windows_1252) report_invalid(at);
      if (length == 0) {
        append_utf8(text, from_windows_1252(lines[at++]));
        continue;
      }
      // Files that were joined have such marks in the middle too.
      if (lines.substr(at, length) != byte_order_mark) text += lines.substr(at, length);
      at += length;
    }
  }

  /// Windows-1252 text can hold valid UTF-8 by chance, and UTF-8 a stray byte, so the majority
  /// wins.
  void choose_encoding(std::string_view lines) {
    const Utf8Vote vote(lines);
    seen_utf8_ = mostly_utf8_.value_or(vote.lead >= 0 || lines.starts_with(byte_order_mark));
    if (seen_utf8_) return;
    report_invalid(vote.first_invalid);
    encoding_ = Encoding::windows_1252;
  }

  void report_invalid(std::size_t offset) {
    if (encoding_ == Encoding::utf8) refuse(offset, "the text is not valid UTF-8");
    if (std::exchange(warned_, true)) return;
    warnings_->push_back(concat(place(offset),
                                ": text that is not UTF-8 was read as Windows-1252; "
                                "if names look wrong, save the file as UTF-8"));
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
  Encoding encoding_;
  Warnings* warnings_;
  std::string_view line_ends_;
  std::string bytes_;    // Not yet in pending_.
  std::string pending_;  // Not yet given out.
  std::size_t line_ = 1;
  bool more_ = true;
  bool big_endian_ = false;
  bool seen_utf8_ = false;
  bool warned_ = false;
  std::optional<bool> mostly_utf8_;
};

}  // namespace dhnet::detail
