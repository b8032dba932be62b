#include "gpu/level.hpp"

namespace dhnet::detail::on_loops {

std::shared_ptr<const Gpu> open() { return std::make_shared<Machine>(); }

}  // namespace dhnet::detail::on_loops
