#pragma once

// Reading gzip. It needs zlib, which the target dhnet::formats links.

#include <zlib.h>
#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

#include <memory>
#include <string>

#include "dhnet/io/source.hpp"

namespace dhnet {

/// As open_file(), but it unpacks what is gzip. For TextOptions::open.
inline ByteSource open_maybe_gzip(const std::string& path) {
  const std::string name = detail::input_name(path);
  gzFile opened = path == "-" ? gzdopen(dup(0), "rb") : gzopen(path.c_str(), "rb");
  if (opened == nullptr) detail::fail("cannot read ", name, ": ", detail::system_cause());
  return [file = std::shared_ptr<gzFile_s>(opened, gzclose), name](char* buffer, std::size_t size) {
    const std::size_t count = gzfread(buffer, 1, size, file.get());
    int status = Z_OK;
    gzerror(file.get(), &status);
    if (status == Z_ERRNO) detail::fail("cannot read ", name, ": ", detail::system_cause());
    if (status != Z_OK)
      detail::fail(name, ": the gzip data is ", status == Z_BUF_ERROR ? "cut off" : "damaged");
    return count;
  };
}

}  // namespace dhnet
