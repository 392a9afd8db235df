#pragma once

#include "model/classes.hpp"

namespace nstar::core::test {

/// With every time multiplied by the factor.
inline System slowed(System system, double factor) {
  const auto scale = [&](Distribution& distribution) { distribution = scaled(distribution, factor); };
  const auto scale_if_any = [&](std::optional<Distribution>& time) {
    if (time) scale(*time);
  };
  const auto of_arrivals = Overloaded{
      [&](Renewal& a) { scale(a.gap); }, [&](MarkovRenewal& a) { std::ranges::for_each(a.gaps, scale); },
      [&](Sequence& a) { std::ranges::for_each(a.gaps, [&](double& gap) { gap *= factor; }); }, [](auto&) {}};
  const auto of_service = Overloaded{scale, [&](ServiceByState& s) { std::ranges::for_each(s.by_state, scale); },
                                     [&](ServiceByInterval& s) { s.means.multiply(factor); }, [](ServiceTrace&) {}};
  std::visit(of_arrivals, system.arrivals);
  std::visit(of_service, system.service);
  scale_if_any(system.patience);
  for (CustomerClass& kind : system.classes) {
    std::visit(of_arrivals, kind.arrivals);
    if (kind.service) std::visit(of_service, *kind.service);
    scale_if_any(kind.patience);
  }
  if (system.retrial) scale(system.retrial->delay);
  if (system.breakdowns)
    system.breakdowns = {scaled(system.breakdowns->up, factor), scaled(system.breakdowns->repair, factor)};
  if (system.batch) system.batch->per_customer *= factor;
  if (system.batch && system.batch->window) *system.batch->window *= factor;
  if (!system.policy) return system;
  Policy& policy = *system.policy;
  for (auto* time : {&policy.setup, &policy.t, &policy.idle_timeout}) scale_if_any(*time);
  for (auto* time : {&policy.d, &policy.oldest_wait, &policy.poll}) {
    if (*time) **time *= factor;
  }
  return system;
}

}  // namespace nstar::core::test
