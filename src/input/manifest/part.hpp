// Walks through a Kubernetes object, and refuses what is missing, malformed or not modelled by its name and place.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "input/manifest/yaml_file.hpp"

namespace nstar::core::kube {

/// A value, or the spot where one would be.
struct Part {
  /// Null if it is absent.
  ValuePtr value;
  Address address;
  /// From its object on: "spec.triggers[0].type".
  std::string name;
  /// That of its key; if it is absent, of the nearest key that encloses it.
  Place place;

  /// As in Kubernetes, an empty value is the same as none.
  explicit operator bool() const { return value && value->kind != Value::Kind::null; }

  Part operator[](std::string_view key) const;
  /// Refuses a key that is absent.
  [[nodiscard]] Part at(std::string_view key) const;
  /// Of a list, or of a map; none if it is absent.
  [[nodiscard]] std::vector<Part> items() const;
  [[nodiscard]] std::vector<Part> entries() const;
  [[nodiscard]] const std::string& key() const { return address.back(); }

  /// Empty if it is absent.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] bool flag(bool if_absent = false) const;

  /// The message follows the name.
  [[noreturn]] void fail(std::string_view message) const;
  [[noreturn]] void refuse_unmodelled(std::string_view advice) const;
  /// Refuses any value but this one.
  void allow_only(std::string_view modelled) const;
  /// Refuses any key but these, which are split by spaces.
  void allow_keys(std::string_view known) const;
  [[noreturn]] void refuse_key(const Words& known) const;
};

}  // namespace nstar::core::kube
