#include "serve/guard.hpp"

#include <unistd.h>
#ifdef __APPLE__
#include <sys/random.h>
#endif

#include <array>
#include <charconv>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace nstar::core::serve {
namespace {

std::string random_token() {
  std::array<unsigned char, 16> bytes{};
  if (getentropy(bytes.data(), bytes.size()) != 0) throw std::runtime_error("the system gave no random token");
  return fmt::format("{:02x}", fmt::join(bytes, ""));
}

std::optional<HttpReply> refusal_of_body(const RequestHead& head, std::size_t most_bytes) {
  // With either, the length would not bound what has to be held.
  if (head.header("Transfer-Encoding") || head.header("Content-Encoding"))
    return plain_reply(411, "Send the body as it is, with a Content-Length.");
  if (head.method == "GET" && !head.header("Content-Length")) return {};
  const std::string length = head.header("Content-Length").value_or("");
  if (length.empty() || length.find_first_not_of("0123456789") != std::string::npos)
    return plain_reply(411, "The request needs a Content-Length.");
  std::size_t bytes = 0;
  const bool is_read = std::from_chars(length.data(), length.data() + length.size(), bytes).ec == std::errc();
  if (is_read && bytes <= most_bytes) return {};
  return plain_reply(413, fmt::format("The request is past the limit of {} MB.", most_bytes / 1'000'000));
}

}  // namespace

Guard::Guard(int port) : port_(port), prefix_('/' + random_token() + '/') {}

std::string Guard::address() const { return fmt::format("http://{}:{}{}", loopback, port_, prefix_); }

bool Guard::is_own_host(const std::string& host) const {
  const std::string with_port = host.find(':') == std::string::npos ? host + ":80" : host;
  return with_port == fmt::format("{}:{}", loopback, port_) || with_port == fmt::format("localhost:{}", port_);
}

bool Guard::has_token(std::string_view path) const {
  if (path.size() < prefix_.size()) return false;
  // Every character is compared, so that the time taken says nothing of how many were right.
  int differences = 0;
  for (std::size_t i = 0; i < prefix_.size(); ++i) differences |= path[i] ^ prefix_[i];
  return differences == 0;
}

std::optional<HttpReply> Guard::refusal(const RequestHead& head) const {
  // Another name means that some site has pointed its own at this machine.
  const std::string host = head.header("Host").value_or("");
  if (!is_own_host(host)) return plain_reply(403, "The Host is not this server. Open the address that nstar printed.");
  if (const auto origin = head.header("Origin"); origin && *origin != "http://" + host)
    return plain_reply(403, "The Origin is another site. Only nstar's own page may ask.");
  if (!has_token(head.path))
    return plain_reply(403, "The token is missing or wrong. Open the whole address that nstar printed.");
  if (head.method != "GET" && head.method != "POST") return plain_reply(405, "The method must be GET or POST.");
  // The library matches a path by a recursive regular expression.
  constexpr std::size_t longest_path = 400;
  if (head.path.size() > longest_path) return plain_reply(414, "The path is too long.");
  return refusal_of_body(head, route_of(head.path).starts_with(upload_route) ? most_upload_bytes : most_request_bytes);
}

}  // namespace nstar::core::serve
