// The XML in a part of a workbook, element by element.
#pragma once

#include <string>
#include <string_view>

#include "input/data/formats/zip_archive.hpp"

namespace nstar::core::input {

/// Names are given without the prefix of their namespace: "x:row" is "row".
struct XmlElement {
  std::string_view name;
  /// Names and values in turn, and then null.
  const char** attributes;

  /// Empty if it has none.
  [[nodiscard]] std::string_view attribute(std::string_view wanted) const;
};

class XmlVisitor {
 public:
  virtual ~XmlVisitor() = default;
  virtual void open(const XmlElement& element) = 0;
  virtual void close(std::string_view /*name*/) {}
  /// The text of one element may come in several pieces.
  virtual void text(std::string_view /*piece*/) {}

  /// Set it to leave the rest of the part unread.
  bool has_seen_enough = false;
};

/// Throws InputError if the XML is not well formed. Passes on what the visitor throws.
void read_xml(ZipArchive& archive, const std::string& part, XmlVisitor& visitor);

/// For a part whose content is all in attributes.
void for_each_element(ZipArchive& archive, const std::string& part,
                      const std::function<void(const XmlElement&)>& visit);

}  // namespace nstar::core::input
