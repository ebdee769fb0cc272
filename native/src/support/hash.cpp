#include "support/hash.hpp"

#include <array>
#include <chrono>

#ifdef _MSC_VER
#include <intrin.h>
#endif
#ifdef __wasi__
#include <wasi/api.h>
#endif

namespace VS_XML_NS::detail {
namespace {

/// The two halves of a 128-bit product, folded.
std::uint64_t mix(std::uint64_t left, std::uint64_t right) {
#ifdef _MSC_VER
  return (left * right) ^ __umulh(left, right);
#else
  const __uint128_t product = static_cast<__uint128_t>(left) * right;
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
#endif
}

#ifdef __wasi__
/// WebAssembly has the same addresses in every process, so the host supplies the randomness.
std::array<std::uint64_t, 3> make_secret() {
  std::array<std::uint64_t, 3> secret{};
  if (__wasi_random_get(reinterpret_cast<std::uint8_t*>(secret.data()), sizeof secret) != 0) __builtin_trap();
  return secret;
}
#else
/// The clock and the randomised addresses of this process: sources that cannot fail or block.
std::array<std::uint64_t, 3> make_secret() {
  constexpr std::uint64_t golden = 0x9E37'79B9'7F4A'7C15;
  std::array<std::uint64_t, 3> secret{};
  auto state = static_cast<std::uint64_t>(std::chrono::steady_clock::now().time_since_epoch().count());
  state = mix(state ^ reinterpret_cast<std::uintptr_t>(&secret), golden) ^ reinterpret_cast<std::uintptr_t>(&mix);
  for (std::uint64_t& word : secret) word = state = mix(state + golden, golden);
  return secret;
}
#endif

} // namespace

std::uint32_t hash_bytes(std::string_view bytes) {
  static const std::array<std::uint64_t, 3> secret = make_secret();
  const char* at = bytes.data();
  std::size_t left = bytes.size();
  std::uint64_t state = secret[0] + left * secret[2];
  for (; left > 16; left -= 16, at += 16) state = mix(load_word(at) ^ secret[1], load_word(at + 8) ^ state);
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  if (left >= 8) {
    first = load_word(at);
    last = load_word(at + left - 8);
  } else if (left >= 4) {
    std::memcpy(&first, at, 4);
    std::memcpy(&last, at + left - 4, 4);
  } else if (left > 0) {
    const auto byte = [&](std::size_t index) { return std::uint64_t{static_cast<unsigned char>(at[index])}; };
    first = byte(0) | byte(left / 2) << 8 | byte(left - 1) << 16;
  }
  return static_cast<std::uint32_t>(mix(mix(first ^ secret[1], last ^ state), secret[2] | 1));
}

} // namespace VS_XML_NS::detail
