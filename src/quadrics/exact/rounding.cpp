#include "quadrics/exact/rounding.hpp"

#include "geometry/curves/crossings.hpp"
#include "geometry/curves/evaluate.hpp"
#include "geometry/surfaces/exact_matrix.hpp"
#include "numeric/polynomials/roots.hpp"
#include "quadrics/closed_form/axial_conic.hpp"
#include "quadrics/construct/pieces.hpp"
#include "quadrics/construct/smooth.hpp"
#include "quadrics/exact/conic_point.hpp"

namespace segre::detail {
namespace {

/// Bits to spare, beyond those that cancellation may take.
constexpr long spare_bits = 160;
/// How often the precision is doubled before an answer is given up as incomplete.
constexpr int most_attempts = 4;
/// A difference this much smaller than its terms has too few digits left in double.
constexpr double cancelled = 1e-6;

template <class Nest>
auto widen_all(const Nest& nest, long precision) {
  if constexpr (requires { nest.begin(); }) {
    return map(nest, [=](const auto& inner) { return widen_all(inner, precision); });
  } else {
    return widen(nest, precision);
  }
}

/// To doubles, all scaled by 2^exponent.
template <class Nest>
auto round_all(const Nest& nest, long exponent) {
  if constexpr (requires { nest.begin(); }) {
    return map(nest, [=](const auto& inner) { return round_all(inner, exponent); });
  } else {
    return to_double(nest, exponent);
  }
}

/// Scaled so that the largest is 1, however the terms of the surds cancel.
template <class Nest>
auto to_unit(const Nest& nest) {
  const auto quick = round_all(nest, -longest(nest));
  constexpr double far_from_underflow = 1e-100;
  if (largest<double>(quick) > far_from_underflow) return tidy<double>(quick);
  return round_all(tidy<Wide>(widen_all(nest, Wide::least_precision)), 0);
}

/// How many bits cancel in x, whose terms are about `length` bits long.
long lost_bits(const Surd& x, long length) { return std::max(length - bits(widen(x, Wide::least_precision)), 0L); }

/// `make` gives the loops at a precision.
template <class Make>
void add_in_pieces(Make make, long precision, std::size_t count, CurveKind kind, int multiplicity, Intersection& out) {
  out.arithmetic = Arithmetic::wide;
  for (int attempt = 0; attempt < most_attempts; ++attempt, precision *= 2) {
    std::optional<Loops> loops = make(precision);
    if (!loops || loops->curves.size() != count) continue;
    for (PiecewiseCurve& loop : loops->curves) out.curves.push_back(curve_of(std::move(loop), kind, multiplicity));
    return;
  }
  out.complete = false;
}
class Rounder {
 public:
  Rounder(const IntegerPencil& pencil, const Frame& frame, const Region& region, Intersection& out)
      : pencil_(pencil), frame_(frame), region_(region), out_(out) {}

  void point(const ExactPoint& exact) {
    if (is_zero(exact.position[3])) return;
    const Vector3 position = frame_.to_world(to_unit(exact.position));
    if (in_range(position)) add_point(out_, position, exact.kind);
  }

  void line(const ExactLine& exact) {
    if (!is_zero(exact.points[0][3]) || !is_zero(exact.points[1][3]))
      line(to_unit(pluecker(exact.points[0], exact.points[1])), exact.multiplicity);
  }

  void concurrent(const ConcurrentLines& exact) {
    if (concurrent_in_double(exact)) return;
    out_.arithmetic = Arithmetic::wide;
    // A root moves by the rounding over the product of its distances from the others, which the discriminant bounds.
    // The cone's points cancel by no more than its determinant shows.
    const auto coefficient = [&](std::size_t k) { return map(exact.cone, [k](const Form<Surd>& f) { return f[k]; }); };
    const Surd volume = dot(exact.vertex, join(coefficient(0), coefficient(1), coefficient(2)));
    // A line at infinity must come out far beyond the longest length.
    const long precision = (is_zero(exact.vertex[3]) ? 2 : 1) * spare_bits +
                           lost_bits(Invariants<Surd>(exact.quartic).discriminant(), 6 * longest(exact.quartic)) +
                           lost_bits(volume, 3 * longest(exact.cone) + longest(exact.vertex));
    const auto generic = [&](const Form<Wide>& f) { return turned(f, generic_angle, precision); };
    const MovingPoint<Wide> cone = map(widen_all(exact.cone, precision), generic);
    const Point4<Wide> vertex = widen_all(exact.vertex, precision);
    const std::vector<Wide> roots = roots_of_derivatives(generic(widen_all(exact.quartic, precision)))[0];
    out_.complete = out_.complete && std::cmp_equal(roots.size(), exact.count);
    for (const Wide& t : roots) {
      const Tuple<double, 6> coordinates = round_all(tidy<Wide>(pluecker(vertex, evaluate(cone, Wide(1), t))), 0);
      // With its vertex at infinity, one line may lie there too.
      if (largest<double>(std::span(coordinates).first<3>()) > 1 / max_length) line(coordinates, 1);
    }
  }

  void conic(const ExactConic& exact) {
    const auto& basis = exact.conic.basis;
    const Point4<Surd> plane = join(basis[0], basis[1], basis[2]);
    if (is_zero(plane[0]) && is_zero(plane[1]) && is_zero(plane[2])) return;
    const Point4<double> focus = homogeneous(frame_.to_local(region_.center), 1);
    const PrincipalForm<double> quick(to_unit(plane), to_unit(exact.quadric), focus);
    const CurveKind kind = kind_of(exact, plane, quick);
    std::optional<AxialConic> axial;
    if (well_conditioned(quick, kind, cancelled)) axial = on_axis(quick, kind);
    // The conic is not degenerate, so some precision is enough.
    for (long precision = 2 * spare_bits; !axial; precision *= 2) {
      out_.arithmetic = Arithmetic::wide;
      const PrincipalForm<Wide> wide(tidy<Wide>(widen_all(plane, precision)), widened(exact.quadric, precision),
                                     map(focus, [](double x) { return Wide(x); }));
      if (well_conditioned(wide, kind, ldexp(Wide(1), (spare_bits - precision) / 2))) axial = on_axis(wide, kind);
    }
    if (representable(*axial, kind)) {
      add_conic(out_, *axial, region_.center, exact.multiplicity);
    } else {
      Field<Surd> field = exact.field;
      in_pieces(parametrise(exact.conic, point_on(exact.conic, field, Effort::numeric)), kind, exact.multiplicity);
    }
  }

  void rational(const MovingPoint<Surd>& exact) {
    const CurveKind kind = exact[0].size() == 4 ? CurveKind::cubic : CurveKind::quartic;
    if (try_rational(balanced(to_unit(exact)), kind)) return;
    out_.arithmetic = Arithmetic::wide;
    if (try_rational(round_all(balanced(widen_all(exact, precision_for(exact))), 0), kind)) return;
    in_pieces(exact, kind, 1);
  }

 private:
  /// What lies out of range is outside any box; without one, the answer lacks it.
  bool in_range(const Vector3& position) {
    const bool inside = position.allFinite() && max_norm(position) < square(max_length);
    if (!inside && !region_.clips) out_.complete = false;
    return inside;
  }

  /// The direction and the moment.
  template <class T>
  static Tuple<T, 6> pluecker(const Point4<T>& p, const Point4<T>& q) {
    const auto minor = [&](int i, int j) { return p[i] * q[j] - p[j] * q[i]; };
    return {{minor(3, 0), minor(3, 1), minor(3, 2), minor(1, 2), minor(2, 0), minor(0, 1)}};
  }

  void line(const Tuple<double, 6>& coordinates, int multiplicity) {
    const Vector3 along(coordinates[0], coordinates[1], coordinates[2]);
    const Vector3 direction = unit(along / max_norm(along));
    const Vector3 moment(coordinates[3], coordinates[4], coordinates[5]);
    const Vector3 point = frame_.to_world(cross(direction, moment) / direction.dot(along));
    if (in_range(point)) add_line(out_, point, direction, multiplicity);
  }

  bool concurrent_in_double(const ConcurrentLines& exact) {
    const Form<double> quartic = to_unit(exact.quartic);
    if (distance_from_double_root(quartic) < cancelled) return false;
    const MovingPoint<double> cone = to_unit(exact.cone);
    const Point4<double> vertex = to_unit(exact.vertex);
    const Matrix<double> a = rounded(pencil_.a);
    const Matrix<double> b = rounded(pencil_.b);
    SmallVector<Tuple<double, 6>, 4> lines;
    for (const double angle : Angles(quartic).roots()) {
      const Point4<double> x = evaluate(cone, std::cos(angle), std::sin(angle));
      lines.push_back(pluecker(vertex, x));
      const double size = dot(lines.back(), lines.back());
      const bool near = largest<double>(std::span(lines.back()).first<3>()) > cancelled * sqrt(size);
      if (!near || std::max(abs(polar(a, x, x)), abs(polar(b, x, x))) > most_residual * size) return false;
    }
    for (const auto& coordinates : lines) line(coordinates, 1);
    return true;
  }

  /// Decided exactly, where rounding leaves a doubt.
  static CurveKind kind_of(const ExactConic& exact, const Point4<Surd>& plane, const PrincipalForm<double>& quick) {
    constexpr double doubt = 1e-12;
    const double a = quick.form[0][0];
    const double b = quick.form[1][1];
    if (abs(b) > doubt && a - b > doubt) return b > 0 ? CurveKind::ellipse : CurveKind::hyperbola;
    const Point4<Surd> normal{{plane[0], plane[1], plane[2], 0}};
    const Point4<Surd> x = square_to(normal);
    const Point4<Surd> y = join(normal, x, identity<Surd>()[3]);
    const Matrix<Surd, 2> form = restricted(exact.quadric, Tuple<Point4<Surd>, 2>{{x, y}});
    const int side = sign(form[0][0] * form[1][1] - form[0][1] * form[0][1]);
    if (side <= 0) return side == 0 ? CurveKind::parabola : CurveKind::hyperbola;
    return is_zero(form[0][1]) && is_zero(form[0][0] * dot(y, y) - form[1][1] * dot(x, x)) ? CurveKind::circle
                                                                                           : CurveKind::ellipse;
  }

  /// Whether each number that the conic's shape depends on is at least `least` times its terms.
  template <class T>
  static bool well_conditioned(PrincipalForm<T> conic, CurveKind kind, const T& least) {
    if (!(conic.form[0][0] > least)) return false;
    conic.center();
    const auto& form = conic.form;
    const T terms = abs(form[1][2]) + abs(form[1][1]) * dot(conic.basis[2], conic.basis[2]) + abs(form[2][2]);
    return (kind == CurveKind::parabola || abs(form[1][1]) > least) && abs(conic.discriminant()) > least * terms;
  }

  /// With its origin at the vertex nearest to the region, or at the centre if no vertex is on its axis.
  template <class T>
  [[nodiscard]] AxialConic on_axis(PrincipalForm<T> conic, CurveKind kind) const {
    conic.center();
    if (kind == CurveKind::parabola) conic.form[1][1] = T(0);
    if (kind == CurveKind::circle) conic.form[1][1] = conic.form[0][0];
    const T discriminant = conic.discriminant();
    const T& e = conic.form[1][2];
    const bool has_vertex = sign(discriminant) > 0;
    conic.slide(1, has_vertex ? T(0) - conic.form[2][2] / (e + T(sign(e) < 0 ? -1 : 1) * sqrt(discriminant))
                              : T(0) - e / conic.form[1][1]);
    if (has_vertex) conic.form[2][2] = T(0);
    AxialConic axial = conic.axial(frame_);
    // Rounding must not turn an ellipse into a circle.
    if (kind == CurveKind::ellipse) axial.b = std::min(axial.b, 1 - epsilon / 2);
    return axial;
  }

  /// A conic is evaluated from its vertex, which must be near enough to leave digits where the conic is wanted.
  [[nodiscard]] bool representable(const AxialConic& conic, CurveKind kind) const {
    constexpr double farthest_vertex = 300;
    const double least = 1 / square(max_length);
    const auto moderate = [&](double x) { return abs(x) > least && abs(x) < 1 / least; };
    if (!moderate(conic.discriminant) || (kind != CurveKind::parabola && !moderate(conic.b))) return false;
    if (!region_.clips) return true;
    const double width = conic.discriminant < 0 ? sqrt(conic.discriminant / conic.b) : 0;
    const double box_size = max_norm(region_.center) + region_.radius();
    const double farthest_point = farthest_vertex * std::min(1 + box_size, 32 * box_size);
    if (max_norm(conic.origin) + width < farthest_point) return true;
    // It does not matter if the conic keeps far from the box.
    const Vector3 offset = region_.center - conic.origin;
    const double x = offset.dot(conic.across);
    const double y = offset.dot(conic.along);
    const double value = abs(x * x - conic.width_squared(y));
    const double radius = region_.radius() + coordinate_rounding * max_norm(conic.origin);
    return value > 4 * radius * (abs(x) + abs(conic.b * y + conic.e) + radius);
  }

  bool try_rational(const MovingPoint<double>& curve, CurveKind kind) {
    // Where the coordinates are all this small, rounding is as large as the residual allowed.
    constexpr double too_small = 2e-3;
    if (!(deepest_dip(curve).size > too_small)) return false;
    Intersection trial;
    trial.curves.push_back(curve_of(RationalCurve{frame_.origin, frame_.unscaled(curve)}, kind));
    if (!accurate(trial, frame_, rounded(pencil_.a), rounded(pencil_.b))) return false;
    out_.curves.push_back(std::move(trial.curves[0]));
    return true;
  }

  static long precision_for(const MovingPoint<Surd>& exact) { return spare_bits + 4 * longest(exact); }

  void in_pieces(const MovingPoint<Surd>& exact, CurveKind kind, int multiplicity) {
    const auto make = [&](long precision) {
      return rational_in_pieces(widen_all(exact, precision), precision, frame_);
    };
    add_in_pieces(make, precision_for(exact), 1, kind, multiplicity, out_);
  }

  const IntegerPencil& pencil_;
  const Frame& frame_;
  const Region& region_;
  Intersection& out_;
};

}  // namespace

void add_components(const Decomposition& exact, const IntegerPencil& pencil, const Frame& frame, const Region& region,
                    Intersection& out) {
  out.type = exact.type;
  out.arithmetic = Arithmetic::exact;
  const auto finite = [](const auto& row) { return !is_zero(row[0]) || !is_zero(row[1]) || !is_zero(row[2]); };
  out.coincident = (exact.plane && finite(*exact.plane)) ||
                   (exact.surface && (all_zero(*exact.surface) || std::ranges::any_of(*exact.surface, finite)));
  Rounder rounder(pencil, frame, region, out);
  for (const ExactLine& line : exact.lines) rounder.line(line);
  for (const ExactConic& conic : exact.conics) rounder.conic(conic);
  if (exact.rational) rounder.rational(*exact.rational);
  if (exact.concurrent) rounder.concurrent(*exact.concurrent);
  for (const ExactPoint& point : exact.points) rounder.point(point);
}

void add_smooth_in_pieces(const IntegerPencil& pencil, RealPart part, const Frame& frame, Intersection& out) {
  // The discriminant has degree 12 in each quadric. What it lacks of that length bounds the nearness to degenerate.
  constexpr long slight = 200;
  const Integer discriminant = Invariants<Integer>(determinant(pencil.a, pencil.b)).discriminant();
  const long nearness = lost_bits(discriminant, 12 * (longest(pencil.a) + longest(pencil.b)));
  const auto make = [&](long precision) {
    return quartic_in_pieces(widened(pencil.a, precision), widened(pencil.b, precision), precision, frame);
  };
  add_in_pieces(make, spare_bits + nearness + std::min(nearness, slight), loop_count(part), CurveKind::quartic, 1, out);
}

}  // namespace segre::detail
