#pragma once

// Where an output is written first: a new file beside the target, which is removed unless it is
// committed. Devices, pipes and open descriptors cannot be replaced, so they are written in place.
// Where the system allows it, the file has no name until it is whole, so even a kill leaves
// nothing.

#include <chrono>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <memory>
#include <optional>
#include <streambuf>
#include <string>
#include <utility>

#include "dhnet/io/output/rights.hpp"
#include "dhnet/io/source.hpp"

#ifdef DHNET_POSIX
#include <fcntl.h>
#endif

namespace dhnet::detail {

/// Passes a stream's output on to a C file, which buffers it.
class FileBuffer : public std::streambuf {
 public:
  explicit FileBuffer(std::FILE* file) : file_(file) {}

 protected:
  std::streamsize xsputn(const char* text, std::streamsize size) override {
    return static_cast<std::streamsize>(
        std::fwrite(text, 1, static_cast<std::size_t>(size), file_));
  }
  int_type overflow(int_type c) override {
    return c == traits_type::eof() ? 0 : std::fputc(c, file_);
  }

 private:
  std::FILE* file_;
};

class Staging {
 public:
  explicit Staging(const std::string& path) : name_(path), target_(path) {
    namespace fs = std::filesystem;
    std::error_code ignored;
    const fs::file_status status = fs::status(target_, ignored);
    if (path.empty() || fs::is_directory(status))
      refuse(path.empty() ? "the path is empty" : "it is a directory");
    for (int hops = 0; hops < 40 && !find_descriptor() && fs::is_symlink(target_, ignored); ++hops)
      target_ = target_.parent_path() / fs::read_symlink(target_, ignored);
    if (descriptor_ || (fs::exists(status) && !fs::is_regular_file(status))) return;
    if (fs::exists(status) && !std::ofstream(target_, std::ios::app)) refuse(system_cause());
    nameless_ = create_nameless(fs::exists(status));
    if (!nameless_) take_name([&] { return create(fs::exists(status)); });
  }
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;

  ~Staging() {
    file_.reset();
    std::error_code ignored;
    if (!temporary_.empty()) std::filesystem::remove(temporary_, ignored);
  }

  /// Opening a pipe waits for its reader, so that happens only when there is something to write.
  std::FILE* open() {
#ifdef DHNET_POSIX
    if (descriptor_) file_.reset(fdopen(dup(*descriptor_), "wb"));
#endif
    if (!file_ && !descriptor_) file_.reset(std::fopen(name_.c_str(), "wb"));
    if (!file_) refuse(system_cause());
    return file_.get();
  }

  /// Does all that can fail for lack of room, and leaves the target as it was.
  void finish() {
    if (std::fflush(file_.get()) != 0) refuse(system_cause());
#ifdef DHNET_POSIX
    // Otherwise a power cut could leave the new name with no data behind it.
    if ((nameless_ || !temporary_.empty()) && fsync(fileno(file_.get())) != 0 && errno != EINVAL)
      refuse(system_cause());
    if (nameless_ || !temporary_.empty()) reserve_if_mounted();
#endif
    if (!nameless_) close();
  }

  /// Puts the finished file in the target's place.
  void commit() {
#ifdef DHNET_POSIX
    if (nameless_) {
      take_name([&] {
        return linkat(AT_FDCWD, way_to_file().c_str(), AT_FDCWD, temporary_.c_str(),
                      AT_SYMLINK_FOLLOW) == 0;
      });
      close();
    }
#endif
    if (temporary_.empty()) return;
    std::error_code error;
    std::filesystem::rename(temporary_, target_, error);
    error ? overwrite() : temporary_.clear();
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    fail("cannot write ", name_, ": ", cause);
  }

 private:
  struct Closer {
    void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
  };

  void close() {
    if (std::fclose(file_.release()) != 0) refuse(system_cause());
  }

  /// For a target that can be written but not replaced: a bind mount, or another user's file in a
  /// sticky directory. Opening it for update keeps the room that has been reserved.
  void overwrite() {
    namespace fs = std::filesystem;
    const std::uintmax_t size = fs::file_size(temporary_);
    std::ofstream out(target_, std::ios::binary | std::ios::in);
    if (!out) out.open(target_, std::ios::binary);
    if (size > 0) out << std::ifstream(temporary_, std::ios::binary).rdbuf();
    const bool whole = out && static_cast<std::uintmax_t>(out.tellp()) == size;
    out.close();
    std::error_code error;
    if (whole && out) fs::resize_file(target_, size, error);
    if (whole && out && !error) return;
    const std::string cause = error ? error.message() : system_cause();
    refuse(concat(cause, "; its content is kept in ", std::exchange(temporary_, {}).string()));
  }

  /// /dev/stdout leads to /dev/fd/1. Opening that anew would start at the top of a file that the
  /// shell has opened for appending.
  bool find_descriptor() {
#ifdef DHNET_POSIX
    std::error_code ignored;
    if (std::filesystem::equivalent(target_.parent_path(), "/dev/fd", ignored) ||
        target_.parent_path() == "/dev/fd")
      descriptor_ = parse<int>(target_.filename().string());
    if (descriptor_) {
      const int flags = fcntl(*descriptor_, F_GETFL);
      if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY)
        refuse("that descriptor is not open for writing");
    }
#endif
    return descriptor_.has_value();
  }

  /// Tries names beside the target until make() can give one to the file.
  template <class Make>
  void take_name(const Make& make) {
    for (auto tick = std::chrono::steady_clock::now().time_since_epoch().count();; ++tick) {
      temporary_ = target_.parent_path() / concat(".dhnet-", tick, ".tmp");
      if (make()) return;
      temporary_.clear();
      if (errno != EEXIST) refuse(system_cause());
    }
  }

#ifdef DHNET_POSIX
  /// A replacement is private until it has its rights, since whoever opened it early could read on.
  bool open_new(const std::filesystem::path& path, int flags, bool replaces) {
    const int file = ::open(path.c_str(), O_WRONLY | O_CLOEXEC | flags, replaces ? 0600 : 0666);
    if (file < 0) return false;
    if (replaces) copy_rights(target_.c_str(), file);
    file_.reset(fdopen(file, "wb"));
    return file_ != nullptr;
  }

  /// A target on another file system than its directory will be overwritten, and needs room there.
  void reserve_if_mounted() const {
#ifdef __linux__
    struct stat own {};
    struct stat old {};
    if (fstat(fileno(file_.get()), &own) != 0 || stat(target_.c_str(), &old) != 0 ||
        own.st_dev == old.st_dev || own.st_size == 0)
      return;
    const int file = ::open(target_.c_str(), O_WRONLY | O_CLOEXEC);
    const bool failed = file < 0 || fallocate(file, FALLOC_FL_KEEP_SIZE, 0, own.st_size) != 0;
    const std::string cause = failed && errno != EOPNOTSUPP ? system_cause() : "";
    if (file >= 0) ::close(file);
    if (!cause.empty()) refuse(cause);
#endif
  }

  [[nodiscard]] std::string way_to_file() const {
    return concat("/proc/self/fd/", fileno(file_.get()));
  }
#endif

  bool create([[maybe_unused]] bool replaces) {
#ifdef DHNET_POSIX
    return open_new(temporary_, O_CREAT | O_EXCL, replaces);
#else
    file_.reset(std::fopen(temporary_.string().c_str(), "wbx"));
    return file_ != nullptr;
#endif
  }

  bool create_nameless([[maybe_unused]] bool replaces) {
#ifdef O_TMPFILE
    if (open_new(target_.parent_path() / ".", O_TMPFILE, replaces) &&
        access(way_to_file().c_str(), F_OK) != 0)
      file_.reset();
#endif
    return file_ != nullptr;
  }

  std::string name_;
  std::filesystem::path target_;
  std::filesystem::path temporary_;
  bool nameless_ = false;
  std::optional<int> descriptor_;
  std::unique_ptr<std::FILE, Closer> file_;
};

}  // namespace dhnet::detail
