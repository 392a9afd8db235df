#include "output/data/json.hpp"

#include <algorithm>
#include <cmath>
#include <ostream>
#include <utility>

#include <nlohmann/json.hpp>

#include "input/error.hpp"

namespace nstar::core {
namespace {

std::string scalar_text(const Json& value) {
  const std::string text = value.dump(-1, ' ', false, Json::error_handler_t::replace);
  return value.is_string() ? printable_json(text) : text;
}

/// As the library's indented form, except that a map or list of numbers, such as an estimate, stays on one line.
std::string indented(const Json& value, std::size_t depth) {
  if (!value.is_structured()) return scalar_text(value);
  const bool flat = std::none_of(value.begin(), value.end(), [&](const Json& item) {
    return item.is_structured() || (value.is_array() && item.is_string());
  });
  std::string text = value.is_object() ? "{" : "[";
  for (auto item = value.begin(); item != value.end(); ++item) {
    if (item != value.begin()) text += flat ? ", " : ",";
    if (!flat) text.append("\n").append(2 * depth + 2, ' ');
    if (value.is_object()) text.append(scalar_text(item.key())).append(": ");
    text += indented(*item, depth + 1);
  }
  if (!flat) text.append("\n").append(2 * depth, ' ');
  text += value.is_object() ? '}' : ']';
  return text;
}

class JsonPrinter final : public JsonSink {
 public:
  explicit JsonPrinter(std::ostream& out) : out_(out) {}

  void add(std::string_view key, const Json& value) override { start_key(key) << indented(value, 1); }

  void add_list(std::string_view key, std::size_t size, const std::function<Json(std::size_t)>& item) override {
    start_key(key) << '[';
    for (std::size_t i = 0; i < size; ++i) out_ << (i == 0 ? "\n    " : ",\n    ") << indented(item(i), 2);
    out_ << (size == 0 ? "]" : "\n  ]");
  }

 private:
  std::ostream& start_key(std::string_view key) {
    return out_ << std::exchange(before_key_, ",\n  ") << scalar_text(key) << ": ";
  }

  std::ostream& out_;
  const char* before_key_ = "{\n  ";
};

struct JsonCollector final : JsonSink {
  void add(std::string_view key, const Json& value) override { object[std::string(key)] = value; }

  void add_list(std::string_view key, std::size_t size, const std::function<Json(std::size_t)>& item) override {
    Json& list = object[std::string(key)] = Json::array();
    for (std::size_t i = 0; i < size; ++i) list.push_back(item(i));
  }

  Json object = Json::object();
};

}  // namespace

Json json_number(double value) {
  constexpr double largest_exact_integer = 0x1p53;
  if (std::isinf(value)) return "unlimited";
  if (value == std::trunc(value) && std::abs(value) <= largest_exact_integer) return static_cast<std::int64_t>(value);
  return value;
}

Json json_of_tree(const Tree& tree) {
  return std::visit(
      Overloaded{[](const Tree::Map& map) {
                   Json object = Json::object();
                   for (const auto& [key, value] : map) object[key] = json_of_tree(value);
                   return object;
                 },
                 [](const Tree::List& list) { return Json(mapped(list, json_of_tree)); },
                 [](double number) { return json_number(number); }, [](const auto& scalar) { return Json(scalar); }},
      tree.value);
}

Json json_value(const AnyResult& result) {
  JsonCollector collector;
  add_result(collector, result);
  return std::move(collector.object);
}

void write_json(std::ostream& out, const AnyResult& result) {
  JsonPrinter printer(out);
  add_result(printer, result);
  out << "\n}\n";
}

}  // namespace nstar::core
