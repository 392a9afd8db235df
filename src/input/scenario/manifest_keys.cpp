#include "input/scenario/manifest_keys.hpp"

#include <fmt/format.h>

#include "input/manifest/manifest.hpp"

namespace nstar::core::input {
namespace {

NodePtr policy_key(const NodePtr& document, const std::string& key) {
  const NodePtr node = find_node(find_node(document, "policy"), key);
  return node && !node->is_word("none") ? node : nullptr;
}

NodePtr joined_maps(NodePtr own, const Node& given) {
  for (const auto& [key, value] : given.entries) {
    const NodePtr rival = find_node(own, key->text);
    if (!rival) own = with_node(own, key->text, value);
    if (rival && rival->is_map() && value->is_map()) own = with_node(own, key->text, joined_maps(rival, *value));
  }
  return own;
}

}  // namespace

std::shared_ptr<const kube::Manifest> manifest_of(const NodePtr& document, DataFiles& files) {
  const NodePtr name = policy_key(document, "manifest");
  if (!name) return nullptr;
  const Item item{name, "policy.manifest", {TimeUnit::none, &files}};
  return name->place.blame([&] { return files.manifest(item.text()); });
}

NodePtr with_manifest_keys(const NodePtr& document, DataFiles& files) {
  const auto manifest = manifest_of(document, files);
  return manifest ? joined_maps(document, *manifest->settings) : document;
}

NodePtr without_manifest_keys(const NodePtr& document, const DataFiles& files) {
  if (!document->is_map()) return document;
  Node kept = *document;
  for (Entry& entry : kept.entries) entry.value = without_manifest_keys(entry.value, files);
  std::erase_if(kept.entries, [&](const Entry& entry) {
    return files.is_in_manifest(entry.value->place) && (!entry.value->is_map() || entry.value->entries.empty());
  });
  return std::make_shared<const Node>(std::move(kept));
}

void check_manifest_keys(const Item& document) {
  const auto manifest = manifest_of(document.node, *document.context.files);
  if (!manifest) return;
  if (document.context.unit == TimeUnit::none) {
    policy_key(document.node, "manifest")
        ->place.fail("a manifest counts in seconds, so the scenario needs a time_unit; add one, such as `time_unit: s`",
                     "policy.manifest");
  }
  if (const auto& doubt = manifest->metric_doubt; doubt && !policy_key(document.node, "metric")) {
    doubt->place.fail(fmt::format("{}; if it counts the requests that wait, give the scenario policy.metric: waiting, "
                                  "or present if those in progress too",
                                  doubt->reason),
                      "policy.metric");
  }
}

std::vector<std::string> manifest_warnings(const NodePtr& document, DataFiles& files) {
  const auto manifest = manifest_of(document, files);
  if (!manifest) return {};
  std::vector<std::string> warnings = manifest->warnings;
  const NodePtr metric = policy_key(document, "metric");
  if (const auto& doubt = manifest->metric_doubt; doubt && metric && files.is_in_manifest(metric->place)) {
    warnings.push_back(fmt::format(
        "{}, so the manifest's metric is taken to count {}; say which with policy.metric: present or waiting",
        doubt->reason,
        metric->is_word("waiting") ? "only the requests that wait" : "the requests that wait or are in progress"));
  }
  return warnings;
}

}  // namespace nstar::core::input
