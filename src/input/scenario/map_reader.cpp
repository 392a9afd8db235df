#include "input/scenario/map_reader.hpp"

#include <map>

#include <fmt/format.h>

#include "input/numbers.hpp"
#include "model/path.hpp"

namespace nstar::core::input {
namespace {

std::string shape_of(const Node& node) {
  if (node.is_scalar()) return in_quotes(node.text);
  return node.is_list() ? "a list" : "a map";
}

std::string_view title_of(const Item& item) { return item.path.empty() ? "the scenario" : std::string_view(item.path); }

[[noreturn]] void refuse_unknown_key(const Item& map, const Node& key, Section section, const Words& known) {
  const std::string_view first = split_words(key.text, '.').front();
  const bool is_path = first.size() < key.text.size() && find_field(section, first) != nullptr;
  key.place.fail(fmt::format(
      "unknown key {} in {}; {}", in_quotes(key.text), title_of(map),
      is_path ? fmt::format("paths work only in search, variants and --set, so nest the rest under {}", first)
              : key_advice(section, key.text, known)));
}

}  // namespace

Item Item::child(const NodePtr& value, std::string_view step) const { return {value, join_path(path, step), context}; }

const std::string& Item::text() const {
  if (!node->is_scalar()) fail(fmt::format("{} is {}; give a single value", path, shape_of(*node)));
  return node->text;
}

double Item::number(const ValueRule& rule) const {
  return node->place.blame([&] { return parse_value(text(), rule, context.unit, path); });
}

bool Item::flag() const {
  if (has_word({"true", "yes", "on"}, text())) return true;
  if (has_word({"false", "no", "off"}, text())) return false;
  fail(fmt::format("{} is {}; write true or false", path, shape_of(*node)));
}

void Item::require_list() const {
  if (!node->is_list()) fail(fmt::format("{} is {}; give a list, in [square, brackets]", path, shape_of(*node)));
  if (node->entries.empty()) fail(fmt::format("{} is an empty list; give it at least one item", path));
}

std::vector<Item> Item::items() const {
  require_list();
  std::vector<Item> list;
  for (const Entry& entry : node->entries) list.push_back(child(entry.value, std::to_string(list.size())));
  return list;
}

std::vector<double> Item::numbers(const ValueRule& rule) const {
  require_list();
  std::vector<double> list;
  for (const Entry& entry : node->entries) list.push_back(child(entry.value, std::to_string(list.size())).number(rule));
  return list;
}

const std::vector<Entry>& Item::entries(std::string_view example) const {
  if (!node->is_map()) fail(fmt::format("{} is {}; give a map, such as {}", path, shape_of(*node), example));
  std::map<std::string_view, const Node*> seen;
  for (const Entry& entry : node->entries) {
    const auto [earlier, is_new] = seen.emplace(entry.key->text, entry.key.get());
    if (!is_new) refuse_repeat(*entry.key, *earlier->second);
  }
  return node->entries;
}

void refuse_repeat(const Node& key, const Node& earlier) {
  const std::string line = earlier.place.line > 0 ? fmt::format(" on line {}", earlier.place.line) : "";
  key.place.fail(fmt::format("duplicate key: {} is given twice, first as {}{}; keep one", in_quotes(key.text),
                             in_quotes(earlier.text), line));
}

MapReader::MapReader(Item item, Section section, const Words& hints) : item_(std::move(item)), section_(section) {
  const auto known = [&] { return hints.empty() ? field_names(section) : hints; };
  if (!item_.node->is_map()) {
    item_.fail(fmt::format("{} is {}; give a map of key: value, with keys among {}", title_of(item_),
                           shape_of(*item_.node), listed(known(), "and")));
  }
  for (const Entry& entry : item_.node->entries) {
    const Field* field = find_field(section, entry.key->text);
    if (field == nullptr) refuse_unknown_key(item_, *entry.key, section, known());
    for (const auto& [other, earlier] : given_) {
      if (other == field) refuse_repeat(*entry.key, *earlier.key);
    }
    given_.emplace_back(field, entry);
  }
}

Words MapReader::keys() const {
  return mapped(given_, [](const auto& given) { return given.first->name; });
}

std::optional<Item> MapReader::find(std::string_view key) const {
  for (const auto& [field, entry] : given_) {
    if (field->name != key) continue;
    const bool may_be_none =
        section_ == Section::policy || (section_ == Section::scenario && field->contents != Section::none);
    if (may_be_none && entry.value->is_word("none")) return {};
    return item_.child(entry.value, key);
  }
  return {};
}

Item MapReader::at(std::string_view key) const {
  if (auto found = find(key)) return std::move(*found);
  std::string meaning(find_field(section_, key)->description);
  meaning[0] = normal_key(meaning)[0];
  item_.fail(fmt::format("{} is missing from {}; add it: {}", key, title_of(item_), meaning));
}

void MapReader::read(std::string_view key, std::string& target) const {
  if (const auto found = find(key)) target = found->text();
}

void MapReader::read(std::string_view key, double& target) const {
  if (const auto found = find(key)) target = found->number(rule(key));
}

}  // namespace nstar::core::input
