// The studies. None holds the GIL or calls Python: another thread stops it, and asks how it stands.
#include <atomic>
#include <mutex>

#include "api/standing.hpp"
#include "bindings.hpp"
#include "input/arguments.hpp"
#include "input/error.hpp"

namespace nstar::python {
namespace {

/// What a study and the thread that waits for it share.
class Run {
 public:
  /// They refer to this run. A time limit counts from now.
  Options options(const std::string& method, const Texts& metrics, const std::optional<std::string>& threads,
                  const std::optional<std::string>& time_limit, bool is_watched) {
    Options chosen;
    chosen.method = method;
    chosen.metrics = metrics;
    chosen.stop_requested = [this] { return is_stopped_.load(); };
    if (is_watched) chosen.progress = core::Watch{&standing_, [this](core::Count done) { note(done); }};
    try {
      if (threads) chosen.threads = core::parse_threads(*threads);
      return time_limit ? with_time_limit(chosen, core::parse_time_limit(*time_limit)) : chosen;
    } catch (const core::InputError& error) {
      throw InputError(error.what());
    }
  }

  void stop() { is_stopped_ = true; }

  /// The customers so far, and how the study stands, in words.
  std::pair<core::Count, std::string> news() {
    const std::scoped_lock lock(mutex_);
    return {customers_, sentences_};
  }

 private:
  void note(core::Count customers) {
    const std::scoped_lock lock(mutex_);
    customers_ = customers;
    sentences_ = core::printable(standing_.sentences());
  }

  std::atomic<bool> is_stopped_ = false;
  core::Standing standing_;
  std::mutex mutex_;
  core::Count customers_ = 0;
  std::string sentences_;
};

Result fit_logs(const Texts& logs, const Texts& settings, const Tables& tables, const Options& options) {
  return core::fit_on({.in_memory = in_memory(tables)}, logs, settings, options);
}

}  // namespace

void bind_studies(py::module_& module) {
  const py::class_<Options> options(module, "Options");
  py::class_<Run>(module, "Run")
      .def(py::init())
      .def("options", &Run::options, py::keep_alive<0, 1>())
      .def("stop", &Run::stop)
      .def("news", &Run::news);
  module.def("optimize", optimize, WithoutGil());
  module.def("evaluate", evaluate, WithoutGil());
  module.def("compare", compare_scenarios, WithoutGil());
  module.def("compare_optimized", compare_optimized, WithoutGil());
  module.def("sweep", sweep, WithoutGil());
  module.def("plan", plan, WithoutGil());
  module.def("transient", transient, WithoutGil());
  module.def("check", check, WithoutGil());
  module.def("fit", fit_logs, WithoutGil());
}

}  // namespace nstar::python
