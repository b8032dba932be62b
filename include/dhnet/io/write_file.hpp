#pragma once

#include <functional>
#include <memory>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "dhnet/io/output/staging.hpp"

namespace dhnet {

/// Throws Error if write_file() could not start on this path. Call it before long work.
inline void require_writable(const std::string& path) { const detail::Staging probe(path); }

/// Files of which none is replaced until all are whole. Without commit(), all stay as they were.
class OutputFiles {
 public:
  /// Calls write(stream) on a temporary file. Throws Error if anything fails, a full disk included.
  /// Devices, pipes and descriptors such as /dev/stdout are written in place, at once.
  void add(const std::string& path, const std::function<void(std::ostream&)>& write) {
    auto staging = std::make_unique<detail::Staging>(path);
    detail::FileBuffer buffer(staging->open());
    std::ostream out(&buffer);
    write(out);
    if (!out) staging->refuse(detail::system_cause());
    staging->finish();
    finished_.push_back(std::move(staging));
  }

  /// Renames each temporary file to its path. Where the file there can be written but not replaced,
  /// as with a bind mount, it copies the content.
  void commit() {
    for (const auto& staging : std::exchange(finished_, {})) staging->commit();
  }

 private:
  std::vector<std::unique_ptr<detail::Staging>> finished_;
};

/// Writes one file as OutputFiles does, so that a failure leaves an existing one as it was.
inline void write_file(const std::string& path, const std::function<void(std::ostream&)>& write) {
  OutputFiles files;
  files.add(path, write);
  files.commit();
}

}  // namespace dhnet
