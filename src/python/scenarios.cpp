// Loading and changing a scenario. It keeps the files that it read, so that its pickle needs none.
#include "bindings.hpp"
#include "fields/limits.hpp"

namespace nstar::python {
namespace {

/// What a FileReader has answered, by path. The listing of a pattern is under the pattern and a zero byte.
class KeptFiles {
 public:
  using Answers = std::map<std::string, std::shared_ptr<const std::string>>;

  explicit KeptFiles(Answers answers) : answers_(std::move(answers)) {}

  std::string read(const std::string& path, core::Count max_bytes) {
    const std::string key = max_bytes == core::list_matches ? path + '\0' : path;
    if (const auto kept = answers_.find(key); kept != answers_.end()) return *kept->second;
    if (max_bytes == core::limits::data_bytes) core::refuse_if_larger(path, max_bytes);
    std::string bytes = core::read_local_file(path, max_bytes);
    if (is_loading_) answers_.emplace(key, std::make_shared<const std::string>(bytes));
    return bytes;
  }

  /// From then on several threads may read, and what a sweep reads for its rows is not kept.
  void finish_loading() { is_loading_ = false; }

  [[nodiscard]] const Answers& answers() const { return answers_; }

 private:
  Answers answers_;
  bool is_loading_ = true;
};

struct Loaded {
  Scenario scenario;
  std::shared_ptr<const KeptFiles> files;
};

/// `load` is given the host.
template <class Load>
Loaded load_keeping_files(KeptFiles::Answers known, const Tables& tables, const Load& load) {
  const auto files = std::make_shared<KeptFiles>(std::move(known));
  const auto read = [files](const std::string& path, core::Count max_bytes) { return files->read(path, max_bytes); };
  Scenario scenario = load(core::Host{.read_file = read, .in_memory = in_memory(tables)});
  files->finish_loading();
  return {std::move(scenario), files};
}

Loaded load_text(const std::string& text, const std::string& name, const std::string& directory, const Texts& overrides,
                 const Tables& tables, const std::map<std::string, std::string>& files) {
  KeptFiles::Answers known;
  for (const auto& [path, bytes] : files) known.emplace(path, std::make_shared<const std::string>(bytes));
  return load_keeping_files(std::move(known), tables, [&](const core::Host& host) {
    return core::load_text_on(host, text, name, directory, overrides);
  });
}

Loaded changed(const Loaded& loaded, const Texts& overrides, const Tables& tables) {
  return load_keeping_files(loaded.files->answers(), tables,
                            [&](const core::Host& host) { return core::changed_on(host, loaded.scenario, overrides); });
}

py::dict kept_files(const Loaded& loaded) {
  py::dict files;
  for (const auto& [path, bytes] : loaded.files->answers()) files[py::bytes(path)] = py::bytes(*bytes);
  return files;
}

/// Patterns too.
py::list kept_paths(const Loaded& loaded) {
  py::list paths;
  for (const auto& [path, bytes] : loaded.files->answers()) {
    paths.append(py::bytes(path.substr(0, path.find('\0'))));
  }
  return paths;
}

/// Whether the file, or the listing of the pattern, would now read otherwise. One that is gone has not changed.
bool has_changed(const Loaded& loaded, const std::string& path) {
  for (const bool is_listing : {false, true}) {
    const auto kept = loaded.files->answers().find(is_listing ? path + '\0' : path);
    if (kept == loaded.files->answers().end()) continue;
    try {
      const std::string now = core::read_local_file(path, is_listing ? core::list_matches : std::ssize(*kept->second));
      if (!now.empty() && now != *kept->second) return true;
    } catch (const std::runtime_error&) {
      continue;
    }
  }
  return false;
}

}  // namespace

void bind_scenarios(py::module_& module) {
  module.attr("scenario_bytes") = core::limits::scenario_bytes;
  py::class_<Scenario>(module, "Scenario").def("json", core::resolved_json);
  py::class_<Loaded>(module, "Loaded")
      .def_static("from_text", load_text, WithoutGil())
      .def_readonly("scenario", &Loaded::scenario)
      .def("changed", changed, WithoutGil())
      .def("has_changed", has_changed, WithoutGil())
      .def("files", kept_files)
      .def("paths", kept_paths);
}

}  // namespace nstar::python
