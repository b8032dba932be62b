#pragma once

// Networks, the model, the optimiser, tracking and placing. The other parts have an include each:
// dhnet/io.hpp, dhnet/simulate.hpp, dhnet/analysis.hpp and dhnet/mpi.hpp.

#include "dhnet/detect.hpp"
#include "dhnet/model/chung_lu.hpp"
#include "dhnet/model/dense_storage.hpp"
#include "dhnet/optimize/optimize.hpp"
#include "dhnet/place/saved_answer.hpp"
#include "dhnet/track.hpp"
