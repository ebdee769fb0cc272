#pragma once

#include <vs-xml/detail/language.hpp>
#if VS_XML_HAS_CXX20

#include <vs-xml/options.hpp>
#include <vs-xml/path.hpp>
#include <vs-xml/stored.hpp>

namespace VS_XML_NS {
namespace detail {

VS_XML_API Result<OwnedImage> parse_document(std::string_view input, const Setup& setup,
                                             const ParseOptions& options);
VS_XML_API Result<OwnedImage> parse_document_file(const Path& path, const Setup& setup,
                                                  const ParseOptions& options);

} // namespace detail

/// Parses XML 1.0 with namespaces. With `EXTERN_ABS` or `EXTERN_REL`, `input` must outlive the document.
template <Config Configuration = Config{}>
  requires(Configuration.symbols != Symbols::COMPRESS_CUSTOM)
Result<Stored<Document>> parse(std::string_view input, const ParseOptions& options = {}) {
  return detail::stored_as<Document>(
      detail::parse_document(input, {Configuration, options.namespaces, input, {}}, options));
}

/// The document would outlive its strings: keep the input in a variable.
template <Config Configuration, detail::TemporaryString Input>
  requires(Configuration.symbols == Symbols::EXTERN_ABS || Configuration.symbols == Symbols::EXTERN_REL)
void parse(Input&& input, const ParseOptions& options = {}) = delete;

template <Config Configuration, SymbolStore Store>
  requires(Configuration.symbols == Symbols::COMPRESS_CUSTOM)
Result<Stored<Document>> parse(std::string_view input, Store& store, const ParseOptions& options = {}) {
  return detail::stored_as<Document>(detail::parse_document(
      input, {Configuration, options.namespaces, {}, detail::AnyStore::of(store)}, options));
}

/// Reads a file and parses it. The file's bytes are not kept, so no symbol mode that points into them can be used.
template <Config Configuration = Config{}>
  requires(Configuration.symbols >= Symbols::OWNED && Configuration.symbols <= Symbols::COMPRESS_ALL)
Result<Stored<Document>> parse_file(const Path& path, const ParseOptions& options = {}) {
  return detail::stored_as<Document>(
      detail::parse_document_file(path, {Configuration, options.namespaces}, options));
}

template <Config Configuration, SymbolStore Store>
  requires(Configuration.symbols == Symbols::COMPRESS_CUSTOM)
Result<Stored<Document>> parse_file(const Path& path, Store& store, const ParseOptions& options = {}) {
  return detail::stored_as<Document>(detail::parse_document_file(
      path, {Configuration, options.namespaces, {}, detail::AnyStore::of(store)}, options));
}

/// The vector kernel in use: "avx512", "avx2", "sse2", "neon" or "portable".
VS_XML_API std::string_view kernel_name();

} // namespace VS_XML_NS

#endif
