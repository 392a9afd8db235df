// A result's outputs.
#include <cmath>

#include "bindings.hpp"
#include "output/timeline.hpp"

namespace nstar::python {
namespace {

/// Makes the bytes without the GIL.
template <class Make>
py::bytes bytes_from(const Make& make) {
  std::string bytes;
  {
    const py::gil_scoped_release released;
    bytes = make();
  }
  return {bytes};
}

py::str text_of(const std::string& bytes) { return py::bytes(bytes).attr("decode")("utf-8", "replace"); }

py::list texts_of(const Texts& texts) {
  py::list list;
  for (const std::string& text : texts) list.append(text_of(text));
  return list;
}

py::object value_of(const core::Cell& cell) {
  using Kind = core::Cell::Kind;
  if (cell.kind == Kind::date) return py::str(core::date_text(static_cast<std::int64_t>(cell.number)));
  if (cell.kind == Kind::text) return cell.text.empty() ? py::object(py::none()) : text_of(cell.text);
  const bool is_whole = std::abs(cell.number) < 1e15 && cell.number == std::floor(cell.number);
  return is_whole ? py::object(py::int_(static_cast<std::int64_t>(cell.number))) : py::float_(cell.number);
}

/// The headings, and then the lines.
py::list cells_of(const Result& result, const std::optional<std::string>& table) {
  py::list lines;
  const auto add_line = [&](const core::Cells& cells) {
    py::list line;
    for (const core::Cell& cell : cells) line.append(value_of(cell));
    lines.append(line);
  };
  core::write_cells(add_line, result, table);
  return lines;
}

py::tuple manifest_with_warnings(const Result& result) {
  const core::PrintedManifest manifest = core::manifest_of(result);
  return py::make_tuple(py::bytes(manifest.bytes), texts_of(manifest.warnings));
}

}  // namespace

void bind_results(py::module_& module) {
  using Output = std::string (Result::*)() const;
  const auto as_bytes = [](Output output) {
    return [output](const Result& result) { return bytes_from([&] { return (result.*output)(); }); };
  };
  py::class_<Result>(module, "Result")
      .def("text", as_bytes(&Result::text))
      .def("json", as_bytes(&Result::json))
      .def("csv", as_bytes(&Result::csv))
      .def("workbook", as_bytes(&Result::workbook))
      .def("table",
           [](const Result& result, const std::string& name) { return bytes_from([&] { return result.table(name); }); })
      .def("html", [](const Result& result,
                      const Options& options) { return bytes_from([&] { return result.html("", options); }); })
      .def("manifest", manifest_with_warnings)
      .def("tables", &Result::tables)
      .def("cells", cells_of)
      .def("warnings", [](const Result& result) { return texts_of(result.warnings()); })
      .def("not_feasible", [](const Result& result) { return texts_of(result.not_feasible()); })
      .def("has_answer", &Result::has_answer);
}

}  // namespace nstar::python
