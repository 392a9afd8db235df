#include "install/writers.hpp"

#include "model/path.hpp"

namespace nstar::core {

std::vector<std::string> numeric_paths() {
  std::vector<std::string> paths;
  for (const ListedField& top : field_table()) {
    if (top.section != Section::scenario) continue;
    if (is_numeric(top.rule)) paths.emplace_back(top.name);
    for (const ListedField& field : field_table()) {
      if (field.section != top.contents || !is_numeric(field.rule) || field.list_depth > 0) continue;
      paths.push_back(join_path(top.name, field.name));
    }
  }
  return paths;
}

std::string backslashed(std::string_view text, std::string_view letters) {
  std::string escaped;
  for (const char letter : text) {
    if (letters.find(letter) != std::string_view::npos) escaped += '\\';
    escaped += letter;
  }
  return escaped;
}

}  // namespace nstar::core
