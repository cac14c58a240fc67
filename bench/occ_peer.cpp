#include <sys/wait.h>
#include <unistd.h>

#include <GeomAPI_IntSS.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Standard_Failure.hxx>
#include <iostream>
#include <system_error>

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

/// GeomAPI_IntSS never returns on some real pairs, so it is timed in a child process with a deadline.
std::optional<double> time_apart(const Handle(Geom_Surface) & a, const Handle(Geom_Surface) & b, double tolerance) {
  constexpr unsigned deadline_seconds = 3;
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "fork");
  double time = 0;
  if (child == 0) {
    alarm(deadline_seconds);
    try {
      time = microseconds([&] { const GeomAPI_IntSS peer(a, b, tolerance); });
    } catch (const Standard_Failure&) {
      _exit(1);
    }
    _exit(write(ends[1], &time, sizeof time) == sizeof time ? 0 : 1);
  }
  close(ends[1]);
  const bool answered = read(ends[0], &time, sizeof time) == sizeof time;
  close(ends[0]);
  waitpid(child, nullptr, 0);
  if (!answered) std::cerr << "segre-bench: GeomAPI_IntSS failed on a job, or ran past " << deadline_seconds << " s\n";
  return answered ? std::optional(time) : std::nullopt;
}

}  // namespace

std::optional<double> time_peer(const io::Job& job) {
  const Handle(Geom_Surface) a = to_occ(job.a);
  const Handle(Geom_Surface) b = to_occ(job.b);
  const double tolerance = job.settings.options.tolerance;
  return a.IsNull() || b.IsNull() || tolerance == 0 ? std::nullopt : time_apart(a, b, tolerance);
}

}  // namespace segre::bench
