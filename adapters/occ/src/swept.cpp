// Extrusions and revolutions that are planes, quadrics or tori.
#include <GeomAdaptor_Curve.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <gp_Circ.hxx>
#include <gp_Elips.hxx>
#include <gp_Hypr.hxx>
#include <gp_Lin.hxx>
#include <gp_Parab.hxx>

#include "segre/segre.hpp"
#include "source.hpp"

namespace segre::occ {
namespace {

/// An angle, or a share of a length, that is only rounding.
constexpr double rounding = 1e-13;

std::optional<Surface> extrusion(const GeomAdaptor_Curve& profile, const Vector3& direction) {
  const auto cylinder = [&](const gp_Ax2& at, double a, double b,
                            const std::array<double, 10>& unit) -> std::optional<Surface> {
    const Vector3 normal = to_vector(at.Direction().XYZ());
    if (std::abs(normal.dot(direction)) <= rounding) return std::nullopt;
    if (profile.GetType() == GeomAbs_Circle && normal.cross(direction).norm() <= rounding)
      return Cylinder{to_vector(at.Location().XYZ()), direction, a};
    return Quadric::from_coefficients(unit).transformed(frame_of(a * to_vector(at.XDirection().XYZ()),
                                                                 b * to_vector(at.YDirection().XYZ()), direction,
                                                                 to_vector(at.Location().XYZ())));
  };
  constexpr std::array<double, 10> round{1, 0, 0, 0, 1, 0, 0, 0, 0, -1};
  switch (profile.GetType()) {
    case GeomAbs_Line:
      return Plane{to_vector(profile.Line().Location().XYZ()),
                   to_vector(profile.Line().Direction().XYZ()).cross(direction)};
    case GeomAbs_Circle:
      return cylinder(profile.Circle().Position(), profile.Circle().Radius(), profile.Circle().Radius(), round);
    case GeomAbs_Ellipse:
      return cylinder(profile.Ellipse().Position(), profile.Ellipse().MajorRadius(), profile.Ellipse().MinorRadius(),
                      round);
    case GeomAbs_Hyperbola:
      return cylinder(profile.Hyperbola().Position(), profile.Hyperbola().MajorRadius(),
                      profile.Hyperbola().MinorRadius(), {1, 0, 0, 0, -1, 0, 0, 0, 0, -1});
    case GeomAbs_Parabola:
      return cylinder(profile.Parabola().Position(), 1 / (4 * profile.Parabola().Focal()), 1,
                      {0, 0, 0, -1, 1, 0, 0, 0, 0, 0});
    default:
      return std::nullopt;
  }
}

/// The quadric r² = a h² + b h + c, with h the height over `origin`.
Surface revolved(const Vector3& origin, const Vector3& axis, double a, double b, double c) {
  const Vector3 x = axis.unitOrthogonal();
  return Quadric::from_coefficients({1, 0, 0, 0, 1, 0, 0, -a, -b, -c})
      .transformed(frame_of(x, axis.cross(x), axis, origin));
}

Surface revolved_line(const gp_Lin& line, const Vector3& origin, const Vector3& axis) {
  const Vector3 offset = to_vector(line.Location().XYZ()) - origin;
  const Vector3 direction = to_vector(line.Direction().XYZ());
  const Vector3 out = offset - offset.dot(axis) * axis;
  const double rise = direction.dot(axis);
  const Vector3 run = direction - rise * axis;
  if (std::abs(rise) <= rounding) return Plane{origin + offset, axis};
  if (run.norm() <= rounding) return Cylinder{origin, axis, out.norm()};
  const double t = -out.dot(run) / run.squaredNorm();
  const Vector3 center = origin + (offset.dot(axis) + t * rise) * axis;
  const double waist = (out + t * run).norm();
  if (waist <= rounding * (offset.norm() + origin.norm()))
    return Cone{center, axis, std::atan2(run.norm(), std::abs(rise))};
  return revolved(center, axis, run.squaredNorm() / (rise * rise), 0, waist * waist);
}

std::optional<Surface> revolution(const GeomAdaptor_Curve& profile, const Vector3& origin, const Vector3& axis) {
  const GeomAbs_CurveType type = profile.GetType();
  if (type == GeomAbs_Line) return revolved_line(profile.Line(), origin, axis);
  if (type > GeomAbs_Parabola) return std::nullopt;
  const gp_Ax2 at = type == GeomAbs_Circle      ? profile.Circle().Position()
                    : type == GeomAbs_Ellipse   ? profile.Ellipse().Position()
                    : type == GeomAbs_Hyperbola ? profile.Hyperbola().Position()
                                                : profile.Parabola().Position();
  const Vector3 center = to_vector(at.Location().XYZ());
  const Vector3 normal = to_vector(at.Direction().XYZ());
  const Vector3 foot = origin + (center - origin).dot(axis) * axis;
  const double slack = rounding * (center.norm() + origin.norm());
  if (std::abs(normal.dot(axis)) > rounding || std::abs(normal.dot(center - foot)) > slack) return std::nullopt;
  const bool on_axis = (center - foot).norm() <= slack;
  if (type == GeomAbs_Circle)
    return on_axis ? Surface(Sphere{foot, profile.Circle().Radius()})
                   : Surface(Torus{foot, axis, (center - foot).norm(), profile.Circle().Radius()});
  const Vector3 x = to_vector(at.XDirection().XYZ());
  const bool about_x = x.cross(axis).norm() <= rounding;
  if (!on_axis || (!about_x && (std::abs(x.dot(axis)) > rounding || type == GeomAbs_Parabola))) return std::nullopt;
  if (type == GeomAbs_Parabola) return revolved(foot, x, 0, 4 * profile.Parabola().Focal(), 0);
  // x² / p + y² / q = 1.
  const double p =
      std::pow(type == GeomAbs_Ellipse ? profile.Ellipse().MajorRadius() : profile.Hyperbola().MajorRadius(), 2);
  const double q = type == GeomAbs_Ellipse ? std::pow(profile.Ellipse().MinorRadius(), 2)
                                           : -std::pow(profile.Hyperbola().MinorRadius(), 2);
  return about_x ? revolved(foot, axis, -q / p, 0, q) : revolved(foot, axis, -p / q, 0, p);
}

}  // namespace

std::optional<Surface> swept_surface(const Handle(Geom_Surface) & surface) {
  if (const auto pushed = Handle(Geom_SurfaceOfLinearExtrusion)::DownCast(surface))
    return extrusion(GeomAdaptor_Curve(pushed->BasisCurve()), to_vector(pushed->Direction().XYZ()));
  if (const auto turned = Handle(Geom_SurfaceOfRevolution)::DownCast(surface))
    return revolution(GeomAdaptor_Curve(turned->BasisCurve()), to_vector(turned->Location().XYZ()),
                      to_vector(turned->Direction().XYZ()));
  return std::nullopt;
}

std::optional<double> fold_of(const Handle(Geom_Surface) & surface) {
  const auto* turned = as<Geom_SurfaceOfRevolution>(surface);
  if (turned == nullptr) return std::nullopt;
  const GeomAdaptor_Curve profile(turned->BasisCurve());
  if (profile.GetType() != GeomAbs_Line || std::abs(profile.Line().Direction().Dot(turned->Direction())) > rounding)
    return std::nullopt;
  return (turned->Location().XYZ() - profile.Line().Location().XYZ()).Dot(profile.Line().Direction().XYZ());
}

}  // namespace segre::occ
