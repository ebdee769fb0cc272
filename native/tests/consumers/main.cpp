#include <iostream>

#include "describe.hpp"

int main() { std::cout << describe() << '\n'; }
