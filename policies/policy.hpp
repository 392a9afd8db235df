// A scenario's `policy`: the settings of every controller, side by side. Each is set only if the scenario gives it.
#pragma once

#include <variant>

#include "policies/autoscaler/settings.hpp"
#include "policies/hpa/settings.hpp"
#include "policies/keda/settings.hpp"
#include "policies/knative/settings.hpp"
#include "policies/per_server/controller.hpp"
#include "policies/schedule/settings.hpp"
#include "policies/threshold/controller.hpp"

namespace nstar::core {

/// Keys are listed in this order. The default controller runs if no other is chosen.
template <Controller Default, Controller... Others>
struct PolicyOf : Default::Settings, CommonSettings, Others::Settings... {
  using AnyController = std::variant<Default, Others...>;

  bool operator==(const PolicyOf&) const = default;
  static constexpr auto fields() {
    return std::tuple_cat(Default::Settings::fields(), CommonSettings::fields(), Others::Settings::fields()...);
  }
};

/// The last controller in the policy's list that its settings choose.
template <class Default, class... Others>
auto chosen_controller(const PolicyOf<Default, Others...>& policy) {
  std::variant<Default, Others...> chosen{Default(policy)};
  ((Others::is_chosen(policy) ? void(chosen.template emplace<Others>(policy)) : void()), ...);
  return chosen;
}

/// Whether the chosen controller switches servers one by one, and not all together.
template <class... Controllers>
bool switches_singly(const PolicyOf<Controllers...>& policy) {
  return std::visit([](const auto& one) { return one.switching == Switching::singly; }, chosen_controller(policy));
}

/// The policies of `type: threshold`.
using ThresholdPolicy = PolicyOf<ThresholdController, PerServerController>;

/// The real autoscalers are chosen by `type`, in autoscaler/choice.hpp.
struct Policy : ThresholdPolicy, ScheduleSettings, AutoscalerSettings, HpaSettings, KedaSettings, KnativeSettings {
  bool operator==(const Policy&) const = default;
  static constexpr auto fields() {
    return std::tuple_cat(ThresholdPolicy::fields(), ScheduleSettings::fields(), AutoscalerSettings::fields(),
                          HpaSettings::fields(), KedaSettings::fields(), KnativeSettings::fields());
  }
};

inline bool switches_singly(const Policy& policy) {
  return policy.type || switches_singly(static_cast<const ThresholdPolicy&>(policy));
}

}  // namespace nstar::core
