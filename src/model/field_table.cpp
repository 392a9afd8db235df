#include "model/field_table.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "policies/policy.hpp"

namespace nstar::core {
namespace {

using S = Section;
constexpr auto declared_fields = std::to_array<ListedField>({
    {{"name", rules::text, "A title for the scenario"}, S::scenario},
    {{"description", rules::text, "Free text"}, S::scenario},
    {{"time_unit", rules::text, "The unit of bare numbers and of results: ms, s, min, h or d"}, S::scenario},
    {{"arrivals", rules::map, "A distribution of the gaps, or an arrival process", S::timing}, S::scenario},
    {{"service", rules::map, "The distribution of service times", S::timing}, S::scenario},
    {{"servers",
      rules::servers,
      "A count, or one for each interval of a profile",
      S::none,
      1,
      "",
      "Servers",
      Role::none,
      {Effect::serves}},
     S::scenario},
    {{"waiting_room",
      rules::places,
      "Places beside the servers",
      S::none,
      0,
      "",
      "Waiting room",
      Role::none,
      {Effect::admits}},
     S::scenario},
    {{"patience", rules::map, "The time after which a waiting customer abandons", S::timing}, S::scenario},
    {{"retrial", rules::map, "How blocked customers try again", S::retrial}, S::scenario},
    {{"policy", rules::map, "When servers switch on and off", S::policy}, S::scenario},
    {{"cost", rules::map, "The prices that make up cost_rate", S::cost}, S::scenario},
    {{"constraints", rules::map, "Limits on metrics", S::constraints}, S::scenario},
    {{"search", rules::map, "The fields that optimize may change, by path", S::search}, S::scenario},
    {{"variants", rules::map, "Named sets of overrides to compare", S::variants}, S::scenario},
    {{"transient", rules::map, "The start and the times of a transient study", S::transient}, S::scenario},
    {{"plan", rules::map, "Settings of a staffing plan", S::plan}, S::scenario},
    {{"run", rules::map, "Seed, precision and length of the run", S::run}, S::scenario},

    {{"type", rules::text, "The family of the distribution, or the kind of process"}, S::timing},
    {{"mean", rules::duration, "The mean time"}, S::timing},
    {{"rate", rules::rate, "1 / mean"}, S::timing},
    {{"cv", rules::cv, "Standard deviation / mean"}, S::timing},
    {{"sd", rules::duration, "The standard deviation"}, S::timing},
    {{"value", rules::duration, "The constant time"}, S::timing},
    {{"min", rules::duration, "The shortest time"}, S::timing},
    {{"mode", rules::duration, "The likeliest time"}, S::timing},
    {{"max", rules::duration, "The longest time"}, S::timing},
    {{"shape", rules::positive, "The shape parameter"}, S::timing},
    {{"scale", rules::period, "The scale parameter"}, S::timing},
    {{"k", rules::threshold, "The number of phases"}, S::timing},
    {{"mu", rules::logarithm, "The mean of the logarithm"}, S::timing},
    {{"sigma", rules::number, "The standard deviation of the logarithm"}, S::timing},
    {{"probabilities", rules::share, "The probability of each branch", S::none, 1}, S::timing},
    {{"means", rules::duration, "The mean of each branch", S::none, 1}, S::timing},
    {{"values", rules::duration, "Times that are drawn with replacement", S::none, 1}, S::timing},
    {{"file", rules::text, "A CSV or JSON Lines file, relative to the scenario"}, S::timing},
    {{"column", rules::text, "The column of times, or of a profile's counts"}, S::timing},
    {{"unit", rules::text, "The time unit of the column's numbers"}, S::timing},
    {{"where", rules::map, "The value that a row must have in each named column", S::named}, S::timing},
    {{"factor", rules::positive, "Multiplies the data: its times, or a profile's counts"}, S::timing},
    {{"transitions", rules::share, "The chain's transition probabilities, row by row", S::none, 2}, S::timing},
    {{"gaps", rules::duration, "A sequence's gaps, or a distribution for each state", S::timing, 1}, S::timing},
    {{"interval", rules::period, "The length of each interval of a profile"}, S::timing},
    {{"counts", rules::number, "The mean number of arrivals in each interval", S::none, 1}, S::timing},
    {{"rates", rules::per_time, "The arrival rate in each interval", S::none, 1}, S::timing},
    {{"time_column", rules::text, "The column of a profile's times"}, S::timing},
    {{"fold", rules::text, "Averages a profile over each day or week"}, S::timing},
    {{"volume_cv", rules::cv, "The cv of a random factor on each day's volume"}, S::timing},
    {{"repeat", rules::flag, "Whether the profile repeats for ever"}, S::timing},
    {{"by_state", rules::map, "A service distribution for each state of the chain", S::timing, 1}, S::timing},
    {{"columns", rules::map, "The service time for one unit of each named column", S::named}, S::timing},

    {{"delay", rules::map, "The time until a customer in the orbit retries", S::timing}, S::retrial},
    {{"probability", rules::share, "That a blocked customer goes to, or stays in, the orbit"}, S::retrial},
    {{"after_abandon", rules::share, "That a customer who abandons goes to the orbit"}, S::retrial},

    {{"holding", rules::per_time, "Per customer in the system, per time", S::none, 0, "h"}, S::cost},
    {{"startup", rules::number, "Per switch-on", S::none, 0, "R"}, S::cost},
    {{"server", rules::per_time, "Per server, on or off, per time"}, S::cost},
    {{"running", rules::per_time, "Per server that is not off, per time"}, S::cost},
    {{"loss", rules::number, "Per customer who is blocked and leaves unserved"}, S::cost},
    {{"abandon", rules::number, "Per customer who abandons and leaves unserved"}, S::cost},

    {{"min", rules::number, "The least that the metric may be"}, S::bounds},
    {{"max", rules::number, "The most that the metric may be"}, S::bounds},
    {{"within", rules::duration, "The longest wait that counts towards a service level"}, S::bounds},

    {{"min", rules::number, "The least value to try"}, S::range},
    {{"max", rules::number, "The greatest value to try"}, S::range},
    {{"step", rules::positive, "The spacing of a grid"}, S::range},

    {{"times", rules::duration, "The times at which to report the state", S::none, 1}, S::transient},
    {{"initial", rules::present, "The customers present at time 0"}, S::transient},

    {{"shrinkage", rules::part, "The share of scheduled time in which a server is not available"}, S::plan},

    {{"seed", rules::seed, "Selects the random numbers"}, S::run},
    {{"precision", rules::precision, "The relative half-width at which a run stops"}, S::run},
    {{"confidence", rules::confidence, "The level of intervals, and of the promise of optimize"}, S::run},
    {{"tolerance", rules::part, "How much more than the cheapest setting the answer may cost"}, S::run},
    {{"max_customers", rules::customers, "The most customers to simulate for one candidate"}, S::run},
    {{"customers", rules::customers, "A fixed number of customers, in place of a precision"}, S::run},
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

}  // namespace

std::span<const ListedField> field_table() {
  static const std::vector<ListedField> table = [] {
    std::vector<ListedField> rows(declared_fields.begin(), declared_fields.end());
    const Policy policy;
    for_each_setting(policy, [&](const Field& field, const auto&) { rows.push_back({field, S::policy}); });
    std::ranges::stable_sort(rows, {}, &ListedField::section);
    return rows;
  }();
  return table;
}
std::span<const TimingType> timing_types() { return declared_types; }

const Field* find_field(Section section, std::string_view key) {
  for (const ListedField& field : field_table()) {
    if (field.section != section || key.empty()) continue;
    if (same_key(field.name, key) || same_key(field.alias, key)) return &field;
  }
  return nullptr;
}

Words field_names(Section section) {
  Words names;
  for (const ListedField& field : field_table()) {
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
  for (const ListedField& parent : field_table()) {
    const bool is_another_section = parent.contents != section && parent.contents != S::timing;
    if (parent.section == S::scenario && is_another_section && find_field(parent.contents, key) != nullptr) {
      return fmt::format("it belongs under {}; here, {}", parent.name, suggestion(key, known));
    }
  }
  return suggestion(key, known);
}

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

ValueRule schedule_rule() { return rules::count; }

Metric find_metric(std::string_view text) {
  if (const auto metric = parse_metric(normal_key(text))) return *metric;
  std::vector<std::string> names;
  for (const Metric& metric : all_metrics(0)) names.push_back(name(metric));
  refuse("", fmt::format("unknown metric {}; {}", in_quotes(text), suggestion(text, {names.begin(), names.end()})));
}

}  // namespace nstar::core
