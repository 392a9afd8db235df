// JSON values, and the two places that a result goes to as JSON: a stream, and memory.
#pragma once

#include <functional>
#include <string_view>

#include <nlohmann/json_fwd.hpp>

#include "model/describe.hpp"
#include "output/write.hpp"

namespace nstar::core {

using Json = nlohmann::ordered_json;

/// An integer if it is whole, and "unlimited" for infinity.
Json json_number(double value);

Json json_of_tree(const Tree& tree);

/// The value that write_json prints. Where that prints null for a number that is not finite, this holds the number.
Json json_value(const AnyResult& result);

/// Takes a result key by key, so that a long list need never be whole in memory.
class JsonSink {
 public:
  virtual ~JsonSink() = default;
  virtual void add(std::string_view key, const Json& value) = 0;
  virtual void add_list(std::string_view key, std::size_t size, const std::function<Json(std::size_t)>& item) = 0;
};

void add_result(JsonSink& json, const AnyResult& result);

}  // namespace nstar::core
