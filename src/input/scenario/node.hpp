// A document as written: immutable nodes that know where they came from.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "input/error.hpp"
#include "model/describe.hpp"

namespace nstar::core::input {

/// A line and column from 1. In a command-line option the line is 0, and the source is the option.
struct Place {
  std::shared_ptr<const std::string> source;
  int line = 0;
  int column = 0;

  /// "source:line:column: message".
  [[nodiscard]] std::string prefix(std::string_view message) const;
  [[nodiscard]] InputError error(const Fault& fault) const {
    return {prefix(fault.message), fault, *source, line, column};
  }
  [[noreturn]] void fail(std::string_view message, const std::string& path = "") const {
    throw error({Fault::Kind::invalid, path, std::string(message)});
  }

  /// Calls the action, and reports its ScenarioError at this place.
  template <class Action>
  auto blame(const Action& action) const {
    try {
      return action();
    } catch (const ScenarioError& caught) {
      throw error(caught.fault());
    }
  }
};

/// The place of a whole file name or option.
Place place_of(std::string source);

struct Node;
using NodePtr = std::shared_ptr<const Node>;

/// In a list the key is null.
struct Entry {
  NodePtr key;
  NodePtr value;
};

/// A list or map that is the value of a key has the key's place.
struct Node {
  enum class Kind { scalar, list, map };
  Kind kind = Kind::scalar;
  Place place;
  std::string text = {};
  std::vector<Entry> entries = {};

  [[nodiscard]] bool is_scalar() const { return kind == Kind::scalar; }
  [[nodiscard]] bool is_list() const { return kind == Kind::list; }
  [[nodiscard]] bool is_map() const { return kind == Kind::map; }
  /// Whether it is the keyword, in any letter case.
  [[nodiscard]] bool is_word(std::string_view word) const;
};

using Steps = std::span<const std::string>;

NodePtr make_scalar(std::string text, const Place& place);
NodePtr make_node(const Tree& tree, const Place& place);

/// The node at the canonical steps; null if there is none.
NodePtr find_node(const NodePtr& root, Steps steps);
NodePtr find_node(const NodePtr& root, const std::string& key);

/// The node at the path, or else the nearest that encloses it.
NodePtr enclosing_node(const NodePtr& root, std::string_view path);

/// A copy with the value at the steps, and with maps where steps are missing. Untouched nodes are shared.
NodePtr with_node(const NodePtr& root, Steps steps, const NodePtr& value);
NodePtr with_node(const NodePtr& root, const std::string& key, const NodePtr& value);

/// A copy without the key at the steps, if there is one.
NodePtr without_node(const NodePtr& root, Steps steps);
NodePtr without_node(const NodePtr& root, const std::string& key);

/// With aliases expanded. Every 100 bytes of a text count as one more node, as each copy has to be read.
Count count_nodes(const Node& root);

}  // namespace nstar::core::input
