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

double mean_service_under(const Service& service, const Arrivals& arrivals) {
  return std::visit(
      Overloaded{
          [](const Distribution& s) { return mean(s); },
          [&](const ServiceByState& s) { return mean_over_states(std::get<MarkovRenewal>(arrivals), s.by_state); },
          [](const ServiceTrace& s) { return s.scale * s.times.sum() / static_cast<double>(s.times->size()); },
          [&](const ServiceByInterval& s) {
            const auto& profile = std::get<Profile>(arrivals);
            double work = 0;
            for (std::size_t i = 0; i < profile.rates.size(); ++i)
              work += profile.rates[i] * open_time(profile, i) * s.means.at(i);
            return work / expected_arrivals(profile);
          },
      },
      service);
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
  std::vector<Distribution> gaps;
  for (const Traffic& traffic : traffic_of(system)) {
    const Arrivals& arrivals = traffic.arrivals;
    if (const auto* renewal = std::get_if<Renewal>(&arrivals)) gaps.push_back(renewal->gap);
    if (const auto* chain = std::get_if<MarkovRenewal>(&arrivals))
      std::ranges::copy(chain->gaps, std::back_inserter(gaps));
    if (std::holds_alternative<Profile>(arrivals)) gaps.emplace_back(Exponential{1 / arrival_rate(arrivals)});
  }
  return gaps;
}

std::vector<Distribution> service_distributions(const System& system) {
  std::vector<Distribution> times;
  for (const Traffic& traffic : traffic_of(system)) {
    if (const auto* common = std::get_if<Distribution>(&traffic.service)) times.push_back(*common);
    if (const auto* states = std::get_if<ServiceByState>(&traffic.service))
      std::ranges::copy(states->by_state, std::back_inserter(times));
    if (const auto* by_interval = std::get_if<ServiceByInterval>(&traffic.service))
      times.push_back(scaled(by_interval->shape, mean_service(traffic)));
  }
  return times;
}

std::vector<double> service_shares(const System& system) {
  std::vector<double> shares;
  for (const Traffic& traffic : traffic_of(system)) {
    if (std::holds_alternative<ServiceTrace>(traffic.service)) continue;
    const bool is_by_state = std::holds_alternative<ServiceByState>(traffic.service);
    for (const double share :
         is_by_state ? stationary_shares(std::get<MarkovRenewal>(traffic.arrivals)) : std::vector{1.0})
      shares.push_back(share * share_of(traffic, system));
  }
  return shares;
}

const Distribution& service_of(const System& system, std::size_t type) {
  const auto* by_state = std::get_if<ServiceByState>(&system.service);
  return by_state != nullptr ? by_state->by_state[type] : std::get<Distribution>(system.service);
}

bool has_poisson_arrivals(const System& system) {
  const auto is_poisson = [](const Arrivals& arrivals) {
    const auto* renewal = std::get_if<Renewal>(&arrivals);
    return renewal != nullptr && is_exponential(renewal->gap);
  };
  return is_poisson(system.arrivals) && std::ranges::all_of(system.classes, is_poisson, &CustomerClass::arrivals);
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
  if (cycle) return *cycle * customer_rate(system);
  const bool has_passes = is_finite_run(system) || runs_in_passes(system);
  return has_passes ? customers_in_pass(system.arrivals) * customers_per_arrival(system) : 1;
}

double arrival_rate(const Arrivals& arrivals) {
  return std::visit(
      Overloaded{
          [](const Renewal& a) { return 1 / mean(a.gap); },
          [](const MarkovRenewal& a) { return 1 / mean_over_states(a, a.gaps); },
          [](const Sequence& a) { return static_cast<double>(a.gaps.size()) / sum_of(a.gaps); },
          [](const Trace& a) {
            if (a.periods) return static_cast<double>(a.gaps->size()) / (a.scale * a.periods->edges.back());
            const double span = a.scale * a.gaps.sum();
            return span > 0 ? static_cast<double>(a.gaps->size() - 1) / span : infinity;
          },
          [](const Profile& a) { return expected_arrivals(a) / (a.interval * static_cast<double>(a.rates.size())); },
      },
      arrivals);
}

double customer_rate(const System& system) {
  double rate = 0;
  for (const Traffic& traffic : traffic_of(system)) rate += traffic.rate;
  return rate;
}

// Logs that fall on one instant have no rates, and their classes are taken to be even.
double share_of(const Traffic& traffic, const System& system) {
  if (system.classes.empty()) return 1;
  const double rate = customer_rate(system);
  return rate < infinity ? traffic.rate / rate : 1 / static_cast<double>(system.classes.size());
}

double customers_per_arrival(const System& system) {
  if (system.classes.empty()) return mean_size(system.group);
  const double groups = arrival_rate(system.arrivals);
  return groups < infinity ? customer_rate(system) / groups : 1;
}

double mean_service(const Traffic& traffic) { return mean_service_under(traffic.service, traffic.arrivals); }

double mean_service(const System& system) {
  if (system.classes.empty()) return mean_service_under(system.service, system.arrivals);
  double total = 0;
  for (const Traffic& traffic : traffic_of(system)) total += share_of(traffic, system) * mean_service(traffic);
  return total;
}

double mean_service_in(const System& system, std::size_t interval) {
  const auto* by_interval = std::get_if<ServiceByInterval>(&system.service);
  return by_interval != nullptr ? by_interval->means.at(interval) : mean_service(system);
}

double longest_service(const System& system) {
  if (!system.classes.empty()) {
    double longest = 0;
    for (std::size_t k = 0; k < system.classes.size(); ++k)
      longest = std::max(longest, longest_service(class_alone(system, k)));
    return longest;
  }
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
  return service > 0 ? customer_rate(system) * service : 0;
}

double work_of_one(const System& system, double service) {
  if (const auto& batch = system.batch) service = service / static_cast<double>(batch->max) + batch->per_customer;
  return system.breakdowns ? service * (1 + system.breakdowns->time_down()) : service;
}

double offered_work(const System& system) {
  const double work = work_of_one(system, mean_service(system));
  return work > 0 ? customer_rate(system) * work : 0;
}

double offered_work_in(const System& system, std::size_t interval) {
  const auto work_of = [&](const Arrivals& arrivals, const std::optional<Group>& group, const Service& service) {
    const auto* by_interval = std::get_if<ServiceByInterval>(&service);
    const double time =
        by_interval != nullptr ? by_interval->means.at(interval) : mean_service_under(service, arrivals);
    return std::get<Profile>(arrivals).rates[interval] * mean_size(group) * work_of_one(system, time);
  };
  double work = system.classes.empty() ? work_of(system.arrivals, system.group, system.service) : 0;
  for (const CustomerClass& kind : system.classes)
    work += work_of(kind.arrivals, kind.group, kind.service ? *kind.service : system.service);
  return work;
}

double offered_servers(const System& system) {
  const double pace = full_pace(system);
  return pace < infinity ? offered_work(system) / pace : 0;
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
