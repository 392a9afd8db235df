#include "cluster/cluster.hpp"

#include "cluster/archive.hpp"

namespace nstar::core {

std::vector<std::string> Cluster::exchange(std::string mine) {
  std::vector<std::string> parts = meet(std::move(mine), false);
  if (ending_) throw JobEnded{};
  return parts;
}

std::string Cluster::from_first_rank(const std::function<std::string()>& produce) {
  std::string bytes;
  std::string failure;
  try {
    if (rank() == 0) bytes = produce();
  } catch (const std::runtime_error& error) {
    failure = error.what();
  }
  failure = exchange(failure).front();
  if (!failure.empty()) throw std::runtime_error(failure);
  return std::move(exchange(std::move(bytes)).front());
}

Farewell Cluster::leave(int status, std::string message) {
  meet(pack(status, message), true);
  return *ending_;
}

std::vector<std::string> Cluster::meet(std::string mine, bool leaving) {
  if (ending_) return {};
  mine.push_back(static_cast<char>(leaving));
  std::vector<std::string> parts = transport_->all_gather(mine);
  for (std::size_t sender = 0; sender < parts.size(); ++sender) {
    const bool has_left = parts[sender].back() != 0;
    parts[sender].pop_back();
    if (!has_left) continue;
    Farewell farewell{sender, 0, ""};
    unpack(parts[sender], farewell.status, farewell.message);
    if (!ending_ || (ending_->status == 0 && farewell.status != 0)) ending_ = std::move(farewell);
  }
  return parts;
}

}  // namespace nstar::core
