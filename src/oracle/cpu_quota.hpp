// The limit that a container puts on processor time. Unlike a set of allowed cores, oneTBB does not see it.
#pragma once

#include <filesystem>
#include <optional>

namespace nstar::core {

/// The tightest quota of this process's control groups (version 1 or 2) and their ancestors, in cores, rounded up.
/// Nothing if there is none, or it cannot be read. /proc and the groups' mounts are looked for under `root`.
std::optional<int> cores_in_quota(const std::filesystem::path& root = "/");

}  // namespace nstar::core
