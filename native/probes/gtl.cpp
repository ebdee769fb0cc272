#include <gtl/phmap.hpp>
