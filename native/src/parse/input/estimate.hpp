#pragma once

#include <string_view>

#include "scan/kernel.hpp"

namespace VS_XML_NS::detail {

/// What a document is likely to take at most. A wrong estimate costs a copy, and changes no result.
struct Estimate {
  std::size_t cells;
  std::size_t symbol_bytes;
};

/// Reads at most a few megabytes of the input.
Estimate estimate(std::string_view input, const Kernel& kernel);

} // namespace VS_XML_NS::detail
