// What the sheets of an .xlsx file share: their list, their texts and their formats.
#pragma once

#include <string>
#include <vector>

#include "input/data/formats/sheet_numbers.hpp"
#include "input/data/formats/xml_part.hpp"

namespace nstar::core::input {

/// Gathers a text, which may be in several runs with a font for each, from what an XmlVisitor is given.
class RichText {
 public:
  void open(std::string_view name);
  void close(std::string_view name);
  void add(std::string_view piece);
  /// Returns the text, and starts the next.
  std::string take();

 private:
  std::string text_;
  bool in_text_ = false;
  /// In Japanese, a text may come with its pronunciation.
  bool in_pronunciation_ = false;
};

class Workbook {
 public:
  struct Sheet {
    std::string name;
    /// Empty for a chart.
    std::string part;
  };

  /// Throws InputError if the archive is no .xlsx workbook.
  explicit Workbook(ZipArchive& archive);

  /// Throws InputError if there is none.
  [[nodiscard]] std::string_view shared_text(std::size_t number) const;
  [[nodiscard]] NumberKind kind_of_style(std::size_t number) const;

  std::vector<Sheet> sheets;
  bool counts_from_1904 = false;
  /// Set by libraries that write formulas and cannot work them out.
  bool asks_for_calculation = false;

 private:
  void read_texts(const std::string& part);
  void read_styles(const std::string& part);

  ZipArchive& archive_;
  std::string texts_;
  /// Where each shared text starts, and where the last ends.
  std::vector<std::uint32_t> text_starts_{0};
  std::vector<NumberKind> styles_;
};

/// The number in an attribute or a cell, or `otherwise` if it is none.
std::size_t whole_number_or(std::string_view text, std::size_t otherwise);

}  // namespace nstar::core::input
