// The builders, and the writer.
#include <vs-xml/write.hpp>

#include "events.hpp"
#include "image_arguments.hpp"
#include "operations.hpp"
#include "settings.hpp"
#include "text.hpp"

namespace VS_XML_NS::bridge {
namespace {

struct HeldBuilder final : Held {
  Unique<Builder> builder;
};

Unique<Builder> take_builder(Session& session, std::size_t switches, Content content) {
  if (session.idle_builder == nullptr) return make<Builder>(setup_of(switches), content);
  session.idle_builder->reset(setup_of(switches), content);
  return std::move(session.idle_builder);
}

/// The arguments from `first` on are the last batch of events, and then (slab, offset).
ScriptValue finish_building(Call& call, std::size_t first, Unique<Builder> builder) {
  if (!send_events(call, first, *builder)) return nullptr;
  ScriptDestination destination(call, call.open(call[first + 3], call.size(call[first + 4])));
  const Result<Image> image = builder->close(destination);
  if (image) call.session.idle_builder = std::move(builder);
  return destination.deliver(image);
}

/// Runs `work` on the builder of the first argument. One that has failed or is closed is released at once.
template <class Work> ScriptValue on_builder(Call& call, Work work) {
  auto* const held = static_cast<HeldBuilder*>(call.held_by(call[0]));
  if (held == nullptr) return call.fail({ErrorCode::BUILDER_MISUSE, "The builder is closed"});
  const ScriptValue result = work(held->builder);
  if (held->builder != nullptr && held->builder->status()) {
    call.weigh(call[0], held->builder->footprint());
  } else {
    call.release(call[0]);
  }
  return result;
}

} // namespace

ScriptValue operation::create_builder(Call& call) {
  Unique<HeldBuilder> held = make<HeldBuilder>();
  if (held == nullptr) return call.fail(out_of_memory());
  held->builder =
      take_builder(call.session, call.size(call[0]), call.is_true(call[1]) ? Content::ARCHIVE : Content::DOCUMENT);
  return held->builder == nullptr ? call.fail(out_of_memory()) : call.make_handle(std::move(held));
}

ScriptValue operation::send(Call& call) {
  return on_builder(call, [&](const Unique<Builder>& builder) {
    return send_events(call, 1, *builder) ? call.finish(builder->status()) : nullptr;
  });
}

ScriptValue operation::append(Call& call) {
  return on_builder(call, [&](const Unique<Builder>& builder) {
    const NodeArgument node(call, 1);
    if (node) builder->append(node.arena, node.address);
    return call.finish(builder->status());
  });
}

ScriptValue operation::add(Call& call) {
  return on_builder(call, [&](const Unique<Builder>& builder) {
    const TextArgument name(call, call[1]);
    const NodeArgument node(call, 2);
    return name && node ? call.finish(builder->add(name.bytes(), node.arena)) : nullptr;
  });
}

ScriptValue operation::close(Call& call) {
  return on_builder(call, [&](Unique<Builder>& builder) { return finish_building(call, 1, std::move(builder)); });
}

ScriptValue operation::build(Call& call) {
  Unique<Builder> builder = take_builder(call.session, call.size(call[0]), Content::DOCUMENT);
  return builder == nullptr ? call.fail(out_of_memory()) : finish_building(call, 1, std::move(builder));
}

ScriptValue operation::write(Call& call) {
  constexpr std::size_t next = NodeArgument::count;
  const NodeArgument node(call, 0);
  Buffer<char> indent;
  if (!node || !append_utf8(call, call[next + 2], indent)) return nullptr;
  const std::size_t count = std::min<std::size_t>(call.size(call[next]), node.arena.cell_count() - node.address);
  WriteOptions options{indent.view()};
  if (call.type_of(call[next + 3]) == ScriptType::BOOLEAN) options.declaration = call.is_true(call[next + 3]);
  const Borrowed text(call.session.text);
  auto collect = [&](std::string_view chunk) { return text->append(chunk); };
  if (!write_node({node.arena, node.address, static_cast<std::uint32_t>(count)}, options, Sink::of(collect)))
    return call.fail(out_of_memory());
  return call.is_true(call[next + 1]) ? call.make_array(text->view()) : call.make_string(text->view());
}

} // namespace VS_XML_NS::bridge
