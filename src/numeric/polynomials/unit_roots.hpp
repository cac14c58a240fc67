// Integer polynomials of any degree: resultants, and real roots in [0, 1] isolated exactly.
#pragma once

#include <vector>

#include "numeric/numbers/wide.hpp"
#include "numeric/polynomials/form.hpp"

namespace segre::detail {

/// Lowest power first, and without zeros at the end; 0 has no coefficients.
struct Polynomial {
  Polynomial() = default;
  explicit Polynomial(Form<Integer> f);

  [[nodiscard]] Wide at(const Wide& t) const;
  [[nodiscard]] Polynomial slope() const;

  friend Polynomial operator+(Polynomial f, const Polynomial& g);
  friend Polynomial operator-(const Polynomial& f, const Polynomial& g) { return f + Polynomial({Integer(-1)}) * g; }
  friend Polynomial operator*(const Polynomial& f, const Polynomial& g);

  Form<Integer> coefficients;
};

/// Of two polynomials in t whose coefficients are polynomials in s, up to a constant factor: Bézout's determinant.
Polynomial resultant(std::vector<Polynomial> f, std::vector<Polynomial> g);

/// The distinct roots, ascending, each to `precision` bits; 0 and 1 are exact. f must not be 0.
std::vector<Wide> unit_roots(const Polynomial& f, long precision);

}  // namespace segre::detail
