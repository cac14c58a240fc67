#include <GeomAPI_IntSS.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Standard_Failure.hxx>

#include "bench.hpp"

namespace segre::bench {
namespace {

gp_Ax3 placement(const Vector3& point, const Vector3& axis) {
  return {gp_Pnt(point.x(), point.y(), point.z()), gp_Dir(axis.x(), axis.y(), axis.z())};
}

Handle(Geom_Surface) to_occ(const Surface& surface) {
  if (const auto* plane = surface.get_if<Plane>()) return new Geom_Plane(placement(plane->point, plane->normal));
  if (const auto* sphere = surface.get_if<Sphere>())
    return new Geom_SphericalSurface(placement(sphere->center, {0, 0, 1}), sphere->radius);
  if (const auto* cylinder = surface.get_if<Cylinder>())
    return new Geom_CylindricalSurface(placement(cylinder->point, cylinder->axis), cylinder->radius);
  if (const auto* cone = surface.get_if<Cone>())
    return new Geom_ConicalSurface(placement(cone->apex, cone->axis), cone->half_angle, 0);
  return {};
}

}  // namespace

std::optional<double> time_peer(const io::Job& job) try {
  const Handle(Geom_Surface) a = to_occ(job.a);
  const Handle(Geom_Surface) b = to_occ(job.b);
  const double tolerance = job.settings.options.tolerance;
  if (a.IsNull() || b.IsNull() || tolerance == 0) return std::nullopt;
  return microseconds([&] { const GeomAPI_IntSS peer(a, b, tolerance); });
} catch (const Standard_Failure&) {
  return std::nullopt;
}

}  // namespace segre::bench
