#pragma once

// Reading gzip. It needs zlib, which the target dhnet::formats links. Its gzread() would be
// shorter, but drops without a word all that follows a member, such as a plain file that was joined
// to it.

#include <zlib.h>

#include <memory>
#include <string>

#include "dhnet/io/source.hpp"

namespace dhnet::detail {

/// zlib's stream may not move, so the copies of a source share it.
struct Inflation : z_stream {
  Inflation() : z_stream{} {
    if (inflateInit2(this, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  Inflation(const Inflation&) = delete;
  Inflation& operator=(const Inflation&) = delete;
  ~Inflation() { inflateEnd(this); }

  std::string input = std::string(1 << 16, 0);
  bool between_members = false;
};

inline ByteSource gunzip(const ByteSource& packed, const std::string& name) {
  return [=, stream = std::make_shared<Inflation>()](char* buffer, std::size_t size) {
    Inflation& z = *stream;
    z.next_out = reinterpret_cast<Bytef*>(buffer);
    for (z.avail_out = static_cast<uInt>(size); z.avail_out == size;) {
      if (z.avail_in == 0) {
        z.next_in = reinterpret_cast<Bytef*>(z.input.data());
        z.avail_in = static_cast<uInt>(packed(z.input.data(), z.input.size()));
        if (z.avail_in == 0 && z.between_members) break;
      }
      // Tapes and some archivers pad a file with zeros.
      for (; z.between_members && z.avail_in > 0 && *z.next_in == 0; --z.avail_in) ++z.next_in;
      if (z.between_members && z.avail_in == 0) continue;
      const int status = inflate(&z, Z_NO_FLUSH);
      z.between_members = status == Z_STREAM_END && inflateReset(&z) == Z_OK;
      if (!z.between_members && status != Z_OK)
        fail(name, ": the gzip data is ", status == Z_BUF_ERROR ? "cut off" : "damaged");
    }
    return size - z.avail_out;
  };
}

}  // namespace dhnet::detail

namespace dhnet {

/// As open_file(), but it unpacks what is gzip. For TextOptions::open.
inline ByteSource open_maybe_gzip(const std::string& path) {
  const ByteSource file = open_file(path);
  std::string start;
  detail::read_more(file, start, 2);
  const ByteSource bytes = detail::put_back(start, file);
  return start == "\x1F\x8B" ? detail::gunzip(bytes, detail::input_name(path)) : bytes;
}

}  // namespace dhnet
