#pragma once

// The one place where the bundled programs reach into the library's internals, for its helpers that
// build and take apart text whatever the locale.

#include <dhnet/detail/fail.hpp>
#include <dhnet/detail/wording.hpp>

namespace common {

using dhnet::detail::concat, dhnet::detail::fail, dhnet::detail::fixed, dhnet::detail::fold_case,
    dhnet::detail::is_among, dhnet::detail::parse, dhnet::detail::quote, dhnet::detail::shortened,
    dhnet::detail::split;

}  // namespace common
