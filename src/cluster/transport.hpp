// All that the program asks of MPI.
#pragma once

#include <string>
#include <vector>

namespace nstar::core {

class Transport {
 public:
  virtual ~Transport() = default;

  [[nodiscard]] virtual std::size_t rank() const = 0;
  [[nodiscard]] virtual std::size_t size() const = 0;
  /// How many of the ranks are on this machine.
  [[nodiscard]] virtual std::size_t local_size() const = 0;

  /// Every rank's bytes, by rank. It ends the whole job if it fails, since the others are already waiting.
  virtual std::vector<std::string> all_gather(const std::string& mine) = 0;
};

}  // namespace nstar::core

/// The MPI module's entry point. The caller owns the result.
extern "C" nstar::core::Transport* nstar_open_transport();
