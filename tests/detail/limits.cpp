#include <dhnet/detail/machine/limits.hpp>

#include "catch.hpp"
#include "scratch.hpp"

TEST_CASE("the tightest control group limits memory and processors, in either version") {
  using dhnet::detail::ControlGroups;
  const fixtures::Scratch root;
  CHECK(ControlGroups(root.path).memory_bytes() == dhnet::detail::no_limit);
  root.write("proc/self/cgroup", "0::/jobs/one\n");
  root.write("sys/fs/cgroup/jobs/memory.max", "5000\n");
  root.write("sys/fs/cgroup/jobs/cpu.max", "max 100000\n");
  root.write("sys/fs/cgroup/jobs/one/memory.max", "max\n");
  root.write("sys/fs/cgroup/jobs/one/cpu.max", "150000 100000\n");
  CHECK(ControlGroups(root.path).memory_bytes() == 5000);
  CHECK(ControlGroups(root.path).processors() == 1.5);

  // A container sees its own group at the top of the mount, under the host's name for it.
  root.write("proc/self/cgroup", "4:memory:/docker/abc\n3:cpu,cpuacct:/docker/abc\n");
  root.write("sys/fs/cgroup/memory/memory.limit_in_bytes", "7000\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "1000\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  CHECK(ControlGroups(root.path).memory_bytes() == 7000);
  CHECK(ControlGroups(root.path).processors() == dhnet::detail::no_limit);
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "3000\n");
  CHECK(ControlGroups(root.path).processors() == 3);
}

TEST_CASE("a quota is found under any order of its controllers, and wherever it is mounted") {
  const auto processors = [](const std::string& membership, const std::string& mounts,
                             const std::string& directory) {
    const fixtures::Scratch root;
    root.write("proc/self/cgroup", membership + '\n');
    root.write("proc/self/mountinfo", std::string(5000, '\n') + mounts + '\n');
    root.write(directory + "/cpu.cfs_period_us", "1000\n");
    root.write(directory + "/cpu.cfs_quota_us", "3000\n");
    return dhnet::detail::ControlGroups(root.path).processors();
  };
  for (const std::string name : {"cpu,cpuacct", "cpuacct,cpu", "cpu"})
    CHECK(processors("3:cpuacct,cpu:/job", "", "sys/fs/cgroup/" + name + "/job") == 3);
  CHECK(processors("3:cpu:/pods.slice:runtime:abc", "",
                   "sys/fs/cgroup/cpu/pods.slice:runtime:abc") == 3);
  const std::string mount = "30 25 0:26 /docker/abc /cgroup/shares rw shared:9 - cgroup none rw,";
  CHECK(processors("3:cpu:/docker/abc/job", mount + "cpu", "cgroup/shares/job") == 3);
  CHECK(processors("3:cpu:/docker/abc/job", mount + "cpuset", "cgroup/shares/job") ==
        dhnet::detail::no_limit);
}
