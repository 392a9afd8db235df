// The processes of one job. Each runs the same study, and they meet to swap what they have computed.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "cluster/transport.hpp"

namespace nstar::core {

/// Thrown when another rank has left the job. It is no std::exception, so that nothing takes it for a fault of its own.
struct JobEnded {};

/// Why a rank left.
struct Farewell {
  std::size_t rank = 0;
  int status = 0;
  std::string message;
};

/// Leaving is an exchange like any other, so a rank that fails is heard at the others' next meeting, and none waits
/// for ever.
class Cluster {
 public:
  explicit Cluster(std::unique_ptr<Transport> transport) : transport_(std::move(transport)) {}

  [[nodiscard]] std::size_t rank() const { return transport_->rank(); }
  [[nodiscard]] std::size_t local_size() const { return transport_->local_size(); }

  /// Every rank's bytes, by rank. Throws JobEnded.
  std::vector<std::string> exchange(std::string mine);

  /// Calls `produce` on rank 0 alone. Every rank gets its bytes, or throws its std::runtime_error.
  std::string from_first_rank(const std::function<std::string()>& produce);

  /// Returns why the job ended: of the ranks that left first, the lowest that failed, or else the lowest.
  Farewell leave(int status, std::string message);

 private:
  std::vector<std::string> meet(std::string mine, bool leaving);

  std::unique_ptr<Transport> transport_;
  std::optional<Farewell> ending_;
};

}  // namespace nstar::core
