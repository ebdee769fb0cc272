// Compiled twice, against two builds of the library, and linked into one program.
#include <iostream>

#include "describe.hpp"

std::string describe_second();

#ifdef IS_SECOND
std::string describe_second() { return describe(); }
#else
int main() { std::cout << describe() << '\n' << describe_second() << '\n'; }
#endif
