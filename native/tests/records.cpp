#include "support.hpp"
#include "support/memory.hpp"

namespace tests {
namespace {

/// The records as XML, and then the error with its offset. They are written after the reader is gone.
template <Config Configuration = Config{}>
std::string records_of(std::string_view text, std::string_view match, std::size_t chunk_size = 1000,
                       const ParseOptions& options = {}) {
  std::vector<Stored<Archive>> batches;
  const auto keep = [&](Stored<Archive> batch) { batches.push_back(std::move(batch)); };
  const Status status = [&] {
    RecordReader<Configuration> reader(match, options);
    for (std::size_t at = 0; at < text.size(); at += chunk_size)
      static_cast<void>(reader.push(std::string(text.substr(at, chunk_size)), keep));
    return reader.finish(keep);
  }();
  std::string all;
  for (const Archive& batch : batches) {
    CHECK(code_of(detail::verify_cells(batch.image())) == "NONE");
    for (std::size_t index = 0; index < batch.size(); ++index) all += written(batch[index].root());
  }
  return status ? all : all.append(code_of(status)) + " " + std::to_string(status.error().position().offset);
}

} // namespace

TEST_CASE("records are matched by name or by path") {
  const std::string_view text = "<r xmlns:p='u'><a>1<a>2</a></a><b><a>3</a></b><p:a/></r>";
  CHECK(records_of(text, "a") == "<a>1<a>2</a></a><a>3</a>");
  CHECK(records_of(text, "/r/a") == "<a>1<a>2</a></a>");
  CHECK(records_of(text, "/r/b/*") == "<a>3</a>");
  CHECK(records_of(text, "{u}a") == R"(<p:a xmlns:p="u"/>)");
  CHECK(records_of(text, "/a").empty());
  CHECK(records_of(text, "a[1]").starts_with("INVALID_NAME"));
}

TEST_CASE("a chunk may end anywhere") {
  const std::string whole = written(sound(parse(sample)).root());
  for (std::size_t size = 1; size <= sample.size(); ++size) {
    CAPTURE(size);
    CHECK(records_of(sample, "/*", size) == whole);
    CHECK(records_of<Config{Symbols::COMPRESS_ALL}>(sample, "{*}c", size) == R"(<c xmlns="urn:a"/>)");
  }
}

TEST_CASE("a record arrives with the chunk that completes it") {
  RecordReader<> reader("a");
  std::size_t count = 0;
  const auto receive = [&](const Archive& batch) { count += batch.size(); };
  CHECK(code_of(reader.push("<r><a/><a></a", receive)) == "NONE");
  CHECK(count == 1);
  CHECK(code_of(reader.push(">", receive)) == "NONE");
  CHECK(count == 2);
}

TEST_CASE("many records leave in several batches, each with the outer declarations") {
  const std::string text = "<!DOCTYPE r [<!ENTITY e 'é'>]><r xmlns='u'>" + repeated("<a>&e;</a>", 5000) + "</r>";
  CHECK((records_of(text, "a", text.size()) == repeated(R"(<a xmlns="u">é</a>)", 5000)));
}

TEST_CASE("records before an error are delivered, and the error stays") {
  CHECK(records_of("<r><a/><b></c><a/></r>", "a", 3) == "<a/>TAG_MISMATCH 10");
  CHECK(records_of("<r><a/><a>", "a") == "<a/>UNEXPECTED_END 10");
  CHECK(records_of("", "a") == "EMPTY_INPUT 0");
  const std::string large = "<r><a/><a>" + std::string(100, 't') + "</a></r>";
  CHECK(records_of(large, "a", 7, {.limits = {.max_record_bytes = 50}}).starts_with("<a/>LIMIT_RECORD_BYTES"));
  CHECK(records_of(large, "a", 7, {.limits = {.max_bytes = 50}}).starts_with("<a/>LIMIT_BYTES"));
}

TEST_CASE("a long namespace name is not copied for every element") {
  const std::string start = "<r xmlns='" + std::string(200'000, 'u') + "'>";
  static std::size_t blocks = 0;
  detail::allocation_gate = [] { return ++blocks != 0; };
  CHECK(records_of(start + repeated("<b/>", 2000) + "</r>", "a").empty());
  detail::allocation_gate = nullptr;
  CHECK(blocks < 200);

  RecordReader<> reader("a");
  std::size_t batches = 0;
  const auto count = [&](const Archive&) { ++batches; };
  CHECK(code_of(reader.push(start + repeated("<a/>", 2000), count)) == "LIMIT_RECORD_BYTES");
  CHECK(batches == 1);
}

} // namespace tests
