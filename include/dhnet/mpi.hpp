#pragma once

// Searches over MPI ranks. It needs MPI, which the target dhnet::mpi links.

#include "dhnet/mpi/restarts.hpp"
#include "dhnet/mpi/split_network.hpp"
