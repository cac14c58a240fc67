// The rational curves of a singular pencil. Each construction serves doubles and exact numbers alike.
#pragma once

#include "numeric/linear/symmetric.hpp"
#include "numeric/polynomials/roots.hpp"

namespace segre::detail {

template <class T>
using Conic = Diagonal<T, 3, 4>;

/// The lines through a point of a conic meet it once more. `point` is on the conic's own basis.
template <class T>
MovingPoint<T> parametrise(const Conic<T>& conic, const Tuple<T, 3>& point) {
  const std::size_t i = best_pivot(point);
  const std::size_t j = (i + 1) % 3;
  const std::size_t k = (i + 2) % 3;
  // C(m) z − 2 C(z, m) m, for m = u basis[j] + v basis[k].
  const Point4<T> z = combination(conic.basis, point);
  const T along_j = T(2) * conic.values[j] * point[j];
  const T along_k = T(2) * conic.values[k] * point[k];
  return tidy<T>(moving<T>({conic.values[j] * z - along_j * conic.basis[j],
                            Point4<T>{} - along_j * conic.basis[k] - along_k * conic.basis[j],
                            conic.values[k] * z - along_k * conic.basis[k]}));
}

/// On the conic's own basis, the point at which a tangent plane touches it.
template <class T>
Tuple<T, 3> pole(const Conic<T>& conic, const Point4<T>& plane) {
  Tuple<T, 3> point;
  for (std::size_t i = 0; i < 3; ++i)
    point[i] = dot(plane, conic.basis[i]) * conic.values[(i + 1) % 3] * conic.values[(i + 2) % 3];
  return tidy<T>(point);
}

/// A quartic seen from its singular point. The line to a point d of the cone there meets the other quadric again at
/// Q(d) vertex − 2 Q(vertex, d) d; `tangency` is Q(vertex, d), and vanishes at the vertex.
template <class T>
MovingPoint<T> project_from_vertex(const Point4<T>& vertex, const MovingPoint<T>& cone, const Form<T>& tangency,
                                   const Matrix<T>& other) {
  const Form<T> value = polar(other, cone, cone);
  const Form<T> twice = T(2) * tangency;
  MovingPoint<T> curve;
  for (std::size_t i = 0; i < 4; ++i) curve[i] = vertex[i] * value - twice * cone[i];
  return tidy<T>(std::move(curve));
}

/// A line in reduced echelon form: points[i] is 0 at pivots[1 − i].
template <class T>
struct Echelon {
  Tuple<Point4<T>, 2> points;
  std::array<std::size_t, 2> pivots{};

  /// The line that the vectors span, or nearly span.
  template <std::size_t N>
  explicit Echelon(Tuple<Point4<T>, N> vectors) {
    for (std::size_t k = 0; k < 2; ++k) {
      const auto lead = [](const Point4<T>& x) { return x[best_pivot(x)]; };
      const std::size_t best = best_pivot(map(vectors, lead));
      points[k] = tidy<T>(vectors[best]);
      pivots[k] = best_pivot(points[k]);
      const auto eliminate = [&](Point4<T>& x) { x = points[k][pivots[k]] * x - x[pivots[k]] * points[k]; };
      if (k == 1) eliminate(points[0]);
      for (std::size_t i = 0; i < N && k == 0; ++i) eliminate(vectors[i]);
    }
    points[0] = tidy<T>(points[0]);
  }

  /// Two points that complete the line to a basis.
  [[nodiscard]] Tuple<Point4<T>, 2> complement() const {
    Tuple<Point4<T>, 2> rest{};
    std::size_t count = 0;
    for (std::size_t i = 0; i < 4 && count < 2; ++i) {
      if (i != pivots[0] && i != pivots[1]) rest[count++][i] = T(1);
    }
    return rest;
  }
};

/// Each plane through a common line cuts one more line from either quadric, and those two meet on the cubic.
template <class T>
struct ResidualCubic {
  ResidualCubic(const Echelon<T>& line, const Matrix<T>& a, const Matrix<T>& b) {
    const Tuple<Point4<T>, 2> rest = line.complement();
    const MovingPoint<T> m = moving<T>({rest[0], rest[1]});
    // On α p + β q + γ m, a quadric is γ (2 α Q(p, m) + 2 β Q(q, m) + γ Q(m)).
    const auto residual = [&](const Matrix<T>& quadric) {
      return std::array{dot(times(quadric, line.points[0]), m), dot(times(quadric, line.points[1]), m),
                        polar(quadric, m, m)};
    };
    const auto f = residual(a);
    const auto g = residual(b);
    const Form<T> alpha = f[1] * g[2] - f[2] * g[1];
    const Form<T> beta = f[2] * g[0] - f[0] * g[2];
    on_line = T(2) * (f[0] * g[1] - f[1] * g[0]);
    for (std::size_t i = 0; i < 4; ++i)
      curve[i] = line.points[0][i] * alpha + line.points[1][i] * beta + on_line * m[i];
    curve = tidy<T>(std::move(curve));
  }

  MovingPoint<T> curve;
  /// The cubic meets the line at the roots of this.
  Form<T> on_line;
};

/// A pencil whose determinant is the square of a quadratic f, and whose first quadric is smooth.
template <class T>
class SquarePencil {
 public:
  SquarePencil(const Matrix<T>& a, const Matrix<T>& b, const Form<T>& f) : a_(a) {
    // J = 2 f0 a⁻¹ b − f1, times det a. Then J² + δ is a multiple of f(−a⁻¹ b).
    const Matrix<T> adjugate = cofactors(a);
    const T det = dot(a[0], adjugate[0]);
    Tuple<Point4<T>, 5> scaled{};
    for (std::size_t i = 0; i < 4; ++i) {
      scaled[i] = (T(2) * f[0]) * times(adjugate, b[i]);
      scaled[i][i] = scaled[i][i] - f[1] * det;
    }
    scaled[4][0] = det;
    scaled = tidy<T>(std::move(scaled));
    std::copy_n(scaled.begin(), 4, columns_.begin());
    delta_ = T(0) - quadratic_discriminant(f) * scaled[4][0] * scaled[4][0];
    for (std::size_t i = 0; i < 4; ++i) {
      defect_[i] = turned(columns_[i]);
      defect_[i][i] = defect_[i][i] + delta_;
    }
  }

  /// The columns of J² + δ. With a cubic they span its line; with a skew quadrilateral they vanish.
  [[nodiscard]] const Matrix<T>& defect() const { return defect_; }
  [[nodiscard]] const T& delta() const { return delta_; }

  /// The real sides of a skew quadrilateral when δ > 0. Then J acts as j = √−δ, the pencil is one complex form
  /// h(x, y) = a(x, J y) + j a(x, y) in two variables, and each of its two zeros is a real line.
  [[nodiscard]] std::array<Echelon<T>, 2> skew_lines(Field<T>& field) const {
    std::array<std::size_t, 2> unit{0, 1};
    T spread(0);
    const Matrix<T> axes = identity<T>();
    for (std::size_t i = 0; i < 4; ++i) {
      for (std::size_t k = 0; k < i; ++k) {
        const T volume = dot(join(axes[i], columns_[i], axes[k]), columns_[k]);
        if (!better_pivot(volume, spread)) continue;
        spread = volume;
        unit = {i, k};
      }
    }
    const auto h = [&](std::size_t i, std::size_t k) {
      return Complex{{dot(a_[unit[i]], columns_[unit[k]]), a_[unit[i]][unit[k]]}};
    };
    const auto found = complex_root(product(h(0, 1), h(0, 1)) - product(h(0, 0), h(1, 1)), field);
    const auto& [root, denominator] = found;
    const T& scale = denominator;
    const auto line = [&](const Complex& signed_root) {
      const Complex mixed = Complex{} - scale * h(0, 1);
      std::array<Complex, 2> zero{mixed + signed_root, scale * h(0, 0)};
      const std::array<Complex, 2> same{scale * h(1, 1), mixed - signed_root};
      if (better_pivot(norm(same[0]) + norm(same[1]), norm(zero[0]) + norm(zero[1]))) zero = same;
      Point4<T> x{};
      for (std::size_t i = 0; i < 2; ++i) x = x + zero[i][0] * axes[unit[i]] + zero[i][1] * columns_[unit[i]];
      return Echelon<T>(Tuple<Point4<T>, 2>{{tidy<T>(x), tidy<T>(turned(x))}});
    };
    return {line(root), line(Complex{} - root)};
  }

 private:
  using Complex = Tuple<T, 2>;

  [[nodiscard]] Point4<T> turned(const Point4<T>& x) const { return combination(columns_, x); }
  [[nodiscard]] T norm(const Complex& z) const { return z[0] * z[0] + delta_ * z[1] * z[1]; }
  [[nodiscard]] Complex product(const Complex& y, const Complex& z) const {
    return {{y[0] * z[0] - delta_ * y[1] * z[1], y[0] * z[1] + y[1] * z[0]}};
  }

  /// √z as a complex number over a real scale: (z + |z|) / √(2 (Re z + |z|)), or its like for Re z < 0.
  std::pair<Complex, T> complex_root(const Complex& z, Field<T>& field) const {
    const Root<T> modulus = field.root(norm(z));
    const T s = T(sign(modulus.scale)) * modulus.scale;
    const T sum = T(sign(modulus.value)) * modulus.value + T(sign(z[0])) * z[0] * s;
    const bool right = sign(z[0]) >= 0;
    const Root<T> below = field.root(T(2) * sum * s * (right ? T(1) : delta_));
    return {below.scale * (right ? Complex{{sum, z[1] * s}} : Complex{{delta_ * z[1] * s, sum}}), below.value};
  }

  Matrix<T> a_;
  Matrix<T> columns_;  // Of J.
  Matrix<T> defect_;
  T delta_{};
};

/// The same rational curve, with a parameter that spreads evenly over it. Each step evens out the norms of ∂/∂u and
/// ∂/∂v, which are equal and orthogonal just when no change of parameter makes the coefficients smaller.
template <class T>
MovingPoint<T> balanced(MovingPoint<T> curve) {
  constexpr int most_steps = 64;
  const std::size_t degree = curve[0].size() - 1;
  for (int step = 0; step < most_steps; ++step) {
    curve = tidy<T>(std::move(curve));
    std::array<T, 3> gram{};
    double binomial = 1;
    for (std::size_t k = 0; k < degree; ++k) {
      for (const Form<T>& f : curve) {
        const T along_u = T(static_cast<double>(degree - k)) * f[k];
        const T along_v = T(static_cast<double>(k + 1)) * f[k + 1];
        const T weight(1 / binomial);
        gram = {gram[0] + weight * along_u * along_u, gram[1] + weight * along_u * along_v,
                gram[2] + weight * along_v * along_v};
      }
      binomial *= static_cast<double>(degree - 1 - k) / static_cast<double>(k + 1);
    }
    const bool flip = gram[2] > gram[0];
    const T& strong = gram[flip ? 2 : 0];
    const T shear = gram[1] / strong;
    const T ratio = gram[flip ? 0 : 2] / strong - shear * shear;
    if (!(ratio > T(0) && ratio < T(0.5))) break;
    const T stretch = T(1) / sqrt(sqrt(ratio));
    // f(u − shear stretch v, stretch v), with u and v exchanged first if v is the stronger.
    for (Form<T>& f : curve) {
      if (!flip) std::reverse(f.begin(), f.end());
      f = shifted(std::move(f), T(0) - shear);
      std::reverse(f.begin(), f.end());
      T power = stretch;
      for (std::size_t k = 1; k <= degree; ++k, power = power * stretch) f[k] = f[k] * power;
    }
  }
  return curve;
}

}  // namespace segre::detail
