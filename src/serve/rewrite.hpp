// Makes the text of a scenario say something else, and keeps its comments and layout.
#pragma once

#include <string>

#include "input/scenario/node.hpp"

namespace nstar::core::serve {

inline input::NodePtr shared(input::Node node) { return std::make_shared<const input::Node>(std::move(node)); }

/// The document as the text has it, without the keys that a manifest adds.
input::NodePtr document_of(const std::string& text);

/// Whether they say the same, in whatever order of keys. Either may be null.
bool are_alike(const input::NodePtr& one, const input::NodePtr& other);

/// The value under exactly this key, as the name of a variant needs; null if there is none.
input::NodePtr value_under(const input::NodePtr& map, const std::string& key);

/// On one line.
std::string flow_text(const input::Node& node, bool is_json = false);

/// Touches only the values in which the text differs from the wanted document. Throws InputError where an alias shares
/// one of them.
std::string rewritten(const std::string& text, const input::NodePtr& wanted);

}  // namespace nstar::core::serve
