// Writing a result, and reading its parts.
#include <cmath>
#include <sstream>

#include <nlohmann/json.hpp>

#include "api/state.hpp"
#include "fields/keys.hpp"
#include "output/html/page.hpp"
#include "output/summary/data.hpp"
#include "output/workbook/sheet.hpp"

namespace nstar {
namespace core {
namespace {

std::string written_by(const std::function<void(std::ostream&)>& write) {
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out.exceptions(std::ios::badbit);
  write(out);
  return out.str();
}

std::string written(const Result& result, Format format) {
  return written_by([&](std::ostream& out) { write_result(out, result, format); });
}

Report report_for(const Access::ResultState& state, const Options& options) {
  return std::visit(Overloaded{[](const CheckResult&) -> Report {
                                 throw nstar::NotSupported("nstar: check has no report; use its text");
                               },
                               [&](const OptimizeResult& result) {
                                 StudyOptions around;
                                 around.method = result.method;
                                 around.resources = resources_of(options, state.host);
                                 return report_of(result, surroundings_of(result, around));
                               },
                               [&](const CompareResult& result) {
                                 const Resources resources = resources_of(options, state.host);
                                 return report_of(result, distributions_of_first(result, most_curves, resources));
                               },
                               [&](const SweepResult& result) { return report_of(result, state.axes); },
                               [](const auto& result) { return report_of(result); }},
                    state.result);
}

/// Null if the printed JSON has nothing at the pointer, or has null there.
const Json* find_part(const Access::ResultState& state, const std::string& pointer) {
  std::call_once(state.json_built, [&] { state.json = std::make_shared<const Json>(json_value(state.result)); });
  try {
    const Json& part = state.json->at(Json::json_pointer(pointer));
    return part.is_null() || (part.is_number() && !std::isfinite(part.get<double>())) ? nullptr : &part;
  } catch (const Json::parse_error&) {
    throw std::out_of_range(printable(in_quotes(pointer)) +
                            " is not a JSON Pointer here; write one such as /candidates/0/status");
  } catch (const Json::out_of_range&) {
    return nullptr;
  }
}

[[noreturn]] void refuse_part(const std::string& pointer, const std::string& kind) {
  throw std::out_of_range("the result has no " + kind + " at " + printable(pointer));
}

const Json& part_of_type(const Access::ResultState& state, const std::string& pointer, Json::value_t type) {
  const Json* part = find_part(state, pointer);
  if (part == nullptr || part->type() != type) refuse_part(pointer, Json(type).type_name());
  return *part;
}

}  // namespace

void write_result(std::ostream& out, const Result& result, Format format) {
  const auto& state = Access::state(result);
  with_public_errors(state->scenario.get(), [&] { write(out, state->result, format); });
}

std::string resolved_json(const nstar::Scenario& scenario) {
  const Json resolved = json_of_tree(describe(Access::state(scenario)->scenario));
  return resolved.dump(-1, ' ', false, Json::error_handler_t::replace);
}

void check_has_workbooks() { with_public_errors(nullptr, require_workbooks); }

}  // namespace core

Result::Result(std::shared_ptr<const State> state) : state_(std::move(state)) {}

std::string Result::text() const { return core::written(*this, core::Format::text); }
std::string Result::json() const { return core::written(*this, core::Format::json); }
std::string Result::csv() const { return core::written(*this, core::Format::csv); }

std::string Result::workbook() const {
  return core::with_public_errors(nullptr, [&] { return core::xlsx_bytes(core::sheets_of(state_->result)); });
}

std::string Result::table(const std::string& name) const {
  return core::written_by([&](std::ostream& out) { core::write_named_table(out, *this, name); });
}

std::string Result::html(const std::string& command, const Options& options) const {
  const std::string data = core::data_sentence(core::data_read(state_->result));
  const auto page = [&] { return core::report_for(*state_, options).html({version(), command, data}); };
  return core::with_public_errors(state_->scenario.get(), page);
}

std::vector<std::string> Result::warnings() const { return common_part(state_->result).warnings; }
bool Result::interrupted() const { return common_part(state_->result).interrupted; }
bool Result::timed_out() const { return common_part(state_->result).timed_out; }

bool Result::has(const std::string& pointer) const { return core::find_part(*state_, pointer) != nullptr; }

double Result::number(const std::string& pointer) const {
  if (const core::Json* part = core::find_part(*state_, pointer)) {
    if (part->is_number()) return part->get<double>();
    if (part->is_boolean()) return part->get<bool>() ? 1 : 0;
    if (*part == "unlimited") return core::infinity;
  }
  core::refuse_part(pointer, "number");
}

Estimate Result::estimate(const std::string& pointer) const {
  if (!has(pointer + "/low")) core::refuse_part(pointer, "estimate");
  return {number(pointer + "/value"), number(pointer + "/low"), number(pointer + "/high")};
}

std::string Result::string(const std::string& pointer) const {
  const core::Json& part = core::part_of_type(*state_, pointer, core::Json::value_t::string);
  // As in the printed JSON, bytes that are not UTF-8, from the name of a file say, become U+FFFD.
  return core::Json::parse(part.dump(-1, ' ', false, core::Json::error_handler_t::replace)).get<std::string>();
}

std::size_t Result::size(const std::string& pointer) const {
  return core::part_of_type(*state_, pointer, core::Json::value_t::array).size();
}

}  // namespace nstar
