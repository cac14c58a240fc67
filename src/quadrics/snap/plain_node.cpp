// The quartic of two natural quadrics that has one singular point, and is well clear of anything simpler.
//
// Both are moved to pass through that point. About it, each is 2 g n·y + yᵀA y, with a unit normal n. A combination
// of the two, or a cone whose apex is there, has no linear term: it is a cone C. Its ruling d meets the first surface
// again at y = −2 g (n·d) d / dᵀA d.
#include "certify/chord_basis.hpp"
#include "quadrics/closed_form/closed_form.hpp"
#include "quadrics/construct/rational.hpp"
#include "quadrics/snap/snap.hpp"

namespace segre::detail {
namespace {

/// Making a coefficient of the curve or of its residual, and evaluating it, take fewer than 64 roundings.
constexpr double node_rounding = 64 * unit_roundoff;

/// A surface that has been moved along its normal to pass through a point.
struct Moved {
  Moved(const Natural& given, const Vector3& point) : surface(given), lever((point - given.point).norm()) {
    const Vector3& axis = given.axis;
    const double height = axis.dot(point - given.point);
    const Vector3 radial = point - given.point - height * axis;
    gap = radial.norm() * given.cosine - abs(height) * given.sine - given.radius;
    normal = given.cosine * radial.normalized() - std::copysign(given.sine, height) * axis;
    slope = given.cosine * (radial.norm() - gap * given.cosine);
    quadratic = outer(homogeneous(axis, 0), homogeneous(-axis, 0));
    for (std::size_t i = 0; i < 3; ++i) quadratic[i][i] += square(given.cosine);
  }

  const Natural& surface;
  /// From its defining point.
  double lever;
  double gap;
  // n, g and A. The norm of A is at most 1.
  Vector3 normal;
  double slope;
  Matrix<double> quadratic;
};

/// Of two forms on the plane with a normal. It vanishes if a line in that plane is on both cones.
double resultant(const Matrix<double>& a, const Matrix<double>& b, const Vector3& normal) {
  const Vector3 x = perpendicular(normal);
  const Tuple<Point4<double>, 2> plane{{homogeneous(x, 0), homogeneous(cross(normal, x), 0)}};
  const auto on_plane = [&](const Matrix<double>& m) {
    const Matrix<double, 2> part = restricted(m, plane);
    return Vector3(part[0][0], 2 * part[0][1], part[1][1]);
  };
  const Vector3 minors = cross(on_plane(a), on_plane(b));
  return square(minors.y()) - minors.x() * minors.z();
}

/// The rulings of a real cone. The basis vector of the odd sign is the axis of a circle.
MovingPoint<double> rulings_of(const Conic<double>& cone) {
  const std::size_t odd = cone.values[0] * cone.values[1] > 0 ? 2 : cone.values[0] * cone.values[2] > 0 ? 1 : 0;
  const auto unit_vector = [&](std::size_t k) { return (1 / sqrt(abs(cone.values[k % 3]))) * cone.basis[k % 3]; };
  const Point4<double> axis = unit_vector(odd);
  const Point4<double> x = unit_vector(odd + 1);
  return balanced(moving<double>({axis + x, 2 * unit_vector(odd + 2), axis - x}));
}

/// Lower bounds over all parameters, on |weight| and on the greater of that and ratio · lean².
std::pair<double, double> least_weights(const Form<double>& weight, const Form<double>& lean, double ratio) {
  constexpr int count = 8;
  static const auto cells = [] {
    SmallVector<ChordBasis, count> all;
    for (int k = 0; k < count; ++k) all.emplace_back(rotation(pi * k / count), rotation(pi * (k + 1) / count));
    return all;
  }();
  const auto least_size = [](const Interval& range) { return std::max({range.first, -range.second, 0.0}); };
  std::pair least(infinity, infinity);
  for (const ChordBasis& cell : cells) {
    const double own = least_size(cell.bounds(weight));
    least = {std::min(least.first, own),
             std::min(least.second, std::max(own, ratio * square(least_size(cell.bounds(lean)))))};
  }
  return least;
}

class PlainNode {
 public:
  /// At an apex, that is the second surface's.
  PlainNode(const Natural& first, const Natural& second, const Vector3& point, bool apex, const Region& region)
      : first_(first, point), second_(second, point), point_(point), apex_(apex), region_(region) {}

  bool add(Intersection& out) const {
    // A surface has no normal at its own apex.
    if (!(size() > region_.limit)) return false;
    // As in LocalPencil, a change that is larger than this many limits makes no simpler answer. Each measure below
    // may be the square root of such a change. The least keeps a contact within contact_width().
    constexpr double margin = 256;
    constexpr double least_clear = 1.0 / 1024;
    const double clear =
        std::max(least_clear, sqrt(margin * region_.limit / size()) * std::max(1.0, size() / region_.radius()));
    const Matrix<double> cone =
        apex_ ? second_.quadratic
              : member(size() / first_.slope, first_.quadratic, -side() * size() / second_.slope, second_.quadratic);
    const Matrix<double> axes = identity<double>();
    const Conic<double> base = diagonalise(cone, Tuple<Point4<double>, 3>{{axes[0], axes[1], axes[2]}});
    if (!(std::min(abs(base.values[1]), abs(base.values[2])) > clear)) return false;
    if (!base.indefinite()) {
      if (!(moved() <= region_.limit)) return false;
      add_point(out, point_, PointKind::isolated);
      out.error_bound = moved();
      return true;
    }
    if (!(abs(resultant(cone, first_.quadratic, first_.normal)) > clear)) return false;
    const MovingPoint<double> rulings = rulings_of(base);
    const Form<double> lean = dot(homogeneous(first_.normal, 0), rulings);
    // By how much the extreme of n·d that is nearer to 0 passes it. The curve is at the point where n·d = 0.
    const double overlap = (sqrt(square(lean[0] - lean[2]) + square(lean[1])) - abs(lean[0] + lean[2])) / 2;
    const bool cusp = abs(overlap) <= node_rounding * (1 + max_norm(point_) / size());
    if (!cusp && !(abs(overlap) > clear)) return false;
    const Form<double> scaled = (-2 * first_.slope) * lean;
    const MovingPoint<double> curve{
        {scaled * rulings[0], scaled * rulings[1], scaled * rulings[2], polar(first_.quadratic, rulings, rulings)}};
    const double gap = moved() + error(cone, rulings, lean, curve[3]);
    if (!(gap <= region_.limit)) return false;
    out.curves.push_back(curve_of(RationalCurve{point_, Frame().unscaled(curve)}, CurveKind::quartic));
    add_point(out, point_, cusp ? PointKind::cusp : overlap > 0 ? PointKind::crossing : PointKind::isolated);
    out.error_bound = gap;
    return true;
  }

 private:
  [[nodiscard]] double size() const { return apex_ ? first_.slope : std::min(first_.slope, second_.slope); }
  [[nodiscard]] double side() const { return std::copysign(1.0, first_.normal.dot(second_.normal)); }
  [[nodiscard]] double moved() const { return std::max(abs(first_.gap), abs(second_.gap)); }

  /// Bounds the distance of the curve's computed points in the region from the moved surfaces.
  [[nodiscard]] double error(const Matrix<double>& cone, const MovingPoint<double>& rulings, const Form<double>& lean,
                             const Form<double>& weight) const {
    // Below this share of its terms, the weight makes the parameter too coarse, as in add_rational().
    constexpr double least_share = 1e-4;
    double terms = 0;
    for (std::size_t k = 0; k < 3; ++k) terms += Vector3(rulings[0][k], rulings[1][k], rulings[2][k]).norm();
    terms = square(terms);
    // |d| >= |n·d|, so within a radius the weight is at least 2 g (n·d)² / radius. Without a box, the curve is
    // returned whole.
    const double length = 2 * first_.slope;
    double radius = region_.clips ? region_.farthest_from(point_) + region_.limit : infinity;
    const auto [everywhere, within] = least_weights(weight, lean, length / radius);
    const double least = within - node_rounding * terms * (1 + length / radius);
    if (!(least > least_share * terms)) return infinity;
    radius = std::min(radius, round_up * length * terms / everywhere);
    const double displacement = node_rounding * terms * (length + radius) / least;
    // |d|² >= |weight|, so this bounds |C(y)| / |y|². On the unit circle, the monomials of a quartic add up to less
    // than 2.
    const double residual = 2 * (largest<double>(polar(cone, rulings, rulings)) + node_rounding * terms) / least;
    // Rounding turns g n by a share of the lever. The girth turns a value of the equation into a distance.
    const auto off = [&](const Moved& from, const Moved& other, double value) {
      return (value + 2 * node_rounding * from.lever * radius) /
             least_girth(from.surface, other.surface, 2 * region_.limit);
    };
    const Natural& second = second_.surface;
    const double turn = (first_.normal - side() * second_.normal).norm();
    const double off_second =
        apex_ ? radius * residual / std::min(second.cosine, second.sine)
              : off(second_, first_, second_.slope * radius * (radius * residual / size() + 2 * turn));
    return round_up * (displacement + std::max(off(first_, second_, 0), off_second));
  }

  Moved first_;
  Moved second_;
  Vector3 point_;
  bool apex_;
  const Region& region_;
};

}  // namespace

bool add_plain_node(const Natural& a, const Natural& b, const Region& region, Intersection& out) {
  if (a.shape == Shape::plane || b.shape == Shape::sphere) return false;
  const auto add = [&](const Natural& first, const Natural& second, const Vector3& point, bool apex) {
    return region.depth(point) > region.limit && PlainNode(first, second, point, apex, region).add(out);
  };
  if (b.shape == Shape::cone && distance(a, b.point) <= region.limit) return add(a, b, b.point, true);
  if (a.shape == Shape::cone && distance(b, a.point) <= region.limit) return add(b, a, a.point, true);
  const std::optional<Vector3> point = tangent_point(a, b, region.limit);
  return point && add(a, b, *point, false);
}

}  // namespace segre::detail
