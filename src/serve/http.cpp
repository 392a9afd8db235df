#include "serve/http.hpp"

#include <cerrno>
#include <memory>
#include <system_error>

#include <httplib.h>

#include "serve/guard.hpp"

namespace nstar::core::serve {
namespace {

/// No request waits long for a study, but a browser may open several connections and leave them idle.
constexpr std::size_t http_threads = 12;

/// The charts have styles of their own. All else comes from this server, and nothing may frame the page.
constexpr const char* content_policy =
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; connect-src 'self'; img-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/// The library would compress a plain body, which takes longer than most studies. It leaves a provider's alone.
void send_reply(HttpReply reply, httplib::Response& response) {
  response.status = reply.status;
  const auto body = std::make_shared<const std::string>(std::move(reply.body));
  response.set_content_provider(
      body->size(), reply.type, [body](std::size_t offset, std::size_t length, httplib::DataSink& sink) {
        return offset < body->size() && sink.write(body->data() + offset, std::min(length, body->size() - offset));
      });
}

RequestHead head_of(const httplib::Request& request) {
  const auto header = [&request](const char* name) -> std::optional<std::string> {
    if (!request.has_header(name)) return {};
    return request.get_header_value(name);
  };
  return {request.method, request.path, header};
}

void configure(httplib::Server& server) {
  server.new_task_queue = [] { return new httplib::ThreadPool(http_threads); };
  // The library's default is SO_REUSEPORT, with which a second program could share the port and get half the requests.
  server.set_socket_options([](auto socket) {
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  });
  server.set_tcp_nodelay(true);
  // The unread body of a refused request must not be taken for the next request.
  server.set_keep_alive_max_count(1);
  server.set_payload_max_length(most_upload_bytes);
  server.set_default_headers({{"Content-Security-Policy", content_policy},
                              {"Cache-Control", "no-store"},
                              {"Cross-Origin-Resource-Policy", "same-origin"},
                              {"Referrer-Policy", "same-origin"},
                              {"X-Content-Type-Options", "nosniff"}});
}

int bind_loopback(httplib::Server& server, int port) {
  const int bound = port == 0 ? server.bind_to_any_port(loopback) : server.bind_to_port(loopback, port) ? port : -1;
  if (bound > 0) return bound;
  const std::string cause = std::generic_category().message(errno);
  if (port == 0) throw std::runtime_error(std::string("cannot listen on ") + loopback + " (" + cause + ")");
  throw std::runtime_error("cannot listen on port " + std::to_string(port) + " (" + cause +
                           "); choose another --port, or leave it out for a free one");
}

}  // namespace

void listen_on_loopback(int port, const std::function<void(const std::string&)>& on_listening,
                        const std::function<HttpReply(const HttpRequest&)>& answer) {
  httplib::Server server;
  configure(server);
  const Guard guard(bind_loopback(server, port));

  // This runs before the body is read.
  server.set_pre_routing_handler([&](const httplib::Request& request, httplib::Response& response) {
    std::optional<HttpReply> refusal = guard.refusal(head_of(request));
    if (!refusal) return httplib::Server::HandlerResponse::Unhandled;
    send_reply(std::move(*refusal), response);
    return httplib::Server::HandlerResponse::Handled;
  });
  const httplib::Server::Handler handle = [&](const httplib::Request& request, httplib::Response& response) {
    send_reply(answer({request.method == "POST", guard.route_of(request.path), request.body}), response);
  };
  server.Get(".*", handle).Post(".*", handle);

  on_listening(guard.address());
  if (!server.listen_after_bind()) throw std::runtime_error("the page's server stopped; start it again");
}

}  // namespace nstar::core::serve
