// Hosts that fork, that have no thread to give, or that set the number of threads through OpenMP.
// The first argument names the case.

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <dhnet/dhnet.hpp>
#include <system_error>
#include <thread>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace {

dhnet::Labels labels_on(int threads) {
  dhnet::NetworkBuilder builder;
  std::vector<dhnet::Edge> edges;
  for (dhnet::NodeId node = 0; node < 600; ++node)
    edges.insert(edges.end(), {{node, (node + 1) % 600}, {node, node * node % 600}});
  builder.add_edges(builder.add_type(600), 0, edges);
  return dhnet::detect(builder.build(), {.restarts = 8, .threads = threads}).labels;
}

bool child_searches() {
  const dhnet::Labels before = labels_on(3);
  if (fork() == 0) {
    alarm(60);
    _exit(labels_on(3) == before ? 0 : 1);
  }
  int status = 1;
  wait(&status);
  return status == 0;
}

bool does_without_threads() {
  const dhnet::Labels alone = labels_on(1);
  // The limit does not bind root.
  constexpr uid_t nobody = 65534;
  const rlimit none{0, 0};
  if (setrlimit(RLIMIT_NPROC, &none) != 0 || (geteuid() == 0 && setuid(nobody) != 0)) return false;
  try {
    std::thread([] {}).join();
    return false;
  } catch (const std::system_error&) {
    return labels_on(4) == alone;
  }
}

bool follows_openmp() {
  bool follows = dhnet::detail::worker_count(0) == 1 && dhnet::detail::worker_count(5) == 3;
#ifdef _OPENMP
  omp_set_num_threads(2);
  follows = follows && (dhnet::detail::worker_count(0) == 2 ||
                        dhnet::detail::ControlGroups().processors() <= 1);
#pragma omp parallel reduction(&& : follows)
  follows = dhnet::detail::worker_count(2) == 1;
#endif
  return follows;
}

}  // namespace

int main(int count, char** words) {
  const std::string name = count > 1 ? words[1] : "";
  if (name == "fork") return child_searches() ? 0 : 1;
  if (name == "no_thread") return does_without_threads() ? 0 : 1;
  return follows_openmp() ? 0 : 1;
}
