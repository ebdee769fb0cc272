// The builders, and the writer.
#include <vs-xml/write.hpp>

#include "build/builder.hpp"
#include "holding.hpp"
#include "memory.hpp"
#include "settings.hpp"

namespace VS_XML_NS::addon {
namespace {

struct HeldBuilder final : Holding {
  /// Empty once the builder is closed or has failed.
  Unique<Builder> builder;

  void drop() override { builder = nullptr; }
};

/// (switches, isArchive) => builder
Napi::Value create_builder(const Napi::CallbackInfo& call) {
  Unique<HeldBuilder> held = make<HeldBuilder>();
  if (held == nullptr) return fail(call.Env(), out_of_memory());
  held->builder =
      make<Builder>(read_setup(call[0]), call[1].As<Napi::Boolean>() ? Content::ARCHIVE : Content::DOCUMENT);
  if (held->builder == nullptr) return fail(call.Env(), out_of_memory());
  const std::size_t footprint = held->builder->footprint();
  return Holding::make_handle(call.Env(), std::move(held), footprint);
}

template <Napi::Value (*Function)(const Napi::CallbackInfo&, Builder&)>
Napi::Value on_builder(const Napi::CallbackInfo& call) {
  auto& held = Holding::of_handle<HeldBuilder>(call[0]);
  if (held.builder == nullptr) return fail(call.Env(), {ErrorCode::BUILDER_MISUSE, "The builder is closed"});
  const Napi::Value result = Function(call, *held.builder);
  if (held.builder->is_closed() || !held.builder->status()) held.drop();
  held.weigh(held.builder == nullptr ? 0 : held.builder->footprint());
  return result;
}

/// (builder, events, size): each event is a byte, then two strings that each end with 0xFF, which UTF-8 never
/// holds
Napi::Value send(const Napi::CallbackInfo& call, Builder& builder) {
  std::string_view events = bytes_of(call[1]).substr(0, size_of(call[2]));
  const auto take = [&](std::size_t size, std::size_t skipped) {
    const std::string_view taken = events.substr(0, size);
    events.remove_prefix(std::min(taken.size() + skipped, events.size()));
    return taken;
  };
  while (!events.empty()) {
    const auto event = static_cast<Event>(take(1, 0)[0]);
    const std::string_view first = take(events.find('\xFF'), 1);
    builder.send(event, first, take(events.find('\xFF'), 1));
  }
  return finish(call.Env(), builder.status());
}

/// (builder, ...node)
Napi::Value append(const Napi::CallbackInfo& call, Builder& builder) {
  const NodeArgument node(call, 1);
  if (node) builder.append(node.arena, node.address);
  return finish(call.Env(), builder.status());
}

/// (builder, name, ...node)
Napi::Value add(const Napi::CallbackInfo& call, Builder& builder) {
  const NodeArgument node(call, 2);
  return node ? finish(call.Env(), builder.add(bytes_of(call[1]), node.arena)) : Napi::Value();
}

/// (builder, allocate)
Napi::Value close(const Napi::CallbackInfo& call, Builder& builder) {
  ScriptDestination destination(call[1]);
  return finish(call.Env(), builder.close(destination));
}

/// (...node, indent, declaration, allocate?) => bytes from `allocate`, or else a string
Napi::Value write(const Napi::CallbackInfo& call) {
  const NodeArgument node(call, 0);
  if (!node) return {};
  Buffer<char> indent;
  if (!read_string(call[5], indent)) return fail(call.Env(), out_of_memory());
  const WriteOptions options{
      indent.view(), call[6].IsBoolean() ? std::optional(call[6].As<Napi::Boolean>().Value()) : std::nullopt};
  const Result<Bytes> text = write_bytes({node.arena, node.address}, options);
  if (!text) return fail(call.Env(), text.error());
  if (call[7].IsUndefined()) return to_value(call.Env(), text->chars());
  return copy_out(call[7], text->chars());
}

} // namespace

void define_building(Napi::Object exports) {
  define<create_builder>(exports, "createBuilder");
  define<on_builder<send>>(exports, "send");
  define<on_builder<append>>(exports, "append");
  define<on_builder<add>>(exports, "add");
  define<on_builder<close>>(exports, "close");
  define<write>(exports, "write");
}

} // namespace VS_XML_NS::addon
