// A job whose ranks are threads, with no MPI.
#pragma once

#include <barrier>
#include <thread>

#include "cluster/cluster.hpp"

namespace nstar::core::testing {

/// Where the ranks meet, and what has passed between them.
struct Board {
  explicit Board(std::size_t ranks) : parts(ranks), all_here(static_cast<std::ptrdiff_t>(ranks)) {}

  std::vector<std::string> parts;
  std::barrier<> all_here;
  std::size_t exchanges = 0;
  std::size_t bytes = 0;
};

class BoardTransport : public Transport {
 public:
  BoardTransport(Board& board, std::size_t rank) : board_(board), rank_(rank) {}
  [[nodiscard]] std::size_t rank() const override { return rank_; }
  [[nodiscard]] std::size_t size() const override { return board_.parts.size(); }
  [[nodiscard]] std::size_t local_size() const override { return size(); }
  std::vector<std::string> all_gather(const std::string& mine) override {
    board_.parts[rank_] = mine;
    board_.all_here.arrive_and_wait();
    std::vector<std::string> parts = board_.parts;
    if (rank_ == 0) {
      ++board_.exchanges;
      for (const std::string& part : parts) board_.bytes += part.size();
    }
    board_.all_here.arrive_and_wait();
    return parts;
  }

 private:
  Board& board_;
  std::size_t rank_;
};

/// What `program(cluster)` returns on each rank.
template <class Program>
auto on_each_rank(Board& board, const Program& program) {
  std::vector<std::invoke_result_t<Program, Cluster&>> results(board.parts.size());
  std::vector<std::thread> threads;
  threads.reserve(results.size());
  for (std::size_t rank = 0; rank < results.size(); ++rank) {
    threads.emplace_back([&, rank] {
      Cluster cluster(std::make_unique<BoardTransport>(board, rank));
      results[rank] = program(cluster);
    });
  }
  for (std::thread& thread : threads) thread.join();
  return results;
}

}  // namespace nstar::core::testing
