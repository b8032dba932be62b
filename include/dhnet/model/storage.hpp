#pragma once

#include <Eigen/Core>
#include <concepts>

#include "dhnet/model/detail/dense_cells.hpp"
#include "dhnet/model/detail/unit_graph.hpp"
#include "dhnet/model/objective.hpp"

namespace dhnet {

/// A way to hold the symmetric n × n matrix M, for ModularityMatrix and optimize().
///
/// - `S(network, objective, threads)` builds it. `threads` is a hint, and 0 means all.
/// - `size()` is n, and `entry(i, j)` is M_ij.
/// - `multiply(x)` is M x.
///
/// All three are called from several threads at once. That is enough for the optimiser, which then
/// reads a row entry by entry. SparseStorage also hands it M in factored form.
template <class S>
concept Storage = std::constructible_from<S, const Network&, const Objective&, int> &&
    requires(const S& storage, NodeId node, const Eigen::VectorXd& vector) {
  { storage.size() } -> std::convertible_to<NodeId>;
  { storage.entry(node, node) } -> std::convertible_to<double>;
  { storage.multiply(vector) } -> std::convertible_to<Eigen::VectorXd>;
};

namespace detail {

template <class S>
concept Factored = requires(const S& storage) {
  { storage.factored() } -> std::same_as<const UnitGraph&>;
};

/// Gives any storage the interface of UnitGraph: every entry is a link, and no null term is left.
template <class S>
struct EntryGraph {
  const S* storage;
  Signatures<float> signatures{};

  [[nodiscard]] NodeId size() const { return storage->size(); }
  [[nodiscard]] std::size_t link_count() const { return std::size_t{size()} * size(); }

  [[nodiscard]] std::size_t degree(NodeId /*unit*/) const { return size(); }

  template <class Visit>
  void for_each_link(NodeId unit, const Visit& visit) const {
    const NodeId count = size();
    for (NodeId other = 0; other < count; ++other) {
      if (other != unit) visit(other, static_cast<double>(storage->entry(other, unit)));
    }
  }

  void prefetch_extents(NodeId /*unit*/) const {}
  void prefetch_entries(NodeId /*unit*/) const {}
  void prefetch_neighbours(NodeId /*unit*/, const std::uint32_t* /*values*/) const {}
};

/// The finest level of the search. It refers to `storage`.
template <Storage S>
decltype(auto) node_level(const S& storage, const Network& network) {
  if constexpr (Factored<S>) {
    return storage.factored();
  } else {
    return EntryGraph<S>{&storage, no_signatures(network)};
  }
}

}  // namespace detail
}  // namespace dhnet
