#include "distributions/distribution.hpp"

namespace nstar::core {
namespace {

template <DistributionFamily... Families>
std::vector<Distribution> blanks(const std::variant<Families...>&) {
  return {Families{}...};
}

Support support_of(const Distribution& distribution) {
  return std::visit([](const auto& d) { return d.support(); }, distribution);
}

/// Asks for an optional member. Nullopt if the family does not have it, so that the question does not compile.
template <class Answer>
std::optional<Answer> ask(const Distribution& distribution, const auto& question) {
  const auto answer = [&](const auto& d) -> std::optional<Answer> {
    if constexpr (requires { question(d); }) return question(d);
    return {};
  };
  return std::visit(answer, distribution);
}

}  // namespace

const std::vector<Distribution>& families() {
  static const std::vector<Distribution> list = blanks(Distribution{});
  return list;
}

const Distribution& family_named(std::string_view type) {
  const auto found = std::ranges::find(families(), type, type_name);
  expects(found != families().end(), "the type of a distribution");
  return *found;
}

std::string_view type_name(const Distribution& distribution) {
  return std::visit([](const auto& d) { return d.type; }, distribution);
}

double mean(const Distribution& distribution) {
  return std::visit([](const auto& d) { return d.expectation(); }, distribution);
}

double variance(const Distribution& distribution) {
  return std::visit([](const auto& d) { return d.variance(); }, distribution);
}

double squared_cv(const Distribution& distribution) {
  return std::visit([](const auto& d) { return squared_cv_of(d); }, distribution);
}

double third_moment(const Distribution& distribution) {
  return std::visit([](const auto& d) { return d.third_moment(); }, distribution);
}

Distribution scaled(const Distribution& distribution, double factor) {
  return std::visit([&](const auto& d) -> Distribution { return d.scaled(factor); }, distribution);
}

double tail_index(const Distribution& distribution) { return support_of(distribution).tail_index; }
double shortest_time(const Distribution& distribution) { return support_of(distribution).least; }

double longest_time(const Distribution& distribution) {
  const double greatest = support_of(distribution).greatest;
  return greatest < infinity || mean(distribution) > 0 ? greatest : 0;
}

double zero_share(const Distribution& distribution) {
  const auto own = ask<double>(distribution, [](const auto& d) -> decltype(d.zero_share()) { return d.zero_share(); });
  return own.value_or(mean(distribution) == 0 ? 1 : 0);
}

bool has_atoms(const Distribution& distribution) {
  const auto lists_atoms = [](const auto& d) -> decltype(d.atoms(), true) { return true; };
  return ask<bool>(distribution, lists_atoms).has_value() || is_constant(distribution);
}

bool is_constant(const Distribution& distribution) {
  const auto own = ask<bool>(distribution, [](const auto& d) -> decltype(d.is_constant()) { return d.is_constant(); });
  return own ? *own : mean(distribution) == 0 || variance(distribution) == 0;
}

bool is_exponential(const Distribution& distribution) {
  const auto has_the_shape = [](const auto& d) -> decltype(d.is_exponential()) { return d.is_exponential(); };
  return ask<bool>(distribution, has_the_shape).value_or(false) && mean(distribution) > 0;
}

std::optional<Phases> phases_of(const Distribution& distribution) {
  if (mean(distribution) <= 0) return {};
  if (is_exponential(distribution)) return Phases{{1}, {1 / mean(distribution)}};
  return ask<Phases>(distribution, [](const auto& d) -> decltype(d.phases()) { return d.phases(); });
}

std::optional<Fault> find_invalid(const Distribution& distribution, const std::string& path) {
  const auto own_fault = [&](const auto& d) -> decltype(d.fault(path)) { return d.fault(path); };
  if (auto fault = ask<Fault>(distribution, own_fault)) return fault;
  const auto is_exempt = [](const auto& d) -> decltype(bool(d.may_have_any_spread)) { return d.may_have_any_spread; };
  if (ask<bool>(distribution, is_exempt).value_or(false)) return {};
  constexpr double largest_mean = 1e150;  // its square is still a double
  if (!(mean(distribution) < largest_mean))
    return invalid_parameter(path, "", "the mean of {} is too large; check its parameters");
  const double cv = std::sqrt(std::abs(squared_cv(distribution)));
  if (cv <= limits::cv * (1 + 1e-9)) return {};
  return invalid_parameter(path, "", "{} has a cv of {:.4g}, above the limit of {}; give it less spread", cv,
                           limits::cv);
}

}  // namespace nstar::core
