// The result of `fit` in sentences and tables, for the text and the report.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "output/summary/table.hpp"
#include "study/fit.hpp"

namespace nstar::core {

/// The candidates for "arrivals" and then those for "service", each with that word.
std::vector<std::pair<const char*, const fitting::Fit&>> all_fits(const FitResult& result);

/// How long the log lasts, in a unit that suits that: "57.3 min".
std::string span_text(const FitResult& result);

/// "gamma", "markov_renewal, 3 states".
std::string fit_label(const fitting::Fit& fit);

/// A line for each candidate, the best first, and what the columns mean.
Table ranking_table(const fitting::Ranking& ranking);
inline constexpr std::string_view ranking_key =
    "Lower is better. BIC weighs likelihood against parameters, and a lead of 10 is decisive. Distance is the widest "
    "gap between the model's distribution function and the log's.";

/// The mean and cv of the logged times. `subject` is "gaps" or "service times".
std::string sample_sentence(const fitting::Ranking& ranking, std::string_view subject, TimeUnit time_unit);

std::string self_check_sentence(const SelfCheck& check, TimeUnit time_unit);

/// The lines of YAML that replay the log in place of the fits.
std::vector<std::string> replay_lines(const FitResult& result);

/// Standard input has no name that a scenario could use, so it is called LOG.
DataSource nameable(DataSource source);

}  // namespace nstar::core
