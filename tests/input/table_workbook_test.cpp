// Workbooks: those that other programs have saved, and the corners of the format.
#include "support/archives.hpp"
#include "tables.hpp"

namespace nstar::core::testing {
namespace {

std::string book_with(const std::string& rows, const std::string& format = "0", const std::string& texts = "") {
  return test::zipped(test::workbook_parts(rows, format, texts));
}

const std::string header_in_row_2 =
    R"(<row r="2"><c r="B2" t="inlineStr"><is><t>t</t></is></c><c t="str"><v>n</v></c></row>)";

}  // namespace

TEST_CASE("workbooks from LibreOffice, openpyxl and XlsxWriter give the same table") {
  for (const char* name : {"libreoffice", "openpyxl-iso-dates", "xlsxwriter-1904"}) {
    INFO(name);
    CHECK(
        shown({read_local_file(fmt::format("{}/tests/input/workbooks/{}.xlsx", NSTAR_SOURCE_DIR, name), unlimited)}) ==
        "Start=2025-06-16 09:26:22.123|2025-06-17 00:00:00; Day=2025-06-16|2025-06-17; Clock=9:26:22|23:59:59; "
        "Talk=0:07:49|26:03:00; Work=0.00001|1234.5; Queue=Sales & more|Café");
  }
}

TEST_CASE("a cell's format tells dates and times from numbers") {
  const std::vector<std::array<std::string, 3>> cells{
      {"yyyy-mm-dd", "45824", "2025-06-16"},
      {"d/m/yy", "45824.5", "2025-06-16 12:00:00"},
      {"[$-409]h:mm AM/PM;@", "45824.75", "2025-06-16 18:00:00"},
      {"DD.MM.YYYY HH:MM", "45824.999999999", "2025-06-17 00:00:00"},
      {"mm:ss.0", "1.7361111111111112E-5", "0:00:01.500"},
      {"[mm]:ss", "1.5", "36:00:00"},
      {R"(0.0 "days")", "1.5", "1.5"},
      {R"([Red]#,##0\ \s)", "0.46899999999999997", "0.469"},
      {"General", "1.75E+18", "1750000000000000000"},
  };
  for (const auto& [format, stored, text] : cells) {
    INFO(format);
    CHECK(shown({book_with(R"(<row><c s="1"><v>)" + stored + "</v></c></row>", format)}) == "1=" + text);
  }
}

TEST_CASE("cells may be sparse, shared, in runs, worked out or in error") {
  const std::string texts = "<si><r><t>a_x000D_</t></r><r><t>b</t></r><rPh><t>sound</t></rPh></si>";
  const std::string rows = header_in_row_2 +
                           R"(<x:row><x:c/><x:c s="2"><x:v>45824</x:v></x:c><x:c t="s"><x:v>0</x:v></x:c></x:row>)"
                           R"(<row r="9"><c r="B9" t="d"><v>2025-06-17T09:00:00Z</v></c><c t="e"><v>#N/A</v></c></row>)"
                           R"(<row><c r="C10" s="3"><f>B9-B3</f><v>1.375</v></c><c r="AA10"><v>1</v></c></row>)"
                           R"(<row><c r="C11"><f>B9-B3</f><v/></c></row>)";
  CHECK(shown({book_with(rows, "0", texts)}) ==
        "=|||; t=2025-06-16|2025-06-17 09:00:00||; n=ab|#N/A|33:00:00|a formula with no saved result");
  const input::DataTable table = table_of({book_with(rows, "0", texts)});
  check_mentions(message_of([&] { table.fail(1, table.column("n"), "is odd"); }),
                 R"(a:9:3: in sheet "Calls", cell C9)");

  test::Parts stale = test::workbook_parts("<row><c><v>1</v></c><c><f>A1</f><v>0</v></c></row>");
  stale["xl/workbook.xml"] = R"(<workbook><sheet name="S" r:id="a"/><calcPr fullCalcOnLoad="1"/></workbook>)";
  CHECK(shown({test::zipped(stale)}) == "1=1; 2=a formula with no saved result");
}

TEST_CASE("a sheet is chosen by its name or its number") {
  test::Parts parts = test::workbook_parts("<row><c><v>1</v></c></row>");
  parts["xl/notes.xml"] = "<worksheet><sheetData><row><c><v>2</v></c></row></sheetData></worksheet>";
  const std::string book = test::zipped(parts);
  check_mentions(shown({book}), R"(the sheets "Notes" and "Calls" have data)");
  CHECK(shown({book}, on_sheet("calls")) == "1=1");
  CHECK(shown({book}, on_sheet("1")) == "1=2");
  check_mentions(shown({book}, on_sheet("3")), R"(there is no sheet "3")");
  check_mentions(shown({"t\n1\n"}, on_sheet("1")), "not a workbook");
}

TEST_CASE("a workbook that cannot be read is refused with the cause") {
  const std::string row = R"(<row><c r="B3"><v>1</v></c><c><v>5</v></c></row>)";
  const std::string book = book_with(header_in_row_2 + row);
  std::string flipped = book;
  flipped[flipped.find("<v>5") + 3] = '6';
  test::Parts entities = test::workbook_parts("");
  entities["xl/texts.xml"] = R"(<!DOCTYPE sst [<!ENTITY a "b">]><sst/>)";
  check_messages({
      {book_with(header_in_row_2 + row + R"(<row><c r="B4" t="str"><v>Total</v></c></row>)"),
       "B4: the last row holds totals"},
      {book.substr(0, book.size() / 2), "cut short"},
      {flipped, "checksum"},
      {book_with("<row>"), "not XML"},
      {book_with(R"(<row><c t="s"><v>0</v></c></row>)"), "a text that it does not have"},
      {test::zipped(entities), "document type"},
      {test::zipped({{"content.xml", ""}}), ".ods"},
      {test::zipped({{"log.csv", "t\n1\n"}}), "zip archive"},
      {"\xd0\xcf\x11\xe0", ".xls workbook, or an encrypted one"},
  });
}

}  // namespace nstar::core::testing
