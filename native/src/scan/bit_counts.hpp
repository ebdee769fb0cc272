#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include <vs-xml/config.hpp>

namespace VS_XML_NS::detail {

/// The number of set bits in each byte value.
inline constexpr auto bit_counts = [] {
  std::array<std::uint8_t, 256> counts{};
  for (unsigned byte = 0; byte < counts.size(); ++byte)
    counts[byte] = static_cast<std::uint8_t>(std::popcount(byte));
  return counts;
}();

} // namespace VS_XML_NS::detail
