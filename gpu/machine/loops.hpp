#pragma once

// What cuda.hpp has, as plain loops on the processor's threads. The steps give the same labels on
// both, so tests need no GPU. It is far slower than the processor's own steps.

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <numeric>
#include <vector>

#include "dhnet/detail/bulk.hpp"
#include "gpu/machine/conditions.hpp"

#define DHNET_MACHINE on_loops
#define DHNET_TURN
#define DHNET_ANYWHERE

namespace dhnet::detail::on_loops {

inline void* allocate(std::size_t bytes) {
  const std::size_t held = conditions.held += bytes;
  improve(conditions.peak, held, std::greater());
  return std::memset(::operator new(bytes), conditions.contrary ? 0x5A : 0xC3, bytes);
}

inline void release(void* memory, std::size_t bytes) {
  conditions.held -= bytes;
  ::operator delete(memory);
}

inline void copy(void* to, const void* from, std::size_t bytes) { std::memcpy(to, from, bytes); }

inline void fill(void* memory, int byte, std::size_t bytes) { std::memset(memory, byte, bytes); }

template <class Turn>
void each(std::size_t count, const Turn& turn) {
  constexpr std::size_t grain = 256;
  const bool backwards = conditions.contrary;
  parallel_ranges(count > grain ? crew_size() : 1, count, grain,
                  [&](std::size_t at, std::size_t end, std::size_t) {
                    for (; at < end; ++at) turn(backwards ? count - 1 - at : at);
                  });
}

template <class T>
void scan(T* values, std::size_t count) {
  std::exclusive_scan(values, values + count, values, T{0});
}

template <class Key, class Value>
bool sort(Key* keys, Value* values, Key* spare_keys, Value* spare_values, std::size_t count,
          int bits) {
  bool swapped = false;
  for (int shift = 0; shift < bits; shift += 8, swapped = !swapped) {
    const auto digit = [&](Key key) { return (key >> shift) % (1U << std::min(8, bits - shift)); };
    std::vector<std::size_t> places(256);
    for (std::size_t at = 0; at < count; ++at) ++places[digit(keys[at])];
    scan(places.data(), places.size());
    for (std::size_t at = 0; at < count; ++at) {
      const std::size_t place = places[digit(keys[at])]++;
      spare_keys[place] = keys[at];
      spare_values[place] = values[at];
    }
    std::swap(keys, spare_keys);
    std::swap(values, spare_values);
  }
  return swapped;
}

template <class T>
T peek(const T& shared) {
  return __atomic_load_n(&shared, __ATOMIC_RELAXED);
}

template <class T>
void poke(T& shared, T value) {
  __atomic_store_n(&shared, value, __ATOMIC_RELAXED);
}

template <class T>
void add(T& shared, T value) {
  __atomic_fetch_add(&shared, value, __ATOMIC_RELAXED);
}

template <class T>
T swap_if(T& shared, T expected, T value) {
  __atomic_compare_exchange_n(&shared, &expected, value, false, __ATOMIC_RELAXED, __ATOMIC_RELAXED);
  return expected;
}

template <class T>
void raise_to(T& shared, T value) {
  for (T seen = peek(shared); seen < value;) seen = swap_if(shared, seen, value);
}

inline void open_machine() {}
inline void close_machine() {}
inline std::size_t free_memory() { return conditions.memory; }

}  // namespace dhnet::detail::on_loops
