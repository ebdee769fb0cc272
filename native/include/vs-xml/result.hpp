#pragma once

#include <vs-xml/detail/language.hpp>
#if VS_XML_HAS_CXX20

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
/// Thrown by `Result::value()` and by nothing else. `what()` has the message, the line and the column.
class Exception : public std::runtime_error {
public:
  explicit Exception(const Error& error)
      : std::runtime_error(std::string(detail::summary_of(error).view())), error_(error) {}
  [[nodiscard]] const Error& error() const { return error_; }

private:
  Error error_;
};
#endif

namespace detail {

[[noreturn]] inline void abort_with(const Error& error) {
  const auto summary = summary_of(error);
  const std::string_view code = to_string(error.code());
  std::fprintf(stderr, "vs-xml: a Result has no value, but the error %.*s: %.*s\n", static_cast<int>(code.size()),
               code.data(), static_cast<int>(summary.view().size()), summary.view().data());
  std::abort();
}

[[noreturn]] inline void raise(const Error& error) {
#if !VS_XML_NO_EXCEPT && (defined(__cpp_exceptions) || defined(_CPPUNWIND))
  throw Exception(error);
#else
  abort_with(error);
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

  /// On an error, these print it and abort.
  T* operator->() { return checked(*this); }
  const T* operator->() const { return checked(*this); }
  T& operator*() & { return *checked(*this); }
  const T& operator*() const& { return *checked(*this); }
  T operator*() && { return std::move(**this); }

  [[nodiscard]] const Error& error() const {
    const Error* const found = std::get_if<1>(&state_);
    if (found == nullptr) detail::assertion_failed("!has_value(), which error() needs", __FILE__, __LINE__);
    return *found;
  }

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

  /// The value, or `other` on any error.
  [[nodiscard]] T value_or(T other) const& { return has_value() ? **this : std::move(other); }
  [[nodiscard]] T value_or(T other) && { return std::move(has_value() ? **this : other); }

private:
  static auto* checked(auto& result) {
    auto* found = std::get_if<0>(&result.state_);
    if (found == nullptr) detail::abort_with(result.error());
    return found;
  }

  std::variant<T, Error> state_;
};

/// Success, or an error.
using Status = Result<std::monostate>;
inline constexpr std::monostate success{};

} // namespace VS_XML_NS

#endif
