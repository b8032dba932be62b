#pragma once

#include <memory>
#include <type_traits>
#include <utility>

#include "dhnet/optimize/search/entries.hpp"
#include "dhnet/optimize/search/problem.hpp"

namespace dhnet {
namespace detail {

template <Storage Policy>
Problem problem_of(const std::shared_ptr<const ModularityMatrix<Policy>>& matrix, int threads) {
  const Network& network = matrix->network();
  struct Held {
    std::shared_ptr<const ModularityMatrix<Policy>> owner;
    decltype(node_level(matrix->storage(), network)) nodes;
  };
  const auto held = std::make_shared<Held>(Held{matrix, node_level(matrix->storage(), network)});
  using Graph = std::remove_cvref_t<decltype(held->nodes)>;
  Problem problem =
      problem_on(network, matrix->objective(), std::shared_ptr<const Graph>(held, &held->nodes));
  problem.modularity = [matrix](std::span<const Community> labels) {
    return matrix->modularity(labels);
  };
  problem.factored = Factored<Policy>;
  problem.rebuild = [threads](const Network& other, const Objective& objective) {
    return problem_of(std::make_shared<const ModularityMatrix<Policy>>(other, objective, threads),
                      threads);
  };
  allow_fineness(problem, threads);
  return problem;
}

}  // namespace detail

/// Finds the communities that maximise a matrix's Q. Options that change the objective make it
/// build a further matrix under the same policy. Safe to call from several threads at once.
template <Storage Policy>
Result optimize(const ModularityMatrix<Policy>& matrix, const Options& options = {}) {
  detail::validate(options, matrix.network());
  const std::shared_ptr<const ModularityMatrix<Policy>> borrowed(std::shared_ptr<void>(), &matrix);
  detail::Problem problem = detail::problem_of(borrowed, options.threads);
  const Objective objective = detail::objective_of(options, matrix.objective());
  if (objective != matrix.objective()) problem = problem.rebuild(matrix.network(), objective);
  return detail::solve(std::move(problem), options, {});
}

}  // namespace dhnet
