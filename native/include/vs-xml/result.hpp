#pragma once

#include <optional>
#include <utility>
#include <variant>

#include <vs-xml/detail/assert.hpp>
#include <vs-xml/error.hpp>

#if !VS_XML_NO_EXCEPT
#include <stdexcept>
#include <string>
#endif

namespace VS_XML_NS {

#if !VS_XML_NO_EXCEPT
/// Thrown by `Result::value()` and by nothing else.
class Exception : public std::runtime_error {
public:
  explicit Exception(const Error& error) : std::runtime_error(std::string(error.message())), error_(error) {}
  [[nodiscard]] const Error& error() const { return error_; }

private:
  Error error_;
};
#endif

namespace detail {

[[noreturn]] inline void raise(const Error& error) {
#if !VS_XML_NO_EXCEPT && (defined(__cpp_exceptions) || defined(_CPPUNWIND))
  throw Exception(error);
#else
  std::fprintf(stderr, "vs-xml: %.*s\n", static_cast<int>(error.message().size()), error.message().data());
  std::abort();
#endif
}

} // namespace detail

/// A value, or the error that prevented it.
template <class T> class [[nodiscard]] Result {
public:
  Result(T value) : state_(std::in_place_index<0>, std::move(value)) {}
  Result(const Error& error) : state_(std::in_place_index<1>, error) {}

  [[nodiscard]] bool has_value() const { return state_.index() == 0; }
  explicit operator bool() const { return has_value(); }

  T* operator->() { return checked<0>(state_); }
  const T* operator->() const { return checked<0>(state_); }
  T& operator*() & { return *checked<0>(state_); }
  const T& operator*() const& { return *checked<0>(state_); }
  T operator*() && { return std::move(**this); }
  [[nodiscard]] const Error& error() const { return *checked<1>(state_); }

  /// The value. On an error it throws `Exception`, or aborts in a build without exceptions.
  T& value() & {
    if (!has_value()) detail::raise(error());
    return **this;
  }
  const T& value() const& {
    if (!has_value()) detail::raise(error());
    return **this;
  }
  T value() && { return std::move(value()); }

private:
  template <std::size_t Index> static auto* checked(auto& state) {
    auto* found = std::get_if<Index>(&state);
    if (found == nullptr) detail::assertion_failed("the Result holds what is asked of it", __FILE__, __LINE__);
    return found;
  }

  std::variant<T, Error> state_;
};

/// Success, or an error.
using Status = Result<std::monostate>;
inline constexpr std::monostate success{};

} // namespace VS_XML_NS
