// Scenarios whose data file is a text in the test.
#pragma once

#include "reading.hpp"

namespace nstar::core::testing {

inline FileReader holding(const std::string& bytes) {
  return [bytes](const std::string&, Count) { return bytes; };
}

inline Scenario scenario_with_file(const std::string& text, const std::string& bytes) {
  return load_scenario_text(text, "f.yaml", "/data", {{}, holding(bytes)}).scenario;
}

/// The arrivals are on line 2.
inline std::string tracing(const std::string& keys, const std::string& service = "{mean: 1}") {
  return "time_unit: s\narrivals: {type: trace, file: log, " + keys + "}\nservice: " + service + "\n";
}

inline std::vector<double> gaps_of(const Scenario& scenario) { return *std::get<Trace>(scenario.system.arrivals).gaps; }

inline std::vector<double> services_of(const Scenario& scenario) {
  return *std::get<ServiceTrace>(scenario.system.service).times;
}

struct FileRefusal {
  std::string bytes;
  /// "line:column" in the file.
  std::string place;
  std::string cause;
};

inline void check_file_refusals(const std::string& scenario, const std::vector<FileRefusal>& refusals) {
  for (const FileRefusal& refusal : refusals) {
    const std::string message = message_of([&] { scenario_with_file(scenario, refusal.bytes); });
    INFO(refusal.bytes << "\n=> " << message << "\nwanted " << refusal.place << ": " << refusal.cause);
    CHECK((mentions(message, "/data/log:" + refusal.place + ":") && mentions(message, refusal.cause)));
  }
}

}  // namespace nstar::core::testing
