// The WebAssembly engine: the bridge's operations, over functions that the module imports.
#pragma once

#include "copies.hpp"
#include "session.hpp"

namespace VS_XML_NS::wasm {

/// The state of one instance of the module.
struct Engine {
  Session session;
  RecentCopies recent;
  alignas(std::max_align_t) std::array<std::byte, exchange_size> exchange;
};

/// What `Call::engine` points to.
struct Frame {
  Engine& engine;
  CallCopies copies;
};

} // namespace VS_XML_NS::wasm
