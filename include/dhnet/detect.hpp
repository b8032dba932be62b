#pragma once

// All that a program needs to build a network and call detect(). It compiles faster than
// dhnet/dhnet.hpp, which adds tracking and the null model.

#include "dhnet/model/modularity.hpp"
#include "dhnet/network/builder.hpp"
#include "dhnet/network/labels.hpp"
#include "dhnet/optimize/detect.hpp"
#include "dhnet/version.hpp"
