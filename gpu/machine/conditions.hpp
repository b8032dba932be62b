#pragma once

// What tests and benchmarks can set and read of the plain loops that stand in for a GPU.

#include <atomic>
#include <cstdint>
#include <memory>

#include "dhnet/optimize/device.hpp"

namespace dhnet::detail::on_loops {

struct Conditions {
  /// Runs each loop backwards and leaves other rubbish in fresh memory. No label may change.
  bool contrary = false;
  /// The bytes that it claims to have free, that it holds, and the most that it has held.
  std::size_t memory = SIZE_MAX;
  std::atomic<std::size_t> held = 0;
  std::atomic<std::size_t> peak = 0;
};

inline Conditions conditions;

/// For `gpu_opener`.
std::shared_ptr<const Gpu> open();

}  // namespace dhnet::detail::on_loops
