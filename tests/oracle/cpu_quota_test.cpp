#include "oracle/cpu_quota.hpp"

#include <map>

#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace nstar::core {
namespace {

/// 0 for no quota.
int cores_with(const std::string& mounts, const std::string& groups, std::map<std::string, std::string> files) {
  const test::Scratch root;
  files["proc/self/mountinfo"] = "22 1 8:1 / / rw,relatime shared:1 - ext4 /dev/sda1 rw\n" + mounts;
  files["proc/self/cgroup"] = groups;
  for (const auto& [name, text] : files) {
    create_directories((root.path / name).parent_path());
    std::ofstream(root.path / name) << text << '\n';
  }
  return cores_in_quota(root.path).value_or(0);
}

const std::string unified_mount = "30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";

}  // namespace

TEST_CASE("a container's quota is rounded up to whole cores, and one that cannot be read is none") {
  for (const auto& [text, cores] : std::map<std::string, int>{{"200000 100000", 2},
                                                              {"250000 100000", 3},
                                                              {"1000 100000", 1},
                                                              {"200000 50000", 4},
                                                              {"max 100000", 0},
                                                              {"200000 0", 0},
                                                              {"200000", 0},
                                                              {"9000000000000000000 1", 0},
                                                              {"", 0}}) {
    CAPTURE(text);
    CHECK(cores_with(unified_mount, "0::/", {{"sys/fs/cgroup/cpu.max", text}}) == cores);
  }
  CHECK(cores_with(unified_mount, "0::/", {}) == 0);
  CHECK(cores_with("- cgroup2\n\n", "::\n0", {}) == 0);
  CHECK_FALSE(cores_in_quota(test::Scratch().path).has_value());
}

TEST_CASE("the tightest quota of a group and its ancestors holds, and no other group's") {
  const auto cores = [](const std::string& parent, const std::string& own) {
    return cores_with(unified_mount, "0::/pods/web:1",
                      {{"sys/fs/cgroup/pods/cpu.max", parent + " 100"},
                       {"sys/fs/cgroup/pods/web:1/cpu.max", own + " 100"},
                       {"sys/fs/cgroup/pods/web:1/child/cpu.max", "100 100"},
                       {"sys/fs/cgroup/pods/other/cpu.max", "100 100"}});
  };
  CHECK(cores("300", "max") == 3);
  CHECK(cores("300", "800") == 3);
  CHECK(cores("800", "400") == 4);
  CHECK(cores("max", "max") == 0);
  CHECK(cores_with(unified_mount, "0::/../outside", {{"sys/fs/cgroup/cpu.max", "100 100"}}) == 0);
}

TEST_CASE("a version 1 quota is found wherever the cpu controller is mounted") {
  const auto cores = [](const std::string& top, const std::string& group, const std::string& quota) {
    const std::string mounts = "31 22 0:27 / /cg/cpuset rw - cgroup cgroup rw,cpuset\n32 22 0:28 " + top +
                               " /cg/cpu\\040time rw - cgroup cgroup rw,cpu,cpuacct\n" + unified_mount;
    return cores_with(mounts, "5:cpuset:/elsewhere\n4:cpu,cpuacct:/docker/abc\n0::/",
                      {{"cg/cpu time/" + group + "cpu.cfs_quota_us", quota},
                       {"cg/cpu time/" + group + "cpu.cfs_period_us", "100000"}});
  };
  CHECK(cores("/", "docker/abc/", "150000") == 2);
  CHECK(cores("/", "docker/", "500000") == 5);
  CHECK(cores("/docker/abc", "", "300000") == 3);
  CHECK(cores("/docker/other", "", "300000") == 0);
  CHECK(cores("/", "docker/abc/", "-1") == 0);
}

}  // namespace nstar::core
