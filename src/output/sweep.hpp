// The result of `sweep` as text, JSON and CSV.
#pragma once

#include <iosfwd>

#include "study/sweep.hpp"

namespace nstar {

void write_text(std::ostream& out, const SweepResult& result);
void write_json(std::ostream& out, const SweepResult& result);
void write_csv(std::ostream& out, const SweepResult& result);

}  // namespace nstar
