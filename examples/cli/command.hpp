#pragma once

#include <span>

namespace cli {

/// All that the command does, for main() and for the Python package. Returns its exit status.
int run_command(std::span<char*> words);

}  // namespace cli
