#include "holding.hpp"

namespace VS_XML_NS::addon {
namespace {

struct Watched {
  Holding* first = nullptr;
  std::size_t count = 0;
  /// The bytes added since the last search for collected owners.
  std::size_t growth = 0;
};

thread_local Watched watched;

} // namespace

napi_value Holding::make_handle(napi_env env, Unique<Held> held) {
  Unique<Holding> holding = make<Holding>(std::move(held));
  napi_value handle = nullptr;
  if (holding == nullptr || napi_create_external(env, holding.get(), finalize, nullptr, &handle) != napi_ok)
    return nullptr;
  holding.release()->watch(env, handle);
  return handle;
}

Holding& Holding::of_handle(napi_env env, napi_value handle) {
  void* holding = nullptr;
  napi_get_value_external(env, handle, &holding);
  return *static_cast<Holding*>(holding);
}

bool Holding::tie_to_buffer(napi_env env, napi_value buffer, Unique<Held> held, std::size_t bytes) {
  Unique<Holding> holding = make<Holding>(std::move(held));
  if (holding == nullptr || napi_wrap(env, buffer, holding.get(), finalize, nullptr, nullptr) != napi_ok)
    return false;
  holding.release()->watch(env, buffer);
  note_growth(bytes);
  return true;
}

Holding* Holding::of_buffer(napi_env env, napi_value buffer) {
  void* holding = nullptr;
  return napi_unwrap(env, buffer, &holding) == napi_ok ? static_cast<Holding*>(holding) : nullptr;
}

void Holding::weigh(std::size_t bytes) {
  const std::size_t before = reported_;
  report(bytes);
  if (bytes > before) note_growth(bytes - before);
}

void Holding::report(std::size_t bytes) {
  const auto change =
      static_cast<std::int64_t>(bytes) - static_cast<std::int64_t>(std::exchange(reported_, bytes));
  std::int64_t total = 0;
  if (change != 0) napi_adjust_external_memory(env_, change, &total);
}

void Holding::finalize(napi_env /*env*/, void* holding, void* /*hint*/) {
  Destroy()(static_cast<Holding*>(holding));
}

void Holding::note_growth(std::size_t bytes) {
  // A search visits every holding, so with many it is rarer, and its cost stays in proportion to the growth.
  watched.growth += bytes;
  if (watched.growth < (std::size_t{4} << 20) + 4096 * watched.count) return;
  watched.growth = 0;
  for (Holding* next = watched.first; next != nullptr;) {
    Holding* const holding = std::exchange(next, next->next_);
    napi_value owner = nullptr;
    if (napi_get_reference_value(holding->env_, holding->owner_, &owner) != napi_ok || owner != nullptr) continue;
    holding->release();
  }
}

void Holding::watch(napi_env env, napi_value owner) {
  env_ = env;
  if (napi_create_reference(env, owner, 0, &owner_) != napi_ok) return;
  next_ = std::exchange(watched.first, this);
  if (next_ != nullptr) next_->previous_ = this;
  ++watched.count;
}

void Holding::release() {
  held_ = nullptr;
  report(0);
  if (owner_ == nullptr) return;
  napi_delete_reference(env_, std::exchange(owner_, nullptr));
  (previous_ == nullptr ? watched.first : previous_->next_) = next_;
  if (next_ != nullptr) next_->previous_ = previous_;
  --watched.count;
}

} // namespace VS_XML_NS::addon
