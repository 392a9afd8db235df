// Finds the autoscaler among the objects of a file.
#include "input/manifest/manifest.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "input/manifest/readers.hpp"
#include "model/mapped.hpp"
#include "model/path.hpp"

namespace nstar::core::kube {
namespace {

constexpr std::string_view kinds_read = "a KEDA ScaledObject, a HorizontalPodAutoscaler or a Knative Service";

/// `kubectl get` wraps its objects in a List.
void add_objects(std::vector<Part>& objects, const Part& list) {
  for (Part item : list.items()) {
    if (!item || item.value->kind == Value::Kind::scalar) continue;
    item.name.clear();
    if (item.value->kind == Value::Kind::list) {
      add_objects(objects, item);
    } else if (text_under(item, {"kind"}).ends_with("List")) {
      add_objects(objects, item["items"]);
    } else {
      objects.push_back(std::move(item));
    }
  }
}

bool is_autoscaler(const Part& object) {
  const std::string kind = text_under(object, {"kind"});
  return kind == "ScaledObject" || kind == "HorizontalPodAutoscaler" ||
         (kind == "Service" && text_under(object, {"apiVersion"}).starts_with("serving.knative.dev/"));
}

std::string name_of(const Part& object) { return text_under(object, {"metadata", "name"}); }

std::string objects_listed(std::span<const Part> objects) {
  constexpr std::size_t most_named = 6;
  const auto title = [](const Part& object) {
    return fmt::format("{} {} on line {}", text_under(object, {"kind"}), in_quotes(name_of(object)), object.place.line);
  };
  const std::vector<std::string> titles = mapped(objects.first(std::min(objects.size(), most_named)), title);
  return fmt::format("{}{}", fmt::join(titles, ", "), objects.size() > most_named ? " and more" : "");
}

[[noreturn]] void refuse_without_autoscaler(const YamlFile& file, std::vector<Part> objects) {
  if (skip_blanks(file.text, 0) == file.text.size()) {
    file.root->place.fail(
        "the manifest is empty; if the output was sent to it with >, the shell emptied it first, so restore it and "
        "print to another file");
  }
  std::erase_if(objects, [](const Part& object) { return text_under(object, {"kind"}).empty(); });
  if (objects.empty())
    file.root->place.fail(fmt::format("this file has no Kubernetes object with a kind; give {}", kinds_read));
  for (const Part& object : objects) {
    const std::string kind = text_under(object, {"kind"});
    if (kind.find("Scale") != nowhere || kind.ends_with("scaler"))
      object["kind"].refuse_unmodelled(fmt::format("give {}", kinds_read));
  }
  objects.front().place.fail(
      fmt::format("the manifest must hold {}, but has only {}", kinds_read, objects_listed(objects)));
}

Part chosen_object(const YamlFile& file, const std::vector<Part>& objects, const std::string& name) {
  std::vector<Part> found = objects;
  std::erase_if(found, [](const Part& object) { return !is_autoscaler(object); });
  if (found.empty()) refuse_without_autoscaler(file, objects);
  const std::vector<Part> all = found;
  if (!name.empty()) std::erase_if(found, [&](const Part& object) { return name_of(object) != name; });
  if (found.empty()) {
    all.front().place.fail(
        fmt::format("no autoscaler here is named {}; the file has {}", in_quotes(name), objects_listed(all)));
  }
  if (found.size() == 1) return found.front();
  const std::string first = name_of(found.front());
  const bool have_one_name = std::ranges::all_of(found, [&](const Part& object) { return name_of(object) == first; });
  found[1].place.fail(fmt::format(
      "the file has {} autoscalers ({}); {}", found.size(), objects_listed(found),
      have_one_name ? "give each a file of its own"
                    : fmt::format("choose one by ending policy.manifest with its name, as in FILE#{}", first)));
}

}  // namespace

std::string text_under(const Part& object, std::initializer_list<std::string_view> keys) {
  const Value* value = object.value.get();
  for (const std::string_view key : keys) {
    const Member* member = value != nullptr ? find_member(*value, key) : nullptr;
    value = member != nullptr ? member->value.get() : nullptr;
  }
  return value != nullptr ? value->text : "";
}

void Manifest::give(const std::string& path, std::string text, const Place& place) {
  settings = input::with_node(settings, parse_path(path).steps, input::make_scalar(std::move(text), place));
}

void Manifest::bind(const std::string& path, const Part& part, Form form, bool is_string) {
  bindings.push_back({path, part, form, is_string});
  if (part) give(path, read_form(part, form), part.place);
}

const Binding* Manifest::binding(std::string_view path) const {
  const auto found = std::ranges::find(bindings, path, &Binding::path);
  return found != bindings.end() ? &*found : nullptr;
}

std::string Manifest::given(const std::string& path) const {
  const input::NodePtr node = input::find_node(settings, parse_path(path).steps);
  return node ? node->text : "";
}

void Manifest::give_empty(const std::string& path, const Tree& shape, const Place& place) {
  settings = input::with_node(settings, parse_path(path).steps, input::make_node(shape, place));
}

Manifest read_manifest(YamlFile file, const std::string& name) {
  std::vector<Part> objects;
  add_objects(objects, {file.root, {}, "", file.root->place});
  Part object = chosen_object(file, objects, name);
  Manifest manifest{std::move(file), name, object};
  if (name_of(object).find("{{") != nowhere) refuse_template(object["metadata"]["name"].place);
  object.allow_keys("apiVersion kind metadata spec status");
  const std::string kind = object["kind"].text();
  const auto read = kind == "ScaledObject" ? read_scaled_object : kind == "Service" ? read_knative_service : read_hpa;
  read(manifest, objects);
  return manifest;
}

}  // namespace nstar::core::kube
