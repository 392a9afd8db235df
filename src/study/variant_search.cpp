#include "study/variant_search.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "model/fields.hpp"
#include "model/path.hpp"
#include "optimize/space/space.hpp"

namespace nstar::core {
namespace {

/// Whether the override is of that very field, of a part of it, or of one that takes its place.
bool names_field(const std::string& change, const std::string& path) {
  if (change.starts_with("search.")) return false;
  return change.starts_with(path + ".") || path_identity(parse_path(change)) == path_identity(parse_path(path)) ||
         (change == "policy.N" && is_bilevel_path(path)) || (path == "policy.N" && is_bilevel_path(change));
}

class VariantChanges {
 public:
  VariantChanges(const Scenario& base, const Scenario& variant, const ChangedPaths& changes)
      : base_(base), variant_(variant), changes_(changes) {}

  [[nodiscard]] bool has(const std::string& change) const { return std::ranges::count(changes_, change) > 0; }

  /// A variant that gives a whole section has to repeat the values that it keeps, so only other values count there.
  [[nodiscard]] bool alters(const std::string& path) const {
    if (std::ranges::any_of(changes_, [&](const std::string& change) { return names_field(change, path); })) {
      return true;
    }
    const auto holds_field = [&](const std::string& change) { return path.starts_with(change + "."); };
    if (std::ranges::none_of(changes_, holds_field)) return false;
    // Today's setting may be a plain threshold where the search is bi-level, or the other way round.
    return std::ranges::count(base_.left_out, path) > 0 || differs(path) ||
           (is_bilevel_path(path) && differs("policy.N")) || (path == "policy.N" && differs("policy.N2"));
  }

 private:
  [[nodiscard]] bool differs(std::string_view path) const {
    return value_if_any(base_, path) != value_if_any(variant_, path);
  }

  const Scenario& base_;
  const Scenario& variant_;
  const ChangedPaths& changes_;
};

/// A variant that only moves a searched field is tuned back to the baseline, which its author may not expect.
std::vector<std::string> warnings_of_default_search(const Scenario& base, const Scenario& variant,
                                                    const VariantChanges& changes) {
  std::vector<std::string> warnings;
  for (const std::string& path : search::paths_searched_by_default(variant)) {
    if (!changes.has(path) || !value_if_any(base, path)) continue;
    warnings.push_back(fmt::format(
        "its value for {} is replaced by the tuned one; to keep it, give the variant `search: {{}}`", path));
  }
  return warnings;
}

std::vector<std::string> warnings_of_untuned(const Scenario& variant, const Words& untuned) {
  Words kept;
  Words removed;
  for (const std::string_view path : untuned) (value_if_any(variant, path) ? kept : removed).push_back(path);
  std::vector<std::string> warnings;
  if (!kept.empty()) {
    warnings.push_back(
        fmt::format("the search leaves {} as the variant has it; to tune that too, add `search.{}: auto` "
                    "or a range to the variant",
                    listed(kept, "and"), kept.front()));
  }
  if (!removed.empty()) {
    warnings.push_back(fmt::format("the search leaves out {}, which the variant lacks", listed(removed, "and")));
  }
  return warnings;
}

}  // namespace

std::optional<double> value_if_any(const Scenario& scenario, std::string_view path) {
  try {
    return value_at(scenario, path);
  } catch (const ScenarioError&) {
    return {};
  }
}

VariantSearch search_of_variant(const Scenario& base, const Scenario& variant, const ChangedPaths& changed_paths) {
  const VariantChanges changes(base, variant, changed_paths);
  const auto is_of_search = [](const std::string& change) { return change.starts_with("search."); };
  if (changes.has("search") || (base.search.empty() && std::ranges::any_of(changed_paths, is_of_search))) {
    return {variant.search};
  }
  if (base.search.empty()) return {std::nullopt, warnings_of_default_search(base, variant, changes)};

  // The variant already holds the fields that it names under `search.`, and those that have no value yet.
  std::vector<SearchField> fields = variant.search;
  const auto is_settled = [&](const std::string& path) {
    return changes.has("search." + path) || std::ranges::count(fields, path, &SearchField::path) > 0;
  };
  Words untuned;
  for (const SearchField& field : base.search) {
    if (is_settled(field.path)) continue;
    if (changes.alters(field.path)) {
      untuned.push_back(field.path);
    } else {
      fields.push_back(field);
    }
  }
  const auto place_in_base = [&](const SearchField& field) {
    return std::ranges::find(base.search, field.path, &SearchField::path) - base.search.begin();
  };
  std::ranges::stable_sort(fields, {}, place_in_base);
  for (const std::string& path : search::paths_searched_by_default(variant)) {
    const bool is_new = path.starts_with("policy.") && value_if_any(variant, path) && !value_if_any(base, path) &&
                        !has_word(untuned, path);
    if (is_new && !is_settled(path)) fields.emplace_back().path = path;
  }
  return {std::move(fields), warnings_of_untuned(variant, untuned)};
}

}  // namespace nstar::core
