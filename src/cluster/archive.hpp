// Values to bytes and back, between processes of one program on machines of one kind.
#pragma once

#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

namespace nstar::core {

/// Walks numbers, strings, vectors and any type with a member `serialize(archive)` that lists its fields.
/// `Bytes` is called with each block of memory, and either reads or writes it.
template <class Bytes>
class Archive {
 public:
  explicit Archive(Bytes bytes) : bytes_(bytes) {}

  template <class... Values>
  void operator()(Values&... values) {
    (visit(values), ...);
  }

 private:
  template <class Value>
  void visit(Value& value) {
    if constexpr (requires { value.serialize(*this); }) {
      value.serialize(*this);
    } else if constexpr (requires { value.resize(0); }) {
      visit_list(value);
    } else {
      static_assert(std::is_trivially_copyable_v<Value>);
      bytes_(&value, sizeof value);
    }
  }

  template <class List>
  void visit_list(List& list) {
    using Entry = typename List::value_type;
    std::size_t size = list.size();
    visit(size);
    list.resize(size);
    if constexpr (std::is_arithmetic_v<Entry>) {
      if (size > 0) bytes_(list.data(), size * sizeof(Entry));
    } else {
      for (Entry& entry : list) visit(entry);
    }
  }

  Bytes bytes_;
};

template <class... Values>
std::string pack(Values&... values) {
  std::string bytes;
  Archive archive([&](const void* data, std::size_t size) { bytes.append(static_cast<const char*>(data), size); });
  archive(values...);
  return bytes;
}

/// The values must be of the types that were packed.
template <class... Values>
void unpack(std::string_view bytes, Values&... values) {
  Archive archive([&](void* data, std::size_t size) {
    if (size > bytes.size()) throw std::runtime_error("a message between ranks is cut short; run one build on all");
    std::memcpy(data, bytes.data(), size);
    bytes.remove_prefix(size);
  });
  archive(values...);
}

}  // namespace nstar::core
