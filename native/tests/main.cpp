// Not DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN: a unity build has included doctest by now, and it would have no effect.
#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

int main(int count, char** arguments) { return doctest::Context(count, arguments).run(); }
