// Changes one value of a file, and leaves every other byte as it is. Each throws InputError where an alias shares the
// value, so that the change would show elsewhere too.
#pragma once

#include "input/manifest/yaml_file.hpp"

namespace nstar::core::kube {

/// Replaces a single value, or adds what is missing along the address. The index past a list's end adds an item.
/// Strings must be ASCII, and need no escapes.
YamlFile with_value(const YamlFile& file, const Address& address, const Tree& value);

/// Removes a key or an item, and whatever that leaves empty.
YamlFile without_value(const YamlFile& file, Address address);

}  // namespace nstar::core::kube
