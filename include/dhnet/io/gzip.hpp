#pragma once

// Reading gzip. It needs zlib, which the target dhnet::formats links.

#include <zlib.h>

#include <memory>
#include <string>
#include <utility>

#include "dhnet/io/source.hpp"

namespace dhnet::detail {

/// Unpacks a stream that is gzip, and passes any other through.
class Gunzip {
 public:
  Gunzip(ByteSource source, std::string name) : name_(std::move(name)), source_(std::move(source)) {
    while (input_.size() < 2 && fetch()) {
    }
    packed_ = input_.starts_with("\x1F\x8B");
    constexpr int gzip_window = 16 + MAX_WBITS;
    if (inflateInit2(&stream_, gzip_window) != Z_OK) throw std::bad_alloc();
    offer_input();
  }
  Gunzip(const Gunzip&) = delete;
  Gunzip& operator=(const Gunzip&) = delete;
  ~Gunzip() { inflateEnd(&stream_); }

  std::size_t read(char* buffer, std::size_t size) {
    if (packed_) return unpack(buffer, size);
    if (input_.empty()) return source_(buffer, size);
    const std::size_t count = input_.copy(buffer, size);
    input_.erase(0, count);
    return count;
  }

 private:
  /// Appends what the source has next, and returns false at its end.
  bool fetch() {
    std::string piece(1 << 16, ' ');
    piece.resize(source_(piece.data(), piece.size()));
    input_ += piece;
    return !piece.empty();
  }

  void offer_input() {
    stream_.next_in = reinterpret_cast<Bytef*>(input_.data());
    stream_.avail_in = static_cast<uInt>(input_.size());
  }

  std::size_t unpack(char* buffer, std::size_t size) {
    stream_.next_out = reinterpret_cast<Bytef*>(buffer);
    stream_.avail_out = static_cast<uInt>(size);
    while (stream_.avail_out == size) {
      if (stream_.avail_in == 0) {
        input_.clear();
        fetch();
        offer_input();
        if (input_.empty() && complete_) break;
      }
      // Tapes and some archivers pad a file with zeros.
      if (complete_ && *stream_.next_in == 0) {
        ++stream_.next_in;
        --stream_.avail_in;
        continue;
      }
      const int status = inflate(&stream_, Z_NO_FLUSH);
      complete_ = status == Z_STREAM_END;
      // Files that were packed apart and then joined are one file.
      if (complete_) inflateReset(&stream_);
      if (!complete_ && status != Z_OK)
        fail(name_, ": the gzip data is ", status == Z_BUF_ERROR ? "cut off" : "damaged");
    }
    return size - stream_.avail_out;
  }

  std::string name_;
  ByteSource source_;
  std::string input_;
  z_stream stream_{};
  bool packed_ = false;
  bool complete_ = false;
};

}  // namespace dhnet::detail

namespace dhnet {

/// As open_file(), but it unpacks what is gzip. For TextOptions::open.
inline ByteSource open_maybe_gzip(const std::string& path) {
  return [file = std::make_shared<detail::Gunzip>(open_file(path), detail::input_name(path))](
             char* buffer, std::size_t size) { return file->read(buffer, size); };
}

}  // namespace dhnet
