// Planes, and surfaces of revolution. The foot on one of those lies in the half-plane through its axis and the point.
#include "oracle/reference.hpp"

namespace segre::test {
namespace {

Box ball(const Vector3& center, double radius) { return {center.array() - radius, center.array() + radius}; }

Foot along(const Long3& x, Real distance, const Long3& normal, Real radius) {
  return {x - distance * normal, distance, normal, radius};
}

/// Cylindrical coordinates of a point.
struct Meridian {
  Meridian(const Long3& offset, const Long3& axis) : height(offset.dot(axis)), outward(offset - height * axis) {
    // Twice, so that it is square to the axis even when little is left.
    outward -= outward.dot(axis) * axis;
    radial = outward.norm();
    outward = radial > 0 ? Long3(outward / radial) : axis.unitOrthogonal();
  }

  Real height;
  Long3 outward;
  Real radial;
};

class Placed : public Reference {
 protected:
  Placed(const Vector3& origin, const Vector3& axis)
      : origin_(origin.cast<Real>()), axis_(axis.cast<Real>().normalized()) {}

  Long3 origin_;
  Long3 axis_;
};

class PlaneReference : public Placed {
 public:
  explicit PlaneReference(const Plane& plane) : Placed(plane.point, plane.normal) {}

  [[nodiscard]] Foot foot(const Long3& x) const override { return along(x, axis_.dot(x - origin_), axis_, unbounded); }
};

class SphereReference : public Placed {
 public:
  explicit SphereReference(const Sphere& sphere) : Placed(sphere.center, Vector3::UnitZ()), sphere_(sphere) {}

  [[nodiscard]] Foot foot(const Long3& x) const override {
    const Real length = (x - origin_).norm();
    return along(x, length - sphere_.radius, length > 0 ? Long3((x - origin_) / length) : axis_, sphere_.radius);
  }
  [[nodiscard]] std::optional<Box> bounds() const override { return ball(sphere_.center, sphere_.radius); }

 private:
  Sphere sphere_;
};

class CylinderReference : public Placed {
 public:
  explicit CylinderReference(const Cylinder& cylinder)
      : Placed(cylinder.point, cylinder.axis), radius_(cylinder.radius) {}

  [[nodiscard]] Foot foot(const Long3& x) const override {
    const Meridian at(x - origin_, axis_);
    return along(x, at.radial - radius_, at.outward, radius_);
  }

 private:
  Real radius_;
};

class ConeReference : public Placed {
 public:
  explicit ConeReference(const Cone& cone)
      : Placed(cone.apex, cone.axis),
        cosine_(std::cos(Real{cone.half_angle})),
        sine_(std::sin(Real{cone.half_angle})),
        both_nappes_(cone.nappes == 2) {}

  [[nodiscard]] Foot foot(const Long3& x) const override {
    const Meridian at(x - origin_, axis_);
    const Real side = both_nappes_ && at.height < 0 ? -1 : 1;
    const Real slant = at.radial * sine_ + side * at.height * cosine_;
    if (slant < 0) return {origin_, (x - origin_).norm(), (x - origin_).normalized(), 0, true};
    return along(x, at.radial * cosine_ - side * at.height * sine_, cosine_ * at.outward - side * sine_ * axis_,
                 slant * std::min(sine_, cosine_));
  }

 private:
  Real cosine_;
  Real sine_;
  bool both_nappes_;
};

/// A meridian plane holds two circles. Both count, so a spindle torus has both its sheets.
class TorusReference : public Placed {
 public:
  explicit TorusReference(const Torus& torus) : Placed(torus.center, torus.axis), torus_(torus) {}

  [[nodiscard]] Foot foot(const Long3& x) const override {
    const Meridian at(x - origin_, axis_);
    const auto to_circle = [&](Real side) {
      const Real across = at.radial - side * torus_.major_radius;
      const Real length = std::sqrt(across * across + at.height * at.height);
      const Real cosine = length > 0 ? across / length : 1;
      const Real from_axis = std::abs(side * torus_.major_radius + torus_.minor_radius * cosine);
      return along(x, length - torus_.minor_radius, cosine * at.outward + (length > 0 ? at.height / length : 0) * axis_,
                   std::min<Real>(torus_.minor_radius, from_axis));
    };
    const Foot near = to_circle(1);
    const Foot far = to_circle(-1);
    Foot foot = std::abs(near.distance) <= std::abs(far.distance) ? near : far;
    foot.radius = std::min(foot.radius, (near.point - far.point).norm() / 2);
    return foot;
  }
  [[nodiscard]] std::optional<Box> bounds() const override {
    return ball(torus_.center, torus_.major_radius + torus_.minor_radius);
  }

 private:
  Torus torus_;
};

}  // namespace

std::unique_ptr<Reference> Reference::of(const Surface& surface) {
  if (const auto* plane = surface.get_if<Plane>()) return std::make_unique<PlaneReference>(*plane);
  if (const auto* sphere = surface.get_if<Sphere>()) return std::make_unique<SphereReference>(*sphere);
  if (const auto* cylinder = surface.get_if<Cylinder>()) return std::make_unique<CylinderReference>(*cylinder);
  if (const auto* cone = surface.get_if<Cone>()) return std::make_unique<ConeReference>(*cone);
  if (const auto* torus = surface.get_if<Torus>()) return std::make_unique<TorusReference>(*torus);
  if (const auto* quadric = surface.get_if<Quadric>()) return quadric_reference(*quadric);
  if (const auto* patch = surface.get_if<NurbsSurface>()) return patch_reference(*patch);
  throw std::logic_error("the oracle takes no ParametricSurface");
}

}  // namespace segre::test
