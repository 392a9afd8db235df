// The web server. Only http.cpp knows its library.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace nstar::core::serve {

/// One that has passed the guards.
struct HttpRequest {
  bool is_post = false;
  /// What follows the token and its slash.
  std::string_view route;
  std::string_view body;
};

struct HttpReply {
  int status = 200;
  std::string type;
  std::string body;
};

inline HttpReply plain_reply(int status, const std::string& text) {
  return {status, "text/plain; charset=utf-8", text + '\n'};
}

/// `answer` is called from several threads at once. Port 0 is a free one. Throws std::runtime_error.
void listen_on_loopback(int port, const std::function<void(const std::string& address)>& on_listening,
                        const std::function<HttpReply(const HttpRequest&)>& answer);

}  // namespace nstar::core::serve
