#include "memory.hpp"
#include "xpath/evaluator.hpp"

namespace VS_XML_NS::addon {
namespace {

/// Compiled expressions, in slots that JavaScript hands out. Each one held by its own handle would wait for a
/// finalizer, and so for the event loop.
using Programs = std::array<Unique<Program>, xpath_slots>;

/// Two arrays of names and values by turns, in which the first entry for a name counts.
class ScriptEnvironment final : public Environment {
public:
  /// False when memory runs out.
  bool read(Napi::Value namespaces, Napi::Value variables) {
    return read(namespaces, namespaces_) && read(variables, variables_);
  }

  [[nodiscard]] std::optional<std::string_view> namespace_of(std::string_view prefix) const override {
    const Binding* const found = std::ranges::find(namespaces_, prefix, &Binding::name);
    return found == namespaces_.end() ? std::nullopt : std::optional(found->value.string);
  }

  std::optional<Value> variable(std::string_view name) override {
    const Binding* const found = std::ranges::find(variables_, name, &Binding::name);
    return found == variables_.end() ? std::nullopt : std::optional(found->value);
  }

private:
  struct Binding {
    std::string_view name;
    Value value;
  };

  std::optional<std::string_view> keep(Napi::Value text) {
    return read_string(text, scratch_) ? texts_.copy(scratch_.view(), 1) : std::nullopt;
  }

  std::optional<Value> value_of(Napi::Value value) {
    if (value.IsNumber()) return Value{XPathType::NUMBER, value.As<Napi::Number>().DoubleValue()};
    if (value.IsBoolean()) return Value{XPathType::BOOLEAN, value.As<Napi::Boolean>() ? 1.0 : 0.0};
    if (value.IsString()) {
      const auto text = keep(value);
      return text ? std::optional(Value{XPathType::STRING, 0, *text}) : std::nullopt;
    }
    const std::string_view ids = bytes_of(value);
    return Value{
        XPathType::NODES, 0, {}, {reinterpret_cast<const NodeId*>(ids.data()), ids.size() / sizeof(NodeId)}};
  }

  bool read(Napi::Value pairs, Buffer<Binding>& bindings) {
    const auto array = pairs.As<Napi::Array>();
    for (std::uint32_t index = 0, size = pairs.IsArray() ? array.Length() : 0; index < size; index += 2) {
      const auto name = keep(array.Get(index));
      const auto value = value_of(array.Get(index + 1));
      if (!name || !value || !bindings.push({*name, *value})) return false;
    }
    return true;
  }

  Region texts_;
  Buffer<char> scratch_;
  Buffer<Binding> namespaces_;
  Buffer<Binding> variables_;
};

Unique<Program>& slot_of(const Napi::CallbackInfo& call) {
  return unwrap<Programs>(call[0])[size_of(call[1]) % xpath_slots];
}

/// () => programs
Napi::Value create_programs(const Napi::CallbackInfo& call) { return wrap(call.Env(), make<Programs>()); }

/// (programs, slot, source): on an error, the slot keeps what it had
Napi::Value compile(const Napi::CallbackInfo& call) {
  Buffer<char> source;
  if (!read_string(call[2], source)) return fail(call.Env(), out_of_memory());
  Result<Unique<Program>> program = Program::compile(source.view());
  if (program) slot_of(call) = std::move(*program);
  return finish(call.Env(), program);
}

/// (programs, slot, ...node, declaration, goal, namespaces, variables, room, allocate) => a string, a number or a
/// boolean; or undefined after writing the count and the ids of nodes to `room`, or else to an array from
/// `allocate`
Napi::Value evaluate(const Napi::CallbackInfo& call) {
  const Napi::Env env = call.Env();
  const NodeArgument node(call, 2);
  if (!node) return {};
  ScriptEnvironment environment;
  if (!environment.read(call[9], call[10])) return fail(env, out_of_memory());
  const NodeId context = id_of(node.address) | std::min<std::size_t>(size_of(call[7]), node.arena.record_count());
  Evaluator evaluator(*slot_of(call), node.arena);
  const Result<Value> value = evaluator.evaluate(context, environment, static_cast<XPathGoal>(size_of(call[8])));
  if (!value) return fail(env, value.error());
  if (value->type == XPathType::BOOLEAN) return Napi::Boolean::New(env, value->number != 0);
  if (value->type == XPathType::NUMBER) return Napi::Number::New(env, value->number);
  if (value->type == XPathType::STRING) return to_value(env, value->string);
  const NodeId count = value->nodes.size();
  if (std::byte* const out =
          ScriptDestination(call[12], bytes_of(call[11])).allocate((count + 1) * sizeof(NodeId))) {
    std::memcpy(out, &count, sizeof count);
    std::ranges::copy(std::as_bytes(value->nodes), out + sizeof count);
  }
  return {};
}

} // namespace

void define_querying(Napi::Object exports) {
  define<create_programs>(exports, "createPrograms");
  define<compile>(exports, "compile");
  define<evaluate>(exports, "evaluate");
}

} // namespace VS_XML_NS::addon
