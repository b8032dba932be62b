#pragma once

// A file line by line, for formats that are not tables.

#include <span>
#include <string>
#include <string_view>

#include "dhnet/io/text/decoder.hpp"
#include "dhnet/io/text/origin.hpp"
#include "dhnet/io/text/record.hpp"

namespace dhnet::detail {

using Words = std::span<const std::string_view>;

class Lines {
 public:
  Lines(ByteSource source, const Origin& origin)
      : origin_(origin), decoder_(std::move(source), origin.name()) {}

  /// Goes to the next line, and returns false if there is none.
  bool next() {
    begin_ += line_.size();
    if (begin_ == text_.size()) {
      text_.clear();
      begin_ = 0;
      line_ = {};
      if (!decoder_.append_lines(text_)) return false;
    }
    line_ = std::string_view(text_).substr(begin_, text_.find('\n', begin_) + 1 - begin_);
    ++number_;
    return true;
  }

  [[nodiscard]] std::size_t number() const { return number_; }

  /// Without padding and the line end.
  [[nodiscard]] std::string_view text() const { return trim(line_.substr(0, line_.find('\n'))); }

  /// The fields of the line, which may stand in quotes. They last until the next call.
  Words words(char separator = blanks) {
    scanner_.clear();
    std::string_view rest = line_;
    if (scanner_.scan(rest, separator) != RecordScanner::Status::done)
      refuse("a quote opens here and is not closed at the end of a field");
    while (!scanner_.fields.empty() && scanner_.fields.back().empty() && separator != blanks)
      scanner_.fields.pop_back();
    return scanner_.fields;
  }

  /// A whole number from `least` to `most`.
  [[nodiscard]] std::size_t whole(std::string_view word, std::size_t least, std::size_t most,
                                  std::string_view what) const {
    const auto value = parse<std::size_t>(word);
    if (value && *value >= least && *value <= most) return *value;
    refuse(what, " must be from ", least, " to ", most, ", got ", quote(word));
  }

  template <class... Parts>
  [[noreturn]] void refuse(const Parts&... parts) const {
    origin_.refuse(std::max<std::size_t>(number_, 1), no_column, parts...);
  }

 private:
  const Origin& origin_;
  Decoder decoder_;
  RecordScanner scanner_;
  std::string text_;
  std::string_view line_;
  std::size_t begin_ = 0;
  std::size_t number_ = 0;
};

}  // namespace dhnet::detail
