#include "oracle/slice_tallies.hpp"

#include <bit>
#include <cstdint>
#include <cstring>

#include "cluster/archive.hpp"

namespace nstar::core {
namespace squeezing {
namespace {

// A tally's bytes are taken as words, and their number is stored first. A word that is not 0 is stored as a header and
// then its leading bytes, of which a small count has two. The header has the number of zero words before it, and then 3
// bits for the number of bytes.
using Word = std::uint64_t;
/// A header with this run has no word after it.
constexpr unsigned longest_run = 31;

std::string squeezed(Tally tally) {
  std::string bytes = pack(tally);
  const std::size_t count = (bytes.size() + sizeof(Word) - 1) / sizeof(Word);
  bytes.resize(count * sizeof(Word));
  std::string room(sizeof count + count * (1 + sizeof(Word)), '\0');
  std::memcpy(room.data(), &count, sizeof count);
  char* out = room.data() + sizeof count;
  unsigned run = 0;
  for (const char* in = bytes.data(), *end = in + bytes.size(); in != end; in += sizeof(Word)) {
    Word word = 0;
    std::memcpy(&word, in, sizeof word);
    if (word == 0 && ++run < longest_run) continue;
    const unsigned kept = word == 0 ? 1 : 8 - static_cast<unsigned>(std::countr_zero(word)) / 8;
    *out++ = static_cast<char>(run << 3U | (kept - 1));
    for (; word != 0; word <<= 8U) *out++ = static_cast<char>(word >> 56U);
    run = 0;
  }
  return {room.data(), out};
}

Tally restored(const std::string& text) {
  Tally tally;
  if (text.empty()) return tally;
  std::size_t count = 0;
  std::memcpy(&count, text.data(), sizeof count);
  std::vector<Word> words(count);
  Word* out = words.data();
  for (const char* in = text.data() + sizeof count, *end = text.data() + text.size(); in != end;) {
    const unsigned header = static_cast<unsigned char>(*in++);
    const unsigned run = header >> 3U;
    out += run;
    if (run == longest_run) continue;
    Word word = 0;
    for (unsigned i = 0; i <= (header & 7U); ++i) word |= Word{static_cast<unsigned char>(*in++)} << (56 - 8 * i);
    *out++ = word;
  }
  unpack({reinterpret_cast<const char*>(words.data()), count * sizeof(Word)}, tally);
  return tally;
}

}  // namespace
}  // namespace squeezing

void SliceTallies::add(std::size_t group, const std::vector<Tally>& slices) {
  if (!is_squeezed_) {
    plain_.resize(std::max(plain_.size(), slices.size()));
    for (std::size_t slice = 0; slice < slices.size(); ++slice) plain_[slice][group] += slices[slice];
    return;
  }
  last_read_.reset();
  squeezed_.resize(std::max(squeezed_.size(), slices.size()));
  for (std::size_t slice = 0; slice < slices.size(); ++slice) {
    std::string& stored = squeezed_[slice][group];
    Tally total = squeezing::restored(stored);
    total += slices[slice];
    stored = squeezing::squeezed(std::move(total));
  }
}

const GroupTallies& SliceTallies::at(std::size_t slice) const {
  if (!is_squeezed_) return plain_.at(slice);
  if (last_read_ != slice) {
    plain_.resize(1);
    std::ranges::transform(squeezed_.at(slice), plain_.front().begin(), squeezing::restored);
    last_read_ = slice;
  }
  return plain_.front();
}

}  // namespace nstar::core
