#pragma once

#include <algorithm>

#include "dhnet/optimize/kernel/move/choice.hpp"

namespace dhnet::detail {

/// What moving has to know about one level's communities, kept up to date as units move.
class Communities {
 public:
  /// `thrifty` is as for SignatureSums.
  void reset(const Signatures<float>& signatures, const Labels& labels, Chooser& chooser,
             bool thrifty = false) {
    const auto units = static_cast<NodeId>(labels.size());
    const std::size_t in_use = units == 0 ? 0 : *std::max_element(labels.begin(), labels.end()) + 1;
    sums_.reset(signatures, units, in_use, thrifty);
    sizes_.assign(units, 0);
    make_room(self_nulls_, units);
    for (NodeId unit = 0; unit < units; ++unit) {
      sums_.add(labels[unit], unit, signatures[unit]);
      self_nulls_[unit] = chooser.self_null(signatures[unit]);
      ++sizes_[labels[unit]];
    }
    unused_.clear();
    for (Community community = units; community-- > 0;) {
      if (sizes_[community] == 0) unused_.push_back(community);
    }
  }

  /// Only the first level needs much memory here, and merging can use it.
  void release() { *this = {}; }

  [[nodiscard]] const SignatureSums& sums() const { return sums_; }
  [[nodiscard]] NodeId size(Community community) const { return sizes_[community]; }
  [[nodiscard]] double self_null(NodeId unit) const { return self_nulls_[unit]; }
  [[nodiscard]] bool all_alone() const { return unused_.empty(); }

  /// Multiplies the null term, as a higher resolution would, until the next reset().
  void scale_null(double factor) {
    sums_.scale(factor);
    for (double& self_null : self_nulls_) self_null *= factor;
  }

  void prefetch_community(Community community) const {
    if (community == empty_community) return;
    sums_.prefetch_community(community);
    prefetch(&sizes_[community]);
  }

  /// Moves a unit, and returns false if that would change nothing.
  bool relocate(Labels& labels, NodeId unit, Signature signature, Community to) {
    const Community from = labels[unit];
    if (to == from || (to == empty_community && sizes_[from] == 1)) return false;
    if (to == empty_community) {
      to = unused_.back();
      unused_.pop_back();
    }
    sums_.remove(from, unit, signature);
    sums_.add(to, unit, signature);
    if (--sizes_[from] == 0) unused_.push_back(from);
    ++sizes_[to];
    labels[unit] = to;
    return true;
  }

 private:
  SignatureSums sums_;
  Buffer<NodeId> sizes_;
  Buffer<double> self_nulls_;
  Buffer<Community> unused_;
};

}  // namespace dhnet::detail
