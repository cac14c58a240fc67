// Formulas: NIST Digital Library of Mathematical Functions, 19.5.5, 19.8(ii), 20.2 and 22.2.
#include "geometry/curves/theta.hpp"

#include <complex>

#include "geometry/curves/evaluate.hpp"
#include "numeric/numbers/jet.hpp"
#include "numeric/polynomials/form.hpp"

namespace segre::detail {
namespace {

using NormalForm = ThetaLoop::NormalForm;

/// Up to this nome θ₄(0) stays above 1/30, so that the series lose under two digits by cancellation.
constexpr double largest_nome = 0.6;

double value_at(const BinaryForm<double>& form, const Vector2& p) { return evaluate(Form<double>(form), p.x(), p.y()); }

Vector2 direction_at(double angle) {
  const auto [cosine, sine] = rotation(angle);
  return {cosine, sine};
}

/// Puts the two turns at x = ±y, scaled so that the cofactor is 1 at both. It then has no term in xy.
NormalForm normal_form(const SmoothQuartic::Turns& turns) {
  const Vector2 start = direction_at(turns.middle + turns.half_width);
  const Vector2 back = direction_at(turns.middle - turns.half_width);
  const double at_start = sqrt(value_at(turns.cofactor, start));
  const double at_back = sqrt(value_at(turns.cofactor, back));
  const Vector2 u = (start / at_start + back / at_back) / 2;
  const double modulus = 1 / sqrt(value_at(turns.cofactor, u));
  return {u, start / at_start - u, std::sin(2 * turns.half_width) * modulus / (2 * sqrt(at_start * at_back)), modulus};
}

/// A positive quartic form is c₀ + 2 Re (c₂ e^(2iψ) + c₄ e^(4iψ)) on the unit circle. Among the bases of equal area, c₀
/// is a convex function, and c₂ is its gradient. Newton's method finds the basis in which c₂ is 0.
std::optional<NormalForm> normal_form(const Form<double>& discriminant, int sign) {
  // A step stretches by 3 at most, and a form in double is stretched by less than 3²⁰.
  constexpr int most_steps = 30;
  constexpr double longest_step = 0.5;
  using Complex = std::complex<double>;
  Vector2 u(1, 0);
  Vector2 v(0, 1);
  Form<double> f = discriminant;
  for (int step = 0; step < most_steps; ++step) {
    const double c0 = (3 * (f[0] + f[4]) + f[2]) / 8;
    const Complex c2((f[0] - f[4]) / 4, -(f[1] + f[3]) / 8);
    const Complex c4((f[0] - f[2] + f[4]) / 16, (f[3] - f[1]) / 16);
    if (!(c0 > 0 && square(c0) > 4 * norm(c4))) return std::nullopt;
    if (norm(c2) <= square(4 * epsilon * c0)) {
      // Turned so that it is least at ψ = 0, the form is `least` (x² + y²)(x² + k′² y²) once v is scaled by √k′.
      const double swing = 2 * sqrt(norm(c4));
      const double least = c0 - swing;
      const double modulus = least / square(sqrt(c0 + swing) + sqrt(2 * swing));
      const auto [cosine, sine] = rotation(std::atan2(c4.imag(), -c4.real()) / 4);
      return NormalForm{cosine * u + sine * v, sqrt(modulus) * (cosine * v - sine * u), sign * sqrt(least), modulus};
    }
    // x + iy becomes (x + iy) + e (x − iy).
    Complex e = (2.0 * conj(c4) * c2 - c0 * conj(c2)) / (2 * (square(c0) - 4 * norm(c4)));
    if (norm(e) > square(longest_step)) e *= longest_step / sqrt(norm(e));
    f = substitute(f, Form<double>{1 + e.real(), e.imag()}, Form<double>{e.imag(), 1 - e.real()});
    v = e.imag() * std::exchange(u, (1 + e.real()) * u + e.imag() * v) + (1 - e.real()) * v;
  }
  return std::nullopt;
}

double nome_of(double modulus) {
  // The next term of the series is 20910 e²¹, which is rounding up to here. Landen's transformation squares the nome.
  constexpr double series_reach = 0.1;
  const double root = sqrt(modulus);
  const double e = (1 - root) / (2 * (1 + root));
  if (abs(e) > series_reach) return std::copysign(sqrt(nome_of(2 * root / (1 + modulus))), e);
  const double e4 = square(square(e));
  return e * (1 + e4 * (2 + e4 * (15 + e4 * (150 + e4 * 1707))));
}

/// The argument z of the theta functions at which the amplitude is φ, by the arithmetic-geometric mean.
double argument_at(double amplitude, double modulus) {
  double z = amplitude;
  double share = 0.5;
  for (double a = 1, b = modulus; abs(a - b) > epsilon * (a + b); share /= 2) {
    const auto [cosine, sine] = rotation(amplitude);
    const double lag = std::atan((a - b) * sine * cosine / (a * square(cosine) + b * square(sine)));
    amplitude = 2 * amplitude - lag;
    z -= share * lag;
    b = sqrt(std::exchange(a, (a + b) / 2) * b);
  }
  return z;
}

/// Σ terms[|j|] e^(ijz) over every second j, with the sign of j and a factor −i if it is a series of sines.
struct ThetaSeries {
  /// The term j falls as q^(j²/4), and reaches rounding before j = 18 at the largest nome.
  static constexpr int most_terms = 20;

  [[nodiscard]] double at(int j) const { return sines && j < 0 ? -terms[-j] : terms[abs(j)]; }

  std::array<double, most_terms> terms{};
  int last = 0;
  bool sines = false;
};

/// The coefficient of cos kz in f g, or of sin kz if just one of them is a series of sines.
double product_term(const ThetaSeries& f, const ThetaSeries& g, int k) {
  if ((f.last + g.last + k) % 2 != 0) return 0;
  double sum = 0;
  for (int j = k - g.last; j <= f.last; j += 2) sum += f.at(j) * g.at(k - j);
  return (f.sines && g.sines ? -sum : sum) * (k == 0 ? 1 : 2);
}

/// sn, cn and dn are S, C and D over N, which are θ₁, θ₂, θ₃ and θ₄ but for their scale.
struct Thetas {
  explicit Thetas(double nome) {
    std::array<double, ThetaSeries::most_terms> power{1, 1};
    int count = 2;
    // q^⌊j²/4⌋ is the power before it times q^⌊j/2⌋.
    for (double factor = 1; count < ThetaSeries::most_terms && abs(power[count - 1]) > epsilon / 16; count += 2) {
      factor *= nome;
      power[count] = power[count - 1] * factor;
      power[count + 1] = power[count] * factor;
    }
    double second = 0;
    double third = -1;
    double fourth = -1;
    for (int j = 0; j < count; j += 2) {
      second += 2 * power[j + 1];
      third += 2 * power[j];
      fourth += (j % 4 == 0 ? 2 : -2) * power[j];
    }
    for (int j = 0; j < count; j += 2) {
      const double sign = j % 4 == 0 ? 1 : -1;
      c.terms[j + 1] = power[j + 1] / second;
      s.terms[j + 1] = sign * c.terms[j + 1] * third / fourth;
      d.terms[j] = power[j] / third;
      n.terms[j] = sign * power[j] / fourth;
    }
    s.last = c.last = count - 1;
    d.last = n.last = count - 2;
    s.sines = true;
  }

  ThetaSeries s, c, d, n;
};

}  // namespace

std::optional<ThetaLoop> ThetaLoop::of(const SmoothQuartic& quartic) {
  if (quartic.first.size() != 1 || quartic.second.size() != 3 || quartic.a.size() != 1) return std::nullopt;
  const Form<double> b(quartic.b);
  const std::optional<NormalForm> form =
      quartic.turns ? normal_form(*quartic.turns)
                    : normal_form(b * b - quartic.a[0] * Form<double>(quartic.c), quartic.sign);
  if (!form || !(form->modulus > 0) || !std::isfinite(form->modulus * form->root)) return std::nullopt;
  const double nome = nome_of(form->modulus);
  if (!(abs(nome) <= largest_nome)) return std::nullopt;
  return ThetaLoop(quartic, *form, nome);
}

ThetaLoop::ThetaLoop(const SmoothQuartic& quartic, const NormalForm& form, double nome)
    : quartic_(&quartic), form_(form) {
  // The point is a second − b first + √Δ first, and the first two terms are a quadratic form in (x, y).
  const Eigen::Vector4d vertex = quartic.first[0];
  std::array<Eigen::Vector4d, 3> w;
  for (std::size_t k = 0; k < 3; ++k) w[k] = quartic.a[0] * quartic.second[k] - quartic.b[k] * vertex;
  const auto polar_form = [&](const Vector2& p, const Vector2& q) -> Eigen::Vector4d {
    return p.x() * q.x() * w[0] + (p.x() * q.y() + p.y() * q.x()) / 2 * w[1] + p.y() * q.y() * w[2];
  };
  const Eigen::Vector4d xx = polar_form(form.u, form.u);
  const Eigen::Vector4d xy = 2 * polar_form(form.u, form.v);
  const Eigen::Vector4d yy = polar_form(form.v, form.v);
  const Eigen::Vector4d root = form.root * vertex;

  const Thetas thetas(nome);
  const auto& [s, c, d, n] = thetas;
  const bool turns = quartic.turns.has_value();
  const ThetaSeries& x = turns ? d : c;
  const ThetaSeries& y = turns ? c : s;
  // Without turns the loop closes after half a period, and has only even harmonics.
  for (int k = 0; count_ < most_harmonics; k += turns ? 1 : 2) {
    const std::array terms{product_term(x, x, k), product_term(y, y, k), product_term(x, y, k),
                           product_term(turns ? s : d, n, k)};
    if (k > 2 && abs(terms[0]) + abs(terms[1]) + abs(terms[2]) + abs(terms[3]) < epsilon / 16) break;
    harmonics_[count_++] = {terms[0] * xx + terms[1] * yy + (turns ? terms[2] * xy : terms[3] * root),
                            turns ? terms[3] * root : terms[2] * xy};
  }
  harmonics_[0].sine.setZero();
}

Interval ThetaLoop::range_of(const Interval& range) const {
  if (const auto& turns = quartic_->turns) {
    const auto scale = [&](double side) {
      return sqrt(value_at(turns->cofactor, direction_at(turns->middle + side * turns->half_width)));
    };
    const auto argument = [&, start = scale(1), back = scale(-1)](double t) {
      // Multiples of x + y and x − y. The amplitude agrees with t at the turns.
      const auto [cosine, sine] = rotation(t / 2);
      const double sum = start * std::sin(2 * turns->half_width * square(cosine));
      const double difference = back * std::sin(2 * turns->half_width * square(sine));
      const double sn = std::copysign(sqrt(sum * difference), sine * cosine) / form_.modulus;
      return argument_at(nearest_turn(std::atan2(sn, (sum - difference) / 2), t, 2 * pi), form_.modulus);
    };
    return {argument(range.first), argument(range.second)};
  }
  const auto cross_of = [](const Vector2& p, const Vector2& q) { return p.x() * q.y() - p.y() * q.x(); };
  const auto coordinates = [&](double t) {
    const Vector2 p = direction_at(t / 2);
    return Vector2(cross_of(p, form_.v), cross_of(form_.u, p));
  };
  const Vector2 start = coordinates(range.first);
  const double amplitude = std::atan2(start.y(), start.x());
  const double swept = std::atan2(abs(std::sin((range.second - range.first) / 2)) * cross_of(form_.u, form_.v),
                                  start.dot(coordinates(range.second)));
  return {2 * argument_at(amplitude, form_.modulus), 2 * argument_at(amplitude + swept, form_.modulus)};
}

}  // namespace segre::detail
