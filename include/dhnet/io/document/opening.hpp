#pragma once

// The start of a file, from which its format is told. The bytes are given out again afterwards, so
// that pipes work too.

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>

#include "dhnet/io/text/encoding.hpp"
#include "dhnet/io/text/sample.hpp"

namespace dhnet::detail {

struct Opening {
  ByteSource source;
  /// Whole lines, unless the first is very long. Only the ASCII in it can be relied on.
  std::string start;
  /// Whether `start` is the whole file.
  bool whole = false;
  /// In lower case, without the dot and a .gz.
  std::string extension;

  Opening(const std::string& path, const TextOptions& options) : extension(fold_case(path)) {
    constexpr std::size_t piece = 1 << 16;
    const ByteSource rest = open_input(path, options);
    std::string bytes;
    // The rows of a matrix can be long.
    do {
      whole = !read_more(rest, bytes, piece);
    } while (!whole && bytes.size() < 64 * piece &&
             std::count(bytes.begin(), bytes.end(), '\n') < 6);
    take_text(bytes);
    source = whole ? open_text(std::move(bytes)) : put_back(std::move(bytes), rest);
    if (extension.ends_with(".gz")) extension.resize(extension.size() - 3);
    const std::size_t dot = extension.find_last_of("./");
    extension = dot != std::string::npos && extension[dot] == '.' ? extension.substr(dot + 1) : "";
  }

  /// The first line that is neither empty nor begins with one of these marks.
  [[nodiscard]] std::string_view first_line(std::string_view comment_marks) const {
    for (std::string_view rest = start; !rest.empty(); rest.remove_prefix(rest.find('\n') + 1)) {
      const std::string_view line = trim(rest.substr(0, rest.find('\n')));
      if (!line.empty() && comment_marks.find(line[0]) == std::string_view::npos) return line;
    }
    return {};
  }

  [[nodiscard]] Sample sample(char separator) const { return {start, separator, sample_rows}; }

 private:
  /// Without its zero bytes, XML in UTF-16 is known as XML, which its parser can read.
  void take_text(std::string_view bytes) {
    for (const std::string_view mark : {byte_order_mark, {"\xFF\xFE"}, {"\xFE\xFF"}}) {
      if (bytes.starts_with(mark)) bytes.remove_prefix(mark.size());
    }
    char previous = 0;
    for (const char c : bytes) {
      if (c == 0) continue;
      if (c != '\n' || previous != '\r') start += c == '\r' ? '\n' : c;
      previous = c;
    }
    if (!whole && start.find('\n') != std::string::npos) start.resize(start.rfind('\n') + 1);
    if (!start.ends_with('\n')) start += '\n';
  }
};

}  // namespace dhnet::detail
