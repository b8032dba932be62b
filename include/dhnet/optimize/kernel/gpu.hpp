#pragma once

// All that the search knows of a GPU. Its steps are compiled apart, from gpu/, into dhnet::gpu.

#include <memory>

#include "dhnet/optimize/kernel/level.hpp"

namespace dhnet::detail {

/// What the steps on a GPU need of those on the processor, which CUDA's compiler does not see.
struct Processor {
  bool (*stop)(Workspace&);
  std::unique_ptr<Level> (*level)(UnitGraph);
  /// A merged level with fewer links and signature entries goes to the processor, whose lap is then
  /// over before a GPU has started its loops.
  std::size_t takes_below = 2 * shared_links;
};

/// A GPU, for as long as a search uses it.
class Gpu {
 public:
  virtual ~Gpu() = default;

  [[nodiscard]] virtual std::size_t free_bytes() const = 0;
  /// The graph must not be signed.
  [[nodiscard]] virtual std::unique_ptr<Level> upload(const UnitGraph& graph,
                                                      Processor processor) const = 0;
};

}  // namespace dhnet::detail
