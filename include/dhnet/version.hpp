#pragma once

#include <string_view>

namespace dhnet {

/// The release, as major.minor.patch. The build and the packages read it from this line.
inline constexpr std::string_view version = "0.1.0";

}  // namespace dhnet
