#include "cluster/cluster.hpp"

#include <barrier>
#include <thread>

#include "cluster/archive.hpp"
#include "support/catch.hpp"

namespace nstar {
namespace {

constexpr std::size_t ranks = 3;

struct Board {
  std::vector<std::string> parts = std::vector<std::string>(ranks);
  std::barrier<> all_here{ranks};
};

/// Ranks as threads.
class BoardTransport : public Transport {
 public:
  BoardTransport(Board& board, std::size_t rank) : board_(board), rank_(rank) {}
  [[nodiscard]] std::size_t rank() const override { return rank_; }
  [[nodiscard]] std::size_t size() const override { return ranks; }
  [[nodiscard]] std::size_t local_size() const override { return ranks; }
  std::vector<std::string> all_gather(const std::string& mine) override {
    board_.parts[rank_] = mine;
    board_.all_here.arrive_and_wait();
    std::vector<std::string> parts = board_.parts;
    board_.all_here.arrive_and_wait();
    return parts;
  }

 private:
  Board& board_;
  std::size_t rank_;
};

std::vector<std::string> on_each_rank(const std::function<std::string(Cluster&)>& program) {
  Board board;
  std::vector<std::string> results(ranks);
  std::vector<std::thread> threads;
  threads.reserve(ranks);
  for (std::size_t rank = 0; rank < ranks; ++rank) {
    threads.emplace_back([&, rank] {
      Cluster cluster(std::make_unique<BoardTransport>(board, rank));
      results[rank] = program(cluster);
    });
  }
  for (std::thread& thread : threads) thread.join();
  return results;
}

TEST_CASE("a rank that fails at any point ends the job, and all learn why") {
  const std::size_t failing = GENERATE(0, 1, 2);
  const int round_of_failure = GENERATE(0, 1, 3);
  const auto reasons = on_each_rank([&](Cluster& cluster) {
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
  const auto seen = on_each_rank([](Cluster& cluster) {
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
}  // namespace nstar
