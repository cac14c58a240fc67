#include "geometry/curves/evaluate.hpp"

#include "geometry/curves/basis.hpp"
#include "geometry/region.hpp"
#include "numeric/numbers/angle.hpp"
#include "numeric/numbers/lanes.hpp"

namespace segre {
namespace detail {
namespace {

/// The monomials cosⁿ⁻ᵏ ψ sinᵏ ψ, shared by the forms of one curve.
template <class T>
class Powers {
 public:
  explicit Powers(const T& angle) {
    const Rotation<T> turn = rotation(angle);
    for (std::size_t k = 1; k < cosines_.size(); ++k) {
      cosines_[k] = cosines_[k - 1] * turn.cosine;
      sines_[k] = sines_[k - 1] * turn.sine;
    }
  }

  T operator()(const BinaryForm<double>& form) const {
    T sum(0);
    for (std::size_t k = 0; k < form.size(); ++k) sum = sum + form[k] * monomial(form.size(), k);
    return sum;
  }

  Point4<T> operator()(const BinaryForm<Vector4>& form) const {
    Point4<T> sum{};
    for (std::size_t k = 0; k < form.size(); ++k) {
      const T weight = monomial(form.size(), k);
      for (int i = 0; i < 4; ++i) sum[i] = sum[i] + form[k][i] * weight;
    }
    return sum;
  }

 private:
  [[nodiscard]] T monomial(std::size_t size, std::size_t k) const { return cosines_[size - 1 - k] * sines_[k]; }

  std::array<T, 5> cosines_{T(1)};
  std::array<T, 5> sines_{T(1)};
};

template <class T>
Point4<T> at(const RationalCurve& curve, const T& t) {
  return Powers<T>(0.5 * t)(curve.coefficients);
}

template <class T>
Point4<T> at(const SmoothQuartic& curve, const T& t) {
  const auto& turns = curve.turns;
  const Rotation<T> turn = turns ? rotation(t) : Rotation<T>{};
  const T swing = turns ? turns->half_width * turn.cosine : T(0);
  const Powers<T> powers(turns ? turns->middle + swing : 0.5 * t);
  const T a = powers(curve.a);
  const T b = powers(curve.b);
  const T c = powers(curve.c);
  T root(0);
  if (turns) {
    // sin(h + h cos t) sin(h − h cos t) = h² sin² t sinc(h + h cos t) sinc(h − h cos t).
    const double h = turns->half_width;
    root = h * turn.sine * real_sqrt(sinc(h + swing) * sinc(h - swing) * powers(turns->cofactor));
  } else {
    root = static_cast<double>(curve.sign) * real_sqrt(b * b - a * c);
  }
  const auto [alpha, beta] = quadratic_zero(a, b, c, root);
  return alpha * powers(curve.first) + beta * powers(curve.second);
}

/// The piece that holds t, and the argument of its series there.
std::pair<const std::vector<Vector4>&, double> piece_at(const PiecewiseCurve& curve, double t) {
  const double whole = std::floor(t);
  const auto count = static_cast<double>(curve.pieces.size());
  const double index = whole >= 0 && whole < count ? whole : wrapped(whole, 0, count);
  return {curve.pieces[index < count ? static_cast<std::size_t>(index) : 0], 2 * (t - whole) - 1};
}

Point4<double> at(const PiecewiseCurve& curve, double t) {
  const auto [piece, x] = piece_at(curve, t);
  const auto p = chebyshev<Eigen::Vector4d>(piece, x);
  return {{p[0], p[1], p[2], p[3]}};
}

/// By Clenshaw's recurrence in y = 2 x, with its first derivative and half its second.
Point4<Jet> series_jet(const std::vector<Vector4>& piece, double x, const Jet& t) {
  struct Sums {
    Quad value{};
    Quad first{};
    Quad second{};
  };
  Sums next;
  Sums after;
  for (std::size_t k = piece.size(); k-- > 1;) {
    const Quad coefficient{piece[k][0], piece[k][1], piece[k][2], piece[k][3]};
    const Sums sums{2 * x * next.value + (coefficient - after.value), 2 * x * next.first + (next.value - after.first),
                    2 * x * next.second + (next.first - after.second)};
    after = next;
    next = sums;
  }
  // The constant is added last, to keep the shape of a tiny piece.
  const Quad value = x * next.value - after.value;
  const Quad first = 4 * (0.5 * next.value + x * next.first - after.first);
  const Quad second = 32 * (0.5 * next.first + x * next.second - after.second);
  Point4<Jet> result;
  for (int i = 0; i < 4; ++i) result[i] = t.through(piece[0][i] + value[i], first[i], second[i]);
  return result;
}

Point4<Jet> at(const PiecewiseCurve& curve, const Jet& t) {
  const auto piece = piece_at(curve, t.value);
  return vectorised([&] { return series_jet(piece.first, piece.second, t); });
}

Point4<double> at(const NurbsCurve& curve, double t) { return homogeneous(derivatives_of(curve, t, 0).point, 1); }

Point4<Jet> at(const NurbsCurve& curve, const Jet& t) {
  const Derivatives x = derivatives_of(curve, t.value, 2);
  return {{t.through(x.point[0], x.first[0], x.second[0]), t.through(x.point[1], x.first[1], x.second[1]),
           t.through(x.point[2], x.first[2], x.second[2]), 1}};
}

template <class T>
T between_poles(const std::optional<Interval>& poles, const T& t) {
  if (!poles) return t;
  return T((poles->first + poles->second) / 2) + ((poles->second - poles->first) / pi) * arctangent(t);
}

/// Whole sets of lanes only. Returns how many points that is.
template <class Formula>
SEGRE_FLATTEN std::size_t in_lanes(const Formula& curve, std::span<const double> parameters, std::span<Vector3> out) {
  std::size_t i = 0;
  for (; i + Lanes::count <= parameters.size(); i += Lanes::count) {
    const Point4<Lanes> p = at(curve, Lanes(parameters.subspan(i).template first<Lanes::count>()));
    const Lanes inverse = 1 / p[3];
    for (int c = 0; c < 3; ++c) {
      const Lanes coordinate = curve.origin[c] + p[c] * inverse;
      for (std::size_t k = 0; k < Lanes::count; ++k) out[i + k][c] = coordinate[k];
    }
  }
  return i;
}

template <class Formula>
std::size_t in_best_lanes(const Formula* curve, std::span<const double> parameters, std::span<Vector3> out) {
  return curve == nullptr ? 0 : vectorised([&] { return in_lanes(*curve, parameters, out); });
}

/// (cos t − 1, sin t) by the half-angle, in which the first does not cancel.
std::pair<double, double> circular(double t) {
  const auto [cosine, sine] = rotation(t / 2);
  return {-2 * square(sine), 2 * sine * cosine};
}

/// (cosh t − 1, sinh t) likewise, by exp |t| − 1 and 1 − exp −|t|.
std::pair<double, double> hyperbolic(double t) {
  const double rise = std::expm1(abs(t));
  const double fall = rise / (rise + 1);
  return {rise * fall / 2, std::copysign((rise + fall) / 2, t)};
}

Derivatives affine_derivatives(const Loop& loop, const Jet& t) {
  const Point4<Jet> p = std::visit([&](const auto& curve) { return at(curve, t); }, loop);
  Derivatives result{origin_of(loop), {}, {}};
  for (int i = 0; i < 3; ++i) {
    const Jet x = p[i] / p[3];
    result.point[i] += x.value;
    result.first[i] = x.first;
    result.second[i] = x.second;
  }
  return result;
}

}  // namespace

Derivatives ConicFrame::at(double t) const {
  if (kind == Kind::line) return {vertex + t * y, y, Vector3::Zero()};
  if (kind == Kind::parabola) return {vertex + t * (t * x + y), 2 * t * x + y, 2 * x};
  const double side = kind == Kind::ellipse ? -1 : 1;
  const auto [g, h] = kind == Kind::ellipse ? circular(t) : hyperbolic(t);
  return {vertex + (g * x + h * y), side * h * x + (1 + g) * y, side * ((1 + g) * x + h * y)};
}

double ConicFrame::parameter_of(const Vector3& point) const {
  const double h = (point - vertex).dot(y) / y.squaredNorm();
  if (kind == Kind::hyperbola) return std::asinh(h);
  return kind == Kind::ellipse ? angle_of(1 + (point - vertex).dot(x) / x.squaredNorm(), h) : h;
}

Point4<double> homogeneous_point(const Loop& loop, double t) {
  return std::visit([t](const auto& curve) { return at(curve, t); }, loop);
}

Vector3 point_of(const Loop& loop, double t) {
  const Point4<double> p = homogeneous_point(loop, t);
  return origin_of(loop) + head(p) / p[3];
}

Derivatives derivatives_of(const Loop& loop, double t) { return affine_derivatives(loop, {t, 1, 0}); }

Ball ball_round(const PiecewiseCurve& curve, double t) {
  // |Tₖ| <= 1.
  const std::vector<Vector4>& piece = piece_at(curve, t).first;
  const Vector3 center = piece[0].head<3>() / piece[0][3];
  Vector3 swing = Vector3::Zero();
  double weight = abs(piece[0][3]);
  for (std::size_t k = 1; k < piece.size(); ++k) {
    swing += (piece[k].head<3>() - piece[k][3] * center).cwiseAbs();
    weight -= abs(piece[k][3]);
  }
  if (!(weight > 0)) return {curve.origin, infinity};
  return {curve.origin + center, swing.norm() / weight};
}

Vector3 origin_of(const Loop& loop) {
  return std::visit(
      [](const auto& curve) -> Vector3 {
        if constexpr (requires { curve.origin; }) return curve.origin;
        return Vector3::Zero();
      },
      loop);
}

double period_of(const Loop& loop) {
  if (const auto* spline = std::get_if<NurbsCurve>(&loop))
    return 2 * half_width(Knots(spline->knots, spline->degree).domain());
  const auto* piecewise = std::get_if<PiecewiseCurve>(&loop);
  return piecewise != nullptr ? static_cast<double>(piecewise->pieces.size()) : 2 * pi;
}
double to_loop(const Curve& curve, double t) { return between_poles(curve.poles(), t); }

double from_loop(const Curve& curve, double t) {
  const std::optional<Interval> poles = curve.poles();
  if (!poles) return t;
  const double share = (t - poles->first) / (poles->second - poles->first);
  if (share <= 0 || share >= 1) return std::copysign(infinity, share - 0.5);
  return std::tan(pi * (share - 0.5));
}

}  // namespace detail

Vector3 Curve::point(double t) const {
  // The period is rounded, and where a loop is fast that would leave a gap.
  if (closed() && t == domain().second) t = domain().first;
  const detail::Loop* loop = detail::loop_of(*this);
  return loop != nullptr ? detail::point_of(*loop, detail::to_loop(*this, t)) : detail::ConicFrame(*this).at(t).point;
}

void Curve::points(std::span<const double> parameters, std::span<Vector3> out) const {
  if (parameters.size() != out.size()) throw InvalidInput("out", "must be as long as the parameters");
  const std::size_t done = poles() ? 0
                                   : detail::in_best_lanes(get_if<SmoothQuartic>(), parameters, out) +
                                         detail::in_best_lanes(get_if<RationalCurve>(), parameters, out);
  const double end = domain().second;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const double t = parameters[i];
    if (i >= done || t == end || !(std::abs(t) <= detail::widest_lane_angle)) out[i] = point(t);
  }
}

Derivatives Curve::derivatives(double t) const {
  const detail::Loop* loop = detail::loop_of(*this);
  if (loop == nullptr) return detail::ConicFrame(*this).at(t);
  return detail::affine_derivatives(*loop, detail::between_poles(poles(), detail::Jet(t, 1, 0)));
}

}  // namespace segre
