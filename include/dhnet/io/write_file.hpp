#pragma once

#include <chrono>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <functional>
#include <string>

#include "dhnet/io/source.hpp"

#if __has_include(<unistd.h>)
#include <fcntl.h>
#include <unistd.h>
#endif

namespace dhnet {
namespace detail {

/// Where to write first. It is a new file beside the target, which is removed unless committed.
/// Devices and pipes cannot be replaced, so they are written directly.
class Staging {
 public:
  explicit Staging(const std::string& path) : name_(path), target_(path), written_(path) {
    namespace fs = std::filesystem;
    std::error_code ignored;
    const fs::file_status status = fs::status(target_, ignored);
    if (path.empty() || fs::is_directory(status))
      refuse(path.empty() ? "the path is empty" : "it is a directory");
    if (fs::exists(status) && !fs::is_regular_file(status)) return;
    if (fs::exists(status) && !std::ofstream(target_, std::ios::app)) refuse(system_cause());
    for (int hops = 0; hops < 40 && fs::is_symlink(target_, ignored); ++hops) {
      target_ = target_.parent_path() / fs::read_symlink(target_, ignored);
    }
    std::FILE* file = nullptr;
    for (auto tick = std::chrono::steady_clock::now().time_since_epoch().count(); file == nullptr;
         ++tick) {
      written_ = target_.parent_path() / concat(".dhnet-", tick, ".tmp");
      file = std::fopen(written_.string().c_str(), "wx");
      if (file == nullptr && errno != EEXIST) refuse(system_cause());
    }
    static_cast<void>(std::fclose(file));
    temporary_ = true;
    if (fs::exists(status)) fs::permissions(written_, status.permissions(), ignored);
  }
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;

  ~Staging() {
    std::error_code ignored;
    if (temporary_) std::filesystem::remove(written_, ignored);
  }

  [[nodiscard]] const std::filesystem::path& path() const { return written_; }

  void commit() {
    if (!temporary_) return;
#if __has_include(<unistd.h>)
    // Otherwise a power cut could leave the new name with no data behind it.
    const int descriptor = open(written_.c_str(), O_RDONLY);
    const bool lost = descriptor >= 0 && fsync(descriptor) != 0 && errno != EINVAL;
    const std::string cause = system_cause();
    if (descriptor >= 0) close(descriptor);
    if (lost) refuse(cause);
#endif
    std::error_code error;
    std::filesystem::rename(written_, target_, error);
    if (error) refuse(error.message());
    temporary_ = false;
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    fail("cannot write ", name_, ": ", cause);
  }

 private:
  std::string name_;
  std::filesystem::path target_;
  std::filesystem::path written_;
  bool temporary_ = false;
};

}  // namespace detail

/// Throws Error if write_file() could not start on this path. Call it before long work.
inline void require_writable(const std::string& path) { const detail::Staging probe(path); }

/// Calls write(stream) on a temporary file and then renames that to `path`, so that a failure
/// leaves an existing file as it was. Throws Error if anything fails, a full disk included.
inline void write_file(const std::string& path, const std::function<void(std::ostream&)>& write) {
  detail::Staging staging(path);
  std::ofstream out(staging.path(), std::ios::binary);
  if (out) write(out);
  out.close();
  if (!out) staging.refuse(detail::system_cause());
  staging.commit();
}

}  // namespace dhnet
