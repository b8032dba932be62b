#pragma once

// What each command of dhnet does between reading and writing, as a function that returns plain
// data. dhnet/report.hpp and dhnet/json.hpp put that data into words.

#include "dhnet/io.hpp"
#include "dhnet/job/assign.hpp"
#include "dhnet/job/run.hpp"
#include "dhnet/job/simulation.hpp"
#include "dhnet/job/words.hpp"
