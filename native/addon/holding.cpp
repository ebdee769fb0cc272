#include "holding.hpp"

#include "support/format.hpp"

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

Holding::~Holding() { unwatch(); }

Napi::Value Holding::make_handle(Napi::Env env, Unique<Holding> holding, std::size_t bytes) {
  napi_value handle = nullptr;
  if (napi_create_external(env, holding.get(), finalize, nullptr, &handle) != napi_ok)
    return fail(env, out_of_memory());
  holding->watch(env, handle);
  holding.release()->weigh(bytes);
  return {env, handle};
}

bool Holding::tie_to_buffer(Napi::Value buffer, Unique<Holding> holding, std::size_t bytes) {
  if (napi_wrap(buffer.Env(), buffer, holding.get(), finalize, nullptr, nullptr) != napi_ok) return false;
  holding.release()->watch(buffer.Env(), buffer);
  note_growth(bytes);
  return true;
}

Holding* Holding::of_buffer(Napi::Value buffer) {
  void* holding = nullptr;
  return napi_unwrap(buffer.Env(), buffer, &holding) == napi_ok ? static_cast<Holding*>(holding) : nullptr;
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
    holding->drop();
    holding->unwatch();
  }
}

void Holding::watch(napi_env env, napi_value owner) {
  env_ = env;
  if (napi_create_reference(env, owner, 0, &owner_) != napi_ok) return;
  next_ = std::exchange(watched.first, this);
  if (next_ != nullptr) next_->previous_ = this;
  ++watched.count;
}

void Holding::unwatch() {
  report(0);
  if (owner_ == nullptr) return;
  napi_delete_reference(env_, std::exchange(owner_, nullptr));
  (previous_ == nullptr ? watched.first : previous_->next_) = next_;
  if (next_ != nullptr) next_->previous_ = previous_;
  --watched.count;
}

} // namespace VS_XML_NS::addon
