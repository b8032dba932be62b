#pragma once

// What all matrices share. Entry (i, j) of a square one is A_ij, as for
// NetworkBuilder::add_block(), so without direction a diagonal entry 2w is a self-loop of weight w.

#include <bit>
#include <string>
#include <vector>

#include "dhnet/io/document/document.hpp"
#include "dhnet/io/text/number.hpp"

namespace dhnet::detail {

/// Tells whether entries are symmetric without keeping them: mirrored ones cancel in a sum of
/// hashes.
class Symmetry {
 public:
  void see(std::uint64_t row, std::uint64_t column, double value) {
    if (row == column || value == 0) return;
    // Single precision lets two entries pass that differ only by rounding.
    const std::uint64_t bits = (std::bit_cast<std::uint64_t>(value) + (1 << 27)) >> 28;
    const std::uint64_t hash =
        derive_seed(derive_seed(bits, std::min(row, column)), std::max(row, column));
    balance_ += row < column ? hash : 0 - hash;
    (row < column ? above_ : below_) = true;
  }

  [[nodiscard]] bool symmetric() const { return balance_ == 0; }
  /// Whether the entries lie on one side of the diagonal, as in a list of undirected edges.
  [[nodiscard]] bool triangular() const { return !(above_ && below_); }

  void warn_if_directed(const Origin& origin) const {
    if (symmetric() || triangular()) return;
    origin.warn(
        "the matrix is not symmetric, but was read without direction; add --directed, or "
        "--undirected to confirm it");
  }

 private:
  std::uint64_t balance_ = 0;
  bool above_ = false;
  bool below_ = false;
};

/// The entries of a matrix that is written out in full.
class MatrixEntries {
 public:
  explicit MatrixEntries(Document& document) : document_(document) {}

  void add(std::size_t row, std::size_t column, std::string_view text, char decimal_mark,
           std::size_t line) {
    if (text.empty() || text == "0" || text == "NA") return;
    std::optional<double> value = parse_number(text, decimal_mark);
    if (!value) value = parse_number(text, '.');
    if (is_among(keyword(text), "true false")) value = keyword(text) == "true" ? 1 : 0;
    if (!value) document_.refuse(line, no_column, "the entry ", quote(text), " is not a number");
    if (*value == 0) return;
    entries_.push_back({row, column, *value, line});
  }

  void renumber_columns(const std::vector<std::size_t>& numbers) {
    for (Entry& entry : entries_) entry.column = numbers[entry.column];
  }

  [[nodiscard]] Symmetry symmetry() const {
    Symmetry symmetry;
    for (const Entry& entry : entries_) symmetry.see(entry.row, entry.column, entry.value);
    return symmetry;
  }

  /// Adds an edge for each entry, between key_of(row, false) and key_of(column, true). As edges,
  /// the two entries of each pair in a symmetric matrix give one.
  template <class KeyOf>
  void add_edges(Direction direction, const KeyOf& key_of, Document::Attributes shared = {}) const {
    const bool fold = direction == Direction::edge;
    shared.emplace_back();
    for (const Entry& entry : entries_) {
      if (fold && entry.row > entry.column) continue;
      const double weight = fold && entry.row == entry.column ? entry.value / 2 : entry.value;
      shared.back() = document_.attribute(document_.edges, "weight", concat(weight), entry.line);
      document_.add_edge(key_of(entry.row, false), key_of(entry.column, true), entry.line, shared,
                         direction);
    }
  }

 private:
  struct Entry {
    std::size_t row;
    std::size_t column;
    double value;
    std::size_t line;
  };

  Document& document_;
  std::vector<Entry> entries_;
};

}  // namespace dhnet::detail
