// What the build puts into the library: its version, and the files of scenarios/.
#include "nstar/nstar.hpp"

const char* nstar::version() { return NSTAR_VERSION; }

const std::map<std::string, std::string>& nstar::examples() {
  static const std::map<std::string, std::string> files{
#include "examples.inc"
  };
  return files;
}
