#include <mutex>
#include <sstream>

#include <nlohmann/json.hpp>

#include "fields/keys.hpp"
#include "input/arguments.hpp"
#include "input/load.hpp"
#include "output/check.hpp"
#include "output/compare.hpp"
#include "output/evaluate.hpp"
#include "output/optimize.hpp"
#include "output/plan.hpp"
#include "output/sweep.hpp"
#include "output/transient.hpp"
#include "output/write.hpp"

// The public header reuses these names, so it comes last, and they get others before it.
namespace nstar::inner {
using InputError = nstar::InputError;
using Scenario = nstar::Scenario;
}  // namespace nstar::inner

#include "nstar/nstar.hpp"

namespace nstar {
inline namespace v1 {

struct Scenario::State : LoadedScenario {};

struct Result::State {
  std::function<void(std::ostream&, Format)> write;
  bool interrupted = false;

  [[nodiscard]] std::string written(Format format) const {
    std::ostringstream out;
    out.imbue(std::locale::classic());
    out.exceptions(std::ios::badbit);
    write(out, format);
    return out.str();
  }

  /// Null if there is nothing at the pointer.
  [[nodiscard]] const nlohmann::json* find(const std::string& pointer) const {
    std::call_once(parsed_, [&] { document_ = nlohmann::json::parse(written(Format::json)); });
    try {
      const nlohmann::json& part = std::as_const(document_).at(nlohmann::json::json_pointer(pointer));
      return part.is_null() ? nullptr : &part;
    } catch (const nlohmann::json::parse_error&) {
      throw std::out_of_range(printable(in_quotes(pointer)) +
                              " is not a JSON Pointer here; write one such as /candidates/0/status");
    } catch (const nlohmann::json::out_of_range&) {
      return nullptr;
    }
  }

  [[nodiscard]] const nlohmann::json& at(const std::string& pointer, nlohmann::json::value_t type) const {
    const nlohmann::json* part = find(pointer);
    if (part == nullptr || part->type() != type) refuse_part(pointer, nlohmann::json(type).type_name());
    return *part;
  }

  [[noreturn]] static void refuse_part(const std::string& pointer, const std::string& kind) {
    throw std::out_of_range("the result has no " + kind + " at " + printable(pointer));
  }

 private:
  mutable std::once_flag parsed_;
  mutable nlohmann::json document_;
};

namespace {

StudyOptions study_options(const inner::Scenario& scenario, const Options& options) {
  if (options.method != "simulate" && options.method != "exact") {
    throw inner::InputError("nstar: the method cannot be " + in_quotes(options.method) + "; use simulate or exact");
  }
  StudyOptions chosen;
  chosen.method = options.method == "exact" ? Method::exact : Method::simulate;
  chosen.all_metrics = parse_metric_lists(scenario, options.metrics, chosen.metrics);
  if (options.threads != 0) chosen.resources.threads = parse_threads(std::to_string(options.threads));
  chosen.resources.stop_requested = options.stop_requested;
  chosen.resources.progress = options.progress;
  return chosen;
}

}  // namespace

struct Access {
  template <class Load>
  static Scenario load(const Load& load) {
    try {
      return Scenario(std::make_shared<const Scenario::State>(Scenario::State{load()}));
    } catch (const inner::InputError& error) {
      throw InputError(error.what());
    }
  }

  /// `study` is called with the inner scenario and the StudyOptions.
  template <class Study>
  static Result run(const Scenario& scenario, const Options& options, const Study& study) {
    const LoadedScenario& loaded = *scenario.state_;
    try {
      auto result = study(loaded.scenario, study_options(loaded.scenario, options));
      auto state = std::make_shared<Result::State>();
      state->interrupted = result.interrupted;
      state->write = [kept = std::move(result)](std::ostream& out, Format format) { write(out, kept, format); };
      return Result(std::move(state));
    } catch (const inner::InputError& error) {
      throw InputError(error.what());
    } catch (const ScenarioError& error) {
      throw InputError(loaded.locate(error.fault()));
    }
  }
};

const char* version() { return NSTAR_VERSION; }

Scenario::Scenario(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Scenario Scenario::from_file(const std::string& path, const std::vector<std::string>& overrides) {
  return Access::load([&] { return load_scenario(path, {overrides}); });
}

Scenario Scenario::from_text(const std::string& text, const std::vector<std::string>& overrides) {
  return Access::load([&] { return load_scenario_text(text, "<text>", "", {overrides}); });
}

Result::Result(std::shared_ptr<const State> state) : state_(std::move(state)) {}

std::string Result::text() const { return state_->written(Format::text); }
std::string Result::json() const { return state_->written(Format::json); }
std::string Result::csv() const { return state_->written(Format::csv); }
bool Result::interrupted() const { return state_->interrupted; }
bool Result::has(const std::string& pointer) const { return state_->find(pointer) != nullptr; }

double Result::number(const std::string& pointer) const {
  if (const nlohmann::json* part = state_->find(pointer)) {
    if (part->is_number()) return part->get<double>();
    if (part->is_boolean()) return part->get<bool>() ? 1 : 0;
    if (*part == "unlimited") return infinity;
  }
  State::refuse_part(pointer, "number");
}

Estimate Result::estimate(const std::string& pointer) const {
  if (!has(pointer + "/low")) State::refuse_part(pointer, "estimate");
  return {number(pointer + "/value"), number(pointer + "/low"), number(pointer + "/high")};
}

std::string Result::string(const std::string& pointer) const {
  return state_->at(pointer, nlohmann::json::value_t::string).get<std::string>();
}

std::size_t Result::size(const std::string& pointer) const {
  return state_->at(pointer, nlohmann::json::value_t::array).size();
}

// The inner studies are overloads in the enclosing namespace.
Result optimize(const Scenario& scenario, const Options& options) {
  return Access::run(scenario, options, [](const auto&... given) { return nstar::optimize(given...); });
}

Result evaluate(const Scenario& scenario, const Options& options) {
  return Access::run(scenario, options, [](const auto&... given) { return nstar::evaluate(given...); });
}

Result compare(const Scenario& scenario, const Options& options) {
  return Access::run(scenario, options, [](const auto&... given) { return nstar::compare(given...); });
}

Result sweep(const Scenario& scenario, const std::vector<std::string>& axes, const Options& options) {
  if (axes.empty()) throw InputError("nstar: sweep needs something to vary; give an axis such as policy.N=1..10");
  return Access::run(scenario, options, [&](const inner::Scenario& read, const StudyOptions& chosen) {
    return nstar::sweep(read, parse_axes(read, axes), chosen);
  });
}

Result plan(const Scenario& scenario, const Options& options) {
  return Access::run(scenario, options, [](const auto&... given) { return nstar::plan(given...); });
}

Result transient(const Scenario& scenario, const Options& options) {
  return Access::run(scenario, options, [](const auto&... given) { return nstar::transient(given...); });
}

Result check(const Scenario& scenario) {
  return Access::run(scenario, {}, [](const auto&... given) { return nstar::check(given...); });
}

}  // namespace v1
}  // namespace nstar
