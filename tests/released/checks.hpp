#pragma once

// What the frozen programs check their promises with.

#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <iostream>

namespace released {

inline void expect(bool holds, int line = __builtin_LINE()) {
  if (holds) return;
  std::cerr << "the promise in line " << line << " is broken\n";
  std::exit(1);
}

inline bool close(double a, double b) { return std::abs(a - b) < 1e-9; }

/// Whether these are the first members of `whole`, with no other between them.
template <class Whole, class... Members>
bool begins_with(const Whole& whole, const Members&... members) {
  std::uintptr_t end = 0;
  const auto follows = [&](const auto& member) {
    constexpr std::size_t step = alignof(decltype(member));
    const std::uintptr_t offset =
        reinterpret_cast<std::uintptr_t>(&member) - reinterpret_cast<std::uintptr_t>(&whole);
    const bool next = offset == (end + step - 1) / step * step;
    end = offset + sizeof(decltype(member));
    return next;
  };
  return (follows(members) && ...);
}

template <class... Values>
bool numbered_in_order(Values... values) {
  int next = 0;
  return ((static_cast<int>(values) == next++) && ...);
}

}  // namespace released
