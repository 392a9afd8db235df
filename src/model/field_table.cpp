#include "model/field_table.hpp"

#include <array>
#include <cmath>

#include <fmt/format.h>

#include "model/limits.hpp"

namespace nstar {
namespace {

namespace rules {
using Q = Quantity;
constexpr auto most_servers = static_cast<double>(limits::servers);
constexpr ValueRule map{};
constexpr ValueRule text{Q::text};
constexpr ValueRule flag{Q::flag};
constexpr ValueRule number{Q::number};
constexpr ValueRule positive{.quantity = Q::number, .min_excluded = true};
constexpr ValueRule logarithm{Q::number, -200, 200};
constexpr ValueRule cv{Q::number, 0, limits::cv};
constexpr ValueRule share{Q::share, 0, 1};
constexpr ValueRule part{.quantity = Q::share, .max = 1, .max_excluded = true};
constexpr ValueRule precision{.quantity = Q::share, .max = 1, .min_excluded = true, .max_excluded = true};
constexpr ValueRule confidence{.quantity = Q::share, .min = 0.5, .max = 1, .max_excluded = true};
constexpr ValueRule duration{Q::duration};
constexpr ValueRule period{.quantity = Q::duration, .min_excluded = true};
constexpr ValueRule per_time{Q::rate};
constexpr ValueRule rate{.quantity = Q::rate, .min_excluded = true};
constexpr ValueRule count{Q::count, 0, most_servers};
constexpr ValueRule threshold{Q::count, 1, most_servers};
constexpr ValueRule servers{.quantity = Q::count, .min = 1, .max = most_servers, .may_be_unlimited = true};
constexpr ValueRule places{.quantity = Q::count, .max = most_servers, .may_be_unlimited = true};
constexpr ValueRule present{Q::count, 0, static_cast<double>(limits::present)};
constexpr ValueRule customers{Q::count, 1, 1e15};
constexpr ValueRule seed{Q::count};
}  // namespace rules

using S = Section;
constexpr auto declared_fields = std::to_array<Field>({
    {S::scenario, "name", rules::text, "A title for the scenario"},
    {S::scenario, "description", rules::text, "Free text"},
    {S::scenario, "time_unit", rules::text, "The unit of bare numbers and of results: ms, s, min, h or d"},
    {S::scenario, "arrivals", rules::map, "A distribution of the gaps, or an arrival process", S::timing},
    {S::scenario, "service", rules::map, "The distribution of service times", S::timing},
    {S::scenario, "servers", rules::servers, "A count, or one for each interval of a profile", S::none, 1},
    {S::scenario, "waiting_room", rules::places, "Places beside the servers"},
    {S::scenario, "patience", rules::map, "The time after which a waiting customer abandons", S::timing},
    {S::scenario, "retrial", rules::map, "How blocked customers try again", S::retrial},
    {S::scenario, "policy", rules::map, "When servers switch on and off", S::policy},
    {S::scenario, "cost", rules::map, "The prices that make up cost_rate", S::cost},
    {S::scenario, "constraints", rules::map, "Limits on metrics", S::constraints},
    {S::scenario, "search", rules::map, "The fields that optimize may change, by path", S::search},
    {S::scenario, "variants", rules::map, "Named sets of overrides to compare", S::variants},
    {S::scenario, "transient", rules::map, "The start and the times of a transient study", S::transient},
    {S::scenario, "plan", rules::map, "Settings of a staffing plan", S::plan},
    {S::scenario, "run", rules::map, "Seed, precision and length of the run", S::run},

    {S::timing, "type", rules::text, "The family of the distribution, or the kind of process"},
    {S::timing, "mean", rules::duration, "The mean time"},
    {S::timing, "rate", rules::rate, "1 / mean"},
    {S::timing, "cv", rules::cv, "Standard deviation / mean"},
    {S::timing, "sd", rules::duration, "The standard deviation"},
    {S::timing, "value", rules::duration, "The constant time"},
    {S::timing, "min", rules::duration, "The shortest time"},
    {S::timing, "mode", rules::duration, "The likeliest time"},
    {S::timing, "max", rules::duration, "The longest time"},
    {S::timing, "shape", rules::positive, "The shape parameter"},
    {S::timing, "scale", rules::period, "The scale parameter"},
    {S::timing, "k", rules::threshold, "The number of phases"},
    {S::timing, "mu", rules::logarithm, "The mean of the logarithm"},
    {S::timing, "sigma", rules::number, "The standard deviation of the logarithm"},
    {S::timing, "probabilities", rules::share, "The probability of each branch", S::none, 1},
    {S::timing, "means", rules::duration, "The mean of each branch", S::none, 1},
    {S::timing, "values", rules::duration, "Times that are drawn with replacement", S::none, 1},
    {S::timing, "file", rules::text, "A CSV or JSON Lines file, relative to the scenario"},
    {S::timing, "column", rules::text, "The column of times, or of a profile's counts"},
    {S::timing, "unit", rules::text, "The time unit of the column's numbers"},
    {S::timing, "where", rules::map, "The value that a row must have in each named column", S::named},
    {S::timing, "factor", rules::positive, "Multiplies the data: its times, or a profile's counts"},
    {S::timing, "transitions", rules::share, "The chain's transition probabilities, row by row", S::none, 2},
    {S::timing, "gaps", rules::duration, "A sequence's gaps, or a distribution for each state", S::timing, 1},
    {S::timing, "interval", rules::period, "The length of each interval of a profile"},
    {S::timing, "counts", rules::number, "The mean number of arrivals in each interval", S::none, 1},
    {S::timing, "rates", rules::per_time, "The arrival rate in each interval", S::none, 1},
    {S::timing, "time_column", rules::text, "The column of a profile's times"},
    {S::timing, "fold", rules::text, "Averages a profile over each day or week"},
    {S::timing, "volume_cv", rules::cv, "The cv of a random factor on each day's volume"},
    {S::timing, "repeat", rules::flag, "Whether the profile repeats for ever"},
    {S::timing, "by_state", rules::map, "A service distribution for each state of the chain", S::timing, 1},
    {S::timing, "columns", rules::map, "The service time for one unit of each named column", S::named},

    {S::retrial, "delay", rules::map, "The time until a customer in the orbit retries", S::timing},
    {S::retrial, "probability", rules::share, "That a blocked customer goes to, or stays in, the orbit"},
    {S::retrial, "after_abandon", rules::share, "That a customer who abandons goes to the orbit"},

    {S::policy, "N", rules::threshold, "Switch on when this many are present"},
    {S::policy, "p", rules::share, "The probability that the next threshold is N1"},
    {S::policy, "N1", rules::threshold, "The lower threshold of a bi-level policy"},
    {S::policy, "N2", rules::threshold, "The upper threshold of a bi-level policy"},
    {S::policy, "T", rules::period, "Switch on if someone is present at T, 2T, ... after the switch-off"},
    {S::policy, "D", rules::duration, "Switch on when the work present exceeds this"},
    {S::policy, "oldest_wait", rules::duration, "Switch on when someone has waited this long"},
    {S::policy, "poll", rules::period, "Look at the triggers only at multiples of this"},
    {S::policy, "setup", rules::duration, "The time from switch-on until service can start", S::timing},
    {S::policy, "idle_timeout", rules::duration, "Stay on until the system has been empty this long"},
    {S::policy, "min_servers", rules::count, "This many servers never switch off"},
    {S::policy, "per_server", rules::threshold, "Switch servers one by one, one for this many present"},

    {S::cost, "holding", rules::per_time, "Per customer in the system, per time", S::none, 0, "h"},
    {S::cost, "startup", rules::number, "Per switch-on", S::none, 0, "R"},
    {S::cost, "server", rules::per_time, "Per server, on or off, per time"},
    {S::cost, "running", rules::per_time, "Per server that is not off, per time"},
    {S::cost, "loss", rules::number, "Per customer who is blocked and leaves unserved"},
    {S::cost, "abandon", rules::number, "Per customer who abandons and leaves unserved"},

    {S::bounds, "min", rules::number, "The least that the metric may be"},
    {S::bounds, "max", rules::number, "The most that the metric may be"},
    {S::bounds, "within", rules::duration, "The longest wait that counts towards a service level"},

    {S::range, "min", rules::number, "The least value to try"},
    {S::range, "max", rules::number, "The greatest value to try"},
    {S::range, "step", rules::positive, "The spacing of a grid"},

    {S::transient, "times", rules::duration, "The times at which to report the state", S::none, 1},
    {S::transient, "initial", rules::present, "The customers present at time 0"},

    {S::plan, "shrinkage", rules::part, "The share of scheduled time in which a server is not available"},

    {S::run, "seed", rules::seed, "Selects the random numbers"},
    {S::run, "precision", rules::precision, "The relative half-width at which a run stops"},
    {S::run, "confidence", rules::confidence, "The level of intervals, and of the promise of optimize"},
    {S::run, "tolerance", rules::part, "How much more than the cheapest setting the answer may cost"},
    {S::run, "max_customers", rules::customers, "The most customers to simulate for one candidate"},
    {S::run, "customers", rules::customers, "A fixed number of customers, in place of a precision"},
});

using Use = TimingType::Use;
constexpr auto declared_types = std::to_array<TimingType>({
    {"exponential", Use::anywhere, "mean"},
    {"deterministic", Use::anywhere, "mean; value"},
    {"uniform", Use::anywhere, "min max"},
    {"triangular", Use::anywhere, "min mode max"},
    {"gamma", Use::anywhere, "mean cv; shape scale"},
    {"weibull", Use::anywhere, "mean cv; shape scale"},
    {"erlang", Use::anywhere, "k mean"},
    {"lognormal", Use::anywhere, "mean cv; mu sigma"},
    {"pareto", Use::anywhere, "shape mean; shape min"},
    {"hyperexponential", Use::anywhere, "mean cv; probabilities means"},
    {"empirical", Use::anywhere, "values; file", "column unit where factor"},
    {"poisson", Use::arrivals, "rate"},
    {"markov_renewal", Use::arrivals, "transitions gaps"},
    {"sequence", Use::arrivals, "gaps"},
    {"trace", Use::arrivals, "file", "column unit where factor"},
    {"profile", Use::arrivals, "interval counts; interval rates; interval file time_column",
     "column unit where fold factor volume_cv repeat"},
    {"trace", Use::service, "columns", "factor"},
});

std::string allowed_values(const ValueRule& rule) {
  std::string lower = fmt::format("{} {}", rule.min_excluded ? "above" : "at least", rule.min);
  if (rule.max == infinity) return lower;
  if (!rule.min_excluded && !rule.max_excluded) return fmt::format("between {} and {}", rule.min, rule.max);
  return fmt::format("{} and {} {}", lower, rule.max_excluded ? "below" : "at most", rule.max);
}

std::string range_advice(const ValueRule& rule, double value) {
  if (rule.quantity == Quantity::share && value > 1 && value <= 100) {
    return fmt::format("; for a percentage write {}%", value);
  }
  if (rule.quantity == Quantity::share || value <= rule.max) return "";
  return fmt::format("; {} is the limit{}", rule.max, rule.may_be_unlimited ? ", unless you write unlimited" : "");
}

}  // namespace

std::span<const Field> field_table() { return declared_fields; }
std::span<const TimingType> timing_types() { return declared_types; }

const Field* find_field(Section section, std::string_view key) {
  for (const Field& field : declared_fields) {
    if (field.section != section || key.empty()) continue;
    if (same_key(field.name, key) || same_key(field.alias, key)) return &field;
  }
  return nullptr;
}

Words field_names(Section section) {
  Words names;
  for (const Field& field : declared_fields) {
    if (field.section == section) names.push_back(field.name);
  }
  return names;
}

std::string key_advice(Section section, std::string_view key, const Words& known) {
  // What other tools call these. The nearest spelling would point elsewhere.
  constexpr auto other_names = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"cold_start", "policy.setup"},
      {"cooldown", "policy.idle_timeout"},
      {"max_servers", "servers"},
      {"agents", "servers"},
      {"workers", "servers"},
      {"aht", "service.mean"},
  });
  for (const auto& [theirs, ours] : other_names) {
    if (same_key(key, theirs)) return fmt::format("did you mean \"{}\"?", ours);
  }
  if (const Field* top = find_field(S::scenario, key); top != nullptr && section != S::scenario) {
    return fmt::format("{} belongs at the top level; here, {}", top->name, suggestion(key, known));
  }
  for (const Field& parent : declared_fields) {
    const bool is_another_section = parent.contents != section && parent.contents != S::timing;
    if (parent.section == S::scenario && is_another_section && find_field(parent.contents, key) != nullptr) {
      return fmt::format("it belongs under {}; here, {}", parent.name, suggestion(key, known));
    }
  }
  return suggestion(key, known);
}

bool is_numeric(const ValueRule& rule) { return rule.quantity >= Quantity::count; }

ValueRule limit_rule(MetricKind kind) {
  switch (info(kind).dimension) {
    case Dimension::share:
      return rules::share;
    case Dimension::time:
      return rules::duration;
    case Dimension::rate:
    case Dimension::cost_per_time:
      return rules::per_time;
    default:
      return rules::number;
  }
}

bool is_service_level(MetricKind kind) {
  return kind == MetricKind::service_level || kind == MetricKind::attempt_service_level;
}

ValueRule schedule_rule() { return rules::count; }

void check_value(const ValueRule& rule, std::string_view path, double value) {
  if (value == infinity) {
    if (rule.may_be_unlimited) return;
    refuse(path, fmt::format("{} cannot be unlimited; give a finite number, or leave it out", path));
  }
  const bool above_min = rule.min_excluded ? value > rule.min : value >= rule.min;
  const bool below_max = rule.max_excluded ? value < rule.max : value <= rule.max;
  if (!above_min || !below_max) {
    refuse(path, fmt::format("{} must be {}, not {}{}", path, allowed_values(rule), value, range_advice(rule, value)));
  }
  if (rule.quantity == Quantity::count && value != std::floor(value)) {
    refuse(path, fmt::format("{} must be a whole number, not {}; use {} or {}", path, value, std::floor(value),
                             std::ceil(value)));
  }
}

Metric find_metric(std::string_view text) {
  if (const auto metric = parse_metric(normal_key(text))) return *metric;
  std::vector<std::string> names;
  for (const Metric& metric : all_metrics(0)) names.push_back(name(metric));
  refuse("", fmt::format("unknown metric {}; {}", in_quotes(text), suggestion(text, {names.begin(), names.end()})));
}

void refuse(std::string_view path, std::string message) {
  throw ScenarioError({Fault::Kind::invalid, std::string(path), std::move(message)});
}

}  // namespace nstar
