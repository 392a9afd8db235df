// Changes to a document by path, from --set or from a variant.
#pragma once

#include <functional>

#include "input/scenario/map_reader.hpp"
#include "model/path.hpp"

namespace nstar::core::input {

struct Override {
  Path path;
  NodePtr value;
};

/// From "PATH=VALUE".
Override parse_override(std::string_view argument);

/// Whether it decides which manifest the scenario has.
bool chooses_manifest(const Override& change);

/// The order in which to apply them: as given, but a manifest comes before the changes to the policy that it is for.
std::vector<Override> in_order_to_apply(std::vector<Override> changes);

/// `original` gives the scenario to which a signed percentage is relative. It is called only for one.
NodePtr apply_override(const NodePtr& document, const Override& change, DataFiles& files,
                       const std::function<Scenario()>& original);

/// Whether the path is inside a distribution or process that is complete as the document has it.
bool is_in_complete_timing(const Item& document, const Path& path);

}  // namespace nstar::core::input
