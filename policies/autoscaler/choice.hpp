// The real autoscaler that a policy's `type` names.
#pragma once

#include <variant>

#include "policies/hpa/controller.hpp"
#include "policies/keda/controller.hpp"
#include "policies/knative/controller.hpp"

namespace nstar::core {

template <Controller... Autoscalers>
using AutoscalerOf = std::variant<Autoscalers...>;
using AnyAutoscaler = AutoscalerOf<HpaController, KedaController, KnativeController>;

/// The policy must be valid, and have a `type`.
inline AnyAutoscaler chosen_autoscaler(const Policy& policy, const Site& site) {
  if (HpaController::is_chosen(policy)) return HpaController(policy, site);
  if (KedaController::is_chosen(policy)) return KedaController(policy, site);
  expects(KnativeController::is_chosen(policy), "a policy with a type");
  return KnativeController(policy, site);
}

}  // namespace nstar::core
