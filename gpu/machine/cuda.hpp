#pragma once

// The machine under the steps, on CUDA and CUB: memory, a loop, a scan, a sort and a few atomic
// operations. loops.hpp has the same on the processor.
//
// All work goes to the default stream, so it is in order whichever thread asks for it.

#include <cuda_runtime.h>

#include <cstddef>
#include <cstdint>
#include <cub/device/device_radix_sort.cuh>
#include <cub/device/device_scan.cuh>
#include <memory>

#include "dhnet/detail/fail.hpp"

#define DHNET_MACHINE on_cuda
#define DHNET_TURN __device__
#define DHNET_ANYWHERE __host__ __device__

namespace dhnet::detail::on_cuda {

inline void check(cudaError_t status) {
  if (status == cudaSuccess) return;
  // The next launch would be blamed for it.
  cudaGetLastError();
  fail("--device gpu failed: ", cudaGetErrorString(status),
       "; --device cpu searches on the processor");
}

/// It keeps what a step frees for the next, and is ours alone, so its rules bind no other library.
inline cudaMemPool_t pool() {
  static const cudaMemPool_t own = [] {
    cudaMemPoolProps properties{};
    properties.allocType = cudaMemAllocationTypePinned;
    properties.location.type = cudaMemLocationTypeDevice;
    check(cudaGetDevice(&properties.location.id));
    cudaMemPool_t made = nullptr;
    check(cudaMemPoolCreate(&made, &properties));
    std::uint64_t kept = UINT64_MAX;
    check(cudaMemPoolSetAttribute(made, cudaMemPoolAttrReleaseThreshold, &kept));
    return made;
  }();
  return own;
}

inline void* allocate(std::size_t bytes) {
  void* memory = nullptr;
  check(cudaMallocFromPoolAsync(&memory, bytes, pool(), nullptr));
  return memory;
}

/// Destructors call it, so a failure waits for the check of the next launch.
inline void release(void* memory, std::size_t /*bytes*/ = 0) { cudaFreeAsync(memory, nullptr); }

/// Between any two of the processor's memory and the GPU's.
inline void copy(void* to, const void* from, std::size_t bytes) {
  check(cudaMemcpy(to, from, bytes, cudaMemcpyDefault));
}

inline void fill(void* memory, int byte, std::size_t bytes) {
  check(cudaMemsetAsync(memory, byte, bytes));
}

template <class Turn>
__global__ void take_turns(std::size_t count, const __grid_constant__ Turn turn) {
  const std::size_t at = std::size_t{blockIdx.x} * blockDim.x + threadIdx.x;
  if (at < count) turn(at);
}

/// Calls turn(at) for each number below `count`, in any order and many at once.
template <class Turn>
void each(std::size_t count, const Turn& turn) {
  constexpr unsigned threads = 128;
  if (count == 0) return;
  take_turns<<<static_cast<unsigned>((count + threads - 1) / threads), threads>>>(count, turn);
  check(cudaGetLastError());
}

/// CUB's calls first say how much scratch they need.
template <class Call>
void with_scratch(const Call& call) {
  std::size_t bytes = 0;
  check(call(nullptr, bytes));
  const auto free = [](void* memory) { release(memory); };
  const std::unique_ptr<void, decltype(free)> scratch(allocate(bytes + 1), free);
  check(call(scratch.get(), bytes));
}

/// Replaces each value by the sum of those before it.
template <class T>
void scan(T* values, std::size_t count) {
  with_scratch([&](void* scratch, std::size_t& bytes) {
    return cub::DeviceScan::ExclusiveSum(scratch, bytes, values, static_cast<int>(count));
  });
}

/// Sorts stably by keys of so many bits. Returns whether the outcome lies in the spare arrays.
template <class Key, class Value>
bool sort(Key* keys, Value* values, Key* spare_keys, Value* spare_values, std::size_t count,
          int bits) {
  cub::DoubleBuffer<Key> both_keys(keys, spare_keys);
  cub::DoubleBuffer<Value> both_values(values, spare_values);
  with_scratch([&](void* scratch, std::size_t& bytes) {
    return cub::DeviceRadixSort::SortPairs(scratch, bytes, both_keys, both_values,
                                           static_cast<int>(count), 0, bits);
  });
  return both_keys.Current() == spare_keys;
}

// For what other turns of the same loop may write.

template <class T>
DHNET_TURN T peek(const T& shared) {
  return *static_cast<const volatile T*>(&shared);
}

template <class T>
DHNET_TURN void poke(T& shared, T value) {
  *static_cast<volatile T*>(&shared) = value;
}

template <class T>
DHNET_TURN void add(T& shared, T value) {
  atomicAdd(&shared, value);
}

template <class T>
DHNET_TURN void raise_to(T& shared, T value) {
  if (peek(shared) < value) atomicMax(&shared, value);
}

/// Returns what was there.
template <class T>
DHNET_TURN T swap_if(T& shared, T expected, T value) {
  return atomicCAS(&shared, expected, value);
}

static __global__ void probe() {}

/// Throws unless there is a GPU that can run this build's code.
inline void open_machine() {
  cudaFuncAttributes attributes{};
  int count = 0;
  cudaError_t status = cudaGetDeviceCount(&count);
  if (status == cudaSuccess) status = cudaFuncGetAttributes(&attributes, probe);
  if (status == cudaSuccess) return static_cast<void>(pool());
  cudaGetLastError();
  fail("--device gpu found no NVIDIA GPU that it can use: ", cudaGetErrorString(status),
       "; --device cpu searches on the processor");
}

/// Gives other libraries the memory that no array holds.
inline void close_machine() {
  if (cudaStreamSynchronize(nullptr) == cudaSuccess) cudaMemPoolTrimTo(pool(), 0);
}

inline std::size_t free_memory() {
  std::size_t free = 0;
  std::size_t all = 0;
  check(cudaMemGetInfo(&free, &all));
  return free;
}

}  // namespace dhnet::detail::on_cuda
