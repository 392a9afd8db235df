#include "model/load.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fields/limits.hpp"
#include "model/days.hpp"
#include "model/rota.hpp"

namespace nstar::core {
namespace {

double mean_over_states(const MarkovRenewal& chain, const std::vector<Distribution>& by_state) {
  const std::vector<double> shares = stationary_shares(chain);
  double total = 0;
  for (std::size_t k = 0; k < shares.size(); ++k) total += shares[k] * mean(by_state[k]);
  return total;
}

template <class Number>
double sum_of(const std::vector<Number>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

}  // namespace

// Gauss-Jordan elimination on r (P - I) = 0, with the last equation replaced by sum(r) = 1.
std::vector<double> stationary_shares(const MarkovRenewal& chain) {
  const std::size_t states = chain.transitions.size();
  std::vector<std::vector<double>> rows(states, std::vector<double>(states + 1, 0.0));
  for (std::size_t to = 0; to + 1 < states; ++to) {
    for (std::size_t from = 0; from < states; ++from) rows[to][from] = chain.transitions[from][to];
    rows[to][to] -= 1;
  }
  std::fill(rows.back().begin(), rows.back().end(), 1.0);
  for (std::size_t pivot = 0; pivot < states; ++pivot) {
    std::swap(rows[pivot],
              *std::max_element(rows.begin() + static_cast<std::ptrdiff_t>(pivot), rows.end(),
                                [&](const auto& a, const auto& b) { return std::abs(a[pivot]) < std::abs(b[pivot]); }));
    for (std::size_t row = 0; row < states; ++row) {
      if (row == pivot) continue;
      const double factor = rows[row][pivot] / rows[pivot][pivot];
      for (std::size_t column = pivot; column <= states; ++column) rows[row][column] -= factor * rows[pivot][column];
    }
  }
  std::vector<double> shares(states);
  for (std::size_t k = 0; k < states; ++k) shares[k] = std::max(0.0, rows[k][states] / rows[k][k]);
  return shares;
}

std::vector<Distribution> gap_distributions(const System& system) {
  if (const auto* renewal = std::get_if<Renewal>(&system.arrivals)) return {renewal->gap};
  if (const auto* chain = std::get_if<MarkovRenewal>(&system.arrivals)) return chain->gaps;
  if (std::holds_alternative<Profile>(system.arrivals)) return {Exponential{1 / arrival_rate(system.arrivals)}};
  return {};
}

std::vector<Distribution> service_distributions(const System& system) {
  if (const auto* common = std::get_if<Distribution>(&system.service)) return {*common};
  if (const auto* by_state = std::get_if<ServiceByState>(&system.service)) return by_state->by_state;
  if (const auto* by_interval = std::get_if<ServiceByInterval>(&system.service))
    return {scaled(by_interval->shape, mean_service(system))};
  return {};
}

const Distribution& service_of(const System& system, std::size_t type) {
  const auto* by_state = std::get_if<ServiceByState>(&system.service);
  return by_state != nullptr ? by_state->by_state[type] : std::get<Distribution>(system.service);
}

bool has_poisson_arrivals(const System& system) {
  const auto* renewal = std::get_if<Renewal>(&system.arrivals);
  return renewal != nullptr && is_exponential(renewal->gap);
}

double open_time(const Profile& profile, std::size_t interval) {
  return profile.open_times.empty() ? profile.interval : profile.open_times[interval];
}

double expected_arrivals(const Profile& profile) { return arrivals_in(profile, {0, profile.rates.size()}); }

double customers_in_pass(const Arrivals& arrivals) {
  if (const auto* trace = std::get_if<Trace>(&arrivals)) return static_cast<double>(trace->gaps->size());
  const auto* profile = std::get_if<Profile>(&arrivals);
  return profile != nullptr ? expected_arrivals(*profile) : 1;
}

double customers_in_pass(const System& system) {
  const auto cycle = steady_cycle(system);
  return cycle ? *cycle * arrival_rate(system.arrivals) : customers_in_pass(system.arrivals);
}

double arrival_rate(const Arrivals& arrivals) {
  return std::visit(
      Overloaded{
          [](const Renewal& a) { return 1 / mean(a.gap); },
          [](const MarkovRenewal& a) { return 1 / mean_over_states(a, a.gaps); },
          [](const Sequence& a) { return static_cast<double>(a.gaps.size()) / sum_of(a.gaps); },
          [](const Trace& a) {
            if (a.periods) return static_cast<double>(a.gaps->size()) / (a.scale * a.periods->edges.back());
            const double span = a.scale * sum_of(*a.gaps);
            return span > 0 ? static_cast<double>(a.gaps->size() - 1) / span : infinity;
          },
          [](const Profile& a) { return expected_arrivals(a) / (a.interval * static_cast<double>(a.rates.size())); },
      },
      arrivals);
}

double mean_service(const System& system) {
  return std::visit(
      Overloaded{
          [](const Distribution& s) { return mean(s); },
          [&](const ServiceByState& s) {
            return mean_over_states(std::get<MarkovRenewal>(system.arrivals), s.by_state);
          },
          [](const ServiceTrace& s) { return s.scale * sum_of(*s.times) / static_cast<double>(s.times->size()); },
          [&](const ServiceByInterval& s) {
            const auto& profile = std::get<Profile>(system.arrivals);
            double work = 0;
            for (std::size_t i = 0; i < profile.rates.size(); ++i)
              work += profile.rates[i] * open_time(profile, i) * s.means.at(i);
            return work / expected_arrivals(profile);
          },
      },
      system.service);
}

double mean_service_in(const System& system, std::size_t interval) {
  const auto* by_interval = std::get_if<ServiceByInterval>(&system.service);
  return by_interval != nullptr ? by_interval->means.at(interval) : mean_service(system);
}

double longest_service(const System& system) {
  if (const auto* logged = std::get_if<ServiceTrace>(&system.service))
    return logged->scale * std::ranges::max(*logged->times);
  if (const auto* by_interval = std::get_if<ServiceByInterval>(&system.service))
    return longest_time(by_interval->shape) * std::ranges::max(by_interval->means.each);
  double longest = 0;
  for (const Distribution& service : service_distributions(system)) longest = std::max(longest, longest_time(service));
  return longest;
}

double service_variability(const System& system) {
  double variability = 0;
  for (const Distribution& service : service_distributions(system)) {
    variability = std::clamp(squared_cv(service), variability, 100.0);
  }
  return variability;
}

double offered_load(const System& system) {
  const double service = mean_service(system);
  return service > 0 ? arrival_rate(system.arrivals) * service : 0;
}

double offered_servers(const System& system) {
  const double pace = full_pace(system);
  return pace < infinity ? offered_load(system) / pace : 0;
}

double mean_servers(const System& system) {
  if (!system.schedule.empty()) return sum_of(system.schedule) / static_cast<double>(system.schedule.size());
  if (system.rota) return mean_of_free_rota(system);
  return system.servers == unlimited ? infinity : static_cast<double>(system.servers);
}

double load(const System& system) {
  return system.servers == unlimited ? 0 : offered_servers(system) / mean_servers(system);
}

bool is_finite_run(const System& system) {
  const auto* profile = std::get_if<Profile>(&system.arrivals);
  return profile != nullptr ? !profile->repeat : std::holds_alternative<Trace>(system.arrivals);
}

}  // namespace nstar::core
