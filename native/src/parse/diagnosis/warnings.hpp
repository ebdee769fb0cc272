#pragma once

#include "assemble/assembler.hpp"
#include "parse/input/window.hpp"

namespace VS_XML_NS::detail {

/// What the parser left unresolved or repaired, until it goes into a document.
class Warnings final : public Repairer {
public:
  /// A document lists this many, and then one that says there were more.
  static constexpr std::size_t most = 100;

  Warnings(Failure& failure, Window& window) : failure_(failure), window_(window) {}

  void reset(bool lenient);
  bool add(ErrorCode code, const char* where, std::string_view message);
  bool repair(ErrorCode code, const char* where, std::string_view fault, std::string_view remedy) override;
  [[nodiscard]] bool wants(const char* where) const override;

  /// Moves those that stand up to `end` into the document.
  bool store(Assembler& assembler, const char* end);

private:
  struct Item {
    std::uint64_t distance;
    ErrorCode code;
    Position position;
    std::size_t size;
    char message[256];
  };

  Failure& failure_;
  Window& window_;
  bool lenient_ = false;
  /// In the order of the input, although the window repairs ahead of the parser.
  Buffer<Item> items_;
};

} // namespace VS_XML_NS::detail
