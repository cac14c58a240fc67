#include "numeric/numbers/wide.hpp"

#include <cmath>
#include <limits>
#include <stdexcept>

namespace segre::detail {

Wide::Wide(double value) {
  constexpr int digits = std::numeric_limits<double>::digits;
  int exponent = 0;
  mantissa_ = static_cast<std::int64_t>(std::ldexp(std::frexp(value, &exponent), digits));
  exponent_ = exponent - digits;
}

Wide::Wide(const Integer& mantissa, long exponent, long precision) : precision_(precision) {
  const long excess = std::max(bits(mantissa) - precision, 0L);
  mantissa_ = ldexp(mantissa, -excess);
  exponent_ = sign(mantissa) == 0 ? 0 : exponent + excess;
}

Wide operator+(const Wide& a, const Wide& b) {
  const long precision = std::max(a.precision_, b.precision_);
  if (bits(a) < bits(b) - precision - 2) return with_precision(b, precision);
  if (bits(b) < bits(a) - precision - 2) return with_precision(a, precision);
  const Wide& coarse = a.exponent_ > b.exponent_ ? a : b;
  const Wide& fine = a.exponent_ > b.exponent_ ? b : a;
  return {ldexp(coarse.mantissa_, coarse.exponent_ - fine.exponent_) + fine.mantissa_, fine.exponent_, precision};
}

Wide operator/(const Wide& a, const Wide& b) {
  if (sign(b) == 0) throw std::domain_error("segre: division by zero");
  const long precision = std::max(a.precision_, b.precision_);
  const long shift = precision + bits(b.mantissa_) - bits(a.mantissa_);
  return {ldexp(a.mantissa_, shift) / b.mantissa_, a.exponent_ - b.exponent_ - shift, precision};
}

Wide sqrt(const Wide& a) {
  if (sign(a) <= 0) return {0, 0, a.precision_};
  long shift = 2 * a.precision_ - bits(a.mantissa_);
  if ((a.exponent_ - shift) % 2 != 0) ++shift;
  return {isqrt(ldexp(a.mantissa_, shift)), (a.exponent_ - shift) / 2, a.precision_};
}

}  // namespace segre::detail
