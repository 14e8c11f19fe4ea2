#include "bsf/farm/quota.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <fstream>

#include "tests/support/scratch_folder.hpp"

namespace bsf {
namespace {

struct QuotaTest : testing::Test {
  void put(const std::string& name, const std::string& text) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text << '\n';
  }
  Quotas in(const std::string& table) {
    put("proc/self/cgroup", table);
    return Quotas::of_this_process(root);
  }

  ScratchFolder scratch;
  std::filesystem::path root = scratch / "root";
};

TEST_F(QuotaTest, EachGroupIsDividedAmongItsOwnRanks) {
  put("sys/fs/cgroup/job/cpu.max", "1200000 100000");
  put("sys/fs/cgroup/job/a/cpu.max", "max 100000");
  put("sys/fs/cgroup/job/b/cpu.max", "150000 50000");
  const std::array node = {in("0::/job/a"), in("0::/job/a"), in("0::/job/b"), in("0::/other")};
  EXPECT_EQ(node[0].part_among({}), 12);
  EXPECT_EQ(node[0].part_among(node), 4);
  EXPECT_EQ(node[2].part_among(node), 3);
  EXPECT_TRUE(std::isinf(node[3].part_among(node)));
}

TEST_F(QuotaTest, ReadsVersionOne) {
  put("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1");
  put("sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "250000");
  put("sys/fs/cgroup/cpu/job/cpu.cfs_period_us", "100000");
  EXPECT_EQ(in("3:cpuset:/\n2:cpu,cpuacct:/job/step\n0::/").part_among({}), 2.5);
  EXPECT_TRUE(std::isinf(in("3:cpuset:/job\n2:cpu:/").part_among({})));
}

TEST_F(QuotaTest, AContainerSeesItsGroupAsTheRoot) {
  put("sys/fs/cgroup/cpu.max", "200000 100000");
  EXPECT_EQ(in("0::/docker/abc").part_among({}), 2);
}

}  // namespace
}  // namespace bsf
