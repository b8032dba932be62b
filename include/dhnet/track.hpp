#pragma once

// Communities whose members change from snapshot to snapshot.

#include "dhnet/track/assess.hpp"
#include "dhnet/track/lives.hpp"
#include "dhnet/track/score.hpp"
#include "dhnet/track/track.hpp"
