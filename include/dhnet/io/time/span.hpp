#pragma once

// Stretches of time, on whichever scale the network's times have.

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace dhnet::detail {

inline constexpr double forever = std::numeric_limits<double>::infinity();

inline double just_after(double time) { return std::nextafter(time, forever); }

/// The times from `begin` up to but not including `stop`. "Until 2005" has its `end` at the start
/// of that year and its `stop` at the start of the next. An end that is left out is the stop too.
struct Span {
  double begin = -forever;
  double end = forever;
  double stop = forever;

  static Span instant(double time) { return {time, time, just_after(time)}; }

  [[nodiscard]] bool empty() const { return !(begin < stop); }

  [[nodiscard]] Span within(const Span& other) const {
    const double later = std::max(begin, other.begin);
    return {later, std::max(later, std::min(end, other.end)), std::min(stop, other.stop)};
  }
};

/// In order, and without overlaps, once join() has seen them.
using Spans = std::vector<Span>;

inline void join(Spans& spans) {
  std::sort(spans.begin(), spans.end(),
            [](const Span& a, const Span& b) { return a.begin < b.begin; });
  std::size_t kept = 0;
  for (const Span span : spans) {
    if (kept == 0 || span.begin >= spans[kept - 1].stop) spans[kept++] = span;
    Span& last = spans[kept - 1];
    last = {last.begin, std::max(last.end, span.end), std::max(last.stop, span.stop)};
  }
  spans.resize(kept);
}

/// Calls visit(part, index) for each part of `span` that lies within one of `spans`.
template <class Visit>
void for_each_overlap(const Span& span, const Spans& spans, const Visit& visit) {
  auto at = std::partition_point(spans.begin(), spans.end(),
                                 [&](const Span& other) { return other.stop <= span.begin; });
  for (; at != spans.end() && at->begin < span.stop; ++at)
    visit(span.within(*at), static_cast<std::size_t>(at - spans.begin()));
}

inline Spans overlap(const Spans& some, const Spans& others) {
  Spans both;
  for (const Span& span : some)
    for_each_overlap(span, others, [&](const Span& part, std::size_t) { both.push_back(part); });
  return both;
}

}  // namespace dhnet::detail
