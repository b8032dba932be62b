#pragma once

#include <vector>

#include "dhnet/optimize/kernel/level.hpp"
#include "gpu/steps/sums.hpp"

namespace dhnet::detail::DHNET_MACHINE {

/// A link's weight if it lies within a community, and otherwise 0.
DHNET_TURN inline float inner_weight(const Rows& links, const Array<Index>& labels,
                                     std::size_t at) {
  return labels[links.rows[at]] == labels[links.columns[at]] ? links.values[at] : 0;
}

/// Adds up the units' values by label.
inline Array<Whole> by_label(const Array<Whole>& values, const Array<Index>& labels, Index bound) {
  const Array<Whole> sums(bound, 0);
  each(values.size(), [=] DHNET_TURN(std::size_t unit) { add(sums[labels[unit]], values[unit]); });
  return sums;
}

inline Array<Index> sizes_of(const Array<Index>& labels, std::size_t bound) {
  const Array<Index> sizes(bound, 0);
  each(labels.size(), [=] DHNET_TURN(std::size_t unit) { add(sizes[labels[unit]], 1U); });
  return sizes;
}

/// L² Q in the units of the links, up to a constant. `sums` are those of the labels.
inline double quality_of(const Graph& graph, const Array<Index>& labels, const Sums& sums) {
  const Whole links = sum_of(graph.links.values.size(), [=] DHNET_TURN(std::size_t at) {
    return inner_weight(graph.links, labels, at);
  });
  const Whole null = sum_of(graph.null.signatures.values.size(), [=] DHNET_TURN(std::size_t at) {
    return sums.share(graph.null, at, labels[graph.null.signatures.rows[at]]);
  });
  return static_cast<double>(links) - static_cast<double>(null) * whole_total * graph.null.factor;
}

/// The Euclidean norm of each row, whose sum is its strength.
inline Array<Whole> row_norms(const Rows& links, const Array<Whole>& strengths) {
  const Array<Whole> squares = row_sums(links, [=] DHNET_TURN(std::size_t at) {
    if (links.values[at] == 0) return 0.0;
    const double share = links.values[at] / static_cast<double>(strengths[links.rows[at]]);
    return share * share * whole_total;
  });
  return tabulate<Whole>(links.size(), [=] DHNET_TURN(std::size_t unit) {
    return std::sqrt(static_cast<double>(squares[unit]) / whole_total) *
           static_cast<double>(strengths[unit]);
  });
}

inline std::vector<Standing> measure_communities(const Graph& graph, const Array<Index>& labels,
                                                 Index bound) {
  const Rows& links = graph.links;
  const Array<Whole> own =
      row_sums(links, [=] DHNET_TURN(std::size_t at) { return links.values[at]; });
  const Array<Whole> strengths = by_label(own, labels, bound);
  const Array<Whole> chances = by_label(row_norms(links, own), labels, bound);
  const Array<Whole> insides = by_label(
      row_sums(links, [=] DHNET_TURN(std::size_t at) { return inner_weight(links, labels, at); }),
      labels, bound);
  const Array<Whole> nulls = nulls_among(graph.null, labels, bound);
  const Array<Index> sizes = sizes_of(labels, bound);
  const double null_unit = whole_total * graph.null.factor;
  const double unit = links.unit;
  return tabulate<Standing>(bound,
                            [=] DHNET_TURN(std::size_t label) {
                              const double null = static_cast<double>(nulls[label]) * null_unit;
                              return Standing{(static_cast<double>(insides[label]) - null) * unit,
                                              static_cast<double>(chances[label]) * unit,
                                              static_cast<double>(strengths[label]) * unit,
                                              sizes[label]};
                            })
      .download();
}

}  // namespace dhnet::detail::DHNET_MACHINE
