// Hosts that fork, that have no thread to give, or that limit the number of threads.
// The first argument names the case.

#include <sched.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <dhnet/dhnet.hpp>
#include <system_error>
#include <thread>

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

bool follows_the_variables() {
  return dhnet::detail::worker_count(0) == 1 && dhnet::detail::worker_count(5) == 3;
}

/// As the first thread of a program is under OMP_PROC_BIND.
bool keeps_to_its_processor() {
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(static_cast<std::size_t>(sched_getcpu()), &one);
  return sched_setaffinity(0, sizeof(one), &one) == 0 && dhnet::detail::worker_count(0) == 1;
}

}  // namespace

int main(int count, char** words) {
  const std::string name = count > 1 ? words[1] : "";
  if (name == "fork") return child_searches() ? 0 : 1;
  if (name == "no_thread") return does_without_threads() ? 0 : 1;
  if (name == "pinned") return keeps_to_its_processor() ? 0 : 1;
  return follows_the_variables() ? 0 : 1;
}
