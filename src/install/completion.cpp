#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/output_file.hpp"
#include "fields/keys.hpp"
#include "install/writers.hpp"
#include "model/path.hpp"
#include "output/data/tables.hpp"

namespace nstar::core {
namespace {

bool takes_path(const OptionInfo& option) { return option.value.starts_with("PATH="); }
bool takes_file(const OptionInfo& option) { return option.value.starts_with("FILE"); }
bool takes_example(const Command& command) { return command.name == "example"; }

template <class List>
std::string spaced(const List& words) {
  return fmt::format("{}", fmt::join(words, " "));
}

/// The paths of one or two steps that can name a number: "servers", "policy.N".
std::vector<std::string> numeric_paths() {
  std::vector<std::string> paths;
  for (const ListedField& top : field_table()) {
    if (top.section != Section::scenario) continue;
    if (is_numeric(top.rule)) paths.emplace_back(top.name);
    for (const ListedField& field : field_table()) {
      if (field.section != top.contents || !is_numeric(field.rule) || field.list_depth > 0) continue;
      paths.push_back(join_path(top.name, field.name));
    }
  }
  return paths;
}

/// What to offer as the option's value, split by spaces.
std::string offered_values(const OptionInfo& option) {
  if (takes_path(option)) return spaced(numeric_paths());
  if (option.name == "--format") return std::string(format_names);
  if (option.name == "--table") return spaced(all_table_names());
  if (option.name == "--method") return std::string(method_names);
  if (option.name == "--missing") return "refuse skip";
  if (option.name == "--service-unit") return "ns us ms s min h d";
  if (option.name == "--unit") return "ms s min h d";
  if (option.name != "--metrics") return "";
  std::string names = "all distributions";
  for (const Metric& metric : all_metrics(0)) names += " " + name(metric);
  return names;
}

constexpr std::string_view bash_frame = R"sh(# bash completion for nstar
_nstar() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} before=${{COMP_WORDS[COMP_CWORD - 1]}} earlier options='' operands=''
  # bash splits --format=json at the sign.
  if [[ $word == = ]]; then word=''; elif [[ $before == = ]]; then before=${{COMP_WORDS[COMP_CWORD - 2]}}; fi
  COMPREPLY=()
  case $before in
{values}  esac
  for earlier in "${{COMP_WORDS[@]:1:COMP_CWORD-1}}"; do
    case $earlier in
{commands}    esac
    if [[ -n $options ]]; then break; fi
  done
  if [[ -z $options ]]; then options='--help --version' operands='{names}'; fi
  if [[ $word == -* ]]; then
    _nstar_offer "$options"
  elif [[ -n $operands ]]; then
    _nstar_offer "$operands"
  else
    compopt -o default 2>/dev/null
  fi
}}
_nstar_offer() {{ mapfile -t COMPREPLY < <(compgen -S "${{2:-}}" -W "$1" -- "$word"); }}
complete -F _nstar nstar
)sh";

constexpr std::string_view zsh_frame = R"sh(#compdef nstar
if ((CURRENT == 2)); then
  local -a names=(
{names}  )
  _describe command names
  return
fi
shift words
((CURRENT--))
case $words[1] in
{commands}esac
)sh";

std::string bash_action(const OptionInfo& option) {
  if (takes_file(option)) return "compopt -o default 2>/dev/null";
  if (takes_path(option))
    return fmt::format("_nstar_offer '{}' =; compopt -o nospace 2>/dev/null", offered_values(option));
  return fmt::format("_nstar_offer '{}'", offered_values(option));
}

std::string zsh_action(const OptionInfo& option) {
  if (takes_file(option)) return "_files";
  if (takes_path(option)) return fmt::format("{{compadd -S = {}}}", offered_values(option));
  return offered_values(option).empty() ? " " : fmt::format("({})", offered_values(option));
}

}  // namespace

std::string bash_completion() {
  std::string values;
  for (const OptionInfo& option : option_table()) {
    if (!option.value.empty()) values += fmt::format("  {}) {}; return 0 ;;\n", option.name, bash_action(option));
  }
  std::string commands;
  for (const Command& command : command_table()) {
    const Words options = mapped(command.options_taken(), &OptionInfo::name);
    commands += fmt::format("    {}) options='{}' operands='{}' ;;\n", command.name, spaced(options),
                            takes_example(command) ? spaced(example_names()) : "");
  }
  return fmt::format(bash_frame, fmt::arg("values", values), fmt::arg("commands", commands),
                     fmt::arg("names", spaced(mapped(command_table(), &Command::name))));
}

std::string zsh_completion() {
  std::string names;
  std::string commands;
  for (const Command& command : command_table()) {
    names += fmt::format("    {}\n", shell_word(fmt::format("{}:{}", command.name, command.question)));
    commands += fmt::format("{}) _arguments \\\n", command.name);
    for (const OptionInfo& option : command.options_taken()) {
      const std::string help = backslashed(option.help, "[]:");
      const std::string entry =
          option.value.empty() ? fmt::format("{}[{}]", option.name, help)
                               : fmt::format("*{}=[{}]:{}:{}", option.name, help, option.value, zsh_action(option));
      commands += fmt::format("  {} \\\n", shell_word(entry));
    }
    commands +=
        takes_example(command) ? fmt::format("  ':name:({})' ;;\n", spaced(example_names())) : "  '*:file:_files' ;;\n";
  }
  return fmt::format(zsh_frame, fmt::arg("names", names), fmt::arg("commands", commands));
}

std::string fish_completion() {
  std::string text = "# fish completion for nstar\n";
  for (const Command& command : command_table()) {
    text += fmt::format("complete -c nstar -n __fish_use_subcommand -f -a {} -d {}\n", command.name,
                        shell_word(command.question));
    const std::string start = fmt::format("complete -c nstar -n '__fish_seen_subcommand_from {}'", command.name);
    if (takes_example(command)) text += fmt::format("{} -f -a '{}'\n", start, spaced(example_names()));
    for (const OptionInfo& option : command.options_taken()) {
      text += fmt::format("{} -l {} -d {}", start, option.name.substr(2), shell_word(option.help));
      if (takes_file(option)) {
        text += " -r";
      } else if (takes_path(option)) {
        text += fmt::format(" -x -a '{}='", fmt::join(numeric_paths(), "= "));
      } else if (!option.value.empty()) {
        text += fmt::format(" -x -a '{}'", offered_values(option));
      }
      text += '\n';
    }
  }
  return text;
}

}  // namespace nstar::core
