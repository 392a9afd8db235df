#include "serve/what_ifs.hpp"

#include <fmt/format.h>

#include "model/path.hpp"
#include "serve/rewrite.hpp"

namespace nstar::core::serve {
namespace {

using input::Entry;
using input::find_node;
using input::Node;
using input::NodePtr;

/// The baseline's system with the draft's study.
NodePtr back_at_baseline(const NodePtr& draft, const NodePtr& baseline) {
  Node result{Node::Kind::map, draft->place};
  const auto is_study = [](const Entry& section) { return is_about_study(section.key->text); };
  std::ranges::remove_copy_if(baseline->entries, std::back_inserter(result.entries), is_study);
  std::ranges::copy_if(draft->entries, std::back_inserter(result.entries), is_study);
  return shared(std::move(result));
}

/// Adds the overrides that turn one part into the other. It goes into maps down to this depth.
void add_overrides(Node& variant, const std::string& path, const NodePtr& from, const NodePtr& to, int depth) {
  if (are_alike(from, to)) return;
  const auto is_kept = [&](const Entry& entry) { return find_node(to, entry.key->text) != nullptr; };
  // No override takes a key away, but one may replace the map that held it.
  const bool goes_in = depth > 0 && from && to && from->is_map() && to->is_map() &&
                       (path.empty() || std::ranges::all_of(from->entries, is_kept));
  if (!goes_in) {
    const NodePtr value = to ? to : input::make_scalar("none", variant.place);
    variant.entries.push_back({input::make_scalar(path, variant.place), value});
    return;
  }
  for (const Entry& entry : to->entries)
    add_overrides(variant, join_path(path, entry.key->text), find_node(from, entry.key->text), entry.value, depth - 1);
  for (const Entry& entry : from->entries) {
    if (!is_kept(entry)) add_overrides(variant, entry.key->text, entry.value, nullptr, 0);
  }
}

NodePtr with_variant(const NodePtr& document, const std::string& name, Node variant) {
  const NodePtr written = find_node(document, "variants");
  Node variants = written && written->is_map() ? *written : Node{Node::Kind::map, document->place};
  variants.entries.push_back({input::make_scalar(name, document->place), shared(std::move(variant))});
  return input::with_node(document, "variants", shared(std::move(variants)));
}

}  // namespace

std::string text_keeping_what_if(const Draft& draft, const std::string& baseline, const std::string& name) {
  const nstar::Scenario current = draft.load();
  const nstar::Scenario pinned = draft.with_text(baseline).load();
  if (trimmed(name).empty()) throw InputError("give the what-if a name");
  if (has_word({"Baseline", "Now"}, name)) throw InputError("the comparison has a row of that name; choose another");
  if (std::ranges::count(model_of(current).variants, name, &Variant::name) > 0)
    throw InputError(fmt::format("there is a what-if called {} already; choose another name", in_quotes(name)));
  if (describe_same_system(model_of(current), model_of(pinned)))
    throw InputError("this setting is the baseline; change something first, other than a limit, which holds for all");

  const NodePtr changed = document_of(draft.text);
  const NodePtr restored = back_at_baseline(changed, document_of(baseline));
  // Single fields read best. But overrides act on one another, as a new mean does on an sd, and whole sections do not.
  for (const int depth : {static_cast<int>(limits::scenario_depth), 1}) {
    Node variant{Node::Kind::map, changed->place};
    add_overrides(variant, "", restored, changed, depth);
    const Draft kept = draft.with_text(rewritten(draft.text, with_variant(restored, name, std::move(variant))));
    try {
      const nstar::Scenario loaded = kept.load();
      const Scenario& model = model_of(loaded);
      const auto added = std::ranges::find(model.variants, name, &Variant::name);
      if (added != model.variants.end() && describe_same_system(model, model_of(pinned)) &&
          describe_same_system(*added->scenario, model_of(current))) {
        return kept.text;
      }
    } catch (const nstar::InputError& error) {
      if (depth == 1) throw InputError("this setting cannot be a variant of the baseline: " + error.details().message);
    }
  }
  throw InputError("the page cannot write this setting as a variant; add it under `variants` by hand");
}

std::string text_without_what_if(const Draft& draft, const std::string& name) {
  const nstar::Scenario scenario = draft.load();
  if (std::ranges::count(model_of(scenario).robust, name) > 0)
    throw InputError(fmt::format("`robust` names {}; take it out of that list first", in_quotes(name)));
  const NodePtr document = document_of(draft.text);
  if (!value_under(find_node(document, "variants"), name))
    throw InputError(fmt::format("there is no what-if called {}", in_quotes(name)));
  Node variants = *find_node(document, "variants");
  std::erase_if(variants.entries, [&](const Entry& entry) { return entry.key->text == name; });
  return rewritten(draft.text, variants.entries.empty() ? input::without_node(document, "variants")
                                                        : input::with_node(document, "variants", shared(variants)));
}

nstar::Scenario pinned_scenario(const Draft& draft, const std::string& baseline) {
  // A comparison searches nothing, and the draft's search may name fields that the baseline lacks.
  const NodePtr document =
      input::without_node(back_at_baseline(document_of(draft.text), document_of(baseline)), "search");
  return draft.with_text(flow_text(*document, /*is_json=*/true)).load();
}

}  // namespace nstar::core::serve
