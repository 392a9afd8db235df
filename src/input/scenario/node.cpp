#include "input/scenario/node.hpp"

#include <fmt/format.h>

#include "model/path.hpp"

namespace nstar::core::input {
namespace {

/// The position of the step among the node's entries; their number if it is not there.
std::size_t position_of(const Node& node, std::string_view step) {
  const std::size_t size = node.entries.size();
  if (node.is_list()) return std::min(list_index(step).value_or(size), size);
  const Field* price = find_field(Section::cost, step);
  for (std::size_t i = 0; i < size; ++i) {
    const std::string& key = node.entries[i].key->text;
    if (same_key(key, step) || (price != nullptr && same_key(key, price->alias))) return i;
  }
  return size;
}

NodePtr child_of(const Node& node, std::string_view step) {
  const std::size_t position = position_of(node, step);
  return position < node.entries.size() ? node.entries[position].value : nullptr;
}

}  // namespace

std::string Place::prefix(std::string_view message) const {
  if (line == 0) return fmt::format("{}: {}", *source, message);
  return fmt::format("{}:{}:{}: {}", *source, line, column, message);
}

Place place_of(std::string source) { return {std::make_shared<const std::string>(std::move(source))}; }

bool Node::is_word(std::string_view word) const { return is_scalar() && same_key(text, word); }

NodePtr make_scalar(std::string text, const Place& place) {
  return std::make_shared<const Node>(Node{Node::Kind::scalar, place, std::move(text)});
}

NodePtr make_node(const Tree& tree, const Place& place) {
  Node node{Node::Kind::scalar, place};
  std::visit(Overloaded{
                 [&](const Tree::Map& map) {
                   node.kind = Node::Kind::map;
                   for (const auto& [key, value] : map) {
                     node.entries.push_back({make_scalar(key, place), make_node(value, place)});
                   }
                 },
                 [&](const Tree::List& list) {
                   node.kind = Node::Kind::list;
                   for (const Tree& item : list) node.entries.push_back({nullptr, make_node(item, place)});
                 },
                 [&](const auto& scalar) { node.text = fmt::format("{}", scalar); },
             },
             tree.value);
  return std::make_shared<const Node>(std::move(node));
}

NodePtr find_node(const NodePtr& root, Steps steps) {
  return !root || steps.empty() ? root : find_node(child_of(*root, steps[0]), steps.subspan(1));
}

NodePtr find_node(const NodePtr& root, const std::string& key) { return find_node(root, Steps(&key, 1)); }

NodePtr enclosing_node(const NodePtr& root, std::string_view path) {
  if (path.empty()) return root;
  // A key may hold dots of its own: search has policy.N, and constraints has wait_p99.9.
  for (std::size_t end = path.size(); end != std::string_view::npos && end > 0; end = path.rfind('.', end - 1)) {
    if (const NodePtr child = child_of(*root, path.substr(0, end))) {
      return enclosing_node(child, path.substr(std::min(end + 1, path.size())));
    }
  }
  return root;
}

NodePtr with_node(const NodePtr& root, Steps steps, const NodePtr& value) {
  if (steps.empty()) return value;
  Node copy = root && !root->is_scalar() ? *root : Node{Node::Kind::map, value->place};
  const std::size_t position = position_of(copy, steps[0]);
  if (position == copy.entries.size()) {
    if (copy.is_list()) {
      value->place.fail(fmt::format("the list has no item {}; it has {}, counted from 0", steps[0], position));
    }
    if (list_index(steps[0])) {
      value->place.fail(fmt::format("there is no list here to have an item {}; set the whole list", steps[0]));
    }
    copy.entries.push_back({make_scalar(steps[0], value->place), nullptr});
  }
  NodePtr& child = copy.entries[position].value;
  child = with_node(child, steps.subspan(1), value);
  return std::make_shared<const Node>(std::move(copy));
}

NodePtr with_node(const NodePtr& root, const std::string& key, const NodePtr& value) {
  return with_node(root, Steps(&key, 1), value);
}

NodePtr without_node(const NodePtr& root, Steps steps) {
  if (!find_node(root, steps)) return root;
  const Steps parent = steps.first(steps.size() - 1);
  Node copy = *find_node(root, parent);
  copy.entries.erase(copy.entries.begin() + static_cast<std::ptrdiff_t>(position_of(copy, steps.back())));
  return with_node(root, parent, std::make_shared<const Node>(std::move(copy)));
}

NodePtr without_node(const NodePtr& root, const std::string& key) { return without_node(root, Steps(&key, 1)); }

Count count_nodes(const Node& root) {
  Count count = 1 + static_cast<Count>(root.text.size() / 100);
  for (const Entry& entry : root.entries) count += count_nodes(*entry.value);
  return count;
}

}  // namespace nstar::core::input
