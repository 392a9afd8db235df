#include "cluster/cluster.hpp"

#include "cluster/archive.hpp"
#include "support/catch.hpp"
#include "support/thread_ranks.hpp"

namespace nstar::core {
namespace {

constexpr std::size_t ranks = 3;

TEST_CASE("a rank that fails at any point ends the job, and all learn why") {
  const std::size_t failing = GENERATE(0, 1, 2);
  const int round_of_failure = GENERATE(0, 1, 3);
  testing::Board board(ranks);
  const auto reasons = on_each_rank(board, [&](Cluster& cluster) {
    try {
      for (int round = 0; round < (cluster.rank() == failing ? round_of_failure : 3); ++round) cluster.exchange("work");
    } catch (const JobEnded&) {
      return cluster.leave(1, "told to stop").message;
    }
    return (cluster.rank() == failing ? cluster.leave(1, "out of memory") : cluster.leave(0, "")).message;
  });
  CHECK(reasons == std::vector<std::string>(ranks, "out of memory"));
}

TEST_CASE("every rank gets what the first one read, or its failure") {
  testing::Board board(ranks);
  const auto seen = on_each_rank(board, [](Cluster& cluster) {
    std::string text = cluster.from_first_rank([&] { return "read by " + std::to_string(cluster.rank()); });
    try {
      cluster.from_first_rank([]() -> std::string { throw std::runtime_error(", then no file"); });
    } catch (const std::runtime_error& error) {
      text += error.what();
    }
    return text;
  });
  CHECK(seen == std::vector<std::string>(ranks, "read by 0, then no file"));
}

TEST_CASE("packed values come back, and a short message is refused") {
  std::vector<std::vector<double>> table{{1, 0.1}, {}, {-3e300}};
  std::string text("a\0b", 3);
  const std::string bytes = pack(table, text);
  std::vector<std::vector<double>> new_table{{7}};
  std::string new_text;
  unpack(bytes, new_table, new_text);
  CHECK(new_table == table);
  CHECK(new_text == text);
  CHECK_THROWS_AS(unpack(bytes.substr(0, bytes.size() - 1), new_table, new_text), std::runtime_error);
}

}  // namespace
}  // namespace nstar::core
