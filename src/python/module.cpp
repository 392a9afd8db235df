// The module, and how the library's errors reach Python.
#include "bindings.hpp"
#include "output/numbers.hpp"

namespace nstar::python {
namespace {

/// The classes are Python's own, so that they have types and docstrings, and can be pickled.
void raise_input_error(std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param): pybind11's type
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    const ErrorDetails parts = error.details();
    const bool is_unsupported = dynamic_cast<const NotSupported*>(&error) != nullptr;
    const py::object raised = py::module_::import("nstar._errors")
                                  .attr("from_core")(is_unsupported, py::bytes(error.what()), py::bytes(parts.file),
                                                     parts.line, parts.column, py::bytes(parts.path));
    PyErr_SetObject(py::type::handle_of(raised).ptr(), raised.ptr());
  }
}

}  // namespace
}  // namespace nstar::python

PYBIND11_MODULE(_core, module) {
  using namespace nstar::python;
  py::register_local_exception_translator(raise_input_error);
  module.def("version", nstar::version);
  module.def("format_estimate", [](double value, double low, double high) {
    return nstar::core::format_estimate({.value = value, .low = low, .high = high});
  });
  bind_tables(module);
  bind_scenarios(module);
  bind_results(module);
  bind_studies(module);
}
