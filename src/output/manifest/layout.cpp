#include "output/manifest/layout.hpp"

#include <algorithm>

namespace nstar::core::kube {
namespace {

/// How much further than its key the first block of this kind in the value is indented; `nowhere` if there is none.
std::size_t first_step(std::string_view text, const Value& value, Value::Kind kind) {
  if (value.is_flow || value.is_alias) return nowhere;
  for (const auto& [key, inner, is_merged] : value.members) {
    if (is_merged || inner->is_flow || inner->is_alias) continue;
    if (key && inner->kind == kind) {
      const std::size_t first = kind == Value::Kind::map ? inner->members.front().key->start : inner->begin;
      return column_of(text, first) - column_of(text, key->start);
    }
    if (const std::size_t step = first_step(text, *inner, kind); step != nowhere) return step;
  }
  return nowhere;
}

bool is_bare_word(std::string_view text) {
  const auto is_letter = [](char letter) { return (letter | 0x20) >= 'a' && (letter | 0x20) <= 'z'; };
  const auto may_follow = [&](char letter) { return is_letter(letter) || letter == '/' || letter == '_'; };
  return !text.empty() && is_letter(text[0]) && std::ranges::all_of(text, may_follow) &&
         !has_word({"true", "false"}, text);
}

}  // namespace

Layout::Layout(const YamlFile& file, const Address& address) {
  const Value* value = find_member(*file.root, address.front())->value.get();
  if (const std::size_t step = first_step(file.text, *value, Value::Kind::map); step != nowhere) map_step = step;
  list_step = first_step(file.text, *value, Value::Kind::list);
  if (list_step == nowhere) list_step = map_step;
  for (std::size_t depth = 1; value != nullptr && depth < address.size(); ++depth) {
    for (const Member& member : value->members) {
      if (member.key) is_json = value->is_flow && file.text[member.key->begin] == '"';
      const char first = file.text[member.value->begin];
      if (member.value->kind == Value::Kind::scalar && (first == '"' || first == '\'')) quote = first;
    }
    const Member* next = find_member(*value, address[depth]);
    value = next != nullptr ? next->value.get() : nullptr;
  }
}

std::string Layout::scalar(const Tree& value) const {
  const auto* text = std::get_if<std::string>(&value.value);
  if (text == nullptr) return std::to_string(std::get<std::int64_t>(value.value));
  return !is_json && is_bare_word(*text) ? *text : quote + *text + quote;
}

std::string Layout::key(const std::string& name) const { return is_json ? '"' + name + "\":" : name + ':'; }

std::string Layout::block_value(const Tree& value, std::size_t column) const {
  std::string text;
  if (const auto* map = std::get_if<Tree::Map>(&value.value)) {
    column += map_step;
    for (const auto& [name, inner] : *map) text += new_line(column) + key(name) + block_value(inner, column);
  } else if (const auto* list = std::get_if<Tree::List>(&value.value)) {
    column += list_step;
    for (const Tree& item : *list) text += new_line(column) + block_item(item, column);
  } else {
    text = ' ' + scalar(value);
  }
  return text;
}

std::string Layout::block_item(const Tree& value, std::size_t column) const {
  std::string text;
  for (const auto& [name, inner] : std::get<Tree::Map>(value.value)) {
    text += (text.empty() ? "- " : new_line(column + 2)) + key(name) + block_value(inner, column + 2);
  }
  return text;
}

std::string Layout::flow_value(const Tree& value, const std::string& line, const std::string& step) const {
  std::string text;
  const auto add = [&](const std::string& label, const Tree& inner) {
    if (!text.empty()) text += line.empty() ? ", " : ",";
    text += line + step + label + flow_value(inner, line + step, step);
  };
  if (const auto* map = std::get_if<Tree::Map>(&value.value)) {
    for (const auto& [name, inner] : *map) add(key(name) + ' ', inner);
    return '{' + text + line + '}';
  }
  if (const auto* list = std::get_if<Tree::List>(&value.value)) {
    for (const Tree& item : *list) add("", item);
    return '[' + text + line + ']';
  }
  return scalar(value);
}

std::size_t line_start(std::string_view text, std::size_t offset) { return text.substr(0, offset).rfind('\n') + 1; }

std::size_t line_end(std::string_view text, std::size_t offset) {
  return std::min(text.find('\n', offset), text.size());
}

}  // namespace nstar::core::kube
