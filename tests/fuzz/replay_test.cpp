#include <filesystem>

#include "fuzz/targets.hpp"
#include "input/files.hpp"
#include "support/catch.hpp"

namespace nstar::core::fuzz {

TEST_CASE("the kept inputs break no rule, and are accepted or refused as their names say") {
  for (const Target& target : targets()) {
    const auto folder = std::filesystem::path(NSTAR_SOURCE_DIR) / "tests/fuzz/inputs" / target.name;
    REQUIRE_FALSE(is_empty(folder));
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
      const std::filesystem::path& file = entry.path();
      INFO(file);
      CHECK(target.run(read_local_file(file, unlimited)) == !file.filename().string().starts_with("refused-"));
    }
  }
}

}  // namespace nstar::core::fuzz
