#pragma once

#include <cmath>
#include <stdexcept>
#include <string_view>

#include "dhnet/detail/text.hpp"

namespace dhnet {

/// Thrown for a bad argument or bad input. The message states the rule and what broke it.
class Error : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

namespace detail {

template <class... Parts>
[[noreturn]] void fail(const Parts&... parts) {
  throw Error(concat(parts...));
}

inline bool is_weight(double value) { return std::isfinite(value) && value >= 0; }

inline void require_weight(double value, std::string_view what) {
  if (!is_weight(value)) fail(what, " must be finite and at least 0, got ", value);
}

}  // namespace detail
}  // namespace dhnet
