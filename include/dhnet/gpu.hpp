#pragma once

/// \file
/// Lets Options::device be Device::gpu. Include it in one source file of a program, and link
/// `dhnet::gpu`.

#include <memory>

#include "dhnet/optimize/device.hpp"

namespace dhnet::detail::on_cuda {

std::shared_ptr<const Gpu> open();

inline const bool offered = (gpu_opener = open) != nullptr;

}  // namespace dhnet::detail::on_cuda
