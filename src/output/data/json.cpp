#include "output/data/json.hpp"

#include <algorithm>
#include <cmath>
#include <ostream>

#include <nlohmann/json.hpp>

#include "input/error.hpp"

namespace nstar::core {
namespace {

constexpr int format_version = 1;

Json json_of_histogram(const TimeHistogram& histogram) {
  return {{"edges", histogram.edges},
          {"probabilities", histogram.probabilities},
          {"zero", histogram.zero},
          {"overflow", histogram.overflow}};
}

std::string scalar_text(const Json& value) {
  const std::string text = value.dump(-1, ' ', false, Json::error_handler_t::replace);
  return value.is_string() ? printable_json(text) : text;
}

/// As the library's indented form, except that a map or list of numbers, such as an estimate, stays on one line.
void append_indented(std::string& text, const Json& value, std::size_t depth) {
  if (!value.is_structured()) {
    text += scalar_text(value);
    return;
  }
  const bool flat = std::none_of(value.begin(), value.end(), [&](const Json& item) {
    return item.is_structured() || (value.is_array() && item.is_string());
  });
  text += value.is_object() ? '{' : '[';
  for (auto item = value.begin(); item != value.end(); ++item) {
    if (item != value.begin()) text += flat ? ", " : ",";
    if (!flat) text.append("\n").append(2 * depth + 2, ' ');
    if (value.is_object()) text.append(scalar_text(item.key())).append(": ");
    append_indented(text, *item, depth + 1);
  }
  if (!flat) text.append("\n").append(2 * depth, ' ');
  text += value.is_object() ? '}' : ']';
}

std::string indented(const Json& value, std::size_t depth) {
  std::string text;
  append_indented(text, value, depth);
  return text;
}

}  // namespace

Json json_number(double value) {
  constexpr double largest_exact_integer = 0x1p53;
  if (std::isinf(value)) return "unlimited";
  if (value == std::trunc(value) && std::abs(value) <= largest_exact_integer) return static_cast<std::int64_t>(value);
  return value;
}

Json json_of_tree(const Tree& tree) {
  return std::visit(
      Overloaded{[](const Tree::Map& map) {
                   Json object = Json::object();
                   for (const auto& [key, value] : map) object[key] = json_of_tree(value);
                   return object;
                 },
                 [](const Tree::List& list) {
                   Json array = Json::array();
                   for (const Tree& item : list) array.push_back(json_of_tree(item));
                   return array;
                 },
                 [](double number) { return json_number(number); }, [](const auto& scalar) { return Json(scalar); }},
      tree.value);
}

Json json_of(const Estimate& estimate) {
  return {{"value", estimate.value}, {"low", estimate.low}, {"high", estimate.high}};
}

Json json_of(const Metrics& metrics) {
  Json object = Json::object();
  for (const auto& [metric, estimate] : metrics) {
    if (std::isfinite(estimate.value) && std::isfinite(estimate.high - estimate.low)) {
      object[name(metric)] = json_of(estimate);
    }
  }
  return object;
}

Json json_of(const Settings& settings) {
  Json object = Json::object();
  for (const Setting& setting : settings) object[setting.path] = json_number(setting.value);
  return object;
}

Json json_of(const Row& row) {
  return {{"settings", json_of(row.settings)}, {"status", name(row.status)}, {"metrics", json_of(row.metrics)}};
}

Json json_of(const Distributions& distributions) {
  Json object = Json::object();
  const auto add_counts = [&](const char* key, const auto& list) {
    if (!list.empty()) object[key] = list;
  };
  const auto add_times = [&](const char* key, const std::optional<TimeHistogram>& histogram) {
    if (histogram) object[key] = json_of_histogram(*histogram);
  };
  add_counts("in_system", distributions.in_system);
  add_counts("at_arrival", distributions.at_arrival);
  add_counts("station_by_orbit", distributions.station_by_orbit);
  add_times("wait", distributions.wait);
  add_times("cycle", distributions.cycle);
  add_times("busy_period", distributions.busy_period);
  add_times("idle_period", distributions.idle_period);
  return object;
}

Json json_of(const BusyByState& by_state) {
  Json object = Json::object();
  object["mean_busy"] = by_state.mean_busy;
  object["covariance"] = by_state.covariance;
  for (const auto& [suffix, sign] : {std::pair{"_low", -1.0}, std::pair{"_high", 1.0}}) {
    std::vector<double> means = by_state.mean_busy;
    auto covariance = by_state.covariance;
    for (std::size_t i = 0; i < by_state.mean_busy_error.size(); ++i) {
      means[i] = std::max(means[i] + sign * by_state.mean_busy_error[i], 0.0);
      for (std::size_t j = 0; j < means.size(); ++j) covariance[i][j] += sign * by_state.covariance_error[i][j];
      covariance[i][i] = std::max(covariance[i][i], 0.0);
    }
    object[std::string("mean_busy") + suffix] = means;
    object[std::string("covariance") + suffix] = covariance;
  }
  if (by_state.gaussian) {
    object["gaussian"]["covariance"] = by_state.gaussian->covariance;
    if (const auto distance = by_state.gaussian->distance) {
      object["gaussian"].update({{"distance", distance->value},
                                 {"distance_low", distance->low},
                                 {"distance_high", distance->high},
                                 {"distance_over", by_state.gaussian->is_joint ? "joint" : "marginals"}});
    }
  }
  return object;
}

JsonResult::JsonResult(std::ostream& out, std::string_view command, const ResultBase& result)
    : out_(out), result_(result) {
  out_ << "{\n  \"format\": " << scalar_text(format_version);
  add("command", command);
}

void JsonResult::add(std::string_view key, const Json& value) {
  out_ << ",\n  " << scalar_text(key) << ": " << indented(value, 1);
}

void JsonResult::add_list(std::string_view key, std::size_t size, const std::function<Json(std::size_t)>& item) {
  out_ << ",\n  " << scalar_text(key) << ": [";
  for (std::size_t i = 0; i < size; ++i) out_ << (i == 0 ? "\n    " : ",\n    ") << indented(item(i), 2);
  out_ << (size == 0 ? "]" : "\n  ]");
}

void JsonResult::add_rows(std::string_view key, std::span<const Row> rows) {
  add_list(key, rows.size(), [&](std::size_t i) { return json_of(rows[i]); });
}

void JsonResult::finish() {
  add("warnings", result_.warnings);
  add("run", {{"method", result_.method == Method::exact ? "exact" : "simulate"},
              {"seed", result_.scenario.run.seed},
              {"customers", result_.customers},
              {"precision_met", result_.precision_met},
              {"interrupted", result_.interrupted}});
  add("scenario", json_of_tree(describe(result_.scenario)));
  out_ << "\n}\n";
}

}  // namespace nstar::core
