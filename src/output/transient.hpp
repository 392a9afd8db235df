// The result of `transient` as text, JSON and CSV.
#pragma once

#include <iosfwd>

#include "study/transient.hpp"

namespace nstar {

void write_text(std::ostream& out, const TransientResult& result);
void write_json(std::ostream& out, const TransientResult& result);
void write_csv(std::ostream& out, const TransientResult& result);

}  // namespace nstar
