#pragma once

// Reading and writing networks and labels.

#include "dhnet/io/answer_file.hpp"
#include "dhnet/io/parts.hpp"
#include "dhnet/io/read_labels.hpp"
#include "dhnet/io/read_network.hpp"
#include "dhnet/io/write_file.hpp"
#include "dhnet/io/write_graphml.hpp"
#include "dhnet/io/write_tables.hpp"
