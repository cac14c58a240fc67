// Binary forms of degree 4 at most, in Bernstein's basis along the chord between two points (u, v).
#pragma once

#include "certify/budget.hpp"
#include "numeric/numbers/jet.hpp"

namespace segre::detail {

class ChordBasis {
 public:
  static constexpr std::size_t most_terms = 5;

  /// Evaluating a form at a point and converting it to this basis take 2 n and 3 n + 2 roundings, for degree n.
  static constexpr double evaluation_error = 8 * unit_roundoff;
  static constexpr double conversion_error = 14 * unit_roundoff;

  ChordBasis(const Rotation<double>& from, const Rotation<double>& to) {
    // Coefficient i of a form is its polar form at n − i copies of `from` and i of `to`. For the monomial uⁿ⁻ᵏ vᵏ, that
    // is the coefficient of zᵏ in the product of the u + v z, over the binomial C(n, k).
    table_[0][0][0] = 1;
    for (std::size_t n = 1; n < most_terms; ++n) {
      for (std::size_t i = 0; i <= n; ++i) {
        const Row& lower = table_[n - 1][std::min(i, n - 1)];
        const auto& [u, v] = i < n ? from : to;
        for (std::size_t k = 0; k <= n; ++k)
          table_[n][i][k] = (k < n ? u * lower[k] : 0) + (k > 0 ? v * lower[k - 1] : 0);
      }
    }
  }

  /// Bernstein coefficient i of a form of numbers or of vectors.
  template <class T>
  [[nodiscard]] T coefficient(const BinaryForm<T>& form, std::size_t i) const {
    return coefficient(form.data(), form.size() - 1, i);
  }

  /// The least and the greatest coefficient.
  [[nodiscard]] SEGRE_FLATTEN Interval bounds(const BinaryForm<double>& form) const {
    const auto of_degree = [&](std::size_t n) {
      Interval range(infinity, -infinity);
      for (std::size_t i = 0; i <= n; ++i) {
        const double value = coefficient(form.data(), n, i);
        range = {std::min(range.first, value), std::max(range.second, value)};
      }
      return range;
    };
    // Constant degrees let the loops be unrolled.
    return form.size() == 3 ? of_degree(2) : form.size() == 5 ? of_degree(4) : of_degree(form.size() - 1);
  }

 private:
  using Row = std::array<double, most_terms>;

  static constexpr std::array<Row, most_terms> inverse_binomials{
      {{1}, {1, 1}, {1, 0.5, 1}, {1, 1.0 / 3, 1.0 / 3, 1}, {1, 0.25, 1.0 / 6, 0.25, 1}}};

  template <class T>
  [[nodiscard]] T coefficient(const T* form, std::size_t n, std::size_t i) const {
    T sum = table_[n][i][0] * form[0];
    for (std::size_t k = 1; k <= n; ++k) sum += (table_[n][i][k] * inverse_binomials[n][k]) * form[k];
    return sum;
  }

  std::array<std::array<Row, most_terms>, most_terms> table_;
};

}  // namespace segre::detail
