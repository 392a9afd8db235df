#include "input/data/formats/json_outline.hpp"

#include <algorithm>

#include "input/data/table.hpp"

namespace nstar::core::input {
namespace {

/// Of lists, of scalars and of keys, and for the length of each.
constexpr std::size_t most_noted = 1000;

}  // namespace

void JsonOutline::note(JsonText& json, const std::string& path) {
  if (path.size() > most_noted) {
    json.skip_value();
  } else if (json.peek() == '{') {
    json.for_each_key([&](const std::string& key) { note(json, path.empty() ? key : path + '.' + key); });
  } else if (json.peek() == '[') {
    note_list(json, path);
  } else if (const std::string_view text = json.read_scalar(); scalars_.size() < most_noted) {
    scalars_.emplace(path, text.substr(0, most_noted));
  }
}

void JsonOutline::note_list(JsonText& json, const std::string& path) {
  if (lists_.size() == most_noted || list(path) != nullptr) return json.skip_value();
  List& noted = lists_.emplace_back(List{path});
  json.for_each_item([&] {
    if (noted.items != Items::none) return json.skip_value();
    noted.items = json.peek() == '{' ? Items::objects : json.peek() == '[' ? Items::lists : Items::values;
    if (noted.items != Items::objects) return json.skip_value();
    json.for_each_key([&](const std::string& key) {
      if (noted.keys.size() < most_noted) noted.keys.push_back(key.substr(0, most_noted));
      json.skip_value();
    });
  });
}

const JsonOutline::List* JsonOutline::list(std::string_view path) const {
  const auto found = std::ranges::find(lists_, path, &List::path);
  return found == lists_.end() ? nullptr : &*found;
}

std::vector<const JsonOutline::List*> JsonOutline::candidates() const {
  std::vector<const List*> found;
  for (const List& one : lists_) {
    if (!found.empty() && one.items < found[0]->items) found.clear();
    if (found.empty() || one.items == found[0]->items) found.push_back(&one);
  }
  return found;
}

std::string JsonOutline::scalar(const std::string& path) const {
  const auto found = scalars_.find(path);
  return found == scalars_.end() ? "" : found->second;
}

bool JsonOutline::has_scalar_like(const std::string& key) const {
  return std::ranges::any_of(scalars_, [&](const auto& entry) { return column_key(entry.first) == key; });
}

}  // namespace nstar::core::input
