#pragma once

#include <cerrno>
#include <cstdio>
#include <functional>
#include <memory>
#include <string>
#include <system_error>
#include <utility>

#include "dhnet/detail/fail.hpp"

namespace dhnet {

/// Fills a buffer with up to so many bytes, and returns how many it gave: 0 at the end.
using ByteSource = std::function<std::size_t(char* buffer, std::size_t size)>;

namespace detail {

inline std::string system_cause() { return std::generic_category().message(errno); }

inline std::string input_name(const std::string& path) {
  return path == "-" ? "standard input" : path;
}

}  // namespace detail

/// The bytes of a file, or of standard input for "-". Throws Error if it cannot be read.
inline ByteSource open_file(const std::string& path) {
  std::FILE* handle = path == "-" ? stdin : std::fopen(path.c_str(), "rb");
  if (handle == nullptr) detail::fail("cannot read ", path, ": ", detail::system_cause());
  const std::shared_ptr<std::FILE> file(handle, [](std::FILE* open) {
    if (open != stdin) static_cast<void>(std::fclose(open));
  });
  return [file, path](char* buffer, std::size_t size) {
    const std::size_t count =
        std::feof(file.get()) != 0 ? 0 : std::fread(buffer, 1, size, file.get());
    if (std::ferror(file.get()) != 0) {
      detail::fail("cannot read ", detail::input_name(path), ": ", detail::system_cause());
    }
    return count;
  };
}

/// The bytes of a string, for tables that are held in memory.
inline ByteSource open_text(std::string text) {
  return [text = std::move(text), at = std::size_t{0}](char* buffer, std::size_t size) mutable {
    const std::size_t count = text.copy(buffer, size, at);
    at += count;
    return count;
  };
}

namespace detail {

/// Appends up to `size` bytes, and returns false if the source ended first.
inline bool read_more(const ByteSource& source, std::string& bytes, std::size_t size) {
  std::size_t filled = bytes.size();
  bytes.resize(filled + size);
  while (filled < bytes.size()) {
    const std::size_t count = source(bytes.data() + filled, bytes.size() - filled);
    if (count == 0) {
      bytes.resize(filled);
      return false;
    }
    filled += count;
  }
  return true;
}

/// The bytes that were read from a source, and then the rest of it.
inline ByteSource put_back(std::string bytes, ByteSource rest) {
  return [again = open_text(std::move(bytes)), rest = std::move(rest)](char* buffer,
                                                                       std::size_t size) {
    const std::size_t count = again(buffer, size);
    return count > 0 ? count : rest(buffer, size);
  };
}

}  // namespace detail
}  // namespace dhnet
