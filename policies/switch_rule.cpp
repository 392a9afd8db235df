#include "policies/switch_rule.hpp"

namespace nstar::core {

SwitchRule::SwitchRule(const Policy& policy)
    : idle_timeout{policy.idle_timeout.value_or(0)},
      scaling{policy.per_server.value_or(1), policy.min_servers.value_or(0)} {
  if (policy.n) count = CountTrigger{{1, *policy.n, *policy.n}};
  if (policy.bilevel) {
    // Whichever fires first: a plain N caps both levels.
    const Count cap = policy.n.value_or(unlimited);
    count = CountTrigger{{policy.bilevel->p, std::min(policy.bilevel->n1, cap), std::min(policy.bilevel->n2, cap)}};
  }
  if (policy.d) work = WorkTrigger{*policy.d};
  if (policy.t) periodic = PeriodicTrigger{*policy.t};
  if (policy.oldest_wait) oldest_wait = OldestWaitTrigger{*policy.oldest_wait};
  if (policy.poll) poll = Poll{*policy.poll};
  if (!count && !work && !periodic && !oldest_wait) count = CountTrigger{};
}

}  // namespace nstar::core
