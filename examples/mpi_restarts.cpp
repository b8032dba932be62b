// Restarts over MPI ranks: mpirun -n 4 mpi_restarts EDGES LABELS [RESTARTS]

#include <dhnet/io.hpp>
#include <dhnet/mpi/restarts.hpp>
#include <iostream>
#include <string>
#include <vector>

namespace {

void run(const std::vector<std::string>& arguments, bool first_rank) {
  if (arguments.size() < 2) throw dhnet::Error("usage: mpi_restarts EDGES LABELS [RESTARTS]");
  const dhnet::Network network = dhnet::mpi::broadcast([&] {
    dhnet::require_writable(arguments[1]);
    const dhnet::Dataset data = dhnet::read_network({.tables = {{arguments[0]}}});
    for (const std::string& warning : data.warnings) std::cerr << warning << '\n';
    return data.network;
  });
  const int restarts = arguments.size() > 2 ? std::stoi(arguments[2]) : 10;
  const dhnet::Result result = dhnet::mpi::detect(network, {.restarts = restarts});
  if (!first_rank) return;
  dhnet::write_file(arguments[1],
                    [&](std::ostream& out) { dhnet::write_labels(out, network, result.labels); });
  std::cout << result.communities << " communities, Q = " << result.modularity << '\n';
}

}  // namespace

int main(int argc, char** argv) {
  int provided = 0;
  int rank = 0;
  int status = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  try {
    run({argv + 1, argv + argc}, rank == 0);
  } catch (const std::exception& error) {
    if (rank == 0) std::cerr << error.what() << '\n';
    status = 2;
  }
  MPI_Finalize();
  return status;
}
