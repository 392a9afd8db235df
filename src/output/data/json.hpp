// The pieces that JSON results share.
#pragma once

#include <functional>
#include <iosfwd>
#include <optional>
#include <span>
#include <string_view>

#include <nlohmann/json_fwd.hpp>

#include "model/describe.hpp"
#include "model/state_distributions.hpp"
#include "study/result.hpp"

namespace nstar::core {

using Json = nlohmann::ordered_json;

/// An integer if it is whole, and "unlimited" for infinity.
Json json_number(double value);

Json json_of_tree(const Tree& tree);
Json json_of(const Estimate& estimate);
/// Leaves out a metric that is not finite.
Json json_of(const Metrics& metrics);
Json json_of(const Settings& settings);
/// `settings`, `status` and `metrics`.
Json json_of(const Row& row);
/// Those that were computed, but for `by_state` and the sample path.
Json json_of(const Distributions& distributions);
Json json_of(const BusyByState& by_state);

/// Writes a result key by key, so that a long list is never whole in memory.
class JsonResult {
 public:
  /// Starts with `format` and `command`. The result must outlive this.
  JsonResult(std::ostream& out, std::string_view command, const ResultBase& result);

  void add(std::string_view key, const Json& value);
  void add_list(std::string_view key, std::size_t size, const std::function<Json(std::size_t)>& item);
  void add_rows(std::string_view key, std::span<const Row> rows);

  /// Ends with `warnings`, `run` and `scenario`.
  void finish();

 private:
  std::ostream& out_;
  const ResultBase& result_;
};

}  // namespace nstar::core
