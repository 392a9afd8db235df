// The result of `fit` as YAML, JSON, CSV and a report.
#pragma once

#include <iosfwd>

#include "output/html/page.hpp"
#include "study/fit.hpp"

namespace nstar::core {

/// A scenario, with everything else in its comments.
void write_text(std::ostream& out, const FitResult& result);
void write_json(std::ostream& out, const FitResult& result);
void write_csv(std::ostream& out, const FitResult& result);
Report report_of(const FitResult& result);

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

}  // namespace nstar::core
