#include "serve/page_files.hpp"

#include <map>

#include "output/html/style.hpp"

namespace nstar::core::serve {
namespace {

std::string media_type(std::string_view name) {
  if (name.ends_with(".svg")) return "image/svg+xml";
  const char* kind = name.ends_with(".js") ? "javascript" : name.ends_with(".css") ? "css" : "html";
  return std::string("text/") + kind + "; charset=utf-8";
}

}  // namespace

HttpReply page_file(std::string_view name) {
  static const std::map<std::string_view, std::string_view> files{
      {"report.css", report_style},
#include "page_files.inc"
  };
  const auto found = files.find(name.empty() ? "index.html" : name);
  if (found == files.end()) return plain_reply(404, "There is no such file.");
  return {200, media_type(found->first), std::string(found->second)};
}

}  // namespace nstar::core::serve
