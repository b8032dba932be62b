#pragma once

// A file or a table in memory that rows come from, as errors and warnings speak of it.

#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "dhnet/detail/peers.hpp"
#include "dhnet/io/options.hpp"

namespace dhnet::detail {

inline constexpr std::size_t no_column = static_cast<std::size_t>(-1);
inline constexpr std::size_t no_line = no_column;

struct Row {
  const std::string_view* fields;
  std::size_t line;

  std::string_view operator[](std::size_t column) const {
    return column == no_column ? "" : fields[column];
  }
};

/// Counts rows that deserve a warning, so that they get one between them.
struct Incidents {
  std::size_t count = 0;
  std::size_t first_line = 0;

  void note(std::size_t line) {
    if (count++ == 0) first_line = line;
  }
};

class Origin {
 public:
  Origin(std::string name, Warnings& warnings, bool in_memory = false)
      : name_(std::move(name)), warnings_(&warnings), in_memory_(in_memory) {}

  [[nodiscard]] bool in_memory() const { return in_memory_; }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] Warnings& warnings() const { return *warnings_; }

  /// The ranks that have each read a piece of it. They settle its guesses together.
  [[nodiscard]] Peers& peers() const { return *peers_; }
  void share_with(Peers& peers) { peers_ = &peers; }

  /// Empty if there is none.
  [[nodiscard]] const std::vector<std::string>& header() const { return header_; }

  /// For a format without columns: messages call the fields of its rows by these names.
  void name_fields(std::vector<std::string> names) {
    header_ = std::move(names);
    numbered_ = false;
  }

  /// For a table in several files, whose lines are counted on: this file has those from `line` on.
  void add_part(std::size_t line, const std::string& path) { (*parts_)[line] = path; }

  [[nodiscard]] std::string line_name(std::size_t line) const {
    if (const auto* part = part_with(line))
      return concat("line ", line - part->first + 1, " of ", part->second);
    return concat(in_memory_ ? "row " : "line ", line);
  }

  /// By its header, or else by its number.
  [[nodiscard]] std::string column_name(std::size_t column) const {
    const bool named = column < header_.size() && !header_[column].empty();
    return concat("column ", named ? quote(header_[column]) : concat(column + 1));
  }

  [[nodiscard]] std::string place(std::size_t line, std::size_t column = no_column) const {
    std::string text = line == no_line ? name_ : concat(name_, ", ", line_name(line));
    if (const auto* part = part_with(line))
      text = concat(part->second, ", line ", line - part->first + 1);
    if (column != no_column && numbered_) text += concat(", column ", column + 1);
    if (column < header_.size() && !header_[column].empty())
      text += concat(" (", quote(header_[column]), ")");
    return text;
  }

  template <class... Parts>
  [[noreturn]] void refuse(std::size_t line, std::size_t column, const Parts&... parts) const {
    fail(place(line, column), ": ", parts...);
  }

  void warn(std::size_t line, std::string_view text) const {
    warnings_->push_back(concat(place(line), ": ", text));
  }
  void warn(std::string_view text) const { warnings_->push_back(concat(name_, ": ", text)); }

  void warn(const Incidents& incidents, std::string_view text) const {
    const std::size_t count = peers_->sum(incidents.count);
    if (count == 0 || peers_->first(incidents.count > 0) != peers_->rank()) return;
    warn(incidents.first_line, concat(text, count == 1 ? "" : concat(" (", count, " such rows)")));
  }

 protected:
  std::vector<std::string> header_;

 private:
  using PartNames = std::map<std::size_t, std::string>;

  [[nodiscard]] const PartNames::value_type* part_with(std::size_t line) const {
    const auto next = parts_->upper_bound(line);
    return line == no_line || next == parts_->begin() ? nullptr : &*std::prev(next);
  }

  std::string name_;
  /// Copies learn of later parts too.
  std::shared_ptr<PartNames> parts_ = std::make_shared<PartNames>();
  Warnings* warnings_;
  Peers* peers_ = &Peers::none();
  bool in_memory_;
  bool numbered_ = true;
};

}  // namespace dhnet::detail
