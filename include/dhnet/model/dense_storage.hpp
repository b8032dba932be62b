#pragma once

#include <Eigen/Core>

#include "dhnet/model/detail/dense_cells.hpp"

namespace dhnet {

/// M as a literal n × n Eigen matrix. The faster policy where most pairs are linked at some time.
class DenseStorage {
 public:
  /// Throws Error at once if the matrix would take more than a quarter of this machine's memory,
  /// since the search needs room for merged copies too.
  explicit DenseStorage(const Network& network, const Objective& objective = {},
                        int /*threads*/ = 0) {
    const NodeId nodes = detail::dense_size(network);
    matrix_.setZero(nodes, nodes);
    detail::fill_dense(network, detail::matrix_terms(network, objective), matrix_);
  }

  /// n, the number of nodes.
  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(matrix_.rows()); }

  /// M_ij.
  [[nodiscard]] double entry(NodeId row, NodeId column) const { return matrix_(row, column); }

  /// M x.
  [[nodiscard]] Eigen::VectorXd multiply(const Eigen::VectorXd& vector) const {
    Eigen::VectorXd product = Eigen::VectorXd::Zero(size());
    for (NodeId column = 0; column < size(); ++column)
      product += vector[column] * matrix_.col(column);
    return product;
  }

  /// M itself.
  [[nodiscard]] const Eigen::MatrixXd& matrix() const { return matrix_; }

 private:
  Eigen::MatrixXd matrix_;
};

}  // namespace dhnet
