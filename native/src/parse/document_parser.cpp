#include "parse/document_parser.hpp"

#include <vs-xml/parse.hpp>

#include "image/file.hpp"
#include "parse/input/estimate.hpp"

namespace VS_XML_NS::detail {
namespace {

/// Up to this size a document is not worth an estimate: what is built in scratch memory is copied once.
constexpr std::size_t small_input = std::size_t{32} << 10;

thread_local Unique<DocumentParser> idle_parser;

std::size_t most_bytes(const ParseOptions& options) {
  return static_cast<std::size_t>(std::min<std::uint64_t>(options.limits.max_bytes, max_size));
}

Error too_large(std::string_view finding, const Setup& setup, const ParseOptions& options) {
  const std::size_t most = most_bytes(options);
  return make_error(ErrorCode::LIMIT_BYTES, "{} and {} allows {}; {} with {}",
                    {finding, terms_of(setup).max_bytes, most,
                     most < max_size ? "raise it, or read the input" : "no document can be larger, so read it",
                     terms_of(setup).records});
}

} // namespace

DocumentParser::Lease::Lease()
    : parser_(idle_parser != nullptr ? std::move(idle_parser) : make<DocumentParser>()) {}

DocumentParser::Lease::~Lease() {
  if (parser_ != nullptr) idle_parser = std::move(parser_);
}

std::size_t DocumentParser::block_size_for(std::string_view input, bool has_places) {
  const Estimate expected = estimate(input, active_kernel());
  return Storage::block_size(expected.cells, expected.symbol_bytes, has_places);
}

Result<Image> DocumentParser::parse(const Job& job) {
  if (job.input.size() > most_bytes(job.options))
    return too_large(format("The input has {} bytes", {job.input.size()}).view(), job.setup, job.options);
  Result<Image> image = read(job) ? parser_.assembler().storage.finish(job.destination) : parser_.error();
  if (image && job.name_ids != nullptr) {
    job.name_ids->count = parser_.assembler().scope.identify_names(job.name_ids->room);
    job.name_ids->generation = parser_.assembler().spellings.generation();
  }
  parser_.recycle();
  return image;
}

bool DocumentParser::read(const Job& job) {
  if (!parser_.reset(job.setup, job.options, job.kernel, Content::DOCUMENT)) return false;
  parser_.entities().take_from(job.entities);
  Assembler& assembler = parser_.assembler();
  if (job.input.size() > small_input) {
    const Estimate expected = estimate(job.input, job.kernel);

    const bool ready = assembler.storage.copies_values()
                           ? assembler.storage.build_in_place(job.destination, expected.cells,
                                                              expected.symbol_bytes, job.options.positions)
                           : assembler.storage.reserve(expected.cells, 0);
    if (!ready) return false;
  } else if (const std::span<std::byte> room = job.destination.room();
             room.size() > sizeof(Header) + 2 * job.input.size()) {
    assembler.storage.build_cells_in(room);
  }
  if (!assembler.begin_document()) return false;
  Parser::Progress progress = Parser::Progress::NEEDS_INPUT;
  for (std::string_view rest = job.input; progress == Parser::Progress::NEEDS_INPUT; progress = parser_.run()) {
    if (job.is_cancelled != nullptr && *job.is_cancelled)
      return assembler.failure.set(ErrorCode::IO, nullptr, "Cancelled");
    assembler.storage.expect_input(std::min(rest.size(), Window::step));
    if (!parser_.supply(rest, true)) return false;
  }
  return progress == Parser::Progress::DONE && parser_.end_document(true);
}

Result<OwnedImage> parse_document(std::string_view input, const Setup& setup, const ParseOptions& options) {
  const DocumentParser::Lease parser;
  if (!parser) return out_of_memory();
  HeapDestination destination;
  return destination.own(parser->parse({input, setup, options, destination}));
}

Result<OwnedImage> parse_document_file(const Path& path, const Setup& setup, const ParseOptions& options) {
  const std::size_t most = most_bytes(options);
  const Result<Bytes> file = read_file(path, most);
  if (!file) return file.error();
  if (file->size() > most)
    return too_large(format("The file has more than {} bytes", {most}).view(), setup, options);
  return parse_document(file->chars(), setup, options);
}

} // namespace VS_XML_NS::detail
