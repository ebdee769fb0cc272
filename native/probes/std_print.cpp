#include <print>

int main(int count, char**) { std::vprint_nonunicode(stdout, "{}", std::make_format_args(count)); }
