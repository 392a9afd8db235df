// MPI's default error handler ends the job with a message, so no call's result is checked.
#include "cluster/transport.hpp"

#include <mpi.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <numeric>

namespace nstar::core {
namespace {

/// MPI counts in ints, and a gather is held twice for a moment.
constexpr std::uint64_t largest_message = 1 << 26;

std::size_t size_of(MPI_Comm group) {
  int size = 0;
  MPI_Comm_size(group, &size);
  return static_cast<std::size_t>(size);
}

std::vector<std::string> gather_at_once(const std::string& mine, const std::vector<std::uint64_t>& sizes) {
  const std::vector<int> counts(sizes.begin(), sizes.end());
  std::vector<int> starts(counts.size());
  std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);
  std::string joined(starts.back() + counts.back(), '\0');
  MPI_Allgatherv(mine.data(), static_cast<int>(mine.size()), MPI_BYTE, joined.data(), counts.data(), starts.data(),
                 MPI_BYTE, MPI_COMM_WORLD);
  std::vector<std::string> parts(sizes.size());
  for (std::size_t rank = 0; rank < parts.size(); ++rank) parts[rank].assign(joined, starts[rank], counts[rank]);
  return parts;
}

void broadcast_in_pieces(std::string& bytes, std::size_t root) {
  for (std::uint64_t start = 0; start < bytes.size(); start += largest_message) {
    const auto count = static_cast<int>(std::min<std::uint64_t>(largest_message, bytes.size() - start));
    MPI_Bcast(bytes.data() + start, count, MPI_BYTE, static_cast<int>(root), MPI_COMM_WORLD);
  }
}

class MpiTransport : public Transport {
 public:
  MpiTransport() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine_);
  }
  MpiTransport(const MpiTransport&) = delete;
  MpiTransport& operator=(const MpiTransport&) = delete;
  ~MpiTransport() override {
    MPI_Comm_free(&machine_);
    MPI_Finalize();
  }

  [[nodiscard]] std::size_t rank() const override { return static_cast<std::size_t>(rank_); }
  [[nodiscard]] std::size_t size() const override { return size_of(MPI_COMM_WORLD); }
  [[nodiscard]] std::size_t local_size() const override { return size_of(machine_); }

  std::vector<std::string> all_gather(const std::string& mine) override {
    try {
      return gather(mine);
    } catch (const std::bad_alloc&) {
      std::fprintf(stderr, "nstar: rank %d is out of memory; try fewer ranks a machine, with more threads\n", rank_);
      MPI_Abort(MPI_COMM_WORLD, 1);
      throw;
    }
  }

 private:
  [[nodiscard]] std::vector<std::string> gather(const std::string& mine) const {
    const std::uint64_t my_size = mine.size();
    std::vector<std::uint64_t> sizes(size());
    MPI_Allgather(&my_size, 1, MPI_UINT64_T, sizes.data(), 1, MPI_UINT64_T, MPI_COMM_WORLD);
    if (std::reduce(sizes.begin(), sizes.end()) <= largest_message) return gather_at_once(mine, sizes);
    std::vector<std::string> parts(sizes.size());
    parts[rank()] = mine;
    for (std::size_t root = 0; root < parts.size(); ++root) {
      parts[root].resize(sizes[root]);
      broadcast_in_pieces(parts[root], root);
    }
    return parts;
  }

  int rank_ = 0;
  MPI_Comm machine_ = MPI_COMM_NULL;
};

}  // namespace
}  // namespace nstar::core

nstar::core::Transport* nstar_open_transport() { return new nstar::core::MpiTransport; }
