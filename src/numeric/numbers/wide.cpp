// The schoolbook methods on words (Knuth, The Art of Computer Programming, 4.3.1). Long operands go through Integer,
// whose methods are quicker there and can be stopped.
#include "numeric/numbers/wide.hpp"

#include <bit>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "support/stop.hpp"

namespace segre::detail {
namespace {

constexpr int word_length = 64;

/// Beyond this many words, converting to Integer costs less than a tenth of a product.
constexpr int schoolbook_words = 48;

/// What a product counts for besides its products of words, with the sum that usually follows it.
constexpr Work product_overhead = 30;

int words_for(long precision) { return static_cast<int>((precision + word_length - 1) / word_length); }

/// The word that starts `shift` bits into `high`, for 0 <= shift < 64.
std::uint64_t across_words(std::uint64_t high, std::uint64_t low, int shift) {
  return high << shift | low >> 1 >> (word_length - 1 - shift);
}

/// Adds a b + carry to `word`, and returns the new carry.
std::uint64_t add_product(std::uint64_t a, std::uint64_t b, std::uint64_t carry, std::uint64_t& word) {
  auto [high, low] = full_product(a, b);
  low += word;
  high += static_cast<std::uint64_t>(low < word);
  word = low + carry;
  return high + static_cast<std::uint64_t>(word < carry);
}

/// Adds `term` and `carry`, which is 0 or 1, and returns the new carry.
std::uint64_t add_word(std::uint64_t term, std::uint64_t carry, std::uint64_t& word) {
  const std::uint64_t partial = word + term;
  word = partial + carry;
  return static_cast<std::uint64_t>(partial < term) | static_cast<std::uint64_t>(word < partial);
}

/// One word of a quotient. `rest` has count + 1 words, the first `count` less than the divisor, and keeps the
/// remainder.
std::uint64_t quotient_word(std::uint64_t* rest, const std::uint64_t* divisor, int count) {
  // With the divisor's first bit set, this is at most 2 too large.
  std::uint64_t guess = rest[0] == divisor[0] ? ~std::uint64_t{0} : full_quotient(rest[0], rest[1], divisor[0]);
  // rest − guess divisor is the complement of ~rest + guess divisor.
  std::uint64_t carry = 0;
  for (int k = count; k > 0; --k) {
    std::uint64_t word = ~rest[k];
    carry = add_product(guess, divisor[k - 1], carry, word);
    rest[k] = ~word;
  }
  for (rest[0] -= carry; rest[0] != 0; rest[0] += carry, --guess) {
    carry = 0;
    for (int k = count; k > 0; --k) carry = add_word(divisor[k - 1], carry, rest[k]);
  }
  return guess;
}

}  // namespace

/// Words that are not set.
class Wide::Scratch {
 public:
  explicit Scratch(int count) : heap_(count > std::ssize(local_) ? new Word[count] : nullptr) {}

  Word* data() { return heap_ ? heap_.get() : local_.data(); }

 private:
  std::array<Word, 2 * local_words + 2> local_;
  std::unique_ptr<Word[]> heap_;
};

Wide::Word* Wide::room(int count) {
  if (count <= local_words) return local_.data();
  heap_.reset(new Word[count]);
  return heap_.get();
}

Wide::Wide(int sign, const Word* words, int count, long order, long precision) : size_(0), precision_(precision) {
  for (; count > 0 && words[0] == 0; --count, ++words) order -= word_length;
  if (count == 0) return;
  const int shift = std::countl_zero(words[0]);
  int size = std::min(count, words_for(precision));
  Word last = across_words(words[size - 1], size < count ? words[size] : 0, shift);
  for (; last == 0; --size) last = across_words(words[size - 2], words[size - 1], shift);
  Word* out = room(size);
  for (int k = 0; k + 1 < size; ++k) out[k] = across_words(words[k], words[k + 1], shift);
  out[size - 1] = last;
  sign_ = sign;
  size_ = size;
  order_ = order - shift;
}

Wide::Wide(double value) : size_(0) {
  if (value == 0) return;
  int order = 0;
  // Exact, and below 2⁶³.
  const double fraction = std::abs(std::frexp(value, &order)) * 0x1p63;
  local_[0] = static_cast<Word>(static_cast<std::int64_t>(fraction)) << 1;
  sign_ = value < 0 ? -1 : 1;
  size_ = 1;
  order_ = order;
}

Wide::Wide(const Integer& mantissa, long exponent, long precision) : size_(0) {
  const long excess = std::max(bits(mantissa) - long{word_length} * words_for(precision), 0L);
  std::vector<Word> words = excess > 0 ? ldexp(mantissa, -excess).words() : mantissa.words();
  std::ranges::reverse(words);
  const auto count = static_cast<int>(words.size());
  *this = Wide(sign(mantissa), words.data(), count, exponent + excess + long{word_length} * count, precision);
}

Integer Wide::mantissa() const {
  if (sign_ == 0) return {};
  const std::vector<Word> ascending(std::reverse_iterator(words() + size_), std::reverse_iterator(words()));
  return sign_ * Integer::from_words(ascending);
}

Wide with_precision(const Wide& a, long precision) { return {a.sign_, a.words(), a.size_, a.order_, precision}; }

int Wide::compare_sizes(const Wide& a, const Wide& b) {
  if (a.sign_ == 0) return 0;
  if (a.order_ != b.order_) return a.order_ < b.order_ ? -1 : 1;
  const Word* x = a.words();
  const Word* y = b.words();
  for (int k = 0; k < std::min(a.size_, b.size_); ++k) {
    if (x[k] != y[k]) return x[k] < y[k] ? -1 : 1;
  }
  return static_cast<int>(a.size_ > b.size_) - static_cast<int>(a.size_ < b.size_);
}

Wide Wide::sum(const Wide& a, const Wide& b, int b_sign) {
  const long precision = std::max(a.precision_, b.precision_);
  const bool first = b_sign == 0 || (a.sign_ != 0 && compare_sizes(a, b) >= 0);
  const Wide& large = first ? a : b;
  const Wide& small = first ? b : a;
  const int sign = first ? a.sign_ : b_sign;
  // One guard word makes a difference exact whenever more than one bit cancels.
  const int most = words_for(precision) + 1;
  const long gap = large.order_ - small.order_;
  if (small.sign_ == 0 || gap >= long{word_length} * most)
    return {sign, large.words(), large.size_, large.order_, precision};
  const auto skipped = static_cast<int>(gap / word_length);
  const auto shift = static_cast<int>(gap % word_length);
  const int count = std::min(most, std::max(large.size_, skipped + small.size_ + 1));
  // A difference is the sum with the complement, and 1.
  const Word flip = a.sign_ == b_sign ? 0 : ~Word{0};
  Scratch scratch(count + 1);
  Word* out = scratch.data();
  const Word* x = large.words();
  const Word* y = small.words();
  const auto small_word = [&](int k) { return k >= 0 && k < small.size_ ? y[k] : 0; };
  Word carry = flip & 1;
  Word low = small_word(count - 1 - skipped);
  for (int k = count; k-- > 0;) {
    const Word high = small_word(k - 1 - skipped);
    Word word = k < large.size_ ? x[k] : 0;
    carry = add_word((low >> shift | high << 1 << (word_length - 1 - shift)) ^ flip, carry, word);
    out[k + 1] = word;
    low = high;
  }
  out[0] = carry & ~flip;
  return {sign, out, count + 1, large.order_ + word_length, precision};
}

Wide operator*(const Wide& a, const Wide& b) {
  const long precision = std::max(a.precision_, b.precision_);
  if (std::min(a.size_, b.size_) > schoolbook_words)
    return {a.mantissa() * b.mantissa(), a.exponent() + b.exponent(), precision};
  checkpoint(product_overhead + Work{a.size_} * b.size_);
  // The products that fall below two guard words are left out.
  const int count = std::min(a.size_ + b.size_, words_for(precision) + 2);
  Wide::Scratch scratch(count);
  Wide::Word* out = scratch.data();
  const Wide::Word* x = a.words();
  const Wide::Word* y = b.words();
  for (int k = a.size_; k < count; ++k) out[k] = 0;
  for (int i = a.size_; i-- > 0;) {
    Wide::Word carry = 0;
    for (int k = std::min(b.size_, count - 1 - i); k-- > 0;) carry = add_product(x[i], y[k], carry, out[i + k + 1]);
    out[i] = carry;
  }
  return {a.sign_ * b.sign_, out, count, a.order_ + b.order_, precision};
}

Wide operator/(const Wide& a, const Wide& b) {
  if (b.sign_ == 0) throw std::domain_error("segre: division by zero");
  const long precision = std::max(a.precision_, b.precision_);
  // The first word of the quotient is 0 or 1.
  const int count = words_for(precision) + 1;
  if (b.size_ > schoolbook_words) {
    const long shift = long{word_length} * (count + b.size_ - a.size_);
    return {ldexp(a.mantissa(), shift) / b.mantissa(), a.exponent() - b.exponent() - shift, precision};
  }
  checkpoint(count * (product_overhead + b.size_));
  Wide::Scratch scratch(count + b.size_);
  Wide::Word* rest = scratch.data();
  for (int k = 0; k < count + b.size_; ++k) rest[k] = k > 0 && k <= a.size_ ? a.words()[k - 1] : 0;
  // Each step clears the first word of the rest, whose place the quotient takes.
  for (int k = 0; k < count; ++k) rest[k] = quotient_word(rest + k, b.words(), b.size_);
  return {a.sign_ * b.sign_, rest, count, a.order_ - b.order_ + word_length, precision};
}

Wide sqrt(const Wide& a) {
  if (a.sign_ <= 0) return with_precision(Wide(), a.precision_);
  const long half = a.order_ / 2;
  Wide root = ldexp(Wide(std::sqrt(to_double(a, -2 * half))), half);
  // Each of Newton's steps doubles the bits that are right, and loses at most these to truncation.
  constexpr long lost = 3;
  for (long right = std::numeric_limits<double>::digits - 1; right <= a.precision_;) {
    const long working = std::min(2 * right, a.precision_ + 1 + lost);
    root = ldexp(root + with_precision(a, working) / root, -1);
    right = working - lost;
  }
  return with_precision(root, a.precision_);
}

double to_double(const Wide& a, long exponent) {
  if (a.sign_ == 0) return 0;
  // The lowest bit stands for all that are dropped, and so breaks a tie.
  const Wide::Word first = a.words()[0];
  const auto top = static_cast<std::int64_t>(first >> 1 | (first & 1) | static_cast<Wide::Word>(a.size_ > 1));
  return to_double(Integer(a.sign_ * top), a.order_ + exponent - (word_length - 1));
}

Integer to_integer(const Wide& a, long exponent) { return ldexp(a.mantissa(), a.exponent() + exponent); }

}  // namespace segre::detail
