#pragma once

// Reads a rank's part of the files with the ordinary reader. A rank that shares a file tells its
// layout from its start, as the others do, and then goes to its own records. What the whole column
// must decide, such as the order of day and month, they settle once all have read.

#include <deque>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "dhnet/io/tables/table_reader.hpp"
#include "dhnet/mpi/read/circle.hpp"
#include "dhnet/mpi/read/cuts.hpp"
#include "dhnet/mpi/read/survey.hpp"

namespace dhnet::detail {

class PieceReader {
 public:
  Collection collection;
  /// By file.
  std::map<std::size_t, Warnings> warnings;

  PieceReader(const std::vector<FileTables>& files, const ReadOptions& options, Peers& peers)
      : collection{options}, files_(files), peers_(peers), cuts_(files, options.text, peers) {
    for (const FileTables& tables : files)
      first_table_.push_back(first_table_.back() + tables.size());
  }

  void run() {
    // A rank shares at most its first and its last file.
    std::map<std::size_t, TextEdges> shared;
    std::map<std::size_t, Survey> surveys;
    for_each_own_file([&](std::size_t file, bool alone) {
      if (alone) return;
      TextEdges& edges =
          shared.try_emplace(file, start(file), files_[file], collection).first->second;
      const auto [begin, end] = cuts_.run(file, peers_.rank());
      surveys[file] = Surveyor(edges.table).run(begin, end, [&](std::size_t offset) {
        return open(file, offset, cuts_.sizes[file].bytes);
      });
    });
    for_each_shared_file([&](std::size_t file, Peers& circle) {
      go_to_own_records(file, shared.at(file).table, circle.each(surveys[file]), circle.rank());
    });
    for_each_own_file([&](std::size_t file, bool alone) {
      if (!alone) return shared.at(file).read(true);
      TextEdges edges(start(file), files_[file], collection);
      edges.read(true);
      edges.finish();
    });
    for_each_shared_file([&](std::size_t file, Peers& circle) {
      shared.at(file).table.share_with(circle);
      shared.at(file).finish();
    });
  }

 private:
  [[nodiscard]] ByteSource open(std::size_t file, std::size_t begin, std::size_t end) const {
    return open_piece(files_[file][0]->path, collection.options.text, cuts_.sizes[file], begin,
                      end);
  }

  /// All of a file, for readers that will get the numbers that its tables have in the whole input.
  ByteSource start(std::size_t file) {
    collection.table_names.resize(first_table_[file]);
    return open(file, 0, cuts_.sizes[file].bytes);
  }

  void go_to_own_records(std::size_t file, TextTable& table, std::span<const Survey> surveys,
                         std::size_t place) const {
    const std::vector<LineStart> starts = record_starts(surveys, cuts_.sizes[file].bytes);
    table.keep_to(open(file, starts[place].offset, starts[place + 1].offset),
                  starts[place].lines + 1);
  }

  void keep_warnings(std::size_t file) {
    for (std::string& warning : std::exchange(collection.warnings, {}))
      warnings[file].push_back(std::move(warning));
  }

  template <class Work>
  void for_each_own_file(const Work& work) {
    for (std::size_t file = 0; file < files_.size(); ++file) {
      if (const auto [begin, end] = cuts_.run(file, peers_.rank()); begin == end) continue;
      work(file, cuts_.readers(file).size() == 1);
      keep_warnings(file);
    }
  }

  template <class Work>
  void for_each_shared_file(const Work& work) {
    for (std::size_t file = 0; file < files_.size(); ++file) {
      const std::vector<std::size_t> readers = cuts_.readers(file);
      if (readers.size() > 1)
        Circle::meet(peers_, readers, [&](Peers& circle) { work(file, circle); });
      keep_warnings(file);
    }
  }

  const std::vector<FileTables>& files_;
  Peers& peers_;
  Cuts cuts_;
  std::vector<std::size_t> first_table_{0};
};

}  // namespace dhnet::detail
