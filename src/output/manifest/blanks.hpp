// What a new manifest, or a new part of one, starts as. Its values are then set as any others are.
#pragma once

#include "input/manifest/manifest.hpp"
#include "policies/policy.hpp"

namespace nstar::core::kube {

Manifest blank_manifest(PolicyType type);

/// One that says no more than its presence does.
Tree blank_behavior();
Tree blank_scaling_limit();
Tree blank_cron_trigger();

}  // namespace nstar::core::kube
