// nstar_extras DIRECTORY: writes the manual page, the shell completions and the schema there.
#include <filesystem>
#include <fstream>
#include <iostream>

#include "install/writers.hpp"

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const std::filesystem::path directory = argv[1];
  create_directories(directory);
  for (const auto& [name, text] : {std::pair{"nstar.1", nstar::core::manual_page()},
                                   {"nstar.bash", nstar::core::bash_completion()},
                                   {"_nstar", nstar::core::zsh_completion()},
                                   {"nstar.fish", nstar::core::fish_completion()},
                                   {"scenario.schema.json", nstar::core::scenario_schema()}}) {
    if (std::ofstream(directory / name) << text << std::flush) continue;
    std::cerr << "cannot write " << directory / name << '\n';
    return 1;
  }
}
