#pragma once

// A file that replaces another takes over its owner, mode and ACL. Where some of that cannot be
// kept, nobody gains a right by it.

#if defined(__unix__) || defined(__APPLE__)
#define DHNET_POSIX
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <string>

#ifdef __linux__
#include <sys/xattr.h>
#endif

namespace dhnet::detail {

/// Gives a file the old one's ACL, and `mode` with it. Without `same_group`, the group gets no more
/// than everybody. Returns the mode that is then safe to set.
inline mode_t copy_acl([[maybe_unused]] const char* old_path, [[maybe_unused]] int file,
                       mode_t mode, bool same_group) {
  const mode_t for_others = mode & S_IRWXO;
  const mode_t without_group = mode & (S_IRWXU | S_IRWXO);
#ifdef __linux__
  constexpr const char* name = "system.posix_acl_access";
  std::string acl(1 << 16, 0);
  const ssize_t size = getxattr(old_path, name, acl.data(), acl.size());
  const auto is_absent = [] { return errno == ENODATA || errno == ENOTSUP; };
  if (size > 0) {
    // A header of four bytes, then entries of eight: whose it is, at 0, and the rights, at 2.
    constexpr char owning_group = 4;
    acl.resize(static_cast<std::size_t>(size));
    for (std::size_t at = 4; at + 8 <= acl.size() && !same_group; at += 8) {
      if (acl[at] == owning_group)
        acl[at + 2] = static_cast<char>(acl[at + 2] & static_cast<char>(for_others));
    }
    // Beside an ACL, the group's bits in the mode are a mask for all entries.
    return fsetxattr(file, name, acl.data(), acl.size(), 0) == 0 ? mode : without_group;
  }
  // The directory may have handed down an ACL that the old file did not have.
  if (!is_absent() || (fremovexattr(file, name) != 0 && !is_absent())) return without_group;
#endif
  return same_group ? mode : without_group | (mode & for_others << 3);
}

inline void copy_rights(const char* old_path, int file) {
  struct stat old {};
  if (stat(old_path, &old) != 0) return;
  // Only root may give a file away, but anyone may keep a group that they are in.
  const bool same_group = fchown(file, old.st_uid, old.st_gid) == 0 ||
                          fchown(file, static_cast<uid_t>(-1), old.st_gid) == 0;
  const mode_t mode = old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO);
  static_cast<void>(fchmod(file, copy_acl(old_path, file, mode, same_group)));
}

}  // namespace dhnet::detail

#endif
