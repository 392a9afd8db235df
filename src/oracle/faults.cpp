#include "oracle/faults.hpp"

#include <cmath>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "model/load.hpp"
#include "oracle/traps.hpp"
#include "policies/autoscaler/defaults.hpp"

namespace nstar::core {

Fault drift_fault(const System& system) {
  if (system.retrial && system.retrial->is_by_head()) {
    return {
        Fault::Kind::unstable, "retrial.discipline",
        fmt::format("the orbit grows without bound, as only its head retries, so the queue is unstable at its load of "
                    "{:.4g}; shorten retrial.delay, or add servers or waiting room",
                    load(system))};
  }
  if (has_autoscaler(system) && load(system) < 1) {
    return {
        Fault::Kind::unstable, "policy",
        "the number present grows without bound, as the autoscaler does not keep the replicas that this load needs; "
        "raise policy.min_servers, or check that its metric, target and behavior let the count rise"};
  }
  return {
      Fault::Kind::unstable, system.retrial ? "retrial" : "servers",
      fmt::format(
          "the number present grows without bound, so the queue is unstable at its load of {:.4g}; it "
          "needs at least {:.0f} servers{}",
          load(system), std::max(mean_servers(system), std::floor(offered_servers(system))) + 1,
          system.retrial && has_atoms(system.retrial->delay) ? ", more waiting room, or retry delays that vary" : "")};
}

std::optional<Fault> fault_of(Ending ending, const System& system) {
  if (ending == Ending::never_finishes) return never_finishes_fault(system);
  if (ending == Ending::too_many_servers) {
    return Fault{Fault::Kind::unstable, "servers",
                 fmt::format("the autoscaler asked for more than {} replicas, which is the limit; raise policy.target, "
                             "or give servers a count",
                             limits::servers)};
  }
  if (ending == Ending::deadlocked && has_autoscaler(system)) {
    return Fault{Fault::Kind::invalid, "policy",
                 "the station filled up before the autoscaler started a replica, and then work can never finish; "
                 "lower policy.activation, or give more waiting_room"};
  }
  if (ending == Ending::deadlocked) {
    return Fault{Fault::Kind::invalid, "policy",
                 "the station filled up before any trigger fired, and then the policy can never fire; add a trigger "
                 "such as N, lower D, or give more waiting_room"};
  }
  if (ending == Ending::too_many_retries) {
    return Fault{Fault::Kind::unstable, "retrial",
                 fmt::format("customers retry more than {} times each on average, which is the limit; lengthen "
                             "retrial.delay, or add servers or waiting room (the load is {:.4g})",
                             limits::retries_per_customer, load(system))};
  }
  if (ending != Ending::too_many_present) return {};
  if (has_autoscaler(system) && !is_finite_run(system) && load(system) < 1) return drift_fault(system);
  return Fault{
      Fault::Kind::unstable, "servers",
      fmt::format("more than {} customers were present at once, which is the limit; the load is {:.4g}, so add "
                  "servers or lessen the work",
                  limits::present, load(system))};
}

}  // namespace nstar::core
