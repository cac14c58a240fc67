#include "source.hpp"

#include <BndLib_AddSurface.hxx>
#include <Bnd_Box.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SweptSurface.hxx>

#include "segre/intersect.hpp"

namespace segre::occ {
namespace {

/// Under any trims and offsets that change no parameter.
Handle(Geom_Surface) basis_of(const Handle(Geom_Surface) & surface) {
  if (const auto* trimmed = as<Geom_RectangularTrimmedSurface>(surface)) return basis_of(trimmed->BasisSurface());
  const auto* offset = as<Geom_OffsetSurface>(surface);
  const Handle(Geom_Surface) same = offset != nullptr ? offset->Surface() : nullptr;
  return same.IsNull() ? surface : basis_of(same);
}

/// The plane, quadric or torus that a surface without trims lies on.
std::optional<Surface> algebraic_surface(const Handle(Geom_Surface) & basis) {
  const auto* elementary = as<Geom_ElementarySurface>(basis);
  if (elementary == nullptr) return swept_surface(basis);
  std::optional<Surface> natural = natural_surface(*elementary);
  return natural ? natural : quadric_surface(*elementary);
}

NurbsSurface patch_of(const Handle(Geom_BSplineSurface) & given) {
  Handle(Geom_BSplineSurface) spline = given;
  if (spline->IsUPeriodic() || spline->IsVPeriodic()) {
    spline = Handle(Geom_BSplineSurface)::DownCast(given->Copy());
    spline->SetUNotPeriodic();
    spline->SetVNotPeriodic();
  }
  const auto flat = [](const NCollection_Array1<double>& knots) {
    return std::vector<double>(&knots.First(), &knots.Last() + 1);
  };
  NurbsSurface patch{
      {spline->UDegree(), spline->VDegree()}, flat(spline->UKnotSequence()), flat(spline->VKnotSequence())};
  for (int i = 1; i <= spline->NbUPoles(); ++i) {
    patch.points.emplace_back().reserve(spline->NbVPoles());
    patch.weights.emplace_back().reserve(spline->NbVPoles());
    for (int j = 1; j <= spline->NbVPoles(); ++j) {
      patch.points.back().push_back(to_vector(spline->Pole(i, j).XYZ()));
      patch.weights.back().push_back(spline->Weight(i, j));
    }
  }
  if (!spline->IsURational() && !spline->IsVRational()) patch.weights.clear();
  return patch;
}

NurbsSurface patch_of(const Handle(Geom_Surface) & surface, const Rectangle& range) {
  return patch_of(GeomConvert::SurfaceToBSplineSurface(part_of(surface, range)));
}

/// OpenCASCADE converts a sweep of any other profile only roughly.
bool sweeps_a_rational_curve(const Handle(Geom_Surface) & basis) {
  const auto* swept = as<Geom_SweptSurface>(basis);
  return swept != nullptr && GeomAdaptor_Curve(swept->BasisCurve()).GetType() <= GeomAbs_BSplineCurve;
}

/// Cuts off each unbounded parameter, at a power of two where the surface has left a box behind.
void cut_off(const Handle(Geom_Surface) & surface, const Box& box, Rectangle& range) {
  const Vector3 center = (box.low + box.high) / 2;
  const Vector2 start = origin_in(range);
  const auto reach = [&](const Vector2& uv) { return (point_at(surface, uv) - center).norm(); };
  double enough = (box.high - box.low).norm() + 2 * reach(start);
  for (const std::size_t axis : {0, 1}) {
    if (!is_bounded(range[axis])) continue;
    for (int k = 0; k <= 8; ++k) {
      Vector2 uv = start;
      uv[axis] = std::lerp(range[axis].first, range[axis].second, k / 8.0);
      enough = std::max(enough, (box.high - box.low).norm() + 3 * reach(uv));
    }
  }
  for (int side = 0; side < 4; ++side) {
    double& end = side % 2 == 0 ? range[side / 2].first : range[side / 2].second;
    if (!Precision::IsInfinite(end)) continue;
    Vector2 uv = start;
    double step = std::copysign(1.0, end);
    do {
      uv[side / 2] = start[side / 2] + step;
      step *= 2;
    } while (reach(uv) < enough && std::abs(step) < max_length);
    end = uv[side / 2];
  }
}

}  // namespace

Source::Source(const Handle(Geom_Surface) & given, const Rectangle& range, const std::optional<Box>& around)
    : given_(given), basis_(basis_of(given)), range_(range) {
  if (const auto* elementary = as<Geom_ElementarySurface>(basis_)) {
    surface_ = natural_surface(*elementary);
    if (surface_) {
      placement_ = placement_of(elementary->Position());
      same_parameters_ = true;
      clips_ = basis_ != given && range_ != range_of(basis_);
      return;
    }
  }
  surface_ = algebraic_surface(basis_);
  clips_ = surface_.has_value();
  if (surface_) return;
  if (!is_bounded(range_) && !around) throw InvalidInput("surface", "is unbounded and no quadric: trim it");
  if (!is_bounded(range_)) cut_off(basis_, *around, range_);
  auto spline = Handle(Geom_BSplineSurface)::DownCast(basis_);
  if (as<Geom_BezierSurface>(basis_) != nullptr) spline = GeomConvert::SurfaceToBSplineSurface(basis_);
  same_parameters_ = !spline.IsNull();
  if (same_parameters_) {
    surface_ = basis_ == given ? patch_of(spline) : patch_of(spline, range_of(given));
  } else if (sweeps_a_rational_curve(basis_)) {
    surface_ = patch_of(basis_, range_);
  } else {
    const auto evaluate = [basis = basis_](double s, double t) {
      gp_Pnt point;
      gp_Vec du;
      gp_Vec dv;
      basis->D1(s, t, point, du, dv);
      return SurfacePoint{to_vector(point.XYZ()), to_vector(du.XYZ()), to_vector(dv.XYZ())};
    };
    surface_ = ParametricSurface{evaluate, range_[0], range_[1]};
  }
}

std::optional<Box> Source::bounds(const Handle(Geom_Surface) & given) {
  if (!is_bounded(range_of(given))) return std::nullopt;
  Bnd_Box box;
  BndLib_AddSurface::Add(GeomAdaptor_Surface(given), 0, box);
  // OpenCASCADE samples some surfaces, and so may fall short.
  box.Enlarge(std::sqrt(box.SquareExtent()) / 16);
  return Box{to_vector(box.CornerMin().XYZ()), to_vector(box.CornerMax().XYZ())};
}

bool Source::needs_bounds(const Handle(Geom_Surface) & given) {
  return !is_bounded(range_of(given)) && !algebraic_surface(basis_of(given));
}

double Source::period(std::size_t axis) const {
  if (placement_) return is_periodic(basis_, axis) ? turn : 0;
  // A face on a spline may span only a part of it.
  const Rectangle range = same_parameters_ ? range_of(given_) : range_;
  if (!is_bounded(range[axis])) return 0;
  const auto closes_at = [&](double share) {
    std::array<Vector2, 2> ends;
    ends.fill(Vector2::Constant(inside(range[1 - axis], share)));
    ends[0][axis] = range[axis].first;
    ends[1][axis] = range[axis].second;
    return (point_at(basis_, ends[0]) - point_at(basis_, ends[1])).norm() <= Precision::Confusion();
  };
  return std::ranges::all_of(spread_shares, closes_at) ? length(range[axis]) : 0;
}

std::unique_ptr<Inverse> Source::inverse(const Box& box) const {
  Inverse::Domain domain{basis_, range_, {period(0), period(1)}};
  if (!is_bounded(range_)) cut_off(basis_, box, domain.range);
  return as<Geom_SweptSurface>(basis_) != nullptr ? swept_inverse(domain) : sampled_inverse(domain);
}

Inverse::Foot Source::foot(const Vector3& point, double enough) const {
  const Inverse::Domain domain{basis_, range_, {period(0), period(1)}};
  const Vector2 uv = domain.reduced(same_parameters_ ? surface_parameters(*surface_, point, placement_)
                                                     : inverse({point, point})->nearest(point, enough).uv);
  return {uv, domain.distance(uv, point)};
}

double Source::farthest(const std::vector<Vector3>& points) const {
  if (points.empty()) return 0;
  Box box{points[0], points[0]};
  for (const Vector3& x : points) box = {box.low.cwiseMin(x), box.high.cwiseMax(x)};
  const std::unique_ptr<Inverse> search = same_parameters_ ? nullptr : inverse(box);
  double worst = 0;
  for (const Vector3& x : points)
    worst = std::max(worst, search ? search->nearest(x, worst).distance : distance(*surface_, x));
  return worst;
}

Surface to_surface(const Handle(Geom_Surface) & surface) {
  if (surface.IsNull()) throw InvalidInput("surface", "is null");
  return Source(surface, std::nullopt).surface();
}

}  // namespace segre::occ
