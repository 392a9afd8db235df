#include "input/arguments.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "input/numbers.hpp"
#include "input/scenario/node.hpp"
#include "input/scenario/ranges.hpp"
#include "model/mapped.hpp"
#include "model/scenario_metrics.hpp"

namespace nstar::core {
namespace {

/// Calls the action, and turns its ScenarioError, whose message names the option, into an InputError.
template <class Action>
auto as_input_error(const Action& action) {
  try {
    return action();
  } catch (const ScenarioError& error) {
    throw InputError(error.what());
  }
}

/// For an option that is no part of a scenario, so that its fault is the program's to report.
double parse_own_option(std::string_view argument, const ValueRule& rule, TimeUnit unit, std::string_view option) {
  try {
    return input::parse_value(argument, rule, unit, option);
  } catch (const ScenarioError& error) {
    throw InputError(fmt::format("nstar: {}", error.what()));
  }
}

/// Splits "0.9:0.2" into the end of a range and its step. Either may be a time such as 0:01:30, with two colons.
std::pair<std::string_view, std::string_view> split_step(std::string_view text) {
  const auto colons = std::count(text.begin(), text.end(), ':');
  if (colons % 3 == 2 && colons != 5) return {text, ""};
  std::size_t split = text.find(':');
  if (colons >= 3) split = text.find(':', text.find(':', split + 1) + 1);
  if (split == std::string_view::npos) return {text, ""};
  if (split + 1 == text.size()) refuse("", "the step is empty; write one after the colon, as in 0.1..0.9:0.2");
  return {trimmed(text.substr(0, split)), trimmed(text.substr(split + 1))};
}

/// first, first + step, ... up to last, each as the decimal that one would type.
std::vector<double> grid_values(double first, double last, double step) {
  if (first > last)
    refuse("", fmt::format("the range runs down from {} to {}; put the smaller end first", first, last));
  if (last == infinity) refuse("", "a range cannot reach unlimited; add that as an item, as in 1..10,unlimited");
  const double size = input::grid_size(first, last, step);
  input::check_grid_size(size);
  std::vector<double> values(static_cast<std::size_t>(size), first);
  for (std::size_t i = 1; i < values.size(); ++i) {
    const double value = clean_decimal(first + static_cast<double>(i) * step);
    values[i] = std::abs(value) < 1e-9 * step ? 0 : std::min(value, last);
  }
  return values;
}

/// "-20%..+20%:10%": the step is a share of the scenario's value too.
std::vector<double> relative_range(double first, double last, std::string_view step,
                                   const std::function<double(std::string_view)>& value_of) {
  if (!step.ends_with('%')) refuse("", "a range of percentages needs a percentage step, as in -20%..+20%:10%");
  const double share = input::parse_value(step, input::step_rule({Quantity::share}), TimeUnit::none, "the step");
  std::vector<double> values = grid_values(first, last, share);
  for (double& value : values) value = value_of(fmt::format("{:+}%", clean_decimal(value * 100) - 100));
  return values;
}

std::vector<double> item_values(std::string_view item, const Path& path, const Scenario& scenario) {
  const auto value_of = [&](std::string_view text) {
    return input::parse_setting(text, scenario, path.rule, path.text());
  };
  const std::size_t dots = item.find("..");
  if (dots == std::string_view::npos) return {value_of(item)};
  if (item.find("...") != std::string_view::npos) refuse("", "a range has two dots; write one such as 1..10");
  const std::string_view first = trimmed(item.substr(0, dots));
  const auto [last, step] = split_step(trimmed(item.substr(dots + 2)));
  const auto first_factor = input::parse_relative(first);
  const auto last_factor = input::parse_relative(last);
  if (first_factor && last_factor) return relative_range(*first_factor, *last_factor, step, value_of);
  const double start = value_of(first);
  const double end = value_of(last);
  if (!step.empty()) {
    return grid_values(start, end,
                       input::parse_value(step, input::step_rule(path.rule), scenario.time_unit, "the step"));
  }
  if (end - start != std::floor(end - start) && std::abs(end - start - std::round(end - start)) > 1e-9) {
    refuse("", fmt::format("steps of 1 do not lead from {} to {}; give a step, as in 0.1..0.9:0.2", start, end));
  }
  return grid_values(start, end, 1);
}

std::vector<double> axis_values(std::string_view list, const Path& path, const Scenario& scenario) {
  std::vector<double> values;
  for (const std::string_view item : split_words(list, ',')) {
    if (!values.empty() && item.size() == 3 && item[0] == '0' && list_index(item)) {
      refuse("", "a comma in a number, as in 1,000, is ambiguous; write 1000 or 1_000");
    }
    const std::vector<double> more = item_values(item, path, scenario);
    values.insert(values.end(), more.begin(), more.end());
    input::check_grid_size(static_cast<double>(values.size()));
  }
  return values;
}

bool holds_text(const Path& path) {
  return path.rule.quantity == Quantity::text || path.rule.quantity == Quantity::flag;
}

Path parse_text_path(std::string_view text) {
  Path path = parse_path(text);
  if (!holds_text(path)) refuse(text, "a text and a number cannot move together; give each a --vary of its own");
  const Words sections{"run",      "plan", "transient",   "constraints", "search",
                       "variants", "name", "description", "robust",      "time_unit"};
  if (has_word(sections, path.steps.front()) || has_word({"cost.currency", "cost.per"}, path.text()))
    refuse(text, fmt::format("{} is no part of the system, so it cannot be varied; change it with --set", path.text()));
  return path;
}

Settings axis_texts(std::string_view list, const Path& path) {
  Settings texts;
  for (const std::string_view item : split_words(list, ',')) {
    if (item.empty()) refuse("", fmt::format("a value of {} is empty; put one between each two commas", path.text()));
    texts.push_back({path.text(), static_cast<double>(texts.size()), std::string(item)});
  }
  return texts;
}

Settings axis_numbers(std::string_view list, const Path& path, const Scenario& scenario) {
  return mapped(axis_values(list, path, scenario), [name = path.text()](double value) { return Setting{name, value}; });
}

/// Adds the axis's paths to `varied`.
Axis parse_axis(std::string_view argument, bool is_text, const Scenario& scenario, std::vector<Path>& varied) {
  const std::size_t equals = argument.find('=');
  if (equals == std::string_view::npos) refuse("", "there are no values; write PATH=1..10 or PATH=0.5,1,1.5");
  Axis axis;
  for (const std::string_view text : split_words(argument.substr(0, equals), '+')) {
    const Path path = is_text ? parse_text_path(text) : input::parse_system_path(text);
    input::check_distinct(path, varied);
    const std::string_view list = argument.substr(equals + 1);
    const Settings values = is_text ? axis_texts(list, path) : axis_numbers(list, path, scenario);
    if (axis.paths.empty()) axis.points.resize(values.size());
    if (values.size() != axis.points.size()) refuse("", "the paths get unequal numbers of values; list the values");
    axis.paths.push_back(path.text());
    for (std::size_t i = 0; i < values.size(); ++i) axis.points[i].push_back(values[i]);
    varied.push_back(path);
  }
  return axis;
}

std::vector<Axis> read_axes(const Scenario& scenario, const std::vector<std::string>& arguments, bool takes_text,
                            std::vector<Path>& varied) {
  std::vector<Axis> axes;
  double points = 1;
  for (const std::string& argument : arguments) {
    input::place_of("--vary " + argument).blame([&] {
      axes.push_back(parse_axis(argument, takes_text && varies_text(argument), scenario, varied));
      points *= static_cast<double>(axes.back().points.size());
      input::check_grid_size(points);
    });
  }
  return axes;
}

Metric requested_metric(std::string_view word, const Scenario& scenario) {
  Metric metric = as_spelt_in(scenario.system, find_metric(word), "");
  if (!is_service_level(metric.kind)) return metric;
  for (const Constraint& constraint : scenario.constraints) {
    if (name(constraint.metric) == name(metric)) return constraint.metric;
  }
  const auto within = service_level_within(scenario, metric.customer_class);
  if (!within) {
    refuse("", fmt::format("{0} needs a time to be within; add a constraint such as {0}: {{min: 80%, within: 20}}",
                           name(metric)));
  }
  metric.parameter = *within;
  return metric;
}

}  // namespace

std::vector<Axis> parse_axes(const Scenario& scenario, const std::vector<std::string>& arguments) {
  const auto place = [&](std::size_t i) { return input::place_of("--vary " + arguments[i]); };
  std::vector<Path> varied;
  std::vector<Axis> axes = read_axes(scenario, arguments, /*takes_text=*/false, varied);
  for (std::size_t i = 0; i < axes.size(); ++i) {
    for (const std::string& path : axes[i].paths) {
      place(i).blame([&] { input::check_applies(parse_path(path), varied, scenario); });
    }
  }
  return axes;
}

bool varies_text(const std::string& argument) {
  try {
    return std::ranges::any_of(split_words(std::string_view(argument).substr(0, argument.find('=')), '+'),
                               [](std::string_view path) { return holds_text(parse_path(path)); });
  } catch (const ScenarioError&) {
    return false;  // reading the axis will say what is wrong
  }
}

std::vector<Axis> parse_mixed_axes(const Scenario& scenario, const std::vector<std::string>& arguments) {
  std::vector<Path> varied;
  return read_axes(scenario, arguments, /*takes_text=*/true, varied);
}

bool take_distributions(std::vector<std::string>& lists) {
  bool is_named = false;
  std::vector<std::string> others;
  for (const std::string& list : lists) {
    Words words = split_words(list, ',');
    if (std::erase_if(words, [](std::string_view word) { return same_key(word, "distributions"); }) > 0)
      is_named = true;
    if (!words.empty()) others.push_back(fmt::format("{}", fmt::join(words, ",")));
  }
  lists = std::move(others);
  return is_named;
}

std::vector<Metric> parse_metrics(const Scenario& scenario, std::string_view argument) {
  std::vector<Metric> metrics;
  const auto add = [&](const Metric& metric) {
    if (std::find(metrics.begin(), metrics.end(), metric) == metrics.end()) metrics.push_back(metric);
  };
  input::place_of("--metrics").blame([&] {
    for (const std::string_view word : split_words(argument, ',')) {
      if (!same_key(word, "all")) {
        add(requested_metric(word, scenario));
        continue;
      }
      for (const Metric& metric : all_metrics_of(scenario)) add(requested_metric(name(metric), scenario));
    }
  });
  return metrics;
}

bool parse_metric_lists(const Scenario& scenario, const std::vector<std::string>& lists, std::vector<Metric>& named) {
  bool all = false;
  for (const std::string& list : lists) {
    if (same_key(list, "all")) {
      all = true;
      continue;
    }
    for (const Metric& metric : parse_metrics(scenario, list)) named.push_back(metric);
  }
  return all;
}

int parse_threads(std::string_view argument) {
  constexpr double most_threads = 4096;  // a larger number is more likely a slip than a machine
  const ValueRule rule{Quantity::count, 1, most_threads};
  return as_input_error(
      [&] { return static_cast<int>(input::parse_value(argument, rule, TimeUnit::none, "--threads")); });
}

std::uint64_t parse_seed(std::string_view argument) {
  return as_input_error([&] { return input::parse_seed_value(argument, "--seed"); });
}

double parse_time_limit(std::string_view argument) {
  return parse_own_option(argument, {.quantity = Quantity::duration, .min_excluded = true}, TimeUnit::s,
                          "--time-limit");
}

int parse_port(std::string_view argument) {
  return static_cast<int>(parse_own_option(argument, {Quantity::count, 0, 65535}, TimeUnit::none, "--port"));
}

TimeUnit parse_unit(std::string_view argument) {
  return as_input_error([&] { return input::parse_time_unit(argument, "--unit"); });
}

}  // namespace nstar::core
