#include "source.hpp"

#include <BndLib_AddSurface.hxx>
#include <ElSLib.hxx>
#include <Geom2d_TrimmedCurve.hxx>
#include <GeomAPI_ProjectPointOnSurf.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <GeomConvert.hxx>
#include <GeomProjLib.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SweptSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Precision.hxx>
#include <numbers>

#include "segre/segre.hpp"

namespace segre::occ {
namespace {

constexpr double turn = 2 * std::numbers::pi;

template <class T>
const T* as(const Handle(Geom_Surface) & surface) {
  return dynamic_cast<const T*>(surface.get());
}

std::array<Interval, 2> range_of(const Handle(Geom_Surface) & surface) {
  std::array<Interval, 2> range;
  surface->Bounds(range[0].first, range[0].second, range[1].first, range[1].second);
  return range;
}

bool is_bounded(const std::array<Interval, 2>& range) {
  return std::ranges::none_of(
      range, [](const Interval& x) { return Precision::IsInfinite(x.first) || Precision::IsInfinite(x.second); });
}

/// Under any trims and offsets that change no parameter.
Handle(Geom_Surface) basis_of(const Handle(Geom_Surface) & surface) {
  if (const auto* trimmed = as<Geom_RectangularTrimmedSurface>(surface)) return basis_of(trimmed->BasisSurface());
  const auto* offset = as<Geom_OffsetSurface>(surface);
  const Handle(Geom_Surface) same = offset != nullptr ? offset->Surface() : nullptr;
  return same.IsNull() ? surface : basis_of(same);
}

Surface elementary(const Handle(Geom_Surface) & surface, const Placement& at) {
  if (const auto* cylinder = as<Geom_CylindricalSurface>(surface))
    return Cylinder{at.origin, at.z_axis, cylinder->Radius()};
  if (const auto* sphere = as<Geom_SphericalSurface>(surface)) return Sphere{at.origin, sphere->Radius()};
  if (const auto* torus = as<Geom_ToroidalSurface>(surface))
    return Torus{at.origin, at.z_axis, torus->MajorRadius(), torus->MinorRadius()};
  const auto* cone = as<Geom_ConicalSurface>(surface);
  if (cone == nullptr) return Plane{at.origin, at.z_axis};
  return Cone{to_vector(cone->Apex().XYZ()), std::copysign(1.0, cone->SemiAngle()) * at.z_axis,
              std::abs(cone->SemiAngle())};
}

NurbsSurface patch_of(const Handle(Geom_BSplineSurface) & given) {
  Handle(Geom_BSplineSurface) spline = given;
  if (spline->IsUPeriodic() || spline->IsVPeriodic()) {
    spline = Handle(Geom_BSplineSurface)::DownCast(given->Copy());
    spline->SetUNotPeriodic();
    spline->SetVNotPeriodic();
  }
  const auto flat = [](const TColStd_Array1OfReal& knots) {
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

/// Cuts off each unbounded parameter, at a power of two where the surface has left a box behind.
void cut_off(const Handle(Geom_Surface) & surface, const Box& box, std::array<Interval, 2>& range) {
  const Vector3 center = (box.low + box.high) / 2;
  const std::array start{std::clamp(0.0, range[0].first, range[0].second),
                         std::clamp(0.0, range[1].first, range[1].second)};
  const auto reach = [&](std::array<double, 2> uv) {
    return (to_vector(surface->Value(uv[0], uv[1]).XYZ()) - center).norm();
  };
  double enough = (box.high - box.low).norm() + 2 * reach(start);
  for (const std::size_t axis : {0, 1}) {
    if (!is_bounded({range[axis], range[axis]})) continue;
    for (int k = 0; k <= 8; ++k) {
      std::array uv = start;
      uv[axis] = std::lerp(range[axis].first, range[axis].second, k / 8.0);
      enough = std::max(enough, (box.high - box.low).norm() + 3 * reach(uv));
    }
  }
  for (std::size_t side = 0; side < 4; ++side) {
    double& end = side % 2 == 0 ? range[side / 2].first : range[side / 2].second;
    if (!Precision::IsInfinite(end)) continue;
    std::array uv = start;
    for (double step = std::copysign(1.0, end); reach(uv) < enough && std::abs(step) < max_length; step *= 2)
      uv[side / 2] = start[side / 2] + step;
    end = uv[side / 2];
  }
}

}  // namespace

Source::Source(const Handle(Geom_Surface) & given, const std::optional<Box>& around)
    : given_(given), basis_(basis_of(given)), range_(range_of(given)) {
  if (const auto* simple = as<Geom_ElementarySurface>(basis_)) {
    const gp_Ax3& frame = simple->Position();
    placement_ = {to_vector(frame.Location().XYZ()), to_vector(frame.XDirection().XYZ()),
                  to_vector(frame.YDirection().XYZ()), to_vector(frame.Direction().XYZ())};
    surface_ = elementary(basis_, *placement_);
    clips_ = basis_ != given && range_ != range_of(basis_);
    return;
  }
  const bool swept = as<Geom_SweptSurface>(basis_) != nullptr;
  same_parameters_ = !swept;
  surface_ = swept ? swept_surface(basis_) : std::nullopt;
  clips_ = surface_.has_value();
  if (surface_) return;
  if (!is_bounded(range_) && !around) throw InvalidInput("surface", "is unbounded and no quadric: trim it");
  if (!is_bounded(range_)) cut_off(basis_, *around, range_);
  const auto& [u, v] = range_;
  if (const auto spline = Handle(Geom_BSplineSurface)::DownCast(given)) {
    surface_ = patch_of(spline);
  } else if (swept || as<Geom_BSplineSurface>(basis_) != nullptr || as<Geom_BezierSurface>(given) != nullptr) {
    surface_ = patch_of(GeomConvert::SurfaceToBSplineSurface(
        swept ? new Geom_RectangularTrimmedSurface(basis_, u.first, u.second, v.first, v.second) : given));
  } else {
    const auto evaluate = [basis = basis_](double s, double t) {
      gp_Pnt point;
      gp_Vec du;
      gp_Vec dv;
      basis->D1(s, t, point, du, dv);
      return SurfacePoint{to_vector(point.XYZ()), to_vector(du.XYZ()), to_vector(dv.XYZ())};
    };
    surface_ = ParametricSurface{evaluate, u, v};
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
  if (as<Geom_ElementarySurface>(given) != nullptr || is_bounded(range_of(given))) return false;
  const Handle(Geom_Surface) basis = basis_of(given);
  return as<Geom_ElementarySurface>(basis) == nullptr && !swept_surface(basis);
}

bool Source::holds(const Vector3& point, double tolerance) const {
  if (!clips_) return true;
  const gp_Pnt x = to_point(point);
  const auto near_at = [&](std::array<double, 2> uv) {
    for (const std::size_t axis : {0, 1}) {
      const auto [first, last] = range_[axis];
      const bool periodic = axis == 0 ? basis_->IsUPeriodic() : basis_->IsVPeriodic();
      uv[axis] = std::clamp(periodic ? uv[axis] + turn * std::round(((first + last) / 2 - uv[axis]) / turn) : uv[axis],
                            first, last);
    }
    return basis_->Value(uv[0], uv[1]).Distance(x) <= 2 * tolerance + 1e-14 * point.norm();
  };
  std::array<double, 2> uv{};
  if (!placement_) {
    const GeomAPI_ProjectPointOnSurf feet(x, basis_);
    for (int i = 1; i <= feet.NbPoints(); ++i) {
      feet.Parameters(i, uv[0], uv[1]);
      if (near_at(uv)) return true;
    }
    return false;
  }
  if (const auto* plane = as<Geom_Plane>(basis_)) ElSLib::Parameters(plane->Pln(), x, uv[0], uv[1]);
  if (const auto* cylinder = as<Geom_CylindricalSurface>(basis_))
    ElSLib::Parameters(cylinder->Cylinder(), x, uv[0], uv[1]);
  if (const auto* cone = as<Geom_ConicalSurface>(basis_)) ElSLib::Parameters(cone->Cone(), x, uv[0], uv[1]);
  if (const auto* sphere = as<Geom_SphericalSurface>(basis_)) ElSLib::Parameters(sphere->Sphere(), x, uv[0], uv[1]);
  if (const auto* torus = as<Geom_ToroidalSurface>(basis_)) ElSLib::Parameters(torus->Torus(), x, uv[0], uv[1]);
  return near_at(uv);
}

// On these surfaces each border is a line or a conic. Its plane cuts the surface there, unless it is the tangent plane.
std::vector<Surface> Source::walls() const {
  std::vector<Surface> planes;
  for (std::size_t side = 0; side < 4; ++side) {
    const std::size_t axis = side / 2;
    std::array<double, 2> uv{};
    uv[axis] = side % 2 == 0 ? range_[axis].first : range_[axis].second;
    if (Precision::IsInfinite(uv[axis])) continue;
    const auto [first, last] = range_[1 - axis];
    uv[1 - axis] = is_bounded({range_[1 - axis], range_[1 - axis]}) ? std::lerp(first, last, 0.43)
                                                                    : std::clamp(0.43, first + 0.43, last - 0.43);
    gp_Pnt point;
    std::array<gp_Vec, 5> rates;
    basis_->D2(uv[0], uv[1], point, rates[0], rates[1], rates[2], rates[3], rates[4]);
    const Vector3 x = to_vector(point.XYZ());
    const Vector3 along = to_vector(rates[1 - axis].XYZ());
    const Vector3 aside = to_vector(rates[axis].XYZ());
    const Vector3 normal = along.cross(to_vector(rates[3 - axis].XYZ()));
    if (along.norm() <= 1e-12 * aside.norm() || aside.isZero(0)) continue;
    if (normal.norm() <= 1e-12 * along.squaredNorm()) {
      planes.emplace_back(Plane{x, along.cross(aside.cross(along))});
    } else if (std::abs(normal.normalized().dot(aside.normalized())) > 0.1) {
      planes.emplace_back(Plane{x, normal});
    } else {
      // A circle is cut well by its cylinder. More cuts than are needed do no harm.
      const Vector3 inward = along.squaredNorm() / normal.squaredNorm() * normal.cross(along);
      planes.emplace_back(Cylinder{x + inward, normal, inward.norm()});
      planes.emplace_back(Plane{x, normal});
    }
  }
  return planes;
}

void Source::clip(const Curve& curve, double tolerance, std::vector<Curve>& out) const {
  if (!clips_) return out.push_back(curve);
  const auto [first, last] = curve.domain();
  std::vector<double> cuts;
  for (const Surface& wall : walls()) {
    for (const CurveContact::Point& point : intersect(curve, wall, {.tolerance = tolerance}).points)
      cuts.push_back(curve.closed()
                         ? point.parameter - (last - first) * std::floor((point.parameter - first) / (last - first))
                         : point.parameter);
  }
  if (!curve.closed() || cuts.empty()) cuts.push_back(first);
  std::ranges::sort(cuts);
  cuts.push_back(curve.closed() ? cuts[0] + (last - first) : last);
  std::vector<Interval> kept;
  bool dropped = false;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    const double low = cuts[i - 1];
    const double high = cuts[i];
    const double t = std::isfinite(high - low) ? std::lerp(low, high, 0.47) : std::clamp(0.0, low + 1, high - 1);
    if (std::isfinite(high - low) && (high - low) * curve.derivatives(t).first.norm() <= 4 * tolerance) {
      if (!kept.empty() && kept.back().second == low) kept.back().second = high;
    } else if (!holds(curve.point(t), tolerance)) {
      dropped = true;
    } else if (!kept.empty() && kept.back().second == low) {
      kept.back().second = high;
    } else {
      kept.emplace_back(low, high);
    }
  }
  if (!dropped) return out.push_back(curve);
  if (curve.closed() && kept.size() > 1 && kept.front().first == cuts.front() && kept.back().second == cuts.back()) {
    kept.back().second = kept.front().second + (last - first);
    kept.erase(kept.begin());
  }
  for (const Interval& range : kept) out.push_back(curve.trimmed(range.first, range.second));
}

std::vector<double> Source::seam_cuts(const ParameterCurve& image) const {
  std::vector<double> cuts{image.domain().first, image.domain().second};
  if (placement_) return cuts;
  NurbsCurve lifted{image.degree, image.knots};
  for (const Vector2& point : image.points) lifted.points.emplace_back(point.x(), point.y(), 0);
  const Curve path(lifted);
  const Box box = path.bounding_box();
  for (const int axis : {0, 1}) {
    const auto [first, last] = range_[axis];
    if (axis == 0 ? given_->IsUPeriodic() || !given_->IsUClosed() : given_->IsVPeriodic() || !given_->IsVClosed())
      continue;
    const double slack = 1e-9 * (last - first);
    for (double seam = first + (last - first) * std::ceil((box.low[axis] + slack - first) / (last - first));
         seam < box.high[axis] - slack; seam += last - first) {
      for (const CurveContact::Point& point :
           intersect(path, Plane{seam * Vector3::Unit(axis), Vector3::Unit(axis)}, {.tolerance = slack}).points)
        cuts.push_back(point.parameter);
    }
  }
  std::ranges::sort(cuts);
  const double shortest = 1e-9 * (cuts.back() - cuts.front());
  cuts.erase(std::unique(cuts.begin(), cuts.end(), [&](double s, double t) { return t - s <= shortest; }), cuts.end());
  return cuts;
}

std::vector<Handle(Geom2d_Curve)> Source::parameter_curves(const Curve& curve, const Handle(Geom_Curve) & image,
                                                           double tolerance) const {
  if (!same_parameters_)
    return {GeomProjLib::Curve2d(image, curve.domain().first, curve.domain().second, given_, tolerance)};
  std::vector<Handle(Geom2d_Curve)> result;
  for (const ParameterCurve& whole : segre::parameter_curves(curve, *surface_, tolerance, placement_)) {
    const std::vector<double> cuts = seam_cuts(whole);
    for (std::size_t i = 1; i < cuts.size(); ++i) {
      // On the turn that the surface's own range is on.
      ParameterCurve part = whole;
      const Vector2 mid = part.point((cuts[i - 1] + cuts[i]) / 2);
      const auto shift = [&](int axis) {
        const auto [first, last] = range_[axis];
        const double period = !placement_                                                   ? last - first
                              : (axis == 0 ? basis_->IsUPeriodic() : basis_->IsVPeriodic()) ? turn
                                                                                            : 0;
        return period > 0 && std::abs(mid[axis] - (first + last) / 2) > period * (0.5 + 1e-9)
                   ? period * std::round(((first + last) / 2 - mid[axis]) / period)
                   : 0;
      };
      for (Vector2& point : part.points) point += Vector2(shift(0), shift(1));
      result.push_back(from_curve(part));
      if (cuts.size() > 2) result.back() = new Geom2d_TrimmedCurve(result.back(), cuts[i - 1], cuts[i]);
    }
  }
  return result;
}

Surface to_surface(const Handle(Geom_Surface) & surface) {
  if (surface.IsNull()) throw InvalidInput("surface", "is null");
  return Source(surface, std::nullopt).surface();
}

}  // namespace segre::occ
