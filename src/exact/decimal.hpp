// Exact numbers from text.
#pragma once

#include <string_view>

#include "numeric/numbers/integer.hpp"

namespace segre::detail {

/// The most digits in one number, and the largest power of ten.
inline constexpr long max_digits = 10'000;

/// Reads an unsigned decimal, such as 12, .5 or 1.5e-3, from the front of `text` and removes it. Throws
/// std::invalid_argument with the cause.
Fraction take_decimal(std::string_view& text);

/// A whole text: a signed decimal, or a quotient of two. Throws likewise.
Fraction parse_number(std::string_view text);

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

}  // namespace segre::detail
