// How a key of a scenario is declared. A struct lists its own in a static `fields()`, beside the members that they
// fill. Reading, describing, --set, the schema, the manual page, search and charts all go through those lists.
#pragma once

#include <optional>
#include <string_view>
#include <tuple>

#include "fields/feature.hpp"
#include "fields/keys.hpp"
#include "fields/value_rule.hpp"

namespace nstar::core {

/// A kind of map. `timing` is any distribution, arrival process or kind of service: its type selects the keys.
enum class Section {
  none,
  scenario,
  timing,
  retrial,
  policy,
  behavior,
  scaling_rules,
  scaling_limit,
  warm_hours,
  cost,
  bounds,
  range,
  transient,
  plan,
  run,
  rota,
  opening_hours,
  column,
  shift,
  shift_break,
  customer_class,
  class_cost,
  group,
  batch,
  breakdowns,
  // The keys of these are metrics, paths, or names of the user's choice.
  constraints,
  search,
  variants,
  shifts,
  classes,
  named,
};

/// The part that a field plays in switching servers on.
enum class Role {
  none,
  threshold,  // a trigger that counts customers
  coin,       // the chance of one threshold rather than another
  trigger,    // any other trigger
};

/// What more of a field buys, and so which price or limit must hold it back in an automatic range.
enum class Effect {
  unknown,   // no automatic range
  delays,    // fewer start-ups and less running, for longer waits
  keeps_on,  // shorter waits and fewer start-ups, for more running
  serves,    // shorter waits, for the price of servers
  admits,    // fewer losses, for longer waits
};

/// How `optimize` treats a field that is given no range.
struct Tuning {
  /// What a duration is comparable to. A lull is a gap, or under a log the time that is worth a set-up.
  enum class Scale { gap, service, lull };
  Effect effect = Effect::unknown;
  /// Whether it is searched, if given, in a scenario with no `search`.
  bool by_default = false;
  Scale scale = Scale::gap;
  /// A duration that cannot be 0 starts at its scale divided by this.
  double divisions = 1000;
};

/// The values that a real autoscaler accepts for a duration.
struct SecondsRule {
  double least = 0;
  double most = infinity;
  bool is_whole = false;
  /// A scenario may give a fraction of a second, but a manifest has no way to.
  bool is_whole_in_manifest = false;
};

struct Field {
  std::string_view name = {};
  ValueRule rule = {};
  std::string_view description = {};
  /// The kind of map that the field, or each item of its list, may hold.
  Section contents = Section::none;
  /// 1 for a list, 2 for a list of lists.
  int list_depth = 0;
  std::string_view alias = {};
  bool is_required = false;
  /// For the axis of a chart, which otherwise shows the path.
  std::string_view label = {};
  Role role = Role::none;
  Tuning tuning = {};
  /// For a setting of a policy: what a system has if it is given.
  Feature feature = Feature::other_setting;
  /// For a member that is an enum: the names of its values in their order, split by spaces.
  std::string_view choices = {};
  SecondsRule seconds = {};
  /// Whether it may be a list, with a value for each interval of a profile, in place of one value or a map.
  bool may_be_listed = false;
};

template <class Choice>
std::string_view choice_name(const Field& field, Choice choice) {
  return split_words(field.choices, ' ').at(static_cast<std::size_t>(choice));
}

/// A field, and the member that holds it.
template <class Owner, class Value>
struct Declared {
  constexpr Declared(Value Owner::*held_in, const Field& declaration) : member(held_in), field(declaration) {}
  /// For a setting of a policy: first what each has, then in `rest` what only some have.
  constexpr Declared(Value Owner::*held_in, Feature feature, std::string_view name, const ValueRule& rule,
                     std::string_view description, const Field& rest)
      : Declared(held_in, rest) {
    field.feature = feature;
    field.name = name;
    field.rule = rule;
    field.description = description;
  }

  Value Owner::*member;
  Field field;
};

template <class Owner>
concept HasFields = requires {
  Owner::fields();
};

template <class List>
concept ListOfParts =
    HasFields<typename List::value_type> && std::same_as<List, std::vector<typename List::value_type>>;

/// The type in an optional, or else the type itself.
template <class Member>
using Held = typename decltype(std::optional(std::declval<Member>()))::value_type;

/// Calls visit(field, member) for each field of the struct, in order.
template <HasFields Owner, class Visit>
void for_each_field(Owner& owner, const Visit& visit) {
  static constexpr auto declared = Owner::fields();
  std::apply([&](const auto&... each) { (visit(each.field, owner.*each.member), ...); }, declared);
}

/// Calls visit(field, is_given) for each key of a struct of optional members, and of the groups of keys among them.
template <HasFields Owner, class Visit>
void for_each_setting(const Owner& owner, const Visit& visit) {
  for_each_field(owner, [&]<class Value>(const Field& field, const std::optional<Value>& member) {
    if (!field.name.empty()) {
      visit(field, member.has_value());
    } else if constexpr (HasFields<Value>) {
      const Value group;
      for_each_field(group, [&](const Field& key, const auto&) { visit(key, member.has_value()); });
    }
  });
}

}  // namespace nstar::core
