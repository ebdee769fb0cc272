#pragma once

#include <atomic>

#include "parse/grammar/parser.hpp"

namespace VS_XML_NS::detail {

/// Parses whole documents, one after another, and keeps its scratch memory and its names between them.
class DocumentParser {
public:
  /// A parser of the calling thread's, or a new one if that is in use. It goes back when the lease ends.
  class Lease {
  public:
    Lease();
    Lease(const Lease&) = delete;
    Lease& operator=(const Lease&) = delete;
    ~Lease();

    explicit operator bool() const { return parser_ != nullptr; }
    DocumentParser* operator->() const { return parser_.get(); }

  private:
    Unique<DocumentParser> parser_;
  };

  /// Receives the id of each name of the image, by its index.
  struct NameIds {
    std::span<NameId> room;
    /// 0 if they did not fit.
    std::size_t count = 0;
    std::uint32_t generation = 0;
  };

  struct Job {
    std::string_view input;
    const Setup& setup;
    const ParseOptions& options;
    Destination& destination;
    const Kernel& kernel = active_kernel();
    /// Another thread can set this to end the parse with an error.
    const std::atomic<bool>* is_cancelled = nullptr;
    EntitySource* entities = nullptr;
    NameIds* name_ids = nullptr;
  };

  /// The size of the block that a parse of this input in the default mode asks for first, if it is not small.
  static std::size_t block_size_for(std::string_view input, bool has_places);

  Result<Image> parse(const Job& job);

private:
  bool read(const Job& job);

  Parser parser_;
};

} // namespace VS_XML_NS::detail
