#pragma once

#include <string_view>

/// Community detection in dynamic networks with several kinds of node.
namespace dhnet {

/// The release, as major.minor.patch. The build and the packages read it from this line.
inline constexpr std::string_view version = "0.4.0";

}  // namespace dhnet
