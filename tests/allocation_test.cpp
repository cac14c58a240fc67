// Lines and conics stay off the heap. This program counts with an operator new of its own.
#include <doctest/doctest.h>

#include <cstdlib>

#include "configurations.hpp"

namespace {
long allocations = 0;
}  // namespace

SEGRE_NOINLINE void* operator new(std::size_t size) {
  ++allocations;
  if (void* memory = std::malloc(size + 1)) return memory;
  throw std::bad_alloc();
}
SEGRE_NOINLINE void operator delete(void* memory) noexcept { std::free(memory); }
SEGRE_NOINLINE void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

TEST_CASE("closed forms do not allocate") {
  using namespace segre;
  const auto count = [](const Surface& a, const Surface& b, const Options& options) {
    const long before = allocations;
    const Intersection answer = intersect(a, b, options);
    return allocations - before;
  };
  for (const test::Configuration& given : test::configurations()) {
    if (given.method != Method::closed_form) continue;
    INFO(std::string(given.name));
    CHECK(count(given.a, given.b, {}) == 0);
    CHECK(count(given.a, given.b, {.box = test::cube(7)}) == 0);
  }
  // Cones round one ball, which meet in an ellipse and a hyperbola.
  const Surface upright = Cone{{0, 0, 2}, {0, 0, 1}, std::asin(0.5)};
  const Surface leaning = Cone{{0.75, 0, 1}, {0.6, 0, 0.8}, std::asin(0.8)};
  CHECK(test::curve_kinds(intersect(upright, leaning)) == "ellipse hyperbola hyperbola");
  CHECK(count(upright, leaning, {}) == 0);
  // The counter does see into the library: a quartic is shared.
  CHECK(count(Cylinder{{0, 0, 0}, {1, 0, 0}, 2}, Cylinder{{0, 0, 0}, {0, 1, 0}, 1}, {}) > 0);
}
