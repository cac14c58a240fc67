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
  /// The distance to an apex, within which the level is far from linear.
  Real clear = std::numeric_limits<Real>::infinity();
};

Eigen::Matrix<Real, 4, 1> lifted(const Long3& x) { return {x.x(), x.y(), x.z(), 1}; }

/// A surface, ready to give its level at many points.
class Gauge {
 public:
  explicit Gauge(const Surface& surface) : surface_(surface) {
    if (const auto* plane = surface.get_if<Plane>()) place(plane->point, plane->normal, 0);
    if (const auto* sphere = surface.get_if<Sphere>()) place(sphere->center, {0, 0, 0}, sphere->radius);
    if (const auto* cylinder = surface.get_if<Cylinder>()) place(cylinder->point, cylinder->axis, cylinder->radius);
    if (const auto* torus = surface.get_if<Torus>()) place(torus->center, torus->axis, torus->minor_radius);
    if (const auto* cone = surface.get_if<Cone>()) {
      place(cone->apex, cone->axis, 0);
      cosine_ = std::cos(Real{cone->half_angle});
      sine_ = std::sin(Real{cone->half_angle});
    }
    if (const auto* quadric = surface.get_if<Quadric>()) {
      matrix_ = quadric->matrix();
      bend_ = matrix_.topLeftCorner<3, 3>().norm();
    }
  }

  [[nodiscard]] Level level(const Long3& x) const {
    if (surface_.get_if<Quadric>() != nullptr) return general(x);
    const Long3 offset = x - point_;
    const Real height = offset.dot(axis_);
    if (surface_.get_if<Plane>() != nullptr) return {height, axis_};
    const Long3 radial = offset - height * axis_;
    const Real reach = radial.norm();
    const Long3 outward = radial * (reach > 0 ? 1 / reach : 0);
    if (const auto* torus = surface_.get_if<Torus>()) {
      const auto sheet = [&](Real side) {
        const Long3 spoke = offset - side * torus->major_radius * outward;
        return Level{spoke.norm() - radius_, spoke.normalized()};
      };
      return std::abs(sheet(1).value) <= std::abs(sheet(-1).value) ? sheet(1) : sheet(-1);
    }
    return {reach * cosine_ - std::abs(height) * sine_ - radius_,
            outward * cosine_ - std::copysign(sine_, height) * axis_, 0,
            sine_ > 0 ? reach + std::abs(height) : std::numeric_limits<Real>::infinity()};
  }

  [[nodiscard]] double off(const Vector3& x) const {
    return static_cast<double>(std::abs(level(x.cast<Real>()).value));
  }

 private:
  void place(const Vector3& point, const Vector3& axis, double radius) {
    point_ = point.cast<Real>();
    axis_ = axis.cast<Real>().normalized();
    radius_ = radius;
  }

  [[nodiscard]] Level general(const Long3& x) const {
    const auto row = [&](int i) {
      return matrix_(i, 0) * x.x() + matrix_(i, 1) * x.y() + matrix_(i, 2) * x.z() + matrix_(i, 3);
    };
    const Long3 half(row(0), row(1), row(2));
    const Real value = half.dot(x) + row(3);
    const Real slope = 2 * half.norm();
    const Vector4 size = lifted(x).cast<double>().cwiseAbs();
    return {value == 0 ? 0 : 2 * value / (slope + std::sqrt(slope * slope + 4 * bend_ * std::abs(value))),
            half * (2 / slope), std::numeric_limits<double>::epsilon() * size.dot(matrix_.cwiseAbs() * size) / slope};
  }

  const Surface& surface_;
  Long3 point_{0, 0, 0};
  Long3 axis_{0, 0, 0};
  Real radius_ = 0;
  Real cosine_ = 1;
  Real sine_ = 0;
  Matrix4 matrix_ = Matrix4::Zero();
  double bend_ = 0;
};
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
        first_(a),
        second_(b),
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
      const double gap = exact ? residual(*surface, x) : (surface == &a_ ? first_ : second_).off(x);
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
      const double sag = std::max(first_.off(mid), second_.off(mid));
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
        const Level p = first_.level(x);
        const Level q = second_.level(x);
        const Long3 along = p.normal.cross(q.normal);
        const Long3 move = (p.value * q.normal.cross(along) + q.value * along.cross(p.normal)) / along.squaredNorm();
        if (!move.allFinite()) break;
        x -= move * std::min<Real>(1, size_ / 8 / move.norm());
        // Which side of a surface an apex lies on is beyond long double.
        if (move.norm() > rounding_ || std::min(p.clear, q.clear) < 1e-12 + 1e3 * move.norm()) continue;
        witness(x.cast<double>(), static_cast<double>(along.norm()), static_cast<double>(p.blur + q.blur));
        break;
      }
    }
  }

  /// Whether the surfaces touch at x, or a little to the side of a chord: a valley of contact may bend.
  [[nodiscard]] bool in_contact(Long3 x, const Long3& chord) const {
    const auto gap = [&](Long3 y) {
      for (int step = 0; step < 4; ++step) {
        const Level here = first_.level(y);
        y -= here.value * here.normal;
      }
      return second_.level(y).value;
    };
    Long3 aside = first_.level(x).normal.cross(chord) / 8;
    for (int step = 0; step < 4; ++step, aside /= 8) {
      const std::array gaps{gap(x - aside), gap(x), gap(x + aside)};
      if (std::abs(gaps[1]) <= 2 * near_) return true;
      x += aside * std::clamp<Real>((gaps[0] - gaps[2]) / (2 * (gaps[0] + gaps[2] - 2 * gaps[1])), -1, 1);
    }
    return false;
  }

  /// Moving a surface by the tolerance moves a crossing by that over the sine of its angle.
  void witness(const Vector3& x, double sine, double blur) {
    const double reach = 8 * (near_ + blur) / sine;
    if (sine < 1e-7 || depth_in(box_, x) < reach || !on_kept_nappe(a_, x, -reach) || !on_kept_nappe(b_, x, -reach))
      return;
    // A tangent point or curve stands for all of the contact round it.

    const Vector3 nearest = nearest_in(answer_, x);
    if ((nearest - x).norm() <= reach) return;
    const bool one_contact = std::ranges::all_of(std::array{0.2, 0.4, 0.6, 0.8}, [&](double share) {
      return in_contact((x + share * (nearest - x)).cast<Real>(), (nearest - x).cast<Real>());
    });
    if (!one_contact) fail("curve missing", (nearest - x).norm());
  }

  const Surface& a_;
  const Surface& b_;
  Gauge first_;
  Gauge second_;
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

double off(const Surface& surface, const Vector3& point) { return Gauge(surface).off(point); }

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
