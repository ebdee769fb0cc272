#include <format>

int main(int count, char**) { return static_cast<int>(std::vformat("{}", std::make_format_args(count)).size()); }
