// What a large Integer holds. This header brings in Boost: include it sparingly.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>

#include "numeric/numbers/integer.hpp"

namespace segre::detail {

struct Integer::Big {
  // With room for this many bits in place, most operations allocate once.
  static constexpr unsigned inline_bits = 3072;
  using Backend = boost::multiprecision::cpp_int_backend<inline_bits, 0>;
  using Number = boost::multiprecision::number<Backend, boost::multiprecision::et_off>;

  Number value;
};

}  // namespace segre::detail
