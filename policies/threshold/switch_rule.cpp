#include "policies/threshold/switch_rule.hpp"

namespace nstar::core {

SwitchRule::SwitchRule(const ThresholdSettings& settings, const CommonSettings& common)
    : triggers(settings),
      poll{common.poll.value_or(0)},
      idle_timeout{common.idle_timeout && is_constant(*common.idle_timeout) ? mean(*common.idle_timeout) : 0},
      min_servers(common.min_servers.value_or(0)) {
  if (settings.t) period = mean(*settings.t);
  bool has_other_trigger = false;
  for_each_setting(settings, [&](const Field& field, bool is_given) {
    has_other_trigger = has_other_trigger || (is_given && field.role == Role::trigger);
  });
  only_counts = !has_other_trigger && !common.poll;
  if (const auto& levels = settings.bilevel) {
    // Whichever fires first: a plain N caps both levels.
    const Count cap = settings.n.value_or(unlimited);
    count = Bilevel{levels->p, std::min(levels->n1, cap), std::min(levels->n2, cap)};
  } else if (settings.n || !has_other_trigger) {
    count = Bilevel{1, settings.n.value_or(1), settings.n.value_or(1)};
  }
}

}  // namespace nstar::core
