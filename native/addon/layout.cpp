// The layout and the enumerations, from their one definition.
#include <vs-xml/builder.hpp>
#include <vs-xml/xpath.hpp>

#include "call.hpp"
#include "settings.hpp"
#include "text.hpp"

namespace VS_XML_NS::addon {
namespace {

struct Constant {
  template <class Number>
  Constant(const char* key, Number number) : name(key), value(static_cast<double>(number)) {}
  const char* name;
  double value;
};

void define_constants(Napi::Object exports, const char* name, std::initializer_list<Constant> constants) {
  const Napi::Object group = Napi::Object::New(exports.Env());
  for (const Constant& constant : constants)
    put(group, constant.name, Napi::Number::New(exports.Env(), constant.value));
  put(exports, name, group);
}

} // namespace

void define_layout(Napi::Object exports) {
  const Napi::Env env = exports.Env();
  put(exports, "version", to_value(env, VS_XML_VERSION));
  put(exports, "compiler", to_value(env, VS_XML_COMPILER));
  put(exports, "kernel", to_value(env, kernel_name()));
  put(exports, "textPieceLength", Napi::Number::New(env, text_piece_length));
  define_constants(exports, "layout",
                   {{"id", VS_XML_LAYOUT},
                    {"countSize", sizeof(xml_count_t)},
                    {"alignment", image_alignment},
                    {"formatVersion", format_version}});
  define_constants(exports, "record",
                   {{"size", sizeof(Record)},
                    {"tag", offsetof(Record, tag)},
                    {"name", offsetof(Record, name)},
                    {"parent", offsetof(Record, parent)},
                    {"extent", offsetof(Record, extent)},
                    {"count", offsetof(Record, count)},
                    {"kindMask", kind_mask},
                    {"asciiFlag", ascii_flag}});
  define_constants(exports, "name",
                   {{"size", sizeof(Name)},
                    {"qualified", offsetof(Name, qualified)},
                    {"uri", offsetof(Name, uri)},
                    {"localStart", offsetof(Name, local_start)},
                    {"viewLength", offsetof(View, length)}});
  define_constants(exports, "header",
                   {{"size", offsetof(Header, size)},
                    {"flags", offsetof(Header, flags)},
                    {"externalSize", offsetof(Header, external_size)},
                    {"records", offsetof(Header, records)},
                    {"symbols", offsetof(Header, symbols)},
                    {"names", offsetof(Header, names)},
                    {"directory", offsetof(Header, directory)},
                    {"sectionSize", offsetof(Section, size)},
                    {"rawStringsFlag", raw_strings_flag},
                    {"namespacesFlag", namespaces_flag},
                    {"content", offsetof(Header, content)},
                    {"archiveContent", Content::ARCHIVE}});
  define_constants(exports, "entry",
                   {{"size", sizeof(Entry)},
                    {"firstRecord", offsetof(Entry, first_record)},
                    {"recordCount", offsetof(Entry, record_count)},
                    {"nameOffset", offsetof(Entry, name_offset)},
                    {"nameLength", offsetof(Entry, name_length)},
                    {"sorted", offsetof(Entry, sorted)}});
  define_constants(exports, "kinds",
                   {{"document", Kind::DOCUMENT},
                    {"element", Kind::ELEMENT},
                    {"attribute", Kind::ATTRIBUTE},
                    {"declaration", Kind::NAMESPACE},
                    {"text", Kind::TEXT},
                    {"cdata", Kind::CDATA},
                    {"comment", Kind::COMMENT},
                    {"instruction", Kind::PROCESSING_INSTRUCTION}});
  define_constants(exports, "properties",
                   {{"version", Property::VERSION},
                    {"encoding", Property::ENCODING},
                    {"standalone", Property::STANDALONE},
                    {"doctypeName", Property::DOCTYPE_NAME},
                    {"publicId", Property::PUBLIC_ID},
                    {"systemId", Property::SYSTEM_ID},
                    {"internalSubset", Property::INTERNAL_SUBSET},
                    {"warning", Property::WARNING}});
  define_constants(exports, "symbolModes",
                   {{"extern", Symbols::EXTERN_REL},
                    {"owned", Symbols::OWNED},
                    {"compress-labels", Symbols::COMPRESS_LABELS},
                    {"compress-all", Symbols::COMPRESS_ALL}});
  define_constants(exports, "switches",
                   {{"noComments", NO_COMMENTS},
                    {"noInstructions", NO_INSTRUCTIONS},
                    {"rawStrings", RAW_STRINGS},
                    {"noNamespaces", NO_NAMESPACES},
                    {"lenient", LENIENT},
                    {"isUtf8", IS_UTF8}});
  define_constants(exports, "xpath",
                   {{"slots", xpath_slots},
                    {"value", XPathGoal::VALUE},
                    {"nodes", XPathGoal::NODES},
                    {"firstNode", XPathGoal::FIRST_NODE},
                    {"valueOrFirstNode", XPathGoal::VALUE_OR_FIRST_NODE}});
  define_constants(exports, "events",
                   {{"begin", Event::BEGIN},
                    {"attribute", Event::ATTRIBUTE},
                    {"text", Event::TEXT},
                    {"cdata", Event::CDATA},
                    {"comment", Event::COMMENT},
                    {"instruction", Event::INSTRUCTION},
                    {"end", Event::END}});
}

} // namespace VS_XML_NS::addon
