// Who may ask what of the server. Any web page can send requests to this machine, and any of its users can connect.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>

#include "serve/http.hpp"

namespace nstar::core::serve {

inline constexpr const char* loopback = "127.0.0.1";
inline constexpr std::string_view upload_route = "upload/";

/// Room for a scenario and its baseline, each at its own limit and escaped.
inline constexpr std::size_t most_request_bytes = 20'000'000;
inline constexpr std::size_t most_upload_bytes = 250'000'000;

/// What is known of a request before its body is read.
struct RequestHead {
  std::string_view method;
  std::string_view path;
  std::function<std::optional<std::string>(const char* name)> header;
};

class Guard {
 public:
  /// Draws the token.
  explicit Guard(int port);

  /// The token is the first step of the path, so every relative link has it. A cookie would go to other ports too.
  [[nodiscard]] std::string address() const;

  /// Nothing if the request may go on.
  [[nodiscard]] std::optional<HttpReply> refusal(const RequestHead& head) const;

  /// For the path of a request that was not refused.
  [[nodiscard]] std::string_view route_of(std::string_view path) const { return path.substr(prefix_.size()); }

 private:
  [[nodiscard]] bool is_own_host(const std::string& host) const;
  [[nodiscard]] bool has_token(std::string_view path) const;

  int port_;
  /// "/TOKEN/".
  std::string prefix_;
};

}  // namespace nstar::core::serve
