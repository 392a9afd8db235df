// The result of `check` as text, JSON and CSV.
#pragma once

#include <iosfwd>

#include "study/check.hpp"

namespace nstar::core {

void write_text(std::ostream& out, const CheckResult& result);
void write_json(std::ostream& out, const CheckResult& result);
void write_csv(std::ostream& out, const CheckResult& result);

}  // namespace nstar::core
