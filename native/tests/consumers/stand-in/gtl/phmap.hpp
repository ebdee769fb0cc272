// Stands in for gtl where a test only asks whether its folder is found.
#pragma once

#include <unordered_map>

namespace gtl {
template <class Key, class Value, class Hash, class Equal>
using flat_hash_map = std::unordered_map<Key, Value, Hash, Equal>;
}
