#pragma once

// An entry is a function behind which much code is generated. Normally its header defines it. With
// DHNET_COMPILED, which the target dhnet::compiled sets, headers only declare the entries, and each
// file in cmake/compiled/ defines one group of them.
//
// No code behind an entry may allocate or free an Eigen matrix, not even one of its own. Eigen
// picks its allocator by the instruction set, and the linker keeps one copy of each inline
// function. So a program built with -mavx2 would free with one allocator what the other gave.

#ifdef DHNET_COMPILED
#define DHNET_ENTRY
#else
#define DHNET_ENTRY inline
#endif
