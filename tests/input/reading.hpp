// Shorthand for the tests of the reader.
#pragma once

#include <string>
#include <vector>

#include "input/load.hpp"
#include "support/catch.hpp"

namespace nstar::core::testing {

/// Two lines that make a valid scenario, followed by `more` from line 3.
inline std::string queue_with(const std::string& more) { return "arrivals: {mean: 2}\nservice: {mean: 1}\n" + more; }

/// The service is on line 2.
inline std::string serving(const std::string& service) { return "arrivals: {mean: 2}\nservice: " + service + "\n"; }

/// The arrivals are on line 1.
inline std::string arriving(const std::string& arrivals) { return "arrivals: " + arrivals + "\nservice: {mean: 1}\n"; }

inline Scenario scenario_of(const std::string& text, const std::vector<std::string>& overrides = {}) {
  return load_scenario_text(text, "f.yaml", "", {overrides}).scenario;
}

inline Distribution service_of(const Scenario& scenario) { return std::get<Distribution>(scenario.system.service); }

/// The message of the action's InputError.
template <class Action>
std::string message_of(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

inline bool mentions(const std::string& message, const std::string& part) { return message.find(part) != message.npos; }

struct Refusal {
  std::string text;
  int line;
  std::string cause;
};

inline void check_refusals(const std::vector<Refusal>& refusals) {
  for (const Refusal& refusal : refusals) {
    const std::string message = message_of([&] { scenario_of(refusal.text); });
    INFO(refusal.text.substr(0, 300) << "\n=> " << message << "\nwanted line " << refusal.line << ": "
                                     << refusal.cause);
    CHECK((message.starts_with("f.yaml:" + std::to_string(refusal.line) + ":") && mentions(message, refusal.cause)));
  }
}

}  // namespace nstar::core::testing
