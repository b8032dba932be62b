#pragma once

#include <functional>
#include <ostream>
#include <string>

#include "dhnet/io/output/staging.hpp"

namespace dhnet {

/// Throws Error if write_file() could not start on this path. Call it before long work.
inline void require_writable(const std::string& path) { const detail::Staging probe(path); }

/// Calls write(stream) on a temporary file and then renames that to `path`, so that a failure
/// leaves an existing file as it was. Throws Error if anything fails, a full disk included.
/// Devices, pipes and descriptors such as /dev/stdout are written in place.
inline void write_file(const std::string& path, const std::function<void(std::ostream&)>& write) {
  detail::Staging staging(path);
  detail::FileBuffer buffer(staging.open());
  std::ostream out(&buffer);
  write(out);
  if (!out) staging.refuse(detail::system_cause());
  staging.commit();
}

}  // namespace dhnet
