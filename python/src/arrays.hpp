#pragma once

// Arrays cross as plain buffers, so that the module does not depend on NumPy's binary interface.

#include <pybind11/pybind11.h>

#include <array>
#include <cstring>
#include <dhnet/detail/fail.hpp>
#include <dhnet/network/ids.hpp>
#include <span>

namespace native {

namespace py = pybind11;

template <class Value>
std::span<const Value> view(const py::buffer_info& array) {
  constexpr std::size_t bytes = sizeof(std::array<Value, 1>);
  const bool packed = array.ndim == 1 && (array.size < 2 || array.strides[0] == array.itemsize);
  if (!packed || array.itemsize != bytes)
    dhnet::detail::fail("an array must be contiguous, with items of ", bytes, " bytes");
  return {static_cast<const Value*>(array.ptr), static_cast<std::size_t>(array.size)};
}

/// get(item) for each item, as a memoryview of int64 or float64 that np.asarray() takes.
template <class Items, class Get>
py::object to_array(const Items& items, const Get& get) {
  constexpr bool real = std::is_floating_point_v<std::decay_t<decltype(get(items[0]))>>;
  using Value = std::conditional_t<real, double, std::int64_t>;
  const py::bytearray bytes(nullptr, items.size() * sizeof(Value));
  char* at = PyByteArray_AsString(bytes.ptr());
  for (const auto& item : items) {
    const auto value = static_cast<Value>(get(item));
    std::memcpy(std::exchange(at, at + sizeof(Value)), &value, sizeof(Value));
  }
  // NumPy's int64 is a long where that is wide enough.
  return py::memoryview(bytes).attr("cast")(real ? "d" : sizeof(long) == 8 ? "l" : "q");
}

template <class Items>
py::object to_array(const Items& items) {
  return to_array(items, std::identity());
}

/// `unlabelled` becomes -1.
inline std::int64_t code_of(dhnet::Community label) {
  return label == dhnet::unlabelled ? -1 : std::int64_t{label};
}

}  // namespace native
