// The numbers under the pencil, against Boost's own arithmetic and brute force.
#include <doctest/doctest.h>

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_int.hpp>
#include <random>

#include "numeric/numbers/angle.hpp"
#include "numeric/numbers/surd.hpp"
#include "numeric/numbers/twofold.hpp"
#include "numeric/polynomials/legendre.hpp"
#include "numeric/polynomials/quartic.hpp"

using namespace segre::detail;

TEST_SUITE("algebra") {
  TEST_CASE("an integer is written with the digits that it was read from") {
    std::mt19937 engine(5);
    for (const std::size_t length : {1, 18, 19, 20, 35, 36, 37, 72, 73, 144, 145, 1000, 4609}) {
      std::string any = "7";
      while (any.size() < length) any += static_cast<char>('0' + (engine() % 2 == 0 ? 0 : engine() % 10));
      for (const std::string& digits : {any, std::string(length, '9'), "1" + std::string(length, '0')}) {
        CHECK(to_string(Integer::from_digits(digits)) == digits);
        CHECK(to_string(-Integer::from_digits(digits)) == "-" + digits);
      }
    }
  }

  TEST_CASE("pairs of doubles agree with Boost's floats to 30 digits") {
    using Reference = boost::multiprecision::cpp_bin_float_50;
    const auto reference = [](const Twofold& x) -> Reference {
      return Reference(to_double(x)) + to_double(x - to_double(x));
    };
    std::mt19937 engine(3);
    std::uniform_real_distribution<double> any(0.1, 10);
    for (int trial = 0; trial < 200; ++trial) {
      const Twofold a = Twofold(any(engine)) / any(engine);
      const Twofold b = trial % 2 == 0 ? Twofold(any(engine)) / any(engine) : a * (1 + 1e-9);
      const auto agree = [&](const Twofold& x, const Reference& truth) {
        return abs(reference(x) / truth - 1) < 1e-30;
      };
      CHECK(agree(a - b, reference(a) - reference(b)));
      CHECK(agree(a * b, reference(a) * reference(b)));
      CHECK(agree(a / b, reference(a) / reference(b)));
      CHECK(agree(sqrt(a), sqrt(reference(a))));
      const Reference t = reference(b);
      CHECK(agree(horner(std::array{a, b, Twofold(3), a}, b), reference(a) * (1 + t * t * t) + 4 * t * t));
    }
  }

  TEST_CASE("rounding does not make a quadruple root look simple") {
    for (int k = 1; k < 200; ++k) {
      const Form<double> line{std::cos(k), std::sin(k)};
      CHECK(distance_from_double_root(line * line * line * line + Form<double>{1e-14, 0, 0, 0, 2e-14}) < 1e-12);
    }
  }
  TEST_CASE("products, long division and gcd agree with Boost") {
    using Reference =
        boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;
    std::mt19937_64 engine(7);
    // Limbs that are all ones or all zeros reach the rare corrections.
    const auto any = [&](int most) {
      Reference x = 1 + engine() % 3;
      for (auto limbs = engine() % most; limbs > 0; --limbs)
        x = (x << 64) + std::array<std::uint64_t, 4>{0, ~std::uint64_t{0}, engine(), engine()}[engine() % 4];
      return x;
    };
    const auto own = [](const Reference& x) { return Integer::from_digits(x.str()); };
    for (int trial = 0; trial < 2000; ++trial) {
      const Reference common = any(4);
      // Long quotients are found in halves.
      const Reference a = any(trial % 16 == 0 ? 128 : 16) * common;
      const Reference b = any(trial % 32 == 0 ? 64 : 8) * common;
      CHECK(to_string(own(a) * -own(b)) == (a * -b).str());
      CHECK(to_string(own(b) / -own(common)) == (b / -common).str());
      CHECK(to_string(-own(a + 1) % own(common)) == (-(a + 1) % common).str());
      CHECK(to_string(own(a) / own(b)) == (a / b).str());
      CHECK(to_string(-own(a) % own(b)) == (-a % b).str());
      CHECK(to_string(gcd(own(a), -own(b))) == gcd(a, b).str());
      CHECK(isqrt(own(a) * own(a) + own(a)) == own(a));
    }
  }

  TEST_CASE("wide floats agree with exact fractions to their precision") {
    std::mt19937_64 engine(11);
    const auto any = [&](std::size_t most_words) {
      std::vector<std::uint64_t> words(1 + engine() % most_words);
      // Words that are all ones or all zeros reach the rare carries and corrections.
      for (std::uint64_t& word : words)
        word = std::array<std::uint64_t, 6>{
            0, 1, ~std::uint64_t{0}, std::uint64_t{1} << 63, engine(), engine()}[engine() % 6];
      return (engine() % 2 == 0 ? 1 : -1) * Integer::from_words(words);
    };
    for (int trial = 0; trial < 6000; ++trial) {
      const std::size_t words = trial % 50 == 0 ? 100 : trial % 5 == 0 ? 20 : 1 + trial % 4;
      const auto precision = static_cast<long>(64 * words);
      const auto shift = static_cast<long>(engine() % (trial % 3 == 0 ? 2 : precision + 200));
      const Integer x = any(words);
      const Integer y = trial % 7 == 0 ? x - sign(x) : any(words);
      const Wide a(x, shift, precision);
      const Wide b(y, 0, precision);
      const Integer scaled = ldexp(x, shift);
      // Everything is an integer at this scale.
      const long scale = 3 * precision + 200;
      const auto agrees = [&](const Wide& found, const Integer& numerator, const Integer& denominator) {
        const Integer truth = ldexp(numerator, scale);
        return sign(ldexp(abs(to_integer(found, scale) * denominator - truth), precision - 2) - abs(truth)) <= 0;
      };
      CHECK(agrees(a + b, scaled + y, 1));
      CHECK(agrees(b - a, y - scaled, 1));
      CHECK(agrees(a * b, scaled * y, 1));
      CHECK((a < b) == (sign(scaled - y) < 0));
      CHECK(to_double(a, -shift - precision / 2) == to_double(x, -precision / 2));
      if (sign(x) == 0 || sign(y) == 0) continue;
      CHECK(agrees(a / b, scaled, y));
      CHECK(agrees(sqrt(abs(a)), isqrt(ldexp(abs(scaled), 2 * scale)), ldexp(Integer(1), scale)));
      // What fits is exact.
      const Wide product = with_precision(a, bits(x) + bits(y)) * with_precision(b, bits(x) + bits(y));
      CHECK(to_integer(product, 0) == scaled * y);
      CHECK(to_integer(product / b, 0) == scaled);
    }
  }

  TEST_CASE("sums and products at the ends of a word do not wrap") {
    using Reference = boost::multiprecision::cpp_int;
    constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
    constexpr std::array<std::int64_t, 10> edges{0,     1,         -1,           2,          most,
                                                 -most, -most - 1, most / 2 + 1, 3037000500, -3037000499};
    for (const std::int64_t a : edges) {
      for (const std::int64_t b : edges) {
        CHECK(to_string(Integer(a) + b) == Reference(Reference(a) + b).str());
        CHECK(to_string(Integer(a) - b) == Reference(Reference(a) - b).str());
        CHECK(to_string(Integer(a) * b) == Reference(Reference(a) * b).str());
      }
    }
  }

  TEST_CASE("the sign of a surd is exact") {
    Field<Surd> field;
    const auto root = [&](const Surd& x) {
      const Root<Surd> found = field.root(x);
      return std::pair(sign(found.value) * found.value, sign(found.scale) * found.scale);
    };
    // Pell's numbers lie on either side of √2 in turn, ever closer.
    const auto [two, scale] = root(2);
    Integer p = 1;
    Integer q = 1;
    for (int k = 0; k < 200; ++k) {
      CHECK(sign(Surd(p) * scale - Surd(q) * two) == (k % 2 == 0 ? -1 : 1));
      q = std::exchange(p, p + 2 * q) + q;
    }
    CHECK(field.known_root(3 + 2 * two * scale).has_value() == is_zero(scale - 1));
    CHECK(!field.known_root(3));
  }

  TEST_CASE("a conic has a rational point just when a search finds one") {
    for (int a = 1; a < 14; ++a) {
      for (int c = 1; c < 40; ++c) {
        // Holzer: if there is a solution, there is one within these bounds.
        bool exists = false;
        for (int k = 1; k < 25 * 25 * 25; ++k)
          exists = exists || a * square(k % 25) + 3 * square(k / 25 % 25) == c * square(k / 625 % 25);
        const auto zero = rational_zero({{a, 3, -c}});
        CHECK(zero.has_value() == exists);
        if (zero) CHECK(a * (*zero)[0] * (*zero)[0] + 3 * (*zero)[1] * (*zero)[1] == c * (*zero)[2] * (*zero)[2]);
      }
    }
  }

  TEST_CASE("wide roots are found beside one that is far larger") {
    for (const double far : {1e20, 2.3710918039418603e36, 1e100}) {
      Form<Wide> product{Wide(1, 0, 2000)};
      for (const double root : {-far, -0.75, -0.625, 1e-16}) product = product * Form<Wide>{-root, 1};
      const auto roots = roots_of_derivatives(product);
      REQUIRE(roots[0].size() == 4);
      CHECK(roots[1].size() == 3);
      CHECK(to_double(roots[0][2]) == doctest::Approx(-0.625));
      CHECK(roots_of_derivatives(derivative(product))[0].size() == 3);
    }
  }

  TEST_CASE("the quick arctangent agrees with the standard one") {
    for (int k = -4000; k <= 4000; ++k) {
      const double x = std::cos(k * 0.00079) * std::pow(10, k % 7);
      const double y = std::sin(k * 0.00079) * std::pow(10, k % 5);
      CHECK(abs(angle_of(x, y) - std::atan2(y, x)) <= 2 * epsilon * abs(std::atan2(y, x)));
    }
    CHECK(angle_of(1, -infinity) == -pi / 2);
  }

  TEST_CASE("Ferrari's roots are those that Rolle's method finds") {
    std::mt19937 engine(8);
    const auto any = [&] {
      return std::ldexp(static_cast<double>(engine() % 2001) - 1000, static_cast<int>(engine() % 6));
    };
    int taken = 0;
    for (int trial = 0; trial < 20000; ++trial) {
      const double odd = trial % 4 == 0 ? 0 : 1;
      const Form<double> f{any(), odd * any(), any(), odd * any(), any()};
      Directions quick;
      if (!simple_roots(f, 0, quick)) continue;
      ++taken;
      const Reals slow = Angles(f).roots();
      REQUIRE(quick.size() == slow.size());
      for (const double angle : slow)
        CHECK(std::ranges::any_of(
            quick, [&](const auto& root) { return abs(std::sin(std::atan2(root[1], root[0]) - angle)) < 1e-12; }));
    }
    CHECK(taken > 19000);
  }

  TEST_CASE("the roots of a product of linear forms are found") {
    Form<double> product{1};
    for (const double angle : {0.0, 0.5, 0.501, pi / 2})
      product = product * Form<double>{std::sin(angle), -std::cos(angle)};
    const Reals roots = Angles(product).roots();
    REQUIRE(roots.size() == 4);
    for (const double angle : {0.0, 0.5, 0.501, pi / 2})
      CHECK(std::ranges::any_of(roots, [&](double root) { return abs(std::sin(root - angle)) < 1e-11; }));
  }
}
