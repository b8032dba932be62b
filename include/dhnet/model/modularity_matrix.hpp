#pragma once

#include <Eigen/Core>
#include <span>
#include <utility>

#include "dhnet/model/modularity.hpp"
#include "dhnet/model/sparse_storage.hpp"
#include "dhnet/model/storage.hpp"

namespace dhnet {

/// The paper's integrated modularity matrix, whose block (a, b) is Σ_s (A(s) − γ E[A(s)]) / Σ_s
/// m(s). Q is the sum of its entries within communities, divided by L². Directed relations enter
/// with their symmetric part, which gives the same Q.
///
/// It shares the network's data, so it may outlive its argument. Safe to share between threads.
template <Storage Policy = SparseStorage>
class ModularityMatrix {
 public:
  /// Builds the matrix on up to `threads` threads, where 0 means all.
  explicit ModularityMatrix(Network network, Objective objective = {}, int threads = 0)
      : network_(std::move(network)),
        objective_(std::move(objective)),
        storage_(network_, objective_, threads) {}

  /// n, the number of nodes.
  [[nodiscard]] NodeId size() const { return storage_.size(); }

  /// M_ij.
  double operator()(NodeId row, NodeId column) const {
    if (row >= size() || column >= size()) {
      detail::fail("entry (", row, ", ", column, ") lies outside a matrix of size ", size());
    }
    return storage_.entry(row, column);
  }

  /// M x.
  Eigen::VectorXd operator*(const Eigen::VectorXd& vector) const {
    if (vector.size() != size()) {
      detail::fail("the vector must have ", size(), " entries, got ", vector.size());
    }
    return storage_.multiply(vector);
  }

  /// M as an Eigen matrix, which takes 8 n² bytes.
  [[nodiscard]] Eigen::MatrixXd to_eigen() const {
    Eigen::MatrixXd matrix(size(), size());
    for (NodeId column = 0; column < size(); ++column) {
      for (NodeId row = 0; row < size(); ++row) matrix(row, column) = storage_.entry(row, column);
    }
    return matrix;
  }

  /// Q in double precision: from the edges under SparseStorage, otherwise from the entries.
  [[nodiscard]] double modularity(std::span<const Community> labels) const {
    if constexpr (detail::Factored<Policy>) {
      return dhnet::modularity(network_, labels, objective_);
    } else {
      detail::require_complete(network_, labels);
      const detail::Partition partition(labels);
      const detail::Groups groups(partition.labels, partition.size());
      double sum = 0;
      for (NodeId column = 0; column < size(); ++column) {
        double part = 0;
        for (const NodeId row : groups[partition.labels[column]])
          part += storage_.entry(row, column);
        sum += part;
      }
      return sum / detail::type_pairs(network_);
    }
  }

  /// The network that the matrix was built from.
  [[nodiscard]] const Network& network() const { return network_; }

  /// The resolution and relation weights that it was built with.
  [[nodiscard]] const Objective& objective() const { return objective_; }

  /// The policy's own representation.
  [[nodiscard]] const Policy& storage() const { return storage_; }

 private:
  Network network_;
  Objective objective_;
  Policy storage_;
};

}  // namespace dhnet
