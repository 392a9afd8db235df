// What the page may ask. These are private to it, and change with it; page/types.js describes the replies.
#pragma once

#include "serve/draft.hpp"
#include "serve/http.hpp"
#include "serve/runs.hpp"

namespace nstar::core::serve {

class Endpoints {
 public:
  explicit Endpoints(const Setup& setup) : setup_(setup), workspace_(setup), runs_(setup.threads) {}

  /// A fault of the user's is an ordinary reply with an `error`. Only a request that the page would never make fails.
  HttpReply answer(const HttpRequest& request);

 private:
  using Json = nlohmann::json;

  HttpReply answer_post(const HttpRequest& request);
  Draft draft_in(const Json& request);
  Study study_in(const Json& request);
  nstar::Result result_in(const Json& request);

  Json start(const Json& request);
  Json open(const Json& request);
  Json read(const Json& request);
  Json set(const Json& request);
  Json keep(const Json& request);
  Json forget(const Json& request);
  Json save(const Json& request);
  Json run(const Json& request);
  Json wait(const Json& request);
  Json stop(const Json& request);
  Json manifest(const Json& request);
  HttpReply report(const Json& request);

  const Setup setup_;
  Workspace workspace_;
  Runs runs_;
};

}  // namespace nstar::core::serve
