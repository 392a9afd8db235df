// Distributions and arrival processes with a new mean or spread. What cannot be done throws a ScenarioError that
// blames `path`.
#pragma once

#include <string_view>

#include "model/system.hpp"

namespace nstar::core {

/// The type must be GivenByMoments. With a mean or cv of 0 the result is a constant.
Distribution from_moments(std::string_view type, double mean, double cv, std::string_view path);

/// Rescaled in time.
Distribution with_mean(const Distribution& distribution, double new_mean, std::string_view path);

/// Of the same family and mean.
Distribution with_cv(const Distribution& distribution, double cv, std::string_view path);

/// Rescaled in time; a profile keeps its intervals and has its rates multiplied.
void set_mean_gap(Arrivals& arrivals, double mean_gap, std::string_view path);

/// Multiplies the rate of all the system's arrivals.
void scale_arrivals(System& system, double factor, std::string_view path);

void multiply_rates(Profile& profile, double factor);

/// Rescales every service time by one factor.
void set_mean_service(System& system, double new_mean, std::string_view path);

}  // namespace nstar::core
