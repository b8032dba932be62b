// The jobs and the reports of dhnet::compiled.

#define DHNET_COMPILE_JOBS
#include <dhnet/report.hpp>
