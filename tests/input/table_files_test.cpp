// Several files, patterns and compression.
#include <zstd.h>

#include "support/archives.hpp"
#include "support/scratch.hpp"
#include "tables.hpp"

namespace nstar::core::testing {
namespace {

std::string with_zstd(const std::string& bytes) {
  std::string packed(ZSTD_compressBound(bytes.size()), '\0');
  packed.resize(ZSTD_compress(packed.data(), packed.size(), bytes.data(), bytes.size(), 1));
  return packed;
}

}  // namespace

TEST_CASE("the rows of several files are joined by the names of their columns") {
  CHECK(shown({"t,n\n1,5\n", "", "t,n\n", "N;T;q\n6;2;x\n", R"({"t": 3})"}) == "t=1|2|3; n=5|6|; q=|x|");
  CHECK(shown({"1,5\n", "2,6\n"}) == "1=1|2; 2=5|6");
  check_mentions(shown({"t,n\n1,5\n", "x,y\n2,6\n"}), "b:1:1: this file cannot be joined to a: they have no column");
  check_mentions(shown({"1,5\n", "2,6,7\n"}), "3 cells here but 2 there");
  check_mentions(shown({"t,n\n1,5\n", "2,6\n"}), "this one has none");
  check_mentions(shown({"t,n\n1,0.5\n", "t;n\n2;1,250\n"}), "decimal commas");
  check_mentions(shown({"t,n\n", ""}), "no rows");

  const input::DataTable table = table_of({"t,n\n1,5\n", "Title\n\nn,t\n6,2\n7,3\n", "t\n4\n"});
  const auto error_at = [&](std::size_t row) {
    return message_of([&] { table.fail(row, table.column("n"), "is odd"); });
  };
  CHECK(error_at(0) == R"(a:2:2: "n" is "5", which is odd)");
  CHECK(error_at(2) == R"(b:5:1: "n" is "7", which is odd)");
  check_mentions(error_at(3), R"(c:2:1: "n" is not in this file)");
}

TEST_CASE("a pattern stands for the files that match it, in the order of their names") {
  const test::Scratch scratch;
  int number = 0;
  for (const char* name : {"b.csv", "a.csv", ".c.csv", "[x]1.txt", "x1.txt", "all*", "all of them"}) {
    static_cast<void>(scratch.write(name, fmt::format("t\n{}\n", ++number)));
  }
  std::filesystem::create_directory(scratch.path / "folder.csv");
  const auto read = [&](std::vector<std::string> names) {
    for (std::string& name : names) name = scratch.file(name);
    // As the ranks of a job do, this passes its requests on.
    const FileReader reader = [](const std::string& path, Count most) { return read_local_file(path, most); };
    return outcome_of([&] { return cells_of(input::read_table(reader, {names}, "", keep_all), "t"); });
  };
  CHECK(read({"x1.txt", "*.csv"}) == "5|2|1");
  CHECK(read({"[x]*"}) == "4");
  CHECK(read({"all*"}) == "6");
  check_mentions(read({"*.log"}), "*.log: no file matches");
  check_mentions(read({"*.csv", "./a.csv"}), "named twice");
}

TEST_CASE("gzip and zstd are read to their end, or refused") {
  std::string rows;
  for (int row = 0; row < 40'000; ++row) rows += fmt::format("{},{}\n", row, row * 7919 % 1000);
  for (const auto pack : {+[](const std::string& bytes) { return test::gzipped(bytes, 1); }, with_zstd}) {
    CHECK(shown({pack("t,n\n1,") + pack("") + pack("5\n2,6\n")}) == "t=1|2; n=5|6");
    CHECK(cells_of(table_of({pack(rows)}), "2") == cells_of(table_of({rows}), "2"));
    const std::string packed = pack("t,n\n1,5\n2,6\n");
    for (std::size_t size = 4; size < packed.size(); ++size)
      check_mentions(shown({packed.substr(0, size)}), "cut short");
    check_mentions(shown({packed + "3,7\n4,8\n"}), "damaged");
    check_mentions(shown({pack(packed)}), "compressed twice");
  }
  std::string flipped = test::gzipped("t,n\n1,5\n", 0);
  flipped[flipped.find("1,5")] = '2';
  check_mentions(shown({flipped}), "damaged");
  CHECK(shown({test::gzipped("t\n1\n") + std::string(9, '\0')}) == "t=1");
}

TEST_CASE("a file that expands out of all proportion is refused") {
  const std::string megabyte = with_zstd("1," + std::string(1'000'000, 'x') + "\n");
  check_mentions(shown({copies_of(megabyte, 5000)}), "800 times its size");
  check_mentions(shown({copies_of(with_zstd(std::string(1'000'000, 'x')), 5000)}), "limit of 16 MB");
}

}  // namespace nstar::core::testing
