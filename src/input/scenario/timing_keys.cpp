#include "input/scenario/timing_keys.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace nstar::core::input {
namespace {

const TimingType by_state_type{"by_state", TimingType::Use::service, "by_state"};

std::vector<Words> forms_of(const TimingType& type) {
  std::vector<Words> forms;
  for (const std::string_view form : split_words(type.forms, ';')) forms.push_back(split_words(form, ' '));
  return forms;
}

/// "mean and cv, or shape and scale".
std::string forms_text(const TimingType& type) {
  std::string text;
  for (const Words& form : forms_of(type)) text += (text.empty() ? "" : ", or ") + listed(form, "and");
  return text;
}

Words keys_of(const TimingType& type) {
  Words keys{"type"};
  const auto add = [&](const Words& more) {
    for (const std::string_view key : more) {
      if (!key.empty() && !has_word(keys, key)) keys.push_back(key);
    }
  };
  for (const Words& form : forms_of(type)) add(form);
  add(split_words(type.optional_keys, ' '));
  if (has_word(keys, "mean")) add({"rate"});
  if (has_word(keys, "cv")) add({"sd"});
  return keys;
}

const TimingType& named_type(const Item& name, TimingType::Use use) {
  Words usable;
  bool known_elsewhere = false;
  for (const TimingType& type : timing_types()) {
    const bool fits = type.use == use || type.use == TimingType::Use::anywhere;
    if (fits && same_key(type.name, name.text())) return type;
    if (fits) usable.push_back(type.name);
    known_elsewhere = known_elsewhere || same_key(type.name, name.text());
  }
  if (known_elsewhere) {
    name.fail(fmt::format("{} cannot be {}, which describes a whole arrival process; use {}", name.path,
                          in_quotes(name.text()),
                          name.node->is_word("poisson") ? "exponential" : listed(usable, "or")));
  }
  if (has_word({"normal", "gaussian", "norm"}, name.text())) {
    name.fail(fmt::format(
        "{} cannot be {}, which can be negative as no time can; use gamma or lognormal with the same mean and sd, "
        "which are close to a normal if the sd is under a third of the mean",
        name.path, in_quotes(name.text())));
  }
  name.fail(fmt::format("unknown {} {}; {}", name.path, in_quotes(name.text()), suggestion(name.text(), usable)));
}

const TimingType& implied_type(const Item& item, TimingType::Use use) {
  const MapReader map(item, Section::timing);
  if (use == TimingType::Use::service && map.has("by_state")) return by_state_type;
  for (const std::string_view key : map.keys()) {
    if (key == "mean" || key == "rate") continue;
    Words types;
    for (const TimingType& type : timing_types()) {
      if (has_word(keys_of(type), key) && !has_word(types, type.name)) types.push_back(type.name);
    }
    if (types.empty()) map.at(key).fail(fmt::format("{} belongs directly under service; move it there", key));
    map.at(key).fail(fmt::format("{} has {} but no type; add type: {}", item.path, key, listed(types, "or")));
  }
  return timing_types().front();
}

void refuse_ambiguous(const MapReader& map, std::string_view type) {
  const std::string& path = map.self().path;
  if (type == "poisson" && map.has("mean")) {
    map.at("mean").fail(
        "a poisson mean is ambiguous: a count or a gap; give rate, or use type exponential with a mean");
  }
  if (type == "erlang" && map.has("rate")) {
    map.at("rate").fail("an erlang rate is ambiguous, as textbooks give it per phase; give the mean of the whole time");
  }
  if (map.has("shape") && map.has("rate")) {
    map.at("rate").fail("shape with rate is ambiguous: the rate could be 1 / scale or 1 / mean; give scale or mean");
  }
  const Words keys = map.keys();
  for (const Words& twins : {Words{"mean", "rate", "value"}, Words{"cv", "sd"}}) {
    const auto first = std::find_first_of(keys.begin(), keys.end(), twins.begin(), twins.end());
    if (first == keys.end()) continue;
    if (const auto second = std::find_first_of(first + 1, keys.end(), twins.begin(), twins.end());
        second != keys.end()) {
      map.at(*second).fail(
          fmt::format("{} has both {} and {}, which say the same thing; keep one", path, *first, *second));
    }
  }
}

/// The key as the forms spell it.
std::string_view form_key(std::string_view key, const TimingType& type) {
  if (key == "rate" && type.name != "poisson") return "mean";
  return key == "sd" ? "cv" : key;
}

void require_one_form(const MapReader& map, const TimingType& type) {
  const std::string& path = map.self().path;
  const Words optional_keys = split_words(type.optional_keys, ' ');
  std::vector<Words> forms = forms_of(type);
  Words given;
  for (const std::string_view key : map.keys()) {
    if (key == "type" || has_word(optional_keys, key)) continue;
    if (!has_word(keys_of(type), key)) {
      map.at(key).fail(fmt::format("{} is not a key of type {}, which takes {}; remove it, or change {}.type", key,
                                   type.name, forms_text(type), path));
    }
    std::erase_if(forms, [&](const Words& form) { return !has_word(form, form_key(key, type)); });
    if (forms.empty()) {
      map.at(key).fail(fmt::format("{} cannot go with {} in {}; type {} takes {}", key, listed(given, "and"), path,
                                   type.name, forms_text(type)));
    }
    given.push_back(form_key(key, type));
  }
  if (std::any_of(forms.begin(), forms.end(), [&](const Words& form) { return form.size() == given.size(); })) return;
  std::erase_if(forms.front(), [&](std::string_view key) { return has_word(given, key); });
  map.self().fail(fmt::format("{} is missing {}; type {} takes {}", path, listed(forms.front(), "and"), type.name,
                              forms_text(type)));
}

}  // namespace

TimingMap open_timing(const Item& item, TimingType::Use use) {
  if (!item.node->is_map()) {
    const std::string& text = item.node->text;
    const bool is_number = text.find_first_of("0123456789.") == 0 && text.size() < 30;
    item.fail(
        fmt::format("{0} {1}; write {{mean: {2}}} for an exponential, or {{type: deterministic, mean: {2}}} for a "
                    "constant",
                    item.path, is_number ? "is a bare number, which is ambiguous" : "must be a distribution",
                    is_number ? text : "2"));
  }
  if (const NodePtr group = find_node(item.node, "group"))
    group->place.fail(fmt::format("group belongs directly under arrivals, and not in {}; move it there", item.path));
  const NodePtr name = find_node(item.node, "type");
  const TimingType& type = name ? named_type(item.child(name, "type"), use) : implied_type(item, use);
  MapReader map(item, Section::timing, keys_of(type));
  refuse_ambiguous(map, type.name);
  require_one_form(map, type);
  return {type.name, std::move(map)};
}

}  // namespace nstar::core::input
