#include "exact/decimal.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace segre::detail {
namespace {

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, std::ranges::find_if_not(text, is_digit) - text.begin());
  text.remove_prefix(digits.size());
  return digits;
}

bool take(std::string_view& text, char wanted) {
  const bool found = text.starts_with(wanted);
  if (found) text.remove_prefix(1);
  return found;
}

/// 0, and nothing taken, unless digits follow the e.
long take_exponent(std::string_view& text) {
  std::string_view rest = text;
  if (!take(rest, 'e') && !take(rest, 'E')) return 0;
  const bool negative = take(rest, '-');
  if (!negative) take(rest, '+');
  const std::string_view digits = take_digits(rest);
  if (digits.empty()) return 0;
  text = rest;
  long exponent = 0;
  for (const char digit : digits) {
    exponent = 10 * exponent + (digit - '0');
    if (exponent > max_digits)
      throw std::invalid_argument("has an exponent beyond the limit of " + std::to_string(max_digits));
  }
  return negative ? -exponent : exponent;
}

void skip_spaces(std::string_view& text) { text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size())); }

Fraction take_signed(std::string_view& text) {
  skip_spaces(text);
  const bool negative = take(text, '-');
  if (!negative) take(text, '+');
  const Fraction value = take_decimal(text);
  skip_spaces(text);
  return negative ? -value : value;
}

}  // namespace

Fraction take_decimal(std::string_view& text) {
  const std::string_view whole = take_digits(text);
  const std::string_view part = take(text, '.') ? take_digits(text) : std::string_view();
  const auto count = static_cast<long>(whole.size() + part.size());
  if (count == 0) throw std::invalid_argument("is not a number");
  if (count > max_digits) {
    throw std::invalid_argument("has " + std::to_string(count) + " digits, beyond the limit of " +
                                std::to_string(max_digits));
  }
  const long exponent = take_exponent(text) - static_cast<long>(part.size());
  const Integer digits = Integer::from_digits(std::string(whole).append(part));
  return exponent >= 0 ? Fraction{digits * power(10, exponent)} : Fraction{digits, power(10, -exponent)};
}

Fraction parse_number(std::string_view text) {
  Fraction value = take_signed(text);
  if (take(text, '/')) {
    const Fraction divisor = take_signed(text);
    if (sign(divisor) == 0) throw std::invalid_argument("divides by zero");
    value = value / divisor;
  }
  if (text.starts_with(','))
    throw std::invalid_argument("is ambiguous: a comma may mark decimals or thousands. Write a point, or nothing");
  if (!text.empty()) throw std::invalid_argument("is not a number");
  return value;
}

}  // namespace segre::detail
