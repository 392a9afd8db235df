#include "cli/arguments.hpp"

#include <CLI/CLI.hpp>

#include "fields/keys.hpp"
#include "input/error.hpp"

namespace nstar::core {
namespace {

void declare(CLI::App& app, const OptionInfo& option) {
  const std::string name(option.name);
  if (option.value.empty()) {
    app.add_flag(name == "--help" ? "-h,--help" : name)->disable_flag_override();
  } else {
    app.add_option(name)->type_name(std::string(option.value))->take_all();
  }
}

[[noreturn]] void refuse_option(const std::string& word, std::span<const OptionInfo> known) {
  std::vector<std::string_view> names;
  names.reserve(known.size());
  for (const OptionInfo& option : known) {
    if (!option.help.empty()) names.push_back(option.name);
  }
  const std::string name = word.substr(0, word.find('='));
  throw InputError("nstar: there is no option " + name + "; " + suggestion(name, names));
}

}  // namespace

std::vector<std::string> Arguments::all(std::string_view option) const {
  const auto found = options.find(option);
  return found == options.end() ? std::vector<std::string>{} : found->second;
}

std::optional<std::string> Arguments::last(std::string_view option) const {
  const std::vector<std::string> values = all(option);
  if (values.empty()) return {};
  return values.back();
}

Arguments split_arguments(int argc, const char* const* argv, std::span<const OptionInfo> known) {
  CLI::App app;
  app.set_help_flag();
  // The words are left as extras, since CLI11 would read a positional such as "[a,b]" as a list.
  app.allow_extras();
  for (const OptionInfo& option : known) declare(app, option);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    throw InputError(std::string("nstar: ") + error.what() + "; see `nstar --help`");
  }

  Arguments arguments;
  bool options_ended = false;
  for (const std::string& word : app.remaining()) {
    if (!options_ended && word == "--") {
      options_ended = true;
      continue;
    }
    if (!options_ended && word.size() > 1 && word.front() == '-') refuse_option(word, known);
    arguments.words.push_back(word);
  }
  for (const OptionInfo& option : known) {
    const std::string name(option.name);
    if (app.count(name) > 0) arguments.options[name] = app.get_option(name)->results();
  }
  return arguments;
}

}  // namespace nstar::core
