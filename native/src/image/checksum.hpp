#pragma once

#include <cstdint>
#include <span>

#include <vs-xml/config.hpp>

namespace VS_XML_NS::detail {

/// XXH64, so that a reader in another language finds an implementation.
std::uint64_t checksum(std::span<const std::byte> bytes, std::uint64_t seed = 0);

} // namespace VS_XML_NS::detail
