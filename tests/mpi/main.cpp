// Run under mpirun. Every rank checks for itself, and any failure ends all with a status of 1.
// With the argument `split` it checks split networks, and otherwise shared restarts.

#include "mpi/restarts.hpp"
#include "mpi/split_reading.hpp"
#include "mpi/split_search.hpp"

using namespace fixtures;

void* operator new(std::size_t bytes) {
  void* address = starved && bytes > 1'000'000 ? nullptr : std::malloc(bytes);
  if (address == nullptr) throw std::bad_alloc();
  return address;
}
void operator delete(void* address) noexcept { std::free(address); }
void operator delete(void* address, std::size_t /*bytes*/) noexcept { std::free(address); }

int main(int argc, char** argv) {
  int rank = 0;
  int size = 0;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  try {
    if (argc > 1 && std::string_view(argv[1]) == "split") {
      detail::Communicator ranks(MPI_COMM_WORLD);
      check_transfers(ranks);
      check_split_reading(ranks);
      check_split_search(ranks);
    } else {
      check_restarts(rank, size);
    }
  } catch (const std::exception& error) {
    expect(false, error.what());
  }
  MPI_Finalize();
}
