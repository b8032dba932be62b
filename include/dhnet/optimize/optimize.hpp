#pragma once

#include <memory>
#include <utility>

#include "dhnet/model/modularity_matrix.hpp"
#include "dhnet/optimize/search/entries.hpp"
#include "dhnet/optimize/search/problem.hpp"

namespace dhnet {
namespace detail {

template <Storage Policy>
using NodeLevel = decltype(node_level(std::declval<const Policy&>(), std::declval<Network>()));

template <Storage Policy>
class MatrixProblem final : public Problem {
 public:
  using Matrix = ModularityMatrix<Policy>;

  explicit MatrixProblem(std::shared_ptr<const Matrix> matrix)
      : Problem(matrix->network(), matrix->objective(),
                std::make_unique<GraphLevel<NodeLevel<Policy>>>(
                    node_level(matrix->storage(), matrix->network()))),
        matrix_(std::move(matrix)) {
    factored = Factored<Policy>;
  }

  [[nodiscard]] double modularity(std::span<const Community> labels) const override {
    return matrix_->modularity(labels);
  }

  [[nodiscard]] SharedProblem rebuild(const Network& other, const Objective& its_objective,
                                      double its_fineness) const override {
    if (its_fineness != 1) return sparse(other, its_objective, its_fineness);
    return std::make_shared<MatrixProblem>(
        std::make_shared<const Matrix>(other, its_objective, static_cast<int>(crew_size())));
  }

 private:
  std::shared_ptr<const Matrix> matrix_;
};

}  // namespace detail

/// Finds communities as detect() does, on a given matrix. Options that change the objective, and
/// relations that are turned down, make it build further matrices under the same policy;
/// Options::equal_weights searches Q as it is. Safe to call from several threads at once.
template <Storage Policy>
Result optimize(const ModularityMatrix<Policy>& matrix, const Options& options = {}) {
  detail::validate(options, matrix.network());
  detail::refuse_gpu(options, "optimize(), whose matrix lies in the processor's memory");
  const detail::CrewScope crew(options.threads);
  const std::shared_ptr<const ModularityMatrix<Policy>> borrowed(std::shared_ptr<void>(), &matrix);
  detail::SharedProblem problem = std::make_shared<detail::MatrixProblem<Policy>>(borrowed);
  const Objective objective = detail::objective_of(options, matrix.objective());
  if (objective != matrix.objective()) problem = problem->under(objective);
  return detail::solve(problem, options, {});
}

}  // namespace dhnet
