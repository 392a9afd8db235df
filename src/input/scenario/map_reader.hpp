// Reads the values of one map by the table of fields.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "input/data/files.hpp"
#include "input/scenario/node.hpp"
#include "model/field_table.hpp"

namespace nstar::core::input {

/// What reading a value needs beyond its node.
struct Context {
  TimeUnit unit;
  DataFiles* files;
  /// Null until the arrivals are read, and unless they are a profile.
  const Profile* profile = nullptr;
};

/// A node, and the path by which messages call it.
struct Item {
  NodePtr node;
  std::string path;
  Context context;

  [[noreturn]] void fail(std::string_view message) const { node->place.fail(message, path); }
  [[nodiscard]] Item child(const NodePtr& value, std::string_view step) const;

  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] double number(const ValueRule& rule) const;
  [[nodiscard]] bool flag() const;
  /// Of a list that is not empty.
  [[nodiscard]] std::vector<Item> items() const;
  [[nodiscard]] std::vector<double> numbers(const ValueRule& rule) const;
  /// Of a map whose keys the user chooses, none of them twice. `example` shows such a map.
  [[nodiscard]] const std::vector<Entry>& entries(std::string_view example) const;

 private:
  void require_list() const;
};

[[noreturn]] void refuse_repeat(const Node& key, const Node& earlier);

class MapReader {
 public:
  /// Refuses a key that is given twice or is not the section's. `hints` are the keys to suggest, if not all.
  MapReader(Item item, Section section, const Words& hints = {});

  [[nodiscard]] const Item& self() const { return item_; }
  /// The canonical names, in the order written.
  [[nodiscard]] Words keys() const;
  [[nodiscard]] bool has(std::string_view key) const { return find(key).has_value(); }
  /// Nothing if the key is absent, or if it is a section or a part of the policy and is `none`.
  [[nodiscard]] std::optional<Item> find(std::string_view key) const;
  /// Refuses a key that is absent.
  [[nodiscard]] Item at(std::string_view key) const;

  [[nodiscard]] const ValueRule& rule(std::string_view key) const { return find_field(section_, key)->rule; }
  [[nodiscard]] double number(std::string_view key) const { return at(key).number(rule(key)); }
  [[nodiscard]] Count count(std::string_view key) const { return as_count(number(key)); }
  [[nodiscard]] std::vector<double> numbers(std::string_view key) const { return at(key).numbers(rule(key)); }
  /// Runs the action, and reports its errors at the key.
  auto blame(std::string_view key, const auto& action) const { return at(key).node->place.blame(action); }

  /// Each leaves the target as it is if the key is absent.
  void read(std::string_view key, std::string& target) const;
  void read(std::string_view key, double& target) const;

 private:
  Item item_;
  Section section_;
  std::vector<std::pair<const Field*, Entry>> given_;
};

}  // namespace nstar::core::input
