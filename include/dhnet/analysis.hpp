#pragma once

// What to do with communities: compare, summarise and predict; and filters and baselines.

#include "dhnet/analysis/agreement.hpp"
#include "dhnet/analysis/baselines.hpp"
#include "dhnet/analysis/history_agreement.hpp"
#include "dhnet/analysis/mixing.hpp"
#include "dhnet/analysis/oppositions.hpp"
#include "dhnet/analysis/overlap.hpp"
#include "dhnet/analysis/overlap_agreement.hpp"
#include "dhnet/analysis/prediction.hpp"
#include "dhnet/analysis/resolution_profile.hpp"
#include "dhnet/analysis/significance.hpp"
#include "dhnet/analysis/strengths.hpp"
#include "dhnet/analysis/subdivide.hpp"
#include "dhnet/analysis/summary.hpp"
#include "dhnet/analysis/ties.hpp"
