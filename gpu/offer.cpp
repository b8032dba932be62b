// Among a program's sources, this gives it the GPU.

#include <dhnet/gpu.hpp>
