#pragma once

// Two nodes that have enemies and are not enemies gain by being together, with no link between
// them. So a unit with negative edges could gain in any community that has some, and from single
// units, to try them all would take n² products. The pull of a community grows with its negative
// edges, so the unit tries those that have most: the magnets. A level with few communities has no
// others, and there the choice is exact.

#include <span>
#include <utility>
#include <vector>

#include "dhnet/detail/tally.hpp"
#include "dhnet/optimize/kernel/move/choice.hpp"

namespace dhnet::detail {

class Magnets {
 public:
  void reset(const Signatures<float>& signatures) {
    units_.clear();
    strongest_.clear();
    if (!signatures.is_signed()) return;
    for (NodeId unit = 0; unit < signatures.rows.size(); ++unit) {
      if (signatures.is_opposed(unit)) units_.push_back({unit, signatures.opposition(unit)});
    }
    sums_.allow(signatures.rows.size());
  }

  /// Finds the `most` strongest under these labels of the units.
  void rank(std::span<const Community> labels, std::size_t most = Chooser::most_offers) {
    for (const Entry<double>& unit : units_) sums_.add(labels[unit.index], unit.value);
    std::vector<std::pair<double, Community>> all;
    sums_.drain([&](Community community, double sum) { all.emplace_back(-sum, community); });
    keep_least(all, most);
    strongest_.clear();
    for (const auto& own : all) strongest_.push_back(own.second);
  }

  /// As of the last rank(), so some may have lost all their units since.
  [[nodiscard]] std::span<const Community> strongest() const { return strongest_; }

 private:
  /// The units that have negative edges, and how much of them.
  std::vector<Entry<double>> units_;
  Tally sums_;
  Labels strongest_;
};

}  // namespace dhnet::detail
