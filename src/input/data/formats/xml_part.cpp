#include "input/data/formats/xml_part.hpp"

#include <expat.h>

#include <exception>

#include <fmt/format.h>

namespace nstar::core::input {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

class XmlParser {
 public:
  XmlParser(ZipArchive& archive, const std::string& part, XmlVisitor& visitor)
      : archive_(archive), part_(part), visitor_(visitor) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetStartElementHandler(parser_.get(), [](void* self, const char* name, const char** attributes) {
      guarded(self, [&](XmlParser& parser) {
        if (++parser.depth_ > deepest) parser.fail("nests too deeply");
        parser.visitor_.open({without_prefix(name), attributes});
      });
    });
    XML_SetEndElementHandler(parser_.get(), [](void* self, const char* name) {
      guarded(self, [&](XmlParser& parser) {
        --parser.depth_;
        parser.visitor_.close(without_prefix(name));
      });
    });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int size) {
      guarded(self, [&](XmlParser& parser) { parser.visitor_.text({text, static_cast<std::size_t>(size)}); });
    });
    // No workbook has one, and its entities could expand without bound.
    XML_SetStartDoctypeDeclHandler(parser_.get(), [](void* self, const char*, const char*, const char*, int) {
      guarded(self, [](XmlParser& parser) { parser.fail("declares a document type"); });
    });
  }

  /// Returns whether to go on.
  bool parse(std::string_view block) {
    bytes_since_event_ += block.size();
    const XML_Status status = XML_Parse(parser_.get(), block.data(), static_cast<int>(block.size()), block.empty());
    if (error_) std::rethrow_exception(error_);
    if (visitor_.has_seen_enough) return false;
    if (status != XML_STATUS_OK) fail(fmt::format("is not XML ({})", XML_ErrorString(XML_GetErrorCode(parser_.get()))));
    if (bytes_since_event_ > longest_tag) fail("has a tag of over 2 MB");
    return true;
  }

 private:
  // expat holds every open element, and the whole of a tag.
  static constexpr int deepest = 100;
  static constexpr std::size_t longest_tag = 2'000'000;

  /// An exception must not pass through expat, which is C.
  template <class Action>
  static void guarded(void* self, const Action& action) {
    XmlParser& parser = *static_cast<XmlParser*>(self);
    if (parser.error_ || parser.visitor_.has_seen_enough) return;
    parser.bytes_since_event_ = 0;
    try {
      action(parser);
    } catch (...) {
      parser.error_ = std::current_exception();
    }
    if (parser.error_ || parser.visitor_.has_seen_enough) XML_StopParser(parser.parser_.get(), XML_FALSE);
  }

  [[noreturn]] void fail(std::string_view fault) const { archive_.fail_damaged(fmt::format("{} {}", part_, fault)); }

  ZipArchive& archive_;
  const std::string& part_;
  XmlVisitor& visitor_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate(nullptr), XML_ParserFree};
  std::exception_ptr error_;
  int depth_ = 0;
  std::size_t bytes_since_event_ = 0;
};

}  // namespace

std::string_view XmlElement::attribute(std::string_view wanted) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == wanted) return pair[1];
  }
  return "";
}

void read_xml(ZipArchive& archive, const std::string& part, XmlVisitor& visitor) {
  XmlParser parser(archive, part, visitor);
  archive.read(part, [&](std::string_view block) { return parser.parse(block); });
}

void for_each_element(ZipArchive& archive, const std::string& part,
                      const std::function<void(const XmlElement&)>& visit) {
  struct Visitor : XmlVisitor {
    void open(const XmlElement& element) override { on_open(element); }
    std::function<void(const XmlElement&)> on_open;
  } visitor;
  visitor.on_open = visit;
  read_xml(archive, part, visitor);
}

}  // namespace nstar::core::input
