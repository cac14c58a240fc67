#include "segre/surface.hpp"

#include "geometry/internals.hpp"
#include "geometry/surfaces/exact_matrix.hpp"
#include "geometry/validate.hpp"

namespace segre {

using namespace detail;

namespace {

Natural placed(Shape shape, const Vector3& point, const char* field) {
  check_position(point, field);
  return {.shape = shape, .point = point, .magnitude = max_norm(point)};
}

void set_radius(Natural& natural, double radius) {
  check_radius(radius, "radius");
  natural.radius = radius;
  natural.magnitude += radius;
}

/// The factor by which an affine map stretches every length, if it is a similarity to rounding.
std::optional<double> similarity_ratio(const Matrix4& transform) {
  constexpr double rounding = 64 * epsilon;
  const Eigen::Matrix3d linear = transform.topLeftCorner<3, 3>();
  const Eigen::Matrix3d gram = linear.transpose() * linear;
  const double squared = gram.trace() / 3;
  if ((gram - squared * Eigen::Matrix3d::Identity()).norm() > rounding * squared) return std::nullopt;
  return std::sqrt(squared);
}

Surface transformed_patch(const Surface& surface, const Eigen::Matrix3d& linear, const Vector3& shift) {
  if (const auto* function = surface.get_if<ParametricSurface>()) {
    const auto moved = [evaluate = function->evaluate, linear, shift](double u, double v) {
      const SurfacePoint at = evaluate(u, v);
      return SurfacePoint{linear * at.point + shift, linear * at.du, linear * at.dv};
    };
    return ParametricSurface{moved, function->u, function->v};
  }
  NurbsSurface patch = *surface.get_if<NurbsSurface>();
  for (std::vector<Vector3>& row : patch.points) {
    for (Vector3& point : row) point = linear * point + shift;
  }
  return patch;
}

}  // namespace

Surface::Surface(const Plane& plane) : data_{placed(Shape::plane, plane.point, "point"), plane} {
  data_.natural.axis = checked_direction(plane.normal, "normal");
}

Surface::Surface(const Sphere& sphere) : data_{placed(Shape::sphere, sphere.center, "center"), sphere} {
  set_radius(data_.natural, sphere.radius);
}

Surface::Surface(const Cylinder& cylinder) : data_{placed(Shape::cylinder, cylinder.point, "point"), cylinder} {
  data_.natural.axis = checked_direction(cylinder.axis, "axis");
  set_radius(data_.natural, cylinder.radius);
}

Surface::Surface(const Cone& cone) : data_{placed(Shape::cone, cone.apex, "apex"), cone} {
  data_.natural.axis = checked_direction(cone.axis, "axis");
  check_finite(cone.half_angle, "half_angle");
  if (!(cone.half_angle >= 1 / max_length && cone.half_angle < pi / 2)) {
    const bool degrees = cone.half_angle >= 2 && cone.half_angle < 90;
    throw InvalidInput("half_angle", "must be between 0 and pi/2 radians, but is " + text(cone.half_angle) +
                                         (degrees ? ", which looks like degrees" : ""));
  }
  if (cone.nappes != 1 && cone.nappes != 2) {
    throw InvalidInput("nappes", "must be 1 or 2, but is " + std::to_string(cone.nappes));
  }
  data_.natural.one_nappe = cone.nappes == 1;
  data_.natural.cosine = std::cos(cone.half_angle);
  data_.natural.sine = std::sin(cone.half_angle);
}

Surface::Surface(const Quadric& quadric) : data_{{}, quadric} {}

Surface::Surface(const Torus& torus) : data_{placed(Shape::torus, torus.center, "center"), torus} {
  data_.natural.axis = checked_direction(torus.axis, "axis");
  check_radius(torus.major_radius, "major_radius");
  check_radius(torus.minor_radius, "minor_radius");
  data_.natural.major = torus.major_radius;
  data_.natural.radius = torus.minor_radius;
  data_.natural.magnitude += torus.major_radius + torus.minor_radius;
}

Surface::Surface(const ParametricSurface& function)
    : data_{{.shape = Shape::patch}, std::make_shared<const ParametricSurface>(function)} {
  if (!function.evaluate) throw InvalidInput("evaluate", "is missing");
  for (const auto& [range, field] : {std::pair(function.u, "u"), {function.v, "v"}}) {
    check_length(range.first, field);
    check_length(range.second, field);
    if (range.first >= range.second) throw InvalidInput(field, "is an empty range");
  }
}

std::optional<Quadric> Surface::quadric() const {
  if (data_.natural.shape > Shape::general) return std::nullopt;
  if (const auto* given = get_if<Quadric>()) return *given;
  return ExactMatrix::of(*this).quadric();
}

Surface Surface::transformed(const Matrix4& transform) const {
  // This checks the transform, whatever the surface.
  const Quadric image = quadric().value_or(Quadric::from_coefficients({})).transformed(transform);
  const bool affine = transform.row(3) == Eigen::RowVector4d(0, 0, 0, 1);
  const Eigen::Matrix3d linear = transform.topLeftCorner<3, 3>();
  const Vector3 point = linear * data_.natural.point + transform.topRightCorner<3, 1>();
  if (const auto* plane = get_if<Plane>()) {
    if (!affine) throw InvalidInput("transform", "must be affine for a plane");
    const Vector3 x = perpendicular(data_.natural.axis);
    const Vector3 normal = cross(linear * x, linear * cross(data_.natural.axis, x));
    return Plane{point, normal * std::copysign(1.0, normal.dot(linear * plane->normal))};
  }
  if (data_.natural.shape == Shape::patch) {
    if (!affine) throw InvalidInput("transform", "must be affine for a patch");
    return transformed_patch(*this, linear, transform.topRightCorner<3, 1>());
  }
  const std::optional<double> ratio = affine ? similarity_ratio(transform) : std::nullopt;
  if (!ratio) {
    if (data_.natural.one_nappe || data_.natural.shape == Shape::torus)
      throw InvalidInput("transform", "must be a similarity for a torus or a cone of one nappe");
    return image;
  }
  if (const auto* sphere = get_if<Sphere>()) return Sphere{point, *ratio * sphere->radius};
  if (const auto* cylinder = get_if<Cylinder>())
    return Cylinder{point, linear * cylinder->axis, *ratio * cylinder->radius};
  if (const auto* cone = get_if<Cone>()) return Cone{point, linear * cone->axis, cone->half_angle, cone->nappes};
  if (const auto* torus = get_if<Torus>())
    return Torus{point, linear * torus->axis, *ratio * torus->major_radius, *ratio * torus->minor_radius};
  return image;
}

}  // namespace segre
