#pragma once

#include <cmath>
#include <string_view>

#include "dhnet/detail/text.hpp"
#include "dhnet/error.hpp"

namespace dhnet::detail {

template <class... Parts>
[[noreturn]] void fail(const Parts&... parts) {
  throw Error(concat(parts...));
}

inline bool is_weight(double value, bool any_sign = false) {
  return std::isfinite(value) && (value >= 0 || any_sign);
}

inline void require_weight(double value, std::string_view what) {
  if (!is_weight(value)) fail(what, " must be finite and at least 0, got ", value);
}

}  // namespace dhnet::detail
