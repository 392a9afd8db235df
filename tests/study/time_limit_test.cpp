#include "study/time_limit.hpp"

#include "support/catch.hpp"

namespace nstar::core {

TEST_CASE("a part of a time limit ends before the whole, and the result is told of it") {
  const TimeLimit whole(3600, {});
  CHECK_FALSE(whole.part(0.5)());
  CHECK_FALSE(whole.has_struck());
  CHECK(whole.part(0)());
  CHECK_FALSE(whole());

  ResultBase result;
  result.warnings = {"Timer: interrupted: the search was cut short", "another warning"};
  whole.explain(result);
  CHECK_FALSE(result.timed_out);

  result.interrupted = true;
  whole.explain(result);
  CHECK(result.timed_out);
  CHECK(result.warnings ==
        std::vector<std::string>{"Timer: the time limit of 3600 s was reached: the search was cut short",
                                 "another warning"});
}

TEST_CASE("a request to stop is an interruption, even after the time is up") {
  bool is_asked = false;
  const TimeLimit limit(3600, [&] { return is_asked; });
  CHECK(limit.part(0)());
  CHECK(limit.has_struck());
  is_asked = true;
  CHECK(limit());
  CHECK_FALSE(limit.has_struck());
}

}  // namespace nstar::core
