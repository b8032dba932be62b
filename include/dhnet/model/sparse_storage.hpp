#pragma once

#include <Eigen/Core>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "dhnet/model/detail/links.hpp"
#include "dhnet/model/detail/unit_graph.hpp"

namespace dhnet {

/// M as sparse minus low rank: one weighted adjacency, minus an outer product per relation and
/// snapshot. Memory follows the edges, whatever the number of nodes and snapshots.
///
/// The search runs on single-precision factors. entry() and multiply() are in double precision, on
/// a second copy that the first such call builds.
class SparseStorage {
 public:
  /// Builds the factors on up to `threads` threads, where 0 means all.
  explicit SparseStorage(Network network, Objective objective = {}, int threads = 0)
      : network_(std::move(network)), objective_(std::move(objective)) {
    const detail::CrewScope crew(threads);
    graph_ = detail::sparse_graph(network_, objective_);
  }

  /// n, the number of nodes.
  [[nodiscard]] NodeId size() const { return graph_.size(); }

  /// M_ij, in time that follows the degrees of i and j.
  [[nodiscard]] double entry(NodeId row, NodeId column) const {
    const Exact& factors = exact();
    double value = 0;
    for (const auto& link : factors.links[row]) value += link.index == column ? link.value : 0;
    const auto others = factors.signatures[column];
    for (const auto& own : factors.signatures[row]) {
      const std::uint32_t partner = factors.signatures.partners[own.index];
      const auto other = std::partition_point(
          others.begin(), others.end(), [&](const auto& item) { return item.index < partner; });
      if (other != others.end() && other->index == partner) value -= own.value * other->value;
    }
    return value;
  }

  /// M x, in time that follows the edges.
  [[nodiscard]] Eigen::VectorXd multiply(const Eigen::VectorXd& vector) const {
    const Exact& factors = exact();
    std::vector<double> by_channel(factors.signatures.channel_count());
    for (NodeId node = 0; node < size(); ++node) {
      for (const auto& own : factors.signatures[node]) {
        by_channel[factors.signatures.partners[own.index]] += own.value * vector[node];
      }
    }
    Eigen::VectorXd product(size());
    for (NodeId node = 0; node < size(); ++node) {
      double sum = 0;
      for (const auto& link : factors.links[node]) sum += link.value * vector[link.index];
      for (const auto& own : factors.signatures[node]) sum -= own.value * by_channel[own.index];
      product[node] = sum;
    }
    return product;
  }

  /// @cond
  [[nodiscard]] const detail::UnitGraph& factored() const { return graph_; }
  /// @endcond

 private:
  struct Exact {
    std::once_flag built;
    detail::SparseRows<double> links;
    detail::Signatures<double> signatures;
  };

  [[nodiscard]] const Exact& exact() const {
    std::call_once(exact_->built, [this] {
      const std::vector<detail::Term> terms = detail::matrix_terms(network_, objective_);
      exact_->links = detail::build_links<double>(network_, terms, detail::Diagonal::keep);
      exact_->signatures = detail::build_signatures<double>(network_, terms);
      auto& rows = exact_->signatures.rows;
      for (NodeId node = 0; node < rows.size(); ++node) {
        const auto row = rows.mutable_row(node);
        std::sort(row.begin(), row.end(),
                  [](const auto& a, const auto& b) { return a.index < b.index; });
      }
    });
    return *exact_;
  }

  Network network_;
  Objective objective_;
  detail::UnitGraph graph_;
  std::shared_ptr<Exact> exact_ = std::make_shared<Exact>();
};

}  // namespace dhnet
