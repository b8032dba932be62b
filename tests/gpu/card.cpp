// A real GPU gives the labels of the plain loops, which the other tests hold to the definition.
// Without a GPU it skips.

#include <dhnet/gpu.hpp>
#include <iostream>

#include "gpu/machines.hpp"

using namespace fixtures;

int main() {
  try {
    require_device(Device::gpu);
  } catch (const Error& error) {
    std::cout << error.what() << '\n';
    return 77;
  }
  int failures = 0;
  const auto compare = [&](const GpuCase& own, Opener loops, Opener card) {
    const auto run = [&](Opener opener) {
      const UsingGpu gpu(opener);
      return detect_on_gpu(own.network, own.options).labels;
    };
    const Labels expected = run(loops);
    const bool same = run(card) == expected && run(card) == expected;
    std::cout << (same ? "same:   " : "DIFFER: ") << own.name << '\n';
    failures += same ? 0 : 1;
  };
  for (const GpuCase& own : gpu_cases())
    compare(own, all_in_loops, AllInBulk<detail::on_cuda::open>::opener);
  // Turns can only get in each other's way where there are many.
  compare({"large", planted(60'000, 50, 20).network}, plain_loops, detail::on_cuda::open);
  compare({"faint", planted(5'000, 2, 6).network}, plain_loops, detail::on_cuda::open);
  return failures;
}
