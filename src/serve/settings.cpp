#include "serve/settings.hpp"

#include <cmath>

#include <fmt/format.h>

#include "input/numbers.hpp"
#include "model/fields.hpp"
#include "model/load.hpp"
#include "model/path.hpp"
#include "serve/rewrite.hpp"
#include "serve/sliders.hpp"

namespace nstar::core::serve {
namespace {

using input::Entry;
using input::find_node;
using input::Node;
using input::NodePtr;

std::string six_digits(double value) { return fmt::format("{}", clean_decimal(value, 6)); }

double bare_number(const std::string& text) { return input::parse_value(text, rules::number, TimeUnit::none, ""); }

/// With six digits in each number that arithmetic has left with more than anyone would write.
NodePtr tidied(const NodePtr& node) {
  constexpr std::size_t longest_written = 14;
  Node copy = *node;
  for (Entry& entry : copy.entries) entry.value = tidied(entry.value);
  const std::string& text = node->text;
  const bool is_fraction = std::ranges::count(text, '.') == 1 && text.find_first_not_of("0123456789.e-") == text.npos;
  if (is_fraction && text.size() > longest_written && text.front() != '-') copy.text = six_digits(bare_number(text));
  return shared(std::move(copy));
}

/// One part of a scenario, before and after the overrides. Any may be null.
struct Change {
  NodePtr before;
  NodePtr after;

  [[nodiscard]] Change at(const std::string& key) const {
    const auto inner = [&](const NodePtr& node) { return node && node->is_map() ? find_node(node, key) : nullptr; };
    return {inner(before), inner(after)};
  }
};

/// The written part, with the change of the loaded document. That document has a manifest's keys too, and an override
/// may spell a whole section anew; so a part whose meaning is known to be the same stays as it is written.
NodePtr merged(const NodePtr& written, const Change& document, const Change& meaning) {
  if (are_alike(document.before, document.after)) return written;
  if (meaning.before && are_alike(meaning.before, meaning.after)) return written;
  const auto is_map = [](const NodePtr& node) { return node && node->is_map(); };
  if (!is_map(document.before) || !is_map(document.after)) return tidied(document.after);
  NodePtr result = written;
  for (const Entry& entry : document.after->entries) {
    const std::string& key = entry.key->text;
    const NodePtr value = merged(find_node(written, key), document.at(key), meaning.at(key));
    if (value) result = input::with_node(result, key, value);
  }
  for (const Entry& entry : document.before->entries) {
    if (!find_node(document.after, entry.key->text)) result = input::without_node(result, entry.key->text);
  }
  return result;
}

/// A new arrival rate turns a forecast's counts into rates, but a planner reads counts.
NodePtr with_counts_kept(const NodePtr& changed, const NodePtr& written, double growth) {
  const std::vector<std::string> counts_path{"arrivals", "counts"};
  const std::vector<std::string> rates_path{"arrivals", "rates"};
  const NodePtr counts = find_node(written, counts_path);
  if (!counts || !find_node(changed, rates_path)) return changed;
  Node scaled = *counts;
  for (Entry& count : scaled.entries)
    count.value = input::make_scalar(six_digits(growth * bare_number(count.value->text)), counts->place);
  return input::with_node(input::without_node(changed, rates_path), counts_path, shared(std::move(scaled)));
}

/// Gives each number that is written its new value, under the key and in the unit that it has.
struct NumbersInPlace {
  const nstar::Scenario& before;
  const nstar::Scenario& after;
  const std::vector<std::string>& overrides;

  NodePtr operator()(const NodePtr& written, const std::string& path) const {
    if (written->is_scalar()) return number(written, path);
    Node copy = *written;
    for (std::size_t i = 0; i < copy.entries.size(); ++i) {
      Entry& entry = copy.entries[i];
      const std::string step = entry.key ? entry.key->text : std::to_string(i);
      const bool is_passed_over =
          entry.key ? path.empty() && has_word({"search", "variants"}, step) : entry.value->is_scalar();
      if (!is_passed_over) entry.value = (*this)(entry.value, join_path(path, step));
    }
    return shared(std::move(copy));
  }

  [[nodiscard]] NodePtr number(const NodePtr& written, const std::string& spelt) const {
    try {
      const std::string path = parse_path(spelt).text();
      for (const std::string& one : overrides) {
        if (!one.starts_with(path + '=')) continue;
        const std::string typed(trimmed(one.substr(path.size() + 1)));
        if (!input::parse_relative(typed) && !typed.starts_with('[')) return input::make_scalar(typed, written->place);
      }
      const auto value = value_at(model_of(after), path);
      const auto was = value_at(model_of(before), path);
      if (!value || !was || std::abs(*value - *was) <= 1e-9 * std::abs(*was) || *value == *was) return written;
      return input::make_scalar(in_own_notation(before, path, *value), written->place);
    } catch (const ScenarioError&) {
      return written;  // it is no number of the scenario's
    }
  }
};

bool loads_as(const Draft& draft, const std::string& edited, const nstar::Scenario& expected) {
  try {
    const nstar::Scenario loaded = draft.workspace->load(draft.home, edited, draft.text);
    return describe_same_system(model_of(loaded), model_of(expected)) &&
           describe_same_question(model_of(loaded), model_of(expected));
  } catch (const nstar::InputError&) {
    return false;
  }
}

}  // namespace

std::string text_with_settings(const Draft& draft, const std::vector<std::string>& overrides) {
  const nstar::Scenario before = draft.load();
  const nstar::Scenario after = before.with(overrides);
  const NodePtr written = document_of(draft.text);
  if (const NodePtr in_place = NumbersInPlace{before, after, overrides}(written, ""); !are_alike(in_place, written)) {
    if (std::string edited = rewritten(draft.text, in_place); loads_as(draft, edited, after)) return edited;
  }

  const Change document{loaded_of(before).document, loaded_of(after).document};
  const Change meaning{input::make_node(describe(model_of(before)), written->place),
                       input::make_node(describe(model_of(after)), written->place)};
  const double growth = arrival_rate(model_of(after).system.arrivals) / arrival_rate(model_of(before).system.arrivals);

  // The smaller edit fails where a distribution must be given by other keys: a mean and cv for a shape and scale.
  for (const Change& known : {meaning, Change{}}) {
    const NodePtr wanted = with_counts_kept(merged(written, document, known), written, growth);
    if (std::string edited = rewritten(draft.text, wanted); loads_as(draft, edited, after)) return edited;
  }
  throw InputError("the page cannot write this change into the text as it is laid out; edit the text by hand");
}

}  // namespace nstar::core::serve
