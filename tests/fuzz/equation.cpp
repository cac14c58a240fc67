// For libFuzzer: any text is a quadric or is refused.
#include <cstdint>

#include "segre/quadric.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    static_cast<void>(segre::Quadric::from_equation({reinterpret_cast<const char*>(data), size}).euclidean_class());
  } catch (const segre::InvalidInput&) {
    return 0;
  }
  return 0;
}
