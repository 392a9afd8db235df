// The public errors. InputError was released with no members, so its details travel in a second base of what is thrown.
#include "api/state.hpp"
#include "model/path.hpp"

namespace nstar {
namespace {

template <class Error>
struct WithDetails : Error, ErrorDetails {
  WithDetails(const char* what, const ErrorDetails& parts) : Error(what), ErrorDetails(parts) {}
};

/// A message may blame what is no field, such as "the step" of a range or an unknown key.
std::string path_if_field(const std::string& text) {
  try {
    return core::parse_path(text).text();
  } catch (const core::ScenarioError&) {
    return "";
  }
}

}  // namespace

void core::throw_public(const InputError& error) {
  const Fault& fault = error.fault;
  const ErrorDetails details{error.source, error.line, error.column, path_if_field(fault.path),
                             printable(fault.message)};
  if (fault.kind == Fault::Kind::unsupported) throw WithDetails<nstar::NotSupported>(error.what(), details);
  throw WithDetails<nstar::InputError>(error.what(), details);
}

ErrorDetails InputError::details() const {
  const auto* known = dynamic_cast<const ErrorDetails*>(this);
  return known != nullptr ? *known : ErrorDetails{"", 0, 0, "", what()};
}

}  // namespace nstar
