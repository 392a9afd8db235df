// A scenario's `policy`: the settings of every controller, side by side. Each is set only if the scenario gives it.
#pragma once

#include <variant>

#include "policies/per_server/controller.hpp"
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

/// Every controller.
using Policy = PolicyOf<ThresholdController, PerServerController>;

}  // namespace nstar::core
