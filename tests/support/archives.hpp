// Compressed files and workbooks, made in memory. A program that uses these links to zlib.
#pragma once

#include <zlib.h>

#include <map>
#include <string>

#include <fmt/format.h>

namespace nstar::core::test {

/// `window_bits` also chooses the wrapping: 31 for gzip's, and -15 for none.
inline std::string deflated(std::string bytes, int window_bits, int level = Z_DEFAULT_COMPRESSION) {
  z_stream stream{};
  deflateInit2(&stream, level, Z_DEFLATED, window_bits, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

inline std::string gzipped(std::string bytes, int level = Z_DEFAULT_COMPRESSION) {
  return deflated(std::move(bytes), 31, level);
}

/// The content of each file in a zip archive, by its name.
using Parts = std::map<std::string, std::string>;

/// The parts are stored as they are.
inline std::string zipped(const Parts& parts) {
  const auto number = [](std::size_t value, int width) {
    std::string bytes;
    for (; width > 0; --width, value >>= 8U) bytes += static_cast<char>(value & 0xffU);
    return bytes;
  };
  std::string entries;
  std::string directory;
  for (const auto& [name, content] : parts) {
    const uLong checksum = crc32(0, reinterpret_cast<const Bytef*>(content.data()), static_cast<uInt>(content.size()));
    const std::string facts = number(20, 2) + number(0, 8) + number(checksum, 4) + number(content.size(), 4) +
                              number(content.size(), 4) + number(name.size(), 2) + number(0, 2);
    directory.append("PK\x01\x02").append(number(20, 2)).append(facts).append(number(0, 10));
    directory.append(number(entries.size(), 4)).append(name);
    entries.append("PK\x03\x04").append(facts).append(name).append(content);
  }
  return entries + directory + "PK\x05\x06" + number(0, 4) + number(parts.size(), 2) + number(parts.size(), 2) +
         number(directory.size(), 4) + number(entries.size(), 4) + number(0, 2);
}

/// A workbook whose sheet "Calls" has these <row> elements, and whose sheet "Notes" is empty. Its style 1 has the
/// format, and its styles 2 and 3 are a date and an elapsed time.
inline Parts workbook_parts(const std::string& rows, const std::string& format = "0", const std::string& texts = "") {
  const auto link = [](std::string_view id, std::string_view type, std::string_view target) {
    return fmt::format(R"(<Relationship Id="{}" Type="relationships/{}" Target="{}"/>)", id, type, target);
  };
  return {
      {"_rels/.rels", "<Relationships>" + link("a", "officeDocument", "xl/workbook.xml") + "</Relationships>"},
      {"xl/_rels/workbook.xml.rels", "<Relationships>" + link("a", "worksheet", "/xl/calls.xml") +
                                         link("b", "worksheet", "notes.xml") + link("c", "styles", "styles.xml") +
                                         link("d", "sharedStrings", "texts.xml") + "</Relationships>"},
      {"xl/workbook.xml", R"(<workbook><sheet name="Notes" r:id="b"/><sheet name="Calls" r:id="a"/></workbook>)"},
      {"xl/calls.xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"},
      {"xl/notes.xml", R"(<worksheet><sheetData><row r="1"><c r="A1" s="1"/></row></sheetData></worksheet>)"},
      {"xl/styles.xml", R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode=')" + format +
                            R"('/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/>)"
                            R"(<xf numFmtId="164"/><xf numFmtId="14"/><xf numFmtId="46"/></cellXfs></styleSheet>)"},
      {"xl/texts.xml", "<sst>" + texts + "</sst>"},
  };
}

}  // namespace nstar::core::test
