// `--format manifest` prints only the manifest, and says on standard error what the file leaves open.
#include "support/manifests.hpp"
#include "support/program.hpp"
#include "support/scratch.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

Outcome printed_back(const std::string& manifest, const std::string& setting) {
  const Scratch scratch;
  const std::string scenario =
      scratch.write("s.yaml", "time_unit: s\narrivals: {rate: 0.1}\nservice: {mean: 2}\npolicy: {manifest: " +
                                  scratch.write("m.yml", manifest) + "}");
  return run({"check", scenario, "--set", setting, "--format", "manifest"});
}

const std::string bare_service =
    "apiVersion: serving.knative.dev/v1\nkind: Service\nmetadata: {name: web}\nspec:\n  template:\n"
    "    metadata:\n      name: web-v1\n    spec:\n      timeoutSeconds: 60\n";

}  // namespace

TEST_CASE("a setting of the cluster that a manifest does not hold gets a warning") {
  const Outcome outcome = printed_back(scaled_object(), "policy.sync_period=60");
  CHECK(outcome.status == 0);
  CHECK(outcome.out == scaled_object());
  CHECK_THAT(outcome.err, has("policy.sync_period is 60 s"));
  CHECK_THAT(printed_back(scaled_object(), "policy.sync_period=15").err, !has("sync_period"));
}

TEST_CASE("a change that Knative may refuse gets a warning") {
  CHECK_THAT(printed_back(bare_service, "policy.min_servers=1").err, has("new name") && has("web-v1"));
  CHECK(printed_back(bare_service, "policy.min_servers=0").err.empty());
  CHECK_THAT(printed_back(bare_service, "policy.termination_grace=601").err, has("max-revision-timeout-seconds"));
  CHECK_THAT(printed_back(bare_service, "policy.termination_grace=600").err, !has("max-revision-timeout-seconds"));
}

TEST_CASE("a time-out of Knative's that is not modelled is named") {
  CHECK_THAT(printed_back(bare_service + "      responseStartTimeoutSeconds: 5\n", "policy.min_servers=0").err,
             has("responseStartTimeoutSeconds is not modelled"));
}

}  // namespace nstar::core::test
