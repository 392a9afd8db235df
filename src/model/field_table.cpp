#include "model/field_table.hpp"

#include <array>
#include <cmath>

#include <fmt/format.h>

#include "model/path.hpp"
#include "model/scenario.hpp"

namespace nstar::core {
namespace {

using S = Section;
// The keys that fill no single member, and so have no struct to declare them.
constexpr Field arrivals_key{"arrivals", rules::map, "A distribution of the gaps, or an arrival process", S::timing};
constexpr Field service_key{"service", rules::map, "The distribution of service times", S::timing};
constexpr auto opening_keys = std::to_array<Field>({
    {"name", rules::text, "A title for the scenario"},
    {"description", rules::text, "Free text"},
    {"time_unit", rules::text, "The unit of bare numbers and of results: ms, s, min, h or d"},
    {"classes", rules::map, "Kinds of customer by name, most urgent first; in place of arrivals", S::classes},
    arrivals_key,
    service_key,
    {.name = "servers",
     .rule = rules::servers,
     .description = "A count, one for each interval of a profile, or a rota",
     .contents = S::rota,
     .label = "Servers",
     .tuning = {Effect::serves},
     .may_be_listed = true},
});
constexpr auto question_keys = std::to_array<Field>({
    {"constraints", rules::map, "Limits on metrics", S::constraints},
    {"search", rules::map, "The fields that optimize may change, by path", S::search},
    {"variants", rules::map, "Named sets of overrides to compare", S::variants},
    {"robust", rules::text, "The variants under which optimize and plan must meet the constraints too"},
});
constexpr auto bounds_keys = std::to_array<Field>({
    {"min", rules::number, "The least that the metric may be"},
    {"max", rules::number, "The most that the metric may be"},
    {"within", rules::duration, "The longest wait that counts towards a service level"},
    {"in_periods", rules::open_share, "The share of the periods to come in which the limit is to hold"},
    {.name = "over",
     .rule = rules::text,
     .description = "The span of a profile over which the limit is to hold",
     .choices = span_names},
    {"ignore_abandons_within", rules::duration, "Leaves those who abandon this soon out of a service level"},
});
/// A rota takes the keys of any file too.
constexpr auto rota_keys = std::to_array<Field>({
    {"interval", rules::period, "The time for which each count holds"},
    {"counts", rules::count, "The servers in each interval of the rota", S::none, 1},
    {"start", rules::time_of_day, "The time of day at which the first count begins"},
    {"repeat", rules::flag, "Whether the rota comes again once it ends"},
    {"file", rules::text, "A data file with a row for each count"},
    {"column", rules::text, "The column of counts"},
});
constexpr auto class_keys = std::to_array<Field>({
    arrivals_key,
    service_key,
    {"patience", rules::map_or_never, "The class's own patience, or never", S::timing},
    {"cost", rules::map, "The class's own prices", S::class_cost},
});
constexpr auto group_keys = std::to_array<Field>({
    {"type", rules::text, "geometric, which goes with a mean"},
    {"mean", {Quantity::number, 1, rules::most_servers}, "The mean size of a geometric group, which starts from 1"},
    {"values", rules::threshold, "The sizes that a group can have", S::none, 1},
    {"probabilities", rules::share, "The probability of each size", S::none, 1},
});
constexpr auto column_keys = std::to_array<Field>({
    {"column", rules::text, "A column of the profile's file"},
    {"unit", rules::text, "The time unit of its numbers"},
    {"factor", rules::positive, "Multiplies its numbers"},
});
constexpr auto range_keys = std::to_array<Field>({
    {"min", rules::number, "The least value to try"},
    {"max", rules::number, "The greatest value to try"},
    {"step", rules::positive, "The spacing of a grid"},
});
/// The keys that any distribution may have. The families' own follow these.
constexpr auto moment_keys = std::to_array<Field>({
    {"type", rules::text, "The family of the distribution, or the kind of process"},
    {.name = shared_keys::mean.name,
     .rule = shared_keys::mean.rule,
     .description = shared_keys::mean.description,
     .contents = S::column,
     .may_be_listed = true},
    {"rate", rules::rate, "1 / mean"},
    {"cv", rules::cv, "Standard deviation / mean"},
    {"sd", rules::duration, "The standard deviation"},
});
constexpr auto data_and_process_keys = std::to_array<Field>({
    {"values", rules::duration, "Times that are drawn with replacement", S::none, 1},
    {"file", rules::text, "A data file, a pattern with * or a list of either, relative to the scenario"},
    {"column", rules::text, "The column of times, or of a profile's counts"},
    {"unit", rules::text, "The time unit of the column's numbers"},
    {"where", rules::map, "The value that a row must have in each named column", S::named},
    {"factor", rules::positive, "Multiplies the data: its times, or a profile's counts"},
    {"transitions", rules::share, "The chain's transition probabilities, row by row", S::none, 2},
    {"gaps", rules::duration, "A sequence's gaps, or a distribution for each state", S::timing, 1},
    {"interval", rules::period, "The length of each interval of a profile"},
    {"counts", rules::number, "The mean number of arrivals in each interval", S::none, 1},
    {"rates", rules::per_time, "The arrival rate in each interval", S::none, 1},
    {"kind", rules::text, "What a profile's column holds: count, rate or total"},
    {"per", rules::period, "The time that the rates in a profile's column are per"},
    {"period", rules::period, "Makes the data a sample of periods of this length, like those to come"},
    {"fold", rules::text, "Averages a profile over each day or week"},
    {"volume_cv", rules::cv, "The cv of a random factor on each day's volume"},
    {"repeat", rules::flag, "Whether the profile repeats for ever"},
    {"open", rules::map, "A profile's opening hours", S::opening_hours},
    {.name = "group",
     .rule = rules::threshold,
     .description = "In arrivals: how many customers come together",
     .contents = S::group,
     .label = "Size of a group"},
    {"by_state", rules::map, "A service distribution for each state of the chain", S::timing, 1},
    {"columns", rules::map, "The service time for one unit of each named column; or a profile's days, as a list or all",
     S::named},
});

using Use = TimingType::Use;
std::vector<TimingType> process_types() {
  return {
      {"poisson", Use::arrivals, "rate"},
      {"markov_renewal", Use::arrivals, "transitions gaps"},
      {"sequence", Use::arrivals, "gaps"},
      {"trace", Use::arrivals, "file", "column period factor"},
      {"profile", Use::arrivals, "interval counts; interval rates; interval file",
       "column columns time_column kind per period fold factor volume_cv repeat open"},
      {"trace", Use::service, "columns; end", "start missing factor"},
  };
}

/// Lists the fields of a struct, and of the structs within it. A group with no key of its own is part of its section.
template <class Owner>
void list_fields(std::vector<ListedField>& table, Section section) {
  const Owner owner{};
  for_each_field(owner, [&]<class Member>(const Field& field, const Member&) {
    if (!field.name.empty()) table.push_back({field, section});
    const auto is_within = [&](const ListedField& row) { return row.section == field.contents; };
    if (std::ranges::any_of(table, is_within) && !field.name.empty()) return;  // two keys hold one kind of map
    if constexpr (HasFields<Held<Member>>) {
      list_fields<Held<Member>>(table, field.name.empty() ? section : field.contents);
    } else if constexpr (ListOfParts<Held<Member>>) {
      list_fields<typename Held<Member>::value_type>(table, field.contents);
    }
  });
}

/// Lists each key once. A key that is new goes after the one that comes before it in its family: min, mode, max.
void list_family_fields(std::vector<ListedField>& table, const auto& family) {
  auto place = table.end();
  for_each_field(family, [&](const Field& field, const auto&) {
    const auto is_same = [&](const ListedField& row) { return row.section == S::timing && row.name == field.name; };
    const auto found = std::ranges::find_if(table, is_same);
    place = std::next(found != table.end() ? found : table.insert(place, {field, S::timing}));
  });
}

template <class Family>
TimingType timing_type(const Family&) {
  TimingType type{Family::type, Use::anywhere, Family::forms};
  if constexpr (requires { Family::optional_keys; }) type.optional_keys = Family::optional_keys;
  return type;
}

std::vector<ListedField> list_all_fields() {
  std::vector<ListedField> table;
  const auto list = [&](std::span<const Field> keys, Section section) {
    for (const Field& key : keys) table.push_back({key, section});
  };
  list(opening_keys, S::scenario);
  list_fields<System>(table, S::scenario);
  list_fields<Money>(table, S::cost);
  list(question_keys, S::scenario);
  list_fields<Scenario>(table, S::scenario);
  list(moment_keys, S::timing);
  for (const Distribution& family : families())
    std::visit([&](const auto& d) { list_family_fields(table, d); }, family);
  list(data_and_process_keys, S::timing);
  list_fields<DataSource>(table, S::timing);
  list_fields<OpeningHours>(table, S::opening_hours);
  list(rota_keys, S::rota);
  const Words of_any_file = split_words(keys_of_any_file, ' ');
  for (const ListedField& key : std::vector(table)) {
    if (key.section == S::timing && (key.name == "time_column" || has_word(of_any_file, key.name)))
      table.push_back({key, S::rota});
  }
  list(class_keys, S::customer_class);
  list_fields<ClassCost>(table, S::class_cost);
  list(group_keys, S::group);
  list(column_keys, S::column);
  list_fields<ShiftType>(table, S::shift);
  list(bounds_keys, S::bounds);
  list(range_keys, S::range);
  return table;
}

}  // namespace

std::span<const ListedField> field_table() {
  static const std::vector<ListedField> table = list_all_fields();
  return table;
}

std::span<const TimingType> timing_types() {
  static const std::vector<TimingType> table = [] {
    std::vector<TimingType> types;
    for (const Distribution& family : families())
      std::visit([&](const auto& d) { types.push_back(timing_type(d)); }, family);
    std::ranges::copy(process_types(), std::back_inserter(types));
    for (TimingType& type : types) {
      if (type.forms.ends_with("file")) type.optional_keys += fmt::format(" {}", keys_of_any_file);
    }
    return types;
  }();
  return table;
}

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
      {"max_replicas", "servers"},
      {"min_replicas", "policy.min_servers"},
      {"slots", "concurrency"},
      {"agents", "servers"},
      {"workers", "servers"},
      {"aht", "service.mean"},
      {"priorities", "classes"},
      {"vacation", "policy.T"},
      {"failures", "breakdowns"},
  });
  if (same_key(key, "load")) return "load follows from the other keys; give it with --set or --vary, or in a variant";
  for (const auto& [theirs, ours] : other_names) {
    if (same_key(key, theirs)) return fmt::format("did you mean \"{}\"?", ours);
  }
  if (const Field* top = find_field(S::scenario, key); top != nullptr && section != S::scenario) {
    return fmt::format("{} belongs at the top level; here, {}", top->name, suggestion(key, known));
  }
  for (const ListedField& parent : field_table()) {
    const bool is_another_section =
        parent.contents != section && parent.contents != S::timing && parent.contents != S::rota;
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
      return rules::per_time;
    case Dimension::cost_per_time:
      return rules::price_per_time;
    default:
      return rules::number;
  }
}

ValueRule schedule_rule() { return rules::count; }

bool is_class_name(std::string_view text) {
  const bool has_control = std::ranges::any_of(text, [](unsigned char letter) { return letter < ' '; });
  return !text.empty() && text == trimmed(text) && text.find_first_of(".,=+") == std::string_view::npos &&
         !has_control && !list_index(text) && !parse_metric(normal_key(text));
}

Metric find_metric(std::string_view text) {
  if (const auto metric = parse_metric(normal_key(text))) return *metric;
  if (const Words words = split_words(text, '.');
      words.size() > 1 && is_class_name(words[0]) && !list_index(words[1])) {
    const Metric metric = find_metric(text.substr(text.find('.') + 1));
    if (goes_by_class(metric.kind) && metric.customer_class.empty()) return metric.of_class(words[0]);
    refuse("", fmt::format("{} is no metric of a class; only those of customers are, so write {} alone",
                           in_quotes(text), name(metric)));
  }
  std::vector<std::string> names;
  for (const Metric& metric : all_metrics(0)) names.push_back(name(metric));
  refuse("", fmt::format("unknown metric {}; {}", in_quotes(text), suggestion(text, {names.begin(), names.end()})));
}

}  // namespace nstar::core
