#pragma once

// Which bytes each rank reads. The files are taken as one stream and cut into equal runs, so the
// rows of the ranks, one after the other, are those that one process would read.

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <memory>
#include <string>
#include <vector>

#include "dhnet/io/formats/edge_files.hpp"
#include "dhnet/job/words.hpp"

namespace dhnet::detail {

/// A file's bytes, as open_input() gives them.
struct FileSize {
  std::size_t bytes = 0;
  /// False if they are unpacked or recoded: the way to a place leads through all before it.
  bool seekable = false;
};

/// Reads up to `count` bytes for nothing, and returns how many there were.
inline std::size_t skip_bytes(const ByteSource& source, std::size_t count) {
  std::string buffer(1 << 16, 0);
  std::size_t skipped = 0;
  for (std::size_t last = 1; last > 0 && skipped < count; skipped += last)
    last = source(buffer.data(), std::min(buffer.size(), count - skipped));
  return skipped;
}

/// Refuses what is no table in a file.
inline FileSize measure_file(const EdgeFile& file, const TextOptions& options) {
  std::error_code ignored;
  if (file.path == "-" || std::filesystem::is_other(file.path, ignored) ||
      options.in_memory.contains(file.path))
    fail("--split cannot read ", input_name(file.path),
         ", since it is no file that all ranks can open");
  const Opening opening(file.path, options);
  if (const Format format = tell_format(opening, file); format != Format::table)
    fail(file.path, " has the format ", word_of(format),
         ", which needs the whole network; --split reads edge tables only");
  std::string opened;
  std::string stored;
  read_more(opening.source, opened, 1 << 16);
  if (std::filesystem::is_regular_file(file.path, ignored))
    read_more(open_file(file.path), stored, 1 << 16);
  if (!opened.empty() && opened == stored && !is_recoded(options))
    return {std::filesystem::file_size(file.path), true};
  return {opened.size() + skip_bytes(opening.source, no_line), false};
}

[[noreturn]] inline void refuse_changed(const std::string& path) {
  fail(path, " has changed, or is not the same file for all ranks");
}

/// The bytes from `begin` up to `end`.
inline ByteSource open_piece(const std::string& path, const TextOptions& options, FileSize size,
                             std::size_t begin, std::size_t end) {
  ByteSource source;
  if (size.seekable) {
    const auto file = std::make_shared<std::ifstream>(path, std::ios::binary);
    if (!file->seekg(static_cast<std::streamoff>(begin)))
      fail("cannot read ", path, ": ", system_cause());
    if (std::filesystem::file_size(path) != size.bytes) refuse_changed(path);
    source = [file, path](char* buffer, std::size_t count) {
      if (file->read(buffer, static_cast<std::streamsize>(count)).bad())
        fail("cannot read ", path, ": ", system_cause());
      return static_cast<std::size_t>(file->gcount());
    };
  } else {
    source = open_input(path, options);
    skip_bytes(source, begin);
  }
  return [source, path, left = end - begin](char* buffer, std::size_t count) mutable {
    if (left == 0) return left;
    count = source(buffer, std::min(count, left));
    if (count == 0) refuse_changed(path);
    left -= count;
    return count;
  };
}

class Cuts {
 public:
  std::vector<FileSize> sizes;

  Cuts(const std::vector<FileTables>& files, const TextOptions& options, Peers& peers) {
    const std::size_t ranks = peers.size();
    std::vector<FileSize> own;
    for (std::size_t file = files.size() * peers.rank() / ranks;
         file < files.size() * (peers.rank() + 1) / ranks; ++file)
      own.push_back(measure_file(*files[file][0], options));
    const Buffer<FileSize> all = peers.gather(own).items;
    sizes.assign(all.begin(), all.end());
    // An empty file needs a reader too, who will refuse it.
    for (const FileSize size : sizes)
      starts_.push_back(starts_.back() + std::max<std::size_t>(size.bytes, 1));
    const std::size_t share = (starts_.back() + ranks - 1) / ranks;
    for (std::size_t rank = 0; rank <= ranks; ++rank) {
      std::size_t cut = std::min(share * rank, starts_.back());
      // A few rows are not worth unpacking a part for.
      const auto near =
          std::lower_bound(starts_.begin(), starts_.end(), cut - std::min(cut, share / 16));
      if (*near <= cut + share / 16) cut = *near;
      cuts_.push_back(rank == ranks ? starts_.back() : cut);
    }
  }

  /// The bytes of a file that fall to a rank. They may be none, and begin within a row.
  [[nodiscard]] std::pair<std::size_t, std::size_t> run(std::size_t file, std::size_t rank) const {
    const auto within = [&](std::size_t cut) {
      return std::clamp(cut, starts_[file], starts_[file + 1]) - starts_[file];
    };
    return {within(cuts_[rank]), within(cuts_[rank + 1])};
  }

  /// The ranks to which some of a file falls.
  [[nodiscard]] std::vector<std::size_t> readers(std::size_t file) const {
    std::vector<std::size_t> ranks;
    for (std::size_t rank = 0; rank + 1 < cuts_.size(); ++rank) {
      if (const auto [begin, end] = run(file, rank); begin < end) ranks.push_back(rank);
    }
    return ranks;
  }

 private:
  /// Where each file begins in the stream, and where each rank does.
  std::vector<std::size_t> starts_{0};
  std::vector<std::size_t> cuts_;
};

}  // namespace dhnet::detail
