#include "image/checksum.hpp"

#include <bit>

#include "support/compiler.hpp"

namespace VS_XML_NS::detail {
namespace {

constexpr std::uint64_t prime1 = 0x9E37'79B1'85EB'CA87;
constexpr std::uint64_t prime2 = 0xC2B2'AE3D'27D4'EB4F;
constexpr std::uint64_t prime3 = 0x1656'67B1'9E37'79F9;
constexpr std::uint64_t prime4 = 0x85EB'CA77'C2B2'AE63;
constexpr std::uint64_t prime5 = 0x27D4'EB2F'1656'67C5;

std::uint64_t absorb(std::uint64_t lane, std::uint64_t word) {
  return std::rotl(lane + word * prime2, 31) * prime1;
}

} // namespace

std::uint64_t checksum(std::span<const std::byte> bytes, std::uint64_t seed) {
  const std::byte* at = bytes.data();
  const std::byte* const end = at + bytes.size();
  std::uint64_t hash = seed + prime5;
  if (end - at >= 32) {
    std::uint64_t a = seed + prime1 + prime2;
    std::uint64_t b = seed + prime2;
    std::uint64_t c = seed;
    std::uint64_t d = seed - prime1;
    for (; end - at >= 32; at += 32) {
      a = absorb(a, load_word(at));
      b = absorb(b, load_word(at + 8));
      c = absorb(c, load_word(at + 16));
      d = absorb(d, load_word(at + 24));
    }
    hash = std::rotl(a, 1) + std::rotl(b, 7) + std::rotl(c, 12) + std::rotl(d, 18);
    for (const std::uint64_t lane : {a, b, c, d}) hash = (hash ^ absorb(0, lane)) * prime1 + prime4;
  }
  hash += bytes.size();
  for (; end - at >= 8; at += 8) hash = std::rotl(hash ^ absorb(0, load_word(at)), 27) * prime1 + prime4;
  if (end - at >= 4) {
    std::uint32_t half = 0;
    std::memcpy(&half, at, sizeof half);
    hash = std::rotl(hash ^ half * prime1, 23) * prime2 + prime3;
    at += 4;
  }
  for (; at != end; ++at) hash = std::rotl(hash ^ std::to_integer<std::uint64_t>(*at) * prime5, 11) * prime1;
  hash = (hash ^ hash >> 33) * prime2;
  hash = (hash ^ hash >> 29) * prime3;
  return hash ^ hash >> 32;
}

} // namespace VS_XML_NS::detail
