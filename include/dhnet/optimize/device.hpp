#pragma once

#include <memory>

#include "dhnet/detail/fail.hpp"

namespace dhnet {

/// Where detect() searches. A seed gives the same labels on every run, but others on each device.
enum class Device {
  cpu,  ///< The processor's threads.
  gpu   ///< An NVIDIA GPU: see dhnet/gpu.hpp. It takes neither signs nor dense storage.
};

namespace detail {

class Gpu;

/// Null unless the program includes dhnet/gpu.hpp. It throws where there is no GPU.
inline std::shared_ptr<const Gpu> (*gpu_opener)() = nullptr;

inline std::shared_ptr<const Gpu> open_gpu() {
  if (gpu_opener != nullptr) return gpu_opener();
  fail(
      "--device gpu needs a build with -DDHNET_GPU=ON, and a C++ program must also include "
      "<dhnet/gpu.hpp>; --device cpu searches on the processor");
}

}  // namespace detail

/// Throws if this build or this machine lacks the device. detect() does so too, but a program may
/// want to know before it reads a large file.
inline void require_device(Device device) {
  if (device == Device::gpu) detail::open_gpu();
}

}  // namespace dhnet
