#pragma once

// The weight of one edge over time.

#include <algorithm>
#include <optional>
#include <vector>

#include "dhnet/io/time/span.hpp"

namespace dhnet::detail {

/// Cuts all of time into spans of one weight each. Where stated ones overlap, the one that began
/// last holds, as in "1 from 2009 on, and 3 from 2011 on".
class ChangingWeight {
 public:
  struct Value {
    Span span;
    /// Nothing where no weight is stated.
    std::optional<double> weight;
  };

  explicit ChangingWeight(std::vector<Value> stated) : open_{{Span{}, std::nullopt}} {
    std::stable_sort(stated.begin(), stated.end(),
                     [](const Value& a, const Value& b) { return a.span.begin < b.span.begin; });
    for (const Value& value : stated) {
      advance(value.span.begin);
      open_.push_back(value);
    }
    advance(forever);
  }

  /// Calls visit(part, weight) for the parts of a span, in order.
  template <class Visit>
  void for_each_part(const Span& span, const Visit& visit) const {
    for_each_overlap(span, spans_,
                     [&](const Span& part, std::size_t at) { visit(part, weights_[at]); });
  }

 private:
  void advance(double until) {
    while (now_ < until) {
      const Value& top = open_.back();
      const Span part = top.span.within({now_, until, until});
      if (!part.empty()) {
        spans_.push_back(part);
        weights_.push_back(top.weight);
        now_ = part.stop;
      }
      if (top.span.stop <= now_) open_.pop_back();
    }
  }

  std::vector<Value> open_;
  double now_ = -forever;
  Spans spans_;
  std::vector<std::optional<double>> weights_;
};

}  // namespace dhnet::detail
