// What a JSON object holds outside its lists, from which to tell where its rows are.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "input/data/formats/json_text.hpp"

namespace nstar::core::input {

class JsonOutline {
 public:
  /// What a list starts with, the likeliest to be a row first.
  enum class Items { objects, lists, values, none };

  struct List {
    std::string path;
    Items items = Items::none;
    /// Those of its first item.
    std::vector<std::string> keys = {};
  };

  /// Reads the value at `path`, and notes what it holds. If that throws, what was noted before stays.
  void note(JsonText& json, const std::string& path);

  [[nodiscard]] const std::vector<List>& lists() const { return lists_; }
  /// Null if there is none.
  [[nodiscard]] const List* list(std::string_view path) const;
  /// The lists whose items are of the likeliest kind that any has.
  [[nodiscard]] std::vector<const List*> candidates() const;
  /// Empty if there is none.
  [[nodiscard]] std::string scalar(const std::string& path) const;
  /// Whether a scalar's path has this column_key.
  [[nodiscard]] bool has_scalar_like(const std::string& key) const;

 private:
  void note_list(JsonText& json, const std::string& path);

  std::vector<List> lists_;
  std::map<std::string, std::string> scalars_;
};

}  // namespace nstar::core::input
