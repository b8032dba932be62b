#pragma once

#include "dhnet/model/detail/links.hpp"
#include "dhnet/model/detail/signatures.hpp"
#include "dhnet/model/detail/sparse_rows.hpp"

namespace dhnet::detail {

inline void prefetch_row(std::span<const Entry<float>> row) {
  for (std::size_t at = 0; at < std::min<std::size_t>(row.size(), 24); at += 8) prefetch(&row[at]);
}

/// Of `count` values, those that a row's links lead to.
inline void prefetch_values(std::span<const Entry<float>> row, const std::uint32_t* values,
                            NodeId count) {
  if (count < 100'000) return;  // The values are in cache already.
  for (const Entry<float>& link : row) prefetch(values + link.index);
}

/// M as the optimiser works on it: links minus the inner products of signatures, over nodes or over
/// merged units. Single precision halves the memory traffic; sums are still taken in double.
struct UnitGraph {
  SparseRows<float> links;
  Signatures<float> signatures;

  [[nodiscard]] NodeId size() const { return links.size(); }
  [[nodiscard]] std::size_t link_count() const { return links.entry_count; }

  [[nodiscard]] std::size_t degree(NodeId unit) const { return links[unit].size(); }

  template <class Visit>
  void for_each_link(NodeId unit, const Visit& visit) const {
    for (const Entry<float>& link : links[unit]) visit(link.index, static_cast<double>(link.value));
  }

  /// Announces that a unit's extents will be read soon.
  void prefetch_extents(NodeId unit) const {
    prefetch(&links.extents[unit]);
    signatures.prefetch_extents(unit);
  }

  /// Announces that a unit's entries will be read soon. Reads its extents.
  void prefetch_entries(NodeId unit) const {
    prefetch_row(links[unit]);
    signatures.prefetch_entries(unit);
  }

  /// Announces that values[neighbour] will be read soon for each neighbour. Reads the unit's
  /// entries.
  void prefetch_neighbours(NodeId unit, const std::uint32_t* values) const {
    prefetch_values(links[unit], values, size());
  }
};

/// Scale does not change the search, and this keeps any relation weight within float's range.
/// Returns what the factors were divided by.
inline double fit_to_float(std::vector<Term>& terms, std::size_t with_null) {
  double largest = 0;
  for (const Term& term : std::span(terms).first(with_null))
    largest = std::max(largest, std::abs(term.factor));
  if (largest == 0 || (largest >= 1e-6 && largest <= 1e6)) return 1;
  for (Term& term : terms) term.factor /= largest;
  return largest;
}

/// The first `with_null` of the terms have a null term. The others only add links.
inline UnitGraph build_graph(const Network& network, std::vector<Term> terms,
                             std::size_t with_null) {
  fit_to_float(terms, with_null);
  SparseRows<float> links = build_links<float>(network, terms, Diagonal::drop);
  terms.resize(with_null);
  return {std::move(links), build_signatures<float>(network, terms)};
}

/// The nodes of a network under sparse storage. `fineness` is as in matrix_terms().
inline UnitGraph sparse_graph(const Network& network, const Objective& objective,
                              double fineness = 1) {
  const std::vector<Term> terms = matrix_terms(network, objective, fineness);
  return build_graph(network, terms, terms.size());
}

}  // namespace dhnet::detail
