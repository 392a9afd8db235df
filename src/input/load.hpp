// From the text of a scenario to the model.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "input/error.hpp"
#include "input/files.hpp"
#include "input/memory_table.hpp"
#include "model/scenario.hpp"

namespace nstar::core {

namespace input {
struct Node;
struct Override;
}  // namespace input
namespace kube {
struct Manifest;
}

struct LoadOptions {
  /// Each is "PATH=VALUE", as given to --set.
  std::vector<std::string> overrides;
  FileReader read_file = read_local_file;
  MemoryTables in_memory = {};
};

struct LoadedScenario {
  /// Valid, with its variants resolved, but not checked for overload.
  Scenario scenario;
  /// What was read, with positions.
  std::shared_ptr<const input::Node> document;
  /// What `policy.manifest` names; null if there is none.
  std::shared_ptr<const kube::Manifest> manifest;
  /// What the manifest leaves in doubt.
  std::vector<std::string> warnings;

  /// The document before any override, the overrides, and the text of the data files. Only `with` needs it.
  struct Origin;
  std::shared_ptr<const Origin> origin;

  /// The fault, placed at the nearest node that encloses its path.
  [[nodiscard]] InputError locate(const Fault& fault) const;

  /// What loading would have given with these overrides after the others. Throws InputError.
  [[nodiscard]] LoadedScenario with(const std::vector<std::string>& overrides) const;

  /// The same for changes that have places of their own. It leaves out the variants, which need not fit them.
  [[nodiscard]] LoadedScenario alone_with(const std::vector<input::Override>& changes) const;

  /// As `with`, but from the scenario as it stands: "+10%" is of its own value, and an earlier `load` is not applied
  /// again. What it has not read yet is read as the options say.
  [[nodiscard]] LoadedScenario changed(const LoadOptions& options) const;

  /// Another text in this one's place, with no overrides. The files that this one has read are not read again.
  [[nodiscard]] LoadedScenario with_text(std::string_view text, const std::string& name) const;
};

/// Reads a file, or standard input for "-". Throws InputError.
LoadedScenario load_scenario(const std::string& path, const LoadOptions& options = {});

/// `name` stands for the file in messages, and data files are looked for in `directory`. Throws InputError.
LoadedScenario load_scenario_text(std::string_view text, const std::string& name, const std::string& directory = "",
                                  const LoadOptions& options = {});

}  // namespace nstar::core
