// Without exceptions doctest has no REQUIRE, so tests use CHECK, and `value()` for what they cannot go on without.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#define DOCTEST_CONFIG_SUPER_FAST_ASSERTS
#include <doctest/doctest.h>

#include <vs-xml/vs-xml.hpp>

#include "../examples/short_string_store.hpp"
#include "image/verify.hpp"
#include "outline.hpp"

namespace tests {

using namespace VS_XML_NS;
using detail::Event;

/// The name of the error's code, or "NONE".
template <class T> std::string_view code_of(const Result<T>& result) {
  return to_string(result ? ErrorCode::NONE : result.error().code());
}

/// The value, once its structure is checked.
template <class View> View sound(Result<View> result) {
  View view = std::move(result).value();
  CHECK(code_of(detail::verify_structure(view.image())) == "NONE");
  return view;
}

template <class Subject> std::string written(const Subject& subject, const WriteOptions& options = {}) {
  return to_string(subject, options).value();
}

inline std::string repeated(std::string_view text, std::size_t count) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

/// One call to a builder.
struct Call {
  Event event;
  std::string_view first{};
  std::string_view second{};
};
using Calls = std::vector<Call>;

template <class Builder> auto play(Builder&& builder, const Calls& calls) {
  for (const auto& [event, first, second] : calls) {
    if (event == Event::BEGIN) builder.begin(first);
    if (event == Event::ATTRIBUTE) builder.attr(first, second);
    if (event == Event::TEXT) builder.text(first);
    if (event == Event::CDATA) builder.cdata(first);
    if (event == Event::COMMENT) builder.comment(first);
    if (event == Event::INSTRUCTION) builder.processing_instruction(first, second);
    if (event == Event::END) builder.end();
  }
  return builder.close();
}

/// Calls `use` with a new builder; `buffer` serves `EXTERN_REL`.
template <class View, Config Configuration> auto with_builder(std::string_view buffer, auto use) {
  if constexpr (Configuration.symbols == Symbols::EXTERN_REL) {
    return use(BasicBuilder<View, Configuration>(buffer));
  } else if constexpr (Configuration.symbols == Symbols::COMPRESS_CUSTOM) {
    example::ShortStringStore store;
    return use(BasicBuilder<View, Configuration>(store));
  } else {
    return use(BasicBuilder<View, Configuration>());
  }
}

/// A configuration as a value, so that a test can loop over all of them.
struct Mode {
  Config config;
  Result<Stored<Document>> (*parse)(std::string_view input);
  Result<Stored<Document>> (*build)(const Calls& calls, std::string_view buffer);
  Result<Stored<Document>> (*copy)(const Node& node);
  /// Holds the document twice, as "b" and "a".
  Result<Stored<Archive>> (*archive)(const Document& document);

  template <Config Configuration> static Mode of() {
    return {Configuration,
            [](std::string_view input) {
              if constexpr (Configuration.symbols == Symbols::COMPRESS_CUSTOM) {
                example::ShortStringStore store;
                return VS_XML_NS::parse<Configuration>(input, store);
              } else {
                return VS_XML_NS::parse<Configuration>(input);
              }
            },
            [](const Calls& calls, std::string_view buffer) {
              return with_builder<Document, Configuration>(buffer, [&](auto to) { return play(to, calls); });
            },
            [](const Node& node) {
              return with_builder<Document, Configuration>({}, [&](auto to) { return to.append(node).close(); });
            },
            [](const Document& document) {
              return with_builder<Archive, Configuration>({}, [&](auto to) {
                static_cast<void>(to.add("b", document));
                return to.begin_document("a").append(document.node()).end_document().close();
              });
            }};
  }
};

inline std::ostream& operator<<(std::ostream& out, const Mode& mode) {
  return out << "symbols " << static_cast<int>(mode.config.symbols) << (mode.config.raw_strings ? ", raw" : "");
}

template <bool Raw> std::vector<Mode> modes() {
  using enum Symbols;
  return {Mode::of<Config{EXTERN_ABS, Raw}>(),   Mode::of<Config{EXTERN_REL, Raw}>(),
          Mode::of<Config{OWNED, Raw}>(),        Mode::of<Config{COMPRESS_LABELS, Raw}>(),
          Mode::of<Config{COMPRESS_ALL, Raw}>(), Mode::of<Config{COMPRESS_CUSTOM, Raw}>()};
}

/// The six symbol modes, without and with raw strings.
inline std::vector<Mode> all_modes() {
  std::vector<Mode> all = modes<false>();
  for (const Mode& mode : modes<true>()) all.push_back(mode);
  return all;
}

/// Every kind of node and property.
inline constexpr std::string_view sample =
    R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?><!--before-->)"
    R"(<!DOCTYPE a PUBLIC "public" "system" [<!ENTITY e "é">]>)"
    R"(<a xmlns="urn:a" xmlns:p="urn:p" k="1 &lt; 2">one &amp; &e;<p:b p:k="v"><![CDATA[<two>]]></p:b>)"
    R"(<?go now?><c/></a><!--after-->)";

} // namespace tests
