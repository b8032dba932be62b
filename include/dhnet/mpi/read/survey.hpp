#pragma once

// Where ranks share a file, each must begin at a record and know its line. Neither can be told from
// the bytes nearby, since a quoted field may hold line ends. So each rank first skims its run, both
// as if it began inside quotes and as if it did not. In order, the surveys then settle it.

#include <array>
#include <span>
#include <string>
#include <vector>

#include "dhnet/io/tables/text_table.hpp"

namespace dhnet::detail {

/// Where a line begins, and how many lie before it.
struct LineStart {
  static constexpr std::size_t none = no_line;

  std::size_t offset = none;
  std::size_t lines = 0;
};

/// Of the lines that begin in a run of bytes. The arrays are by whether a quote is open before
/// them.
struct Survey {
  std::array<LineStart, 2> first_record{};
  std::array<bool, 2> open_after{false, true};
  std::size_t lines = 0;
};

class Surveyor {
 public:
  explicit Surveyor(TextTable& table) : table_(table) {}

  /// open(offset) gives the file from there on.
  template <class Open>
  Survey run(std::size_t begin, std::size_t end, const Open& open) {
    // The line that holds the character before the run belongs to an earlier rank.
    bool own = begin == 0;
    std::size_t offset = own ? 0 : begin - 1;
    source_ = open(offset);
    for (; offset < end; own = true) {
      const Line line = next_line();
      if (line.size == 0) break;
      if (own) note(line, offset);
      offset += line.size;
    }
    return survey_;
  }

 private:
  struct Line {
    std::string_view text;
    std::size_t size;  // With its end.
  };

  bool read_block() {
    text_.erase(0, std::exchange(at_, 0));
    return read_more(source_, text_, 1 << 17);
  }

  Line next_line() {
    for (;; more_ = read_block()) {
      const char* const first = text_.data() + at_;
      const char* const last = text_.data() + text_.size();
      const char* end = first;
      while (end != last && *end != '\n' && *end != '\r') ++end;
      const std::string_view text(first, end);
      // The reader will refuse a line that is too long, so it need not be held here.
      if (last - end < 2 && more_ && text.size() <= most_row_bytes) continue;
      const std::size_t ending = end == last ? 0 : *end == '\r' && end[1] == '\n' ? 2 : 1;
      at_ += text.size() + ending;
      return {text, text.size() + ending};
    }
  }

  void note(const Line& line, std::size_t offset) {
    std::array<bool, 2>& open = survey_.open_after;
    for (const std::size_t guess : {0U, 1U}) {
      LineStart& first = survey_.first_record[guess];
      if (!open[guess] && first.offset == LineStart::none) first = {offset, survey_.lines};
    }
    ++survey_.lines;
    if (line.text.find('"') == std::string_view::npos) return;
    const bool same = open[0] == open[1];
    open[0] = table_.leaves_quote_open(line.text, open[0]);
    open[1] = same ? open[0] : table_.leaves_quote_open(line.text, open[1]);
  }

  TextTable& table_;
  ByteSource source_;
  std::string text_;
  std::size_t at_ = 0;
  bool more_ = true;
  Survey survey_;
};

/// Where each rank's records begin, and then the end of the file.
inline std::vector<LineStart> record_starts(std::span<const Survey> surveys, std::size_t bytes) {
  std::vector<LineStart> starts;
  std::size_t lines = 0;
  std::size_t open = 0;
  for (const Survey& survey : surveys) {
    starts.push_back({survey.first_record[open].offset, lines + survey.first_record[open].lines});
    lines += survey.lines;
    open = survey.open_after[open] ? 1 : 0;
  }
  starts.push_back({bytes, lines});
  for (std::size_t rank = surveys.size(); rank-- > 0;) {
    if (starts[rank].offset == LineStart::none) starts[rank] = starts[rank + 1];
  }
  return starts;
}

}  // namespace dhnet::detail
