// Links where threads need no flag or library of their own.
#include <thread>

int main() {
  std::thread([] {}).join();
}
