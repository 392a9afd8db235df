// The keys that `policy.manifest` gives a scenario. They join its document, each with its place in the manifest, so
// that overrides, searches and errors treat them as any others.
#pragma once

#include "input/scenario/map_reader.hpp"

namespace nstar::core::input {

/// The manifest that the document names; null if there is none.
std::shared_ptr<const kube::Manifest> manifest_of(const NodePtr& document, DataFiles& files);

/// With the keys of its manifest, where it has none of its own. Maps are joined key by key; a list is taken whole.
NodePtr with_manifest_keys(const NodePtr& document, DataFiles& files);

/// Without the keys that any manifest gave it.
NodePtr without_manifest_keys(const NodePtr& document, const DataFiles& files);

/// Refuses a document that lacks what its manifest cannot tell.
void check_manifest_keys(const Item& document);

/// What a result should say of the manifest.
std::vector<std::string> manifest_warnings(const NodePtr& document, DataFiles& files);

}  // namespace nstar::core::input
