#pragma once

// The paper's block model, its settings and its consistency condition.

#include "dhnet/simulate/consistency.hpp"
#include "dhnet/simulate/settings.hpp"
#include "dhnet/simulate/simulate.hpp"
