// What the program needs beyond the public header. This one is not installed, and may change.
#pragma once

#include "input/files.hpp"
#include "input/memory_table.hpp"
#include "nstar/nstar.hpp"
#include "output/data/cell.hpp"
#include "output/manifest/print.hpp"
#include "output/write.hpp"

namespace nstar::core {

/// The process in which studies run. The defaults are those of a library's caller.
struct Host {
  FileReader read_file = read_local_file;
  /// A scenario or `fit` may name these in place of files.
  MemoryTables in_memory = {};
  /// The processes that share each study, and must all make the same calls; null for this one alone.
  Cluster* cluster = nullptr;
  /// Called once the input has been read and checked, as a study starts.
  std::function<void()> before_study = [] {};
  /// Whether to hold the text of logs in memory, without which Scenario::with must not be called.
  bool keeps_logs = true;
  /// Told, before a sweep starts, of the files that its rows have read.
  std::function<void(const std::vector<std::string>&)> on_files_read = [](const std::vector<std::string>&) {};
};

/// As Scenario::from_file. Every study of the scenario runs on this host.
nstar::Scenario load_on(const Host& host, const std::string& path, const std::vector<std::string>& overrides);

/// The same for a text. `name` stands for its file in messages, and data files are looked for in `directory`.
nstar::Scenario load_text_on(const Host& host, std::string_view text, const std::string& name,
                             const std::string& directory, const std::vector<std::string>& overrides);

/// As Scenario::with, but from the scenario as it stands, and not as it was written: "+10%" is of its present value.
nstar::Scenario changed_on(const Host& host, const nstar::Scenario& scenario,
                           const std::vector<std::string>& overrides);

/// As load_text_on with the scenario's own host, name and directory, but on the data that it has read.
nstar::Scenario load_on_data_of(const nstar::Scenario& scenario, std::string_view text);

/// What Scenario::fields says of the number at a path, were it to have this value.
NumericField numeric_field(const std::string& path, double value);

/// The `scenario` of a result's JSON.
std::string resolved_json(const nstar::Scenario& scenario);

/// The data files and manifests of the scenario and its variants.
std::vector<std::string> files_read(const nstar::Scenario& scenario);

/// Whether a result of `compare` or `sweep` has the table only if it was asked for distributions.
bool is_distribution_table(const std::string& name);

/// As nstar::fit.
nstar::Result fit_on(const Host& host, const std::vector<std::string>& logs, const std::vector<std::string>& settings,
                     const nstar::Options& options);

/// As Result::text, json and csv, but a long result is never whole in memory.
void write_result(std::ostream& out, const nstar::Result& result, Format format);

/// As Result::table, in the same way.
void write_named_table(std::ostream& out, const nstar::Result& result, const std::string& name);

/// The cells of that table; with no name, of the one that Result::csv gives.
void write_cells(const Lines& out, const nstar::Result& result, const std::optional<std::string>& name);

/// As Result::manifest, with its warnings.
PrintedManifest manifest_of(const nstar::Result& result);

/// These throw, before the command runs, where Result::manifest would be sure to afterwards.
void check_has_manifest(std::string_view command);
void check_has_manifest(const nstar::Scenario& scenario);

/// The same for Result::workbook.
void check_has_workbooks();

/// These throw, before the command runs, where Result::table and Result::not_feasible would be sure to afterwards.
void check_has_table(std::string_view command, const std::vector<nstar::Scenario>& scenarios, const std::string& name);
void check_has_limit(std::string_view command, const std::vector<nstar::Scenario>& scenarios);

}  // namespace nstar::core
