// A builder's calls cross in batches: a list of words, and one text with all their strings, one after another.
#pragma once

#include "session.hpp"

namespace VS_XML_NS::bridge {

/// A word has an `Event` in its low bits, and above them the length of its first string in UTF-16 units. An
/// attribute or an instruction has another word with the length of its second string.
inline constexpr int event_bits = 3;

/// Sends the batch in the arguments (words, count, text) from `first` on. False after a throw.
bool send_events(Call& call, std::size_t first, Builder& builder);

} // namespace VS_XML_NS::bridge
