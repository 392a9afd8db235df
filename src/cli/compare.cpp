#include "cli/compare.hpp"

#include <algorithm>
#include <set>

#include "output/compare.hpp"

namespace nstar::core {
namespace {

/// Each goes by its `name` if those tell them all apart, and otherwise by its file.
std::vector<Variant> load_files(Session& session) {
  const std::vector<std::string>& words = session.arguments().words;
  std::vector<Variant> files;
  std::set<std::string> names;
  for (std::size_t file = 0; file + 1 < words.size(); ++file) {
    const Scenario& scenario = session.load(file);
    files.push_back(
        {scenario.name.empty() ? words[file + 1] : scenario.name, std::make_shared<const Scenario>(scenario)});
    names.insert(files.back().name);
  }
  for (std::size_t file = 0; file < files.size() && names.size() < files.size(); ++file) {
    files[file].name = words[file + 1];
  }
  return files;
}

}  // namespace

ExitStatus run_compare(Session& session) {
  const std::vector<Variant> files = load_files(session);
  const Scenario& baseline = *files.front().scenario;
  const StudyOptions options = session.study_options(baseline);
  if (files.size() == 1) return session.print(compare(baseline, options));
  try {
    CompareResult result = compare(files, options);
    if (std::ranges::any_of(files, [](const Variant& file) { return !file.scenario->variants.empty(); })) {
      result.warnings.emplace_back("the files are compared without their variants; to see those, name one file alone");
    }
    return session.print(result);
  } catch (const VariantError& error) {
    throw InputError(session.locate(error.fault(), error.index()));
  }
}

}  // namespace nstar::core
