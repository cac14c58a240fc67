// OpenCASCADE's elementary surfaces.
#include <Eigen/SVD>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>

#include "source.hpp"

namespace segre::occ {

Placement placement_of(const gp_Ax3& frame) {
  return {to_vector(frame.Location().XYZ()), to_vector(frame.XDirection().XYZ()), to_vector(frame.YDirection().XYZ()),
          to_vector(frame.Direction().XYZ())};
}

std::optional<Surface> natural_surface(const Geom_ElementarySurface& surface) {
  const Vector3 origin = to_vector(surface.Location().XYZ());
  const Vector3 axis = to_vector(surface.Position().Direction().XYZ());
  if (as<Geom_Plane>(&surface) != nullptr) return Plane{origin, axis};
  if (const auto* cylinder = as<Geom_CylindricalSurface>(&surface)) return Cylinder{origin, axis, cylinder->Radius()};
  if (const auto* sphere = as<Geom_SphericalSurface>(&surface)) return Sphere{origin, sphere->Radius()};
  if (const auto* torus = as<Geom_ToroidalSurface>(&surface))
    return Torus{origin, axis, torus->MajorRadius(), torus->MinorRadius()};
  if (const auto* cone = as<Geom_ConicalSurface>(&surface))
    return Cone{to_vector(cone->Apex().XYZ()), std::copysign(1.0, cone->SemiAngle()) * axis,
                std::abs(cone->SemiAngle())};
  return std::nullopt;
}

// The coefficients are the null vector of the ten monomials at a grid of points. So no class needs to be known by name.
std::optional<Surface> quadric_surface(const Geom_ElementarySurface& surface) {
  constexpr int side = 7;
  constexpr int monomials = 10;
  // Each monomial is at most 1, and errs by a few roundings.
  constexpr double noise = side * side * monomials * std::numeric_limits<double>::epsilon();
  gp_Trsf to_local;
  to_local.SetTransformation(surface.Position());
  const auto local = Handle(Geom_Surface)::DownCast(surface.Transformed(to_local));
  const auto [u, v] = range_of(local);
  Eigen::Matrix<double, 3, side * side> points;
  for (int k = 0; k < side * side; ++k)
    points.col(k) =
        point_at(local, {inside(u, (k % side + 0.3) / side), inside(v, (k - k % side + 2.0) / side / side)});
  const Vector3 scales = points.cwiseAbs().rowwise().maxCoeff();
  if (!(scales.minCoeff() > noise * scales.maxCoeff())) return std::nullopt;
  Eigen::MatrixXd values(side * side, monomials);
  for (int k = 0; k < side * side; ++k) {
    const Vector3 p = points.col(k).cwiseQuotient(scales);
    values.row(k) << p.x() * p.transpose(), p.x(), p.y() * p.y(), p.y() * p.z(), p.y(), p.z() * p.z(), p.z(), 1;
  }
  const Eigen::JacobiSVD<Eigen::MatrixXd> svd(values, Eigen::ComputeFullV);
  const double gap = svd.singularValues()[monomials - 2];
  if (!(svd.singularValues()[monomials - 1] <= noise && gap > std::sqrt(noise))) return std::nullopt;
  std::array<double, monomials> coefficients{};
  for (int k = 0; k < monomials; ++k) {
    const double value = svd.matrixV()(k, monomials - 1);
    coefficients[k] = std::abs(value) > noise / gap ? value : 0;
  }
  const auto [origin, x, y, z] = placement_of(surface.Position());
  return Quadric::from_coefficients(coefficients)
      .transformed(frame_of(scales.x() * x, scales.y() * y, scales.z() * z, origin));
}

}  // namespace segre::occ
