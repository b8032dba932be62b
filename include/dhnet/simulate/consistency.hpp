#pragma once

#include <Eigen/Core>

#include "dhnet/simulate/dhsbm.hpp"

namespace dhnet {

/// The condition of the paper's Theorem 1, under which maximising Q recovers a model's communities
/// as nodes and snapshots grow.
struct Consistency {
  /// Σ_s Σ_{l1,l2} W(s), where T_ab ∝ π_a π_b θ_ab sums to 1 and W_ab = T_ab − (row sum a)(column
  /// sum b).
  Eigen::MatrixXd margins;
  /// Whether the diagonal is positive and all else negative, beyond rounding.
  bool holds = false;
};

/// Evaluates the condition. A static block counts in every snapshot.
inline Consistency check_consistency(const Dhsbm& model) {
  detail::validate(model);
  const auto count = static_cast<Eigen::Index>(model.types[0].shares.size());
  Consistency result{Eigen::MatrixXd::Zero(count, count), true};
  for (const Dhsbm::Block& block : model.blocks) {
    for (int step = 0; step < model.snapshots; ++step) {
      Eigen::MatrixXd shares = detail::pair_shares(model, block, step);
      if (shares.sum() == 0) continue;
      shares /= shares.sum();
      for (Eigen::Index a = 0; a < count; ++a) {
        const double row_sum = shares.row(a).sum();
        for (Eigen::Index b = 0; b < count; ++b) {
          const double margin = shares(a, b) - row_sum * shares.col(b).sum();
          result.margins(a, b) += margin;
          if (block.from != block.to) result.margins(b, a) += margin;
        }
      }
    }
  }
  for (Eigen::Index a = 0; a < count; ++a) {
    for (Eigen::Index b = 0; b < count; ++b) {
      result.holds =
          result.holds && (a == b ? 1 : -1) * result.margins(a, b) > 1e-14 * model.snapshots;
    }
  }
  return result;
}

}  // namespace dhnet
