#include "serve/outline.hpp"

#include <filesystem>

#include "model/capacity.hpp"
#include "serve/menus.hpp"
#include "serve/rewrite.hpp"
#include "serve/sliders.hpp"
#include "serve/studies.hpp"

namespace nstar::core::serve {
namespace {

using nlohmann::json;

/// JSON writes infinity as null.
json slider_view(const Slider& slider) {
  const NumericField& field = slider.field;
  return {{"path", field.path},
          {"label", field.label},
          {"help", field.help},
          {"isCount", field.kind == NumericField::Kind::count},
          {"value", field.value},
          {"min", field.min},
          {"max", field.max},
          {"isMinExcluded", field.min_excluded},
          {"isMaxExcluded", field.max_excluded},
          {"prefix", slider.notation.prefix},
          {"suffix", slider.notation.suffix},
          {"unit", slider.unit},
          {"isProminent", slider.is_prominent},
          {"searched", slider.searched ? json(*slider.searched) : json()}};
}

json menu_view(const Menu& menu) {
  return {{"path", menu.path},
          {"label", readable_label(menu.path)},
          {"help", menu.help},
          {"choices", menu.choices},
          {"chosen", menu.chosen}};
}

json error_view(const std::string& whole, const std::string& message, const std::string& file, int line, int column) {
  const bool is_in_text = file == page_text_name;
  // An override has no line, and the page shows its error beside its slider.
  const bool needs_place = !is_in_text && line > 0;
  std::string text = needs_place ? whole : message;
  if (constexpr std::string_view own = "nstar: "; text.starts_with(own)) text.erase(0, own.size());
  return {{"error", {{"message", text}, {"line", is_in_text ? line : 0}, {"column", is_in_text ? column : 0}}}};
}

}  // namespace

json outline_of(const Draft& draft) {
  const nstar::Scenario scenario = draft.load();
  const Scenario& model = model_of(scenario);
  json what_ifs = json::array();
  const input::NodePtr variants = input::find_node(loaded_of(scenario).document, "variants");
  for (const Variant& variant : model.variants)
    what_ifs.push_back({{"name", variant.name}, {"changes", flow_text(*value_under(variants, variant.name))}});
  std::set<std::string> files;
  for (const std::string& path : files_read(scenario)) {
    const std::string name = std::filesystem::path(path).filename().string();
    files.insert({name, name.substr(0, name.rfind('#'))});  // what follows # in a manifest's name is an object in it
  }
  std::set<std::string> replaced = draft.home.replaced;
  std::erase_if(replaced, [&](const std::string& name) {
    return draft.home.kind == Home::Kind::upload || !files.contains(name);
  });
  return {{"name", model.name},
          {"files", files},
          {"replacedFiles", replaced},
          {"stamp", draft.workspace->stamp()},
          {"sliders", mapped(sliders_of(scenario), slider_view)},
          {"menus", mapped(menus_of(model), menu_view)},
          {"whatIfs", what_ifs},
          {"isForPlan", is_for_plan(model)},
          {"isRobust", !model.robust.empty()},
          {"givesServers", model.gives_servers},
          {"hasManifest", has_autoscaler(model.system)}};
}

json current_error_view() {
  try {
    throw;
  } catch (const nstar::InputError& error) {
    const ErrorDetails details = error.details();
    return error_view(error.what(), details.message, details.file, details.line, details.column);
  } catch (const InputError& error) {
    return error_view(error.what(), printable(error.fault.message), error.source, error.line, error.column);
  } catch (const std::bad_alloc&) {
    return error_view("", "out of memory; try fewer --threads, or a smaller scenario", "", 0, 0);
  } catch (const std::exception& error) {
    return error_view("", printable(error.what()), "", 0, 0);
  }
}

}  // namespace nstar::core::serve
