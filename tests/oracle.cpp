#include "oracle.hpp"

#include <set>
#include <sstream>

namespace segre::test {
namespace {

using Real = long double;
using Long3 = Eigen::Matrix<Real, 3, 1>;

/// A signed distance, or its like, with the unit normal.
struct Level {
  Real value;
  Long3 normal;
  /// How far the rounding of a matrix may have moved the surface.
  Real blur = 0;
};

Level revolved(const Long3& offset, const Vector3& axis, Real radius, Real angle) {
  const Long3 unit = axis.cast<Real>().normalized();
  const Real height = offset.dot(unit);
  const Long3 radial = offset - height * unit;
  return {radial.norm() * std::cos(angle) - std::abs(height) * std::sin(angle) - radius,
          radial.normalized() * std::cos(angle) - std::copysign(std::sin(angle), height) * unit,
          // Which side of a surface an apex lies on is beyond long double.
          angle > 0 && offset.norm() < 1e-12 ? 1.0L : 0.0L};
}

Eigen::Matrix<Real, 4, 1> lifted(const Long3& x) { return {x.x(), x.y(), x.z(), 1}; }

Level level(const Surface& surface, const Long3& x) {
  if (const auto* plane = surface.get_if<Plane>()) {
    const Long3 normal = plane->normal.cast<Real>().normalized();
    return {normal.dot(x - plane->point.cast<Real>()), normal};
  }
  if (const auto* sphere = surface.get_if<Sphere>())
    return revolved(x - sphere->center.cast<Real>(), {0, 0, 0}, sphere->radius, 0);
  if (const auto* cylinder = surface.get_if<Cylinder>())
    return revolved(x - cylinder->point.cast<Real>(), cylinder->axis, cylinder->radius, 0);
  if (const auto* cone = surface.get_if<Cone>())
    return revolved(x - cone->apex.cast<Real>(), cone->axis, 0, cone->half_angle);
  if (const auto* torus = surface.get_if<Torus>()) {
    const Long3 offset = x - torus->center.cast<Real>();
    const Long3 axis = torus->axis.cast<Real>().normalized();
    const Long3 spine = torus->major_radius * (offset - offset.dot(axis) * axis).normalized();
    const auto sheet = [&](Real side) { return revolved(offset - side * spine, {0, 0, 0}, torus->minor_radius, 0); };
    return std::abs(sheet(1).value) <= std::abs(sheet(-1).value) ? sheet(1) : sheet(-1);
  }
  const Eigen::Matrix<Real, 4, 4> m = surface.get_if<Quadric>()->matrix().cast<Real>();
  const Real value = lifted(x).dot(m * lifted(x));
  const Long3 gradient = 2 * (m * lifted(x)).head<3>();
  const Real below =
      gradient.norm() + std::sqrt(gradient.squaredNorm() + 4 * m.topLeftCorner<3, 3>().norm() * std::abs(value));
  const Real terms = lifted(x).cwiseAbs().dot(m.cwiseAbs() * lifted(x).cwiseAbs());
  return {value == 0 ? 0 : 2 * value / below, gradient.normalized(),
          std::numeric_limits<double>::epsilon() * terms / gradient.norm()};
}

double residual(const Surface& surface, const Vector3& point) {
  const Eigen::Matrix<Real, 4, 4> m = surface.quadric().value().matrix().cast<Real>();
  const auto x = lifted(point.cast<Real>());
  const Real size = m.cwiseAbs().maxCoeff();
  return size == 0 ? 0 : static_cast<double>(std::abs(x.dot(m * x)) / (size * x.squaredNorm()));
}

bool on_kept_nappe(const Surface& surface, const Vector3& x, double slack) {
  const auto* cone = surface.get_if<Cone>();
  return cone == nullptr || cone->nappes == 2 || cone->axis.normalized().dot(x - cone->apex) >= -slack;
}

double depth_in(const Box& box, const Vector3& x) { return (x - box.low).cwiseMin(box.high - x).minCoeff(); }

Vector3 nearest_in(const Intersection& answer, const Vector3& x) {
  std::vector<Vector3> candidates{Vector3::Constant(std::numeric_limits<double>::infinity())};
  for (const Curve& curve : answer.curves) candidates.push_back(curve.point(curve.nearest_parameter(x)));
  for (const Point& point : answer.points) candidates.push_back(point.position);
  return std::ranges::min(candidates, {}, [&](const Vector3& y) { return (y - x).norm(); });
}

double to_answer(const Intersection& answer, const Vector3& x) { return (nearest_in(answer, x) - x).norm(); }

std::string joined(const auto& words) {
  std::string text;
  for (const std::string& word : words) text += (text.empty() ? "" : " ") + word;
  return text;
}

std::string counted(std::string_view kind, int multiplicity) {
  return std::string(kind) + (multiplicity > 1 ? "*" + std::to_string(multiplicity) : "");
}

class Judge {
 public:
  Judge(const Surface& a, const Surface& b, const Box& box, const Intersection& answer)
      : a_(a),
        b_(b),
        box_(box),
        answer_(answer),
        size_((box.high - box.low).norm()),
        rounding_(1e-14 * std::max(box.low.norm(), box.high.norm())),
        near_(answer.tolerance + 100 * rounding_) {}

  std::string verdict() {
    if (!answer_.complete) fail("incomplete", 0);
    for (const Curve& curve : answer_.curves) judge(curve);
    for (const Point& point : answer_.points) judge(point);
    if (!answer_.coincident) seek_witnesses();
    return faults_.str();
  }

 private:
  void fail(const char* what, double by) {
    if (faults_.tellp() == 0) faults_ << what << " by " << by;
  }

  void judge(const Vector3& x) {
    for (const Surface* surface : {&a_, &b_}) {
      const bool exact = answer_.tolerance == 0;
      const double gap = exact ? residual(*surface, x) : off(*surface, x);
      if (!(gap <= (exact ? 1e-12 : answer_.tolerance + rounding_))) fail("off a surface", gap);
      if (!on_kept_nappe(*surface, x, 2 * near_)) fail("on the wrong nappe", 0);
    }
    // Far out on a branch, the parameter's last bit moves a point along the curve by more than rounding.
    if (!(depth_in(box_, x) >= -2 * near_ - 1e-7 * size_)) fail("outside the box", -depth_in(box_, x));
  }

  void judge(const Point& point) {
    judge(point.position);
    for (const Incidence& on : point.incidences) {
      const double gap = (answer_.curves.at(on.curve).point(on.parameter) - point.position).norm();
      if (!(gap <= 10 * near_)) fail("point off its curve", gap);
    }
  }

  void judge(const Curve& curve) {
    const std::vector<Vector3> points = curve.polyline(1e-4 * size_);
    for (std::size_t i = 0; i < points.size(); ++i) {
      judge(points[i]);
      const Vector3 mid = (points[i] + points[i > 0 ? i - 1 : 0]) / 2;
      const double sag = std::max(off(a_, mid), off(b_, mid));
      if (!(sag <= 1e-4 * size_ + near_)) fail("chord leaves a surface", sag);
    }
    const Vector3 start = curve.point(curve.domain().first);
    const Vector3 end = curve.point(curve.domain().second);
    if (curve.closed() && !((start - end).norm() <= near_)) fail("loop has a gap", (start - end).norm());
    for (const Vector3& x : {start, end}) {
      double gap = depth_in(box_, x);
      for (const Point& point : answer_.points) gap = std::min(gap, (point.position - x).norm());
      if (!curve.closed() && !(gap <= 10 * near_ + 1e-7 * size_)) fail("curve stops short", gap);
    }
  }

  void seek_witnesses() {
    Random random(1);
    for (int attempt = 0; attempt < 12; ++attempt) {
      Long3 x =
          ((box_.low + box_.high + (box_.high - box_.low).cwiseProduct(random.vector(attempt % 2 == 0 ? 1 : 0.3))) / 2)
              .cast<Real>();
      for (int step = 0; step < 60; ++step) {
        const Level p = level(a_, x);
        const Level q = level(b_, x);
        const Long3 along = p.normal.cross(q.normal);
        const Long3 move = (p.value * q.normal.cross(along) + q.value * along.cross(p.normal)) / along.squaredNorm();
        if (!move.allFinite()) break;
        x -= move * std::min<Real>(1, size_ / 8 / move.norm());
        if (move.norm() > rounding_) continue;
        witness(x.cast<double>(), static_cast<double>(along.norm()), static_cast<double>(p.blur + q.blur));
        break;
      }
    }
  }

  /// Moving a surface by the tolerance moves a crossing by that over the sine of its angle.
  void witness(const Vector3& x, double sine, double blur) {
    const double reach = 8 * (near_ + blur) / sine;
    if (sine < 1e-7 || depth_in(box_, x) < reach || !on_kept_nappe(a_, x, -reach) || !on_kept_nappe(b_, x, -reach))
      return;
    // A tangent point or curve stands for all of the contact round it.
    const Vector3 nearest = nearest_in(answer_, x);
    const bool one_contact = std::ranges::all_of(std::array{0.2, 0.4, 0.6, 0.8}, [&](double share) {
      Long3 between = (x + share * (nearest - x)).cast<Real>();
      for (int step = 0; step < 4; ++step) between -= level(a_, between).value * level(a_, between).normal;
      return std::abs(level(b_, between).value) <= 2 * near_;
    });
    if (!((nearest - x).norm() <= reach) && !one_contact) fail("curve missing", (nearest - x).norm());
  }

  const Surface& a_;
  const Surface& b_;
  const Box& box_;
  const Intersection& answer_;
  double size_;
  double rounding_;
  double near_;
  std::ostringstream faults_;
};

}  // namespace

Vector3 Random::vector(double size) {
  return Vector3::NullaryExpr([&] { return uniform(-size, size); });
}

Matrix4 Random::similarity(double scale, double offset) {
  const Vector3 axis = vector().normalized();
  Matrix4 transform = Matrix4::Identity();
  transform.topLeftCorner<3, 3>() = scale * Eigen::AngleAxisd(uniform(0, 6), axis).toRotationMatrix();
  transform.topRightCorner<3, 1>() = vector(offset);
  return transform;
}

Matrix4 Random::collineation() {
  for (;;) {
    Matrix4 transform = Matrix4::NullaryExpr([&] { return static_cast<double>(integer(-3, 3)); });
    if (std::abs(transform.determinant()) > 60) return transform;
  }
}

double off(const Surface& surface, const Vector3& point) {
  return static_cast<double>(std::abs(level(surface, point.cast<Real>()).value));
}

std::string fault(const Surface& a, const Surface& b, const Options& options, const Intersection& answer) {
  return Judge(a, b, options.box.value(), answer).verdict();
}

std::string curve_kinds(const Intersection& answer) {
  std::multiset<std::string> kinds;
  for (const Curve& curve : answer.curves) kinds.insert(counted(name(curve.kind()), curve.multiplicity()));
  if (answer.coincident) kinds.insert("surface");
  return joined(kinds);
}

std::string point_kinds(const Intersection& answer) {
  std::multiset<std::string> kinds;
  for (const Point& point : answer.points) kinds.emplace(name(point.kind));
  return joined(kinds);
}

std::string families(const Intersection& answer) {
  std::set<std::string> kinds;
  for (const Curve& curve : answer.curves) {
    const bool conic = curve.kind() >= CurveKind::circle && curve.kind() <= CurveKind::hyperbola;
    kinds.insert(counted(conic ? "conic" : name(curve.kind()), curve.multiplicity()));
  }
  if (answer.coincident) kinds.insert("surface");
  return joined(kinds);
}

double separation(const Intersection& first, const Intersection& second) {
  double worst = 0;
  for (const auto& [from, to] : {std::pair(&first, &second), {&second, &first}}) {
    for (const Point& point : from->points) worst = std::max(worst, to_answer(*to, point.position));
    for (const Curve& curve : from->curves) {
      for (const double share : {0.0, 0.3, 0.7, 1.0}) {
        worst =
            std::max(worst, to_answer(*to, curve.point(std::lerp(curve.domain().first, curve.domain().second, share))));
      }
    }
  }
  return worst;
}

}  // namespace segre::test
