#include "input/sweep_grid.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "input/arguments.hpp"
#include "input/change_of_family.hpp"
#include "input/scenario/ranges.hpp"
#include "model/fields.hpp"
#include "model/mapped.hpp"

namespace nstar::core {
namespace {

/// "service" of "service.cv".
std::string owner_of(const std::string& path) { return path.substr(0, path.rfind('.')); }

bool chooses_family(const Setting& setting) {
  return setting.is_text() && input::family_chosen(parse_path(setting.path), setting.text);
}

/// The cv that the point gives the distribution, if it gives one.
std::optional<double> cv_at(const Settings& point, const std::string& distribution, const Scenario& scenario) {
  const auto given = [&](std::string_view key) {
    const auto found = std::ranges::find(point, join_path(distribution, key), &Setting::path);
    return found == point.end() ? std::nullopt : std::optional(found->value);
  };
  const auto sd = given("sd");
  if (!sd) return given("cv");
  if (const auto rate = given("rate")) return *sd * *rate;
  const double centre = given("mean").value_or(value_at(scenario, distribution + ".mean").value_or(0));
  return centre > 0 ? *sd / centre : 0;
}

std::vector<Settings> crossed_with(const std::vector<Settings>& points, const Axis& axis) {
  std::vector<Settings> crossed;
  for (const Settings& point : points) {
    for (const Settings& more : axis.points) {
      Settings& both = crossed.emplace_back(point);
      both.insert(both.end(), more.begin(), more.end());
    }
  }
  return crossed;
}

}  // namespace

SweepGrid::SweepGrid(const LoadedScenario& base, const std::vector<std::string>& arguments) {
  if (std::ranges::none_of(arguments, varies_text)) {
    axes_ = parse_axes(base.scenario, arguments);
    Scenario alone = base.scenario;
    alone.variants.clear();
    alone.robust.clear();
    loaded_.emplace(std::vector<double>{}, std::move(alone));
    return;
  }
  axes_ = parse_mixed_axes(base.scenario, arguments);
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    for (const std::string& path : axes_[i].paths) {
      options_[path] = "--vary " + arguments[i];
      if (path.ends_with(".type") && parse_path(path).section == Section::timing) retyped_.push_back(owner_of(path));
    }
  }
  load_all(base);
  check_numbers_apply();
}

bool SweepGrid::goes_with_family(const std::string& path) const {
  return (path.ends_with(".cv") || path.ends_with(".sd")) && std::ranges::count(retyped_, owner_of(path)) > 0;
}

bool SweepGrid::is_loaded(const std::string& path) const {
  const std::string sd = owner_of(path) + ".sd";
  const bool turns_sd_into_cv =
      (path.ends_with(".mean") || path.ends_with(".rate")) && options_.contains(sd) && goes_with_family(sd);
  return goes_with_family(path) || turns_sd_into_cv;
}

std::vector<double> SweepGrid::key_of(const Settings& point) const {
  std::vector<double> key;
  for (const Setting& setting : point) {
    if (setting.is_text() || is_loaded(setting.path)) key.push_back(setting.value);
  }
  return key;
}

LoadedScenario SweepGrid::load(const LoadedScenario& texts_set, const Settings& point) const {
  std::vector<input::Override> changes;
  for (const Setting& setting : point) {
    if (!chooses_family(setting)) continue;
    const std::string distribution = owner_of(setting.path);
    const std::string_view family = input::family_chosen(parse_path(setting.path), setting.text).value();
    const input::Place place = input::place_of(options_.at(setting.path));
    changes.push_back(place.blame([&] {
      return change_of_family(texts_set, distribution, family, cv_at(point, distribution, texts_set.scenario), place);
    }));
  }
  return changes.empty() ? texts_set : texts_set.alone_with(changes);
}

void SweepGrid::load_all(const LoadedScenario& base) {
  std::vector<Settings> points(1);
  for (const Axis& axis : axes_) {
    const auto matters = [&](const std::string& path) { return is_loaded(path); };
    if (axis.is_text() || std::ranges::any_of(axis.paths, matters)) points = crossed_with(points, axis);
  }
  // Each choice of files is read once, whatever families go with it.
  std::map<std::vector<std::string>, LoadedScenario> with_texts;
  std::set<std::pair<std::string, std::string>> valid_texts;
  for (const Settings& point : points) {
    std::vector<input::Override> changes;
    std::vector<std::string> texts;
    for (const Setting& setting : point) {
      if (!setting.is_text()) continue;
      texts.push_back(chooses_family(setting) ? "" : setting.text);
      if (texts.back().empty()) continue;
      const input::Place place = input::place_of(options_.at(setting.path));
      changes.push_back({parse_path(setting.path), input::make_scalar(setting.text, place)});
    }
    try {
      if (!with_texts.contains(texts)) with_texts.emplace(texts, base.alone_with(changes));
      LoadedScenario loaded = load(with_texts.at(texts), point);
      for (const std::string& warning : loaded.warnings) {
        if (std::ranges::count(warnings_, warning) + std::ranges::count(base.warnings, warning) == 0)
          warnings_.push_back(warning);
      }
      loaded_.emplace(key_of(point), std::move(loaded.scenario));
      for (const Setting& setting : point) valid_texts.emplace(setting.path, setting.text);
    } catch (const InputError& error) {
      loaded_.emplace(key_of(point), error);
    }
  }
  for (const Settings& point : points) {
    for (const Setting& setting : point) {
      if (!setting.is_text() || valid_texts.contains({setting.path, setting.text})) continue;
      const auto& error = std::get<InputError>(loaded_.at(key_of(point)));
      if (error.source.starts_with("--vary")) throw InputError(error);
      throw InputError(fmt::format("{} (at {}={})", error.what(), setting.path, setting.text), error.fault,
                       error.source, error.line, error.column);
    }
  }
}

/// A number need only apply under one choice of texts. Under the others its rows are invalid.
void SweepGrid::check_numbers_apply() const {
  std::vector<Path> varied;
  for (const auto& [path, option] : options_) varied.push_back(parse_path(path));
  for (const Axis& axis : axes_) {
    for (const std::string& path : axis.paths) {
      if (axis.is_text() || goes_with_family(path)) continue;
      std::optional<Fault> fault;
      const auto fits = [&](const Scenario* scenario) {
        try {
          input::check_applies(parse_path(path), varied, *scenario);
          return true;
        } catch (const ScenarioError& error) {
          fault = error.fault();
          return false;
        }
      };
      if (std::ranges::none_of(scenarios(), fits) && fault) throw input::place_of(options_.at(path)).error(*fault);
    }
  }
}

Scenario SweepGrid::scenario_at(const Settings& point) const {
  const auto& loaded = loaded_.at(key_of(point));
  if (const auto* error = std::get_if<InputError>(&loaded)) throw ScenarioError(error->fault);
  Settings numbers = point;
  std::erase_if(numbers, [&](const Setting& setting) { return setting.is_text() || goes_with_family(setting.path); });
  return with(std::get<Scenario>(loaded), numbers);
}

std::vector<const Scenario*> SweepGrid::scenarios() const {
  std::vector<const Scenario*> valid;
  for (const auto& [key, loaded] : loaded_) {
    if (const auto* scenario = std::get_if<Scenario>(&loaded)) valid.push_back(scenario);
  }
  return valid;
}

}  // namespace nstar::core
