// The parts of nstar._core, on which the package beside this folder is built. nstar/_core.pyi gives their types.
// Text from the program goes out as bytes, since the name of a file need not be UTF-8.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "api/host.hpp"

namespace nstar::python {

namespace py = pybind11;

using Texts = std::vector<std::string>;
using WithoutGil = py::call_guard<py::gil_scoped_release>;

/// Python's handle on a core::MemoryTable, which several scenarios may share.
struct Table {
  std::shared_ptr<const core::MemoryTable> rows;
};
using Tables = std::map<std::string, Table>;

core::MemoryTables in_memory(const Tables& tables);

void bind_tables(py::module_& module);
void bind_scenarios(py::module_& module);
void bind_results(py::module_& module);
void bind_studies(py::module_& module);

}  // namespace nstar::python
