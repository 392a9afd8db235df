// nstar_fuzz --TARGET [LIBFUZZER_ARGS]. libFuzzer passes over an argument that starts with two dashes.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "fuzz/targets.hpp"

namespace {
const nstar::core::fuzz::Target* chosen = nullptr;
}

extern "C" int LLVMFuzzerInitialize(const int* argc, char*** argv) {
  for (const nstar::core::fuzz::Target& target : nstar::core::fuzz::targets()) {
    if (*argc > 1 && (*argv)[1] == "--" + std::string(target.name)) chosen = &target;
  }
  if (chosen != nullptr) return 0;
  std::fputs("the first argument must name a target, such as --numbers\n", stderr);
  std::exit(2);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  chosen->run({reinterpret_cast<const char*>(data), size});
  return 0;
}
