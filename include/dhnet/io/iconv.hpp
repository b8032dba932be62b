#pragma once

// Reading text that is not UTF-8. It needs iconv, which the target dhnet::formats links.

#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>

#include "dhnet/io/source.hpp"

namespace dhnet::detail {

class Recoder {
 public:
  Recoder(ByteSource source, std::string name, std::string encoding)
      : source_(std::move(source)),
        name_(std::move(name)),
        encoding_(std::move(encoding)),
        iconv_(iconv_open("UTF-8", encoding_.c_str())) {
    if (reinterpret_cast<std::intptr_t>(iconv_) == -1)
      fail(name_, ": the encoding ", quote(encoding_),
           " is unknown; give --encoding a name that `iconv -l` lists, such as windows-1252");
  }
  Recoder(const Recoder&) = delete;
  Recoder& operator=(const Recoder&) = delete;
  ~Recoder() { iconv_close(iconv_); }

  std::size_t read(char* buffer, std::size_t size) {
    while (given_ == text_.size() && !ended_) recode_more();
    const std::size_t count = text_.copy(buffer, size, given_);
    given_ += count;
    return count;
  }

 private:
  void recode_more() {
    more_ = more_ && read_more(source_, bytes_, 1 << 16);
    ended_ = bytes_.empty();
    text_.resize(16 * (bytes_.size() + 1));  // A byte may stand for several letters.
    char* in = bytes_.data();
    char* out = text_.data();
    std::size_t left = bytes_.size();
    std::size_t room = text_.size();
    // Without input, iconv gives up a last letter that was waiting for an accent.
    const bool stopped = iconv(iconv_, ended_ ? nullptr : &in, &left, &out, &room) == SIZE_MAX;
    const bool broken = stopped && (errno != EINVAL || !more_);
    bytes_.erase(0, bytes_.size() - left);
    text_.resize(text_.size() - room);
    given_ = 0;
    feeds_ += std::count(text_.begin(), text_.end(), '\n');
    returns_ += std::count(text_.begin(), text_.end(), '\r');
    if (broken)
      fail(name_, ", line ", 1 + std::max(feeds_, returns_), ": the text is cut off or not ",
           encoding_, "; say what it is with --encoding");
  }

  ByteSource source_;
  std::string name_;
  std::string encoding_;
  iconv_t iconv_;
  std::string bytes_;
  std::string text_;
  std::size_t given_ = 0;
  std::ptrdiff_t feeds_ = 0;
  std::ptrdiff_t returns_ = 0;
  bool more_ = true;
  bool ended_ = false;
};

}  // namespace dhnet::detail

namespace dhnet {

/// For TextOptions::recode. It knows the encodings that `iconv -l` lists.
inline ByteSource recode_with_iconv(ByteSource source, const std::string& name,
                                    const std::string& encoding) {
  return [text = std::make_shared<detail::Recoder>(std::move(source), name, encoding)](
             char* buffer, std::size_t size) { return text->read(buffer, size); };
}

}  // namespace dhnet
