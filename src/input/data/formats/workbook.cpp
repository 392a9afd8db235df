#include "input/data/formats/workbook.hpp"

#include <charconv>
#include <filesystem>
#include <map>

#include "fields/keys.hpp"
#include "input/encoding.hpp"

namespace nstar::core::input {
namespace {

/// A cell holds 32,767 characters at most, each of up to four bytes.
constexpr std::size_t longest_cell = 131'072;
/// Of sheets, of links and of formats: far more than a spreadsheet allows.
constexpr std::size_t most_entries = 100'000;

/// A link from one part to another.
struct PartLink {
  /// The last word of its type, such as "worksheet".
  std::string type;
  std::string part;
};

/// By their ids. The links of the archive itself are those of the part "".
std::map<std::string, PartLink> links_of(ZipArchive& archive, const std::filesystem::path& part) {
  const std::string list = (part.parent_path() / "_rels" / part.filename()).string() + ".rels";
  std::map<std::string, PartLink> links;
  if (!archive.has(list)) return links;
  for_each_element(archive, list, [&](const XmlElement& element) {
    if (element.name != "Relationship" || links.size() == most_entries) return;
    const std::string_view type = element.attribute("Type");
    // A target that starts with a slash replaces the folder.
    const std::filesystem::path target = ("/" / part.parent_path() / element.attribute("Target")).lexically_normal();
    links[std::string(element.attribute("Id"))] = {std::string(type.substr(type.rfind('/') + 1)),
                                                   target.relative_path().string()};
  });
  return links;
}

std::string linked_part(const std::map<std::string, PartLink>& links, std::string_view type) {
  for (const auto& [id, link] : links) {
    if (link.type == type) return link.part;
  }
  return "";
}

std::string find_main_part(ZipArchive& archive) {
  std::string part = linked_part(links_of(archive, ""), "officeDocument");
  if (part.ends_with(".bin")) archive.file().fail("the file is an .xlsb workbook; save it as .xlsx or as CSV");
  if (!part.empty()) return part;
  if (archive.has("content.xml")) archive.file().fail("the file is an .ods workbook; save it as .xlsx or as CSV");
  archive.file().fail("the file is a zip archive, and not an .xlsx workbook; unpack it first");
}

bool is_true(std::string_view attribute) { return attribute == "1" || attribute == "true"; }

}  // namespace

std::size_t whole_number_or(std::string_view text, std::size_t otherwise) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? number : otherwise;
}

void RichText::open(std::string_view name) {
  if (name == "rPh") in_pronunciation_ = true;
  in_text_ = (name == "t" || name == "v") && !in_pronunciation_;
}

void RichText::close(std::string_view name) {
  if (name == "rPh") in_pronunciation_ = false;
  in_text_ = false;
}

void RichText::add(std::string_view piece) {
  if (in_text_) text_ += piece.substr(0, longest_cell - text_.size());
}

std::string RichText::take() {
  // A character that XML cannot hold is written as in _x000D_.
  constexpr std::size_t escape_length = 7;
  std::string text;
  std::string_view rest = text_;
  for (std::size_t at = 0; (at = rest.find("_x")) != std::string_view::npos && at + escape_length <= rest.size();) {
    unsigned code = 0;
    const char* last = &rest[at + escape_length - 1];
    const bool is_escape = *last == '_' && std::from_chars(&rest[at + 2], last, code, 16).ptr == last;
    text += rest.substr(0, is_escape ? at : at + 1);
    if (is_escape && code != '\r') append_utf8(text, code);
    rest.remove_prefix(at + (is_escape ? escape_length : 1));
  }
  text += rest;
  text_.clear();
  return std::string(trimmed(text));
}

Workbook::Workbook(ZipArchive& archive) : archive_(archive) {
  const std::string main_part = find_main_part(archive);
  const std::map<std::string, PartLink> links = links_of(archive, main_part);
  for_each_element(archive, main_part, [&](const XmlElement& element) {
    if (element.name == "workbookPr" && is_true(element.attribute("date1904"))) counts_from_1904 = true;
    if (element.name == "calcPr") asks_for_calculation = is_true(element.attribute("fullCalcOnLoad"));
    if (element.name != "sheet") return;
    // Each may have to be looked up in the archive and opened.
    constexpr std::size_t most_sheets = 1000;
    if (sheets.size() == most_sheets)
      archive.file().fail("the workbook is above the limit of 1,000 sheets; remove some");
    const auto link = links.find(std::string(element.attribute("id")));
    const bool has_cells = link != links.end() && link->second.type == "worksheet";
    sheets.push_back({std::string(element.attribute("name")), has_cells ? link->second.part : ""});
  });
  if (sheets.empty())
    archive.file().fail("the file is an Office document with no sheets; save its table as .xlsx or CSV");
  if (const std::string part = linked_part(links, "sharedStrings"); !part.empty() && archive.has(part))
    read_texts(part);
  if (const std::string part = linked_part(links, "styles"); !part.empty()) read_styles(part);
}

void Workbook::read_texts(const std::string& part) {
  struct Reader : XmlVisitor {
    explicit Reader(Workbook& owner) : book(owner) {}
    void open(const XmlElement& element) override { current.open(element.name); }
    void text(std::string_view piece) override { current.add(piece); }
    void close(std::string_view name) override {
      current.close(name);
      if (name != "si") return;
      book.texts_ += current.take();
      book.text_starts_.push_back(static_cast<std::uint32_t>(book.texts_.size()));
      constexpr std::size_t most_bytes = 1'000'000'000;
      if (book.texts_.size() + sizeof(std::uint32_t) * book.text_starts_.size() > most_bytes) {
        book.archive_.file().fail("the workbook's texts are above the limit of 1 GB; save its table as CSV");
      }
    }
    Workbook& book;
    RichText current;
  } reader(*this);
  read_xml(archive_, part, reader);
}

void Workbook::read_styles(const std::string& part) {
  // The same elements occur in other lists, which are for named styles and for conditional formats.
  struct Reader : XmlVisitor {
    void open(const XmlElement& element) override {
      if (element.name == "numFmts" || element.name == "cellXfs") list = element.name;
      const std::size_t number = whole_number_or(element.attribute("numFmtId"), 0);
      if (list == "numFmts" && element.name == "numFmt" && custom.size() < most_entries) {
        custom[number] = kind_of_format(element.attribute("formatCode"));
      }
      if (list == "cellXfs" && element.name == "xf" && formats.size() < most_entries) formats.push_back(number);
    }
    void close(std::string_view name) override {
      if (name == list) list.clear();
    }
    std::string list;
    std::map<std::size_t, NumberKind> custom;
    std::vector<std::size_t> formats;
  } reader;
  read_xml(archive_, part, reader);
  for (const std::size_t number : reader.formats) {
    const auto found = reader.custom.find(number);
    styles_.push_back(found == reader.custom.end() ? kind_of_format(number) : found->second);
  }
}

std::string_view Workbook::shared_text(std::size_t number) const {
  if (number >= text_starts_.size() - 1) archive_.fail_damaged("a cell refers to a text that it does not have");
  return std::string_view(texts_).substr(text_starts_[number], text_starts_[number + 1] - text_starts_[number]);
}

NumberKind Workbook::kind_of_style(std::size_t number) const {
  return number < styles_.size() ? styles_[number] : NumberKind::plain;
}

}  // namespace nstar::core::input
