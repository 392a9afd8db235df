#include "serve/serve.hpp"

#include "serve/endpoints.hpp"
#include "serve/http.hpp"

namespace nstar::core::serve {

void serve_page(const Setup& setup, const std::function<void(const std::string&)>& on_listening) {
  Endpoints endpoints(setup);
  listen_on_loopback(setup.port, on_listening, [&](const HttpRequest& request) { return endpoints.answer(request); });
}

}  // namespace nstar::core::serve
