// Long-run rates of a system.
#pragma once

#include <vector>

#include "model/capacity.hpp"

namespace nstar::core {

/// The share of arrivals in each state. The chain must have one closed class.
std::vector<double> stationary_shares(const MarkovRenewal& chain);

/// The distributions that gaps are drawn from, in all classes. A profile's is the exponential of its mean rate; logs
/// and sequences have none.
std::vector<Distribution> gap_distributions(const System& system);

/// The distributions that service times are drawn from; none if they are logged. Where the mean goes by interval, it is
/// the one of the average customer.
std::vector<Distribution> service_distributions(const System& system);

/// That of the customers of one type, or of all if service does not go by state. Service must not be logged.
const Distribution& service_of(const System& system, std::size_t type);

/// The share of the customers who draw from each of service_distributions.
std::vector<double> service_shares(const System& system);

/// Whether the groups of every class come as a Poisson process.
bool has_poisson_arrivals(const System& system);

/// The time for which arrivals come in an interval.
double open_time(const Profile& profile, std::size_t interval);

inline bool has_arrivals(const Profile& profile, std::size_t i) { return profile.rates[i] * open_time(profile, i) > 0; }

/// The mean number of arrivals in one pass through the profile.
double expected_arrivals(const Profile& profile);

/// The customers of a trace, or the mean number in one pass through a profile; 1 for steady arrivals.
double customers_in_pass(const Arrivals& arrivals);
/// The same with all in a group counted. Under steady arrivals with a rota that repeats, those in one pass through
/// that.
double customers_in_pass(const System& system);

/// Over the whole of a trace or profile. Infinite for a trace whose arrivals all fall on one instant.
double arrival_rate(const Arrivals& arrivals);

/// The rate of customers, of all classes, where arrival_rate is that of groups.
double customer_rate(const System& system);

/// A class's share of that.
double share_of(const Traffic& traffic, const System& system);

/// customer_rate over arrival_rate.
double customers_per_arrival(const System& system);

double mean_service(const System& system);
double mean_service(const Traffic& traffic);
/// Of those who arrive in this interval of a profile, where there are no classes.
double mean_service_in(const System& system, std::size_t interval);

/// The longest that a service can take, before any slowdown.
double longest_service(const System& system);

/// The largest squared cv of the service times, up to 100, which an infinite variance gets too.
double service_variability(const System& system);

/// Arrival rate * mean service: the mean number of slots that the work would keep busy, if nobody were slowed.
double offered_load(const System& system);

/// The time that a customer with this service time takes of a slot: its part of a full batch, and the repairs that it
/// causes.
double work_of_one(const System& system, double service);

/// offered_load, with batches and repairs allowed for.
double offered_work(const System& system);
/// The same in one interval of a profile.
double offered_work_in(const System& system, std::size_t interval);

/// The mean number of full servers that the work would keep busy, slowdown included.
double offered_servers(const System& system);

/// The number of servers, averaged over a schedule; infinite if unlimited.
double mean_servers(const System& system);

/// The share of what the servers could do if all were full: offered_servers / servers.
double load(const System& system);

/// Whether the run is a trace, or a profile that does not repeat.
bool is_finite_run(const System& system);

}  // namespace nstar::core
