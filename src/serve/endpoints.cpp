#include "serve/endpoints.hpp"

#include <filesystem>

#include "input/encoding.hpp"
#include "serve/fitting.hpp"
#include "serve/guard.hpp"
#include "serve/outline.hpp"
#include "serve/page_files.hpp"
#include "serve/settings.hpp"
#include "serve/studies.hpp"
#include "serve/what_ifs.hpp"

namespace nstar::core::serve {
namespace {

using nlohmann::json;
using Strings = std::vector<std::string>;

/// A request that the page would never make.
struct BadRequest : std::runtime_error {
  using std::runtime_error::runtime_error;
};

HttpReply json_reply(const json& value) {
  return {200, "application/json", value.dump(-1, ' ', false, json::error_handler_t::replace)};
}

/// No request is more than a map of lists, and a deep one would overflow the stack when it is copied.
json parse_request(std::string_view body) {
  return json::parse(body, [](int depth, json::parse_event_t /*event*/, const json& /*value*/) {
    if (depth > 2) throw BadRequest("it is nested too deeply");
    return true;
  });
}

std::string text_in(const json& request, const char* key) { return request.at(key).get<std::string>(); }

Turn turn_in(const json& request) {
  if (!request.at("turn").is_number_integer()) throw BadRequest("the turn is not a whole number");
  return {text_in(request, "lane"), request.at("turn").get<std::int64_t>()};
}

Home home_in(const json& request) {
  const Words names{"file", "example", "upload"};  // in the order of Home::Kind
  const auto found = std::ranges::find(names, text_in(request, "home"));
  if (found == names.end()) throw BadRequest("there is no such home");
  return {static_cast<Home::Kind>(found - names.begin()), request.value("replaced", std::set<std::string>())};
}

json news_of(const std::shared_ptr<Run>& run) {
  if (!run) throw InputError("this run is no longer kept; start it again");
  const Outcome* outcome = run->wait_briefly();
  return outcome != nullptr ? outcome->view : json{{"standing", run->standing()}};
}

bool writes_workbooks() {
  try {
    check_has_workbooks();
    return true;
  } catch (const nstar::InputError&) {
    return false;
  }
}

}  // namespace

HttpReply Endpoints::answer(const HttpRequest& request) {
  try {
    return request.is_post ? answer_post(request) : page_file(request.route);
  } catch (const json::exception& error) {
    return plain_reply(400, "The request is malformed: " + printable(error.what()));
  } catch (const BadRequest& error) {
    return plain_reply(400, std::string("The request is malformed: ") + error.what());
  } catch (const std::exception&) {
    return json_reply(current_error_view());
  }
}

HttpReply Endpoints::answer_post(const HttpRequest& request) {
  static const std::map<std::string_view, Json (Endpoints::*)(const Json&)> by_route{
      {"start", &Endpoints::start}, {"open", &Endpoints::open},        {"read", &Endpoints::read},
      {"set", &Endpoints::set},     {"keep", &Endpoints::keep},        {"forget", &Endpoints::forget},
      {"save", &Endpoints::save},   {"run", &Endpoints::run},          {"wait", &Endpoints::wait},
      {"stop", &Endpoints::stop},   {"manifest", &Endpoints::manifest}};
  const std::string_view route = request.route;
  if (route.starts_with(upload_route)) {
    workspace_.upload(std::string(route.substr(upload_route.size())), request.body);
    return json_reply(json::object());
  }
  if (route == "report") return report(parse_request(request.body));
  if (route == "workbook") return {200, "application/octet-stream", result_in(parse_request(request.body)).workbook()};
  if (!by_route.contains(route)) return plain_reply(404, "There is no such request.");
  return json_reply((this->*by_route.at(route))(parse_request(request.body)));
}

Draft Endpoints::draft_in(const Json& request) { return {&workspace_, home_in(request), text_in(request, "text")}; }

json Endpoints::start(const Json& /*request*/) {
  const std::string file =
      workspace_.can_save() ? std::filesystem::path(*setup_.file).filename().string() : "stdin.yaml";
  return {{"file", setup_.file ? json(file) : json()},
          {"canSave", workspace_.can_save()},
          {"examples", setup_.example_titles},
          {"hasWorkbooks", writes_workbooks()},
          {"mostUploadBytes", most_upload_bytes}};
}

json Endpoints::open(const Json& request) {
  if (home_in(request).kind == Home::Kind::file) return {{"text", workspace_.open_file()}};
  const std::string name = text_in(request, "name");
  if (!setup_.example_titles.contains(name)) throw BadRequest("there is no such example");
  return {{"text", examples().at(name)}};
}

json Endpoints::read(const Json& request) { return outline_of(draft_in(request)); }

json Endpoints::set(const Json& request) {
  if (request.contains("stamp") && text_in(request, "stamp") != workspace_.stamp())
    throw InputError("a data file or a manifest has changed since this answer was found; search again");
  return {{"text", text_with_settings(draft_in(request), request.at("settings").get<Strings>())}};
}

json Endpoints::keep(const Json& request) {
  return {{"text", text_keeping_what_if(draft_in(request), text_in(request, "baseline"), text_in(request, "name"))}};
}

json Endpoints::forget(const Json& request) {
  return {{"text", text_without_what_if(draft_in(request), text_in(request, "name"))}};
}

json Endpoints::save(const Json& request) {
  workspace_.save_file(text_in(request, "text"), text_in(request, "was"), home_in(request).replaced);
  return json::object();
}

Study Endpoints::study_in(const Json& request) {
  const std::string kind = text_in(request, "study");
  if (kind == "fit") {
    return [this, files = request.at("files").get<Strings>(), settings = request.at("settings").get<Strings>()](
               const Options& options) { return fitted_scenario(workspace_, files, settings, options); };
  }
  const Draft draft = draft_in(request);
  std::optional<std::string> baseline;
  if (!request.value("baseline", json()).is_null()) baseline = text_in(request, "baseline");
  if (kind == "rough") return [=](const Options& options) { return rough_figures(draft, baseline, options); };
  if (kind == "refined") return [=](const Options& options) { return refined_figures(draft, options); };
  if (kind == "comparison") return [=](const Options& options) { return comparison(draft, baseline, options); };
  if (kind == "best") return [=](const Options& options) { return best_setting(draft, options); };
  throw BadRequest("there is no such study");
}

json Endpoints::run(const Json& request) {
  return news_of(runs_.start(turn_in(request), [this, study = study_in(request)](const Options& options) {
    try {
      const std::string stamp = workspace_.stamp();  // first, since a file may change during the study
      Outcome outcome = study(options);
      outcome.view["stamp"] = stamp;
      return outcome;
    } catch (const std::exception&) {
      return Outcome{current_error_view()};
    }
  }));
}

json Endpoints::wait(const Json& request) { return news_of(runs_.find(turn_in(request))); }

json Endpoints::stop(const Json& request) {
  runs_.stop(turn_in(request));
  return json::object();
}

nstar::Result Endpoints::result_in(const Json& request) {
  const std::shared_ptr<Run> found = runs_.find(turn_in(request));
  const Outcome* outcome = found ? found->wait_briefly() : nullptr;
  if (outcome == nullptr || !outcome->result) throw InputError("this result is no longer kept; run it again");
  // A manifest would undo the edits made since, and a report would be of data that are gone.
  if (text_in(outcome->view, "stamp") != workspace_.stamp())
    throw InputError("a data file or a manifest has changed since this result was found; run it again");
  return *outcome->result;
}

json Endpoints::manifest(const Json& request) {
  const PrintedManifest printed = manifest_of(result_in(request));
  return {{"text", input::decode_text(printed.bytes, input::place_of("the manifest"))}, {"warnings", printed.warnings}};
}

HttpReply Endpoints::report(const Json& request) {
  Options options;
  options.threads = setup_.threads;
  return {200, "text/html; charset=utf-8", result_in(request).html("", options)};
}

}  // namespace nstar::core::serve
