#include "model/reshape.hpp"

#include <cmath>

#include <fmt/format.h>

#include "model/load.hpp"

namespace nstar::core {
namespace {

/// Moves each bound away from the mean, by the factor that gives the new cv.
template <DistributionFamily Family>
Family stretched(const Family& d, double cv, std::string_view path) {
  const double centre = d.expectation();
  const double old_cv = std::sqrt(squared_cv_of(d));
  if (old_cv == 0) refuse(path, fmt::format("{} cannot widen a constant; set min below max first", path));
  const double greatest_cv = old_cv * centre / (centre - d.support().least);
  if (cv > greatest_cv * (1 + 1e-12)) {
    refuse(path, fmt::format("{} needs negative times: this {} distribution has a cv of at most {:.4g}, not {}; use "
                             "type gamma for more",
                             path, Family::type, greatest_cv, cv));
  }
  return d.moved([&](double time) { return std::max(0.0, centre + (time - centre) * cv / old_cv); });
}

double rescaling(double old_mean, double new_mean, std::string_view path) {
  if (!(old_mean > 0 && std::isfinite(old_mean))) {
    refuse(path, fmt::format("{} cannot rescale times whose mean is {}; give them another mean first", path, old_mean));
  }
  return new_mean / old_mean;
}

void scale_each(std::vector<Distribution>& distributions, double factor) {
  for (Distribution& distribution : distributions) {
    distribution = factor > 0 ? scaled(distribution, factor) : Deterministic{0};
  }
}

}  // namespace

Distribution from_moments(std::string_view type, double mean, double cv, std::string_view path) {
  const auto build = [&]<class Family>(const Family&) -> Distribution {
    expects(GivenByMoments<Family>, "a family that a mean and a cv can give");
    if constexpr (requires { Family::least_cv; }) {
      if (mean > 0 && cv < Family::least_cv) {
        refuse(path, fmt::format("a {} has a cv of at least {}, not {}; use type gamma for less", type,
                                 Family::least_cv, cv));
      }
    }
    if constexpr (GivenByMoments<Family>) {
      if (mean != 0 && cv != 0) return Family::from_moments(mean, cv);
    }
    return Deterministic{mean};
  };
  return std::visit(build, family_named(type));
}

Distribution with_mean(const Distribution& distribution, double new_mean, std::string_view path) {
  if (new_mean == 0) return Deterministic{new_mean};
  const auto rescale = [&](const auto& d) -> Distribution {
    if constexpr (requires { d.with_mean(new_mean); }) return d.with_mean(new_mean);
    return d.scaled(rescaling(d.expectation(), new_mean, path));
  };
  return std::visit(rescale, distribution);
}

Distribution with_cv(const Distribution& distribution, double cv, std::string_view path) {
  if (std::abs(squared_cv(distribution) - cv * cv) <= 1e-14 * cv * cv) return distribution;
  const auto reshape = [&]<class Family>(const Family& d) -> Distribution {
    if (GivenByMoments<Family>) return from_moments(Family::type, d.expectation(), cv, path);
    if (cv == 0) return Deterministic{d.expectation()};
    if constexpr (requires { d.with_cv(cv, path); }) return d.with_cv(cv, path);
    if constexpr (requires { d.moved(std::identity()); }) return stretched(d, cv, path);
    refuse(path, fmt::format("{} cannot be changed, as type {} fixes the spread; use type gamma, with a mean and a cv",
                             path, Family::type));
  };
  return std::visit(reshape, distribution);
}

void multiply_rates(Profile& profile, double factor) {
  for (double& rate : profile.rates) rate *= factor;
  if (profile.source) profile.source->scale *= factor;
}

void set_mean_gap(Arrivals& arrivals, double mean_gap, std::string_view path) {
  if (mean_gap == 0) refuse(path, "the mean gap between arrivals cannot be 0; give a positive time");
  const auto factor = [&] { return rescaling(1 / arrival_rate(arrivals), mean_gap, path); };
  std::visit(Overloaded{
                 [&](Renewal& a) { a.gap = with_mean(a.gap, mean_gap, path); },
                 [&](MarkovRenewal& a) { scale_each(a.gaps, factor()); },
                 [&](Sequence& a) {
                   const double stretch = factor();
                   for (double& gap : a.gaps) gap *= stretch;
                 },
                 [&](Trace& a) { a.scale *= factor(); },
                 [&](Profile& a) { multiply_rates(a, 1 / factor()); },
             },
             arrivals);
}

void scale_arrivals(System& system, double factor, std::string_view path) {
  const auto scale = [&](Arrivals& arrivals) {
    if (auto* trace = std::get_if<Trace>(&arrivals); trace != nullptr && !system.classes.empty()) {
      trace->scale /= factor;  // all alike, which keeps them on one clock
    } else {
      set_mean_gap(arrivals, 1 / (arrival_rate(arrivals) * factor), path);
    }
  };
  scale(system.arrivals);
  for (CustomerClass& kind : system.classes) scale(kind.arrivals);
}

void set_mean_service(System& system, double new_mean, std::string_view path) {
  const auto factor = [&] { return rescaling(mean_service(system), new_mean, path); };
  if (!system.classes.empty()) {
    const double common = factor();
    const System before = system;
    for (std::size_t k = 0; k < system.classes.size(); ++k) {
      System alone = class_alone(before, k);
      set_mean_service(alone, mean_service(alone) * common, path);
      (system.classes[k].service ? *system.classes[k].service : system.service) = alone.service;
    }
    return;
  }
  if (new_mean == 0) {
    system.service = Deterministic{0};
    return;
  }
  std::visit(Overloaded{
                 [&](Distribution& s) { s = with_mean(s, new_mean, path); },
                 [&](ServiceByState& s) { scale_each(s.by_state, factor()); },
                 [&](ServiceTrace& s) { s.scale *= factor(); },
                 [&](ServiceByInterval& s) { s.means.multiply(factor()); },
             },
             system.service);
}

}  // namespace nstar::core
