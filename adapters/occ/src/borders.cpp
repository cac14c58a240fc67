// Clipping an answer on a whole plane, quadric or torus to the part that was given.
#include "segre/intersect.hpp"
#include "source.hpp"

namespace segre::occ {
namespace {

/// For the border through uv on which one parameter is constant. On these surfaces it is a line or a conic. Its plane
/// cuts the surface there, unless it is the tangent plane.
void add_cutting_surfaces(const Handle(Geom_Surface) & surface, const Vector2& uv, std::size_t axis,
                          std::vector<Surface>& out) {
  gp_Pnt point;
  std::array<gp_Vec, 5> rates;
  surface->D2(uv[0], uv[1], point, rates[0], rates[1], rates[2], rates[3], rates[4]);
  const Vector3 x = to_vector(point.XYZ());
  const Vector3 along = to_vector(rates[1 - axis].XYZ());
  const Vector3 aside = to_vector(rates[axis].XYZ());
  const Vector3 normal = along.cross(to_vector(rates[3 - axis].XYZ()));
  if (along.norm() <= 1e-12 * aside.norm() || aside.isZero(0)) return;
  if (normal.norm() <= 1e-12 * along.squaredNorm()) {
    out.emplace_back(Plane{x, along.cross(aside.cross(along))});
  } else if (std::abs(normal.normalized().dot(aside.normalized())) > 0.1) {
    out.emplace_back(Plane{x, normal});
  } else {
    // A circle is cut well by its cylinder. More cuts than are needed do no harm.
    const Vector3 inward = along.squaredNorm() / normal.squaredNorm() * normal.cross(along);
    out.emplace_back(Cylinder{x + inward, normal, inward.norm()});
    out.emplace_back(Plane{x, normal});
  }
}

}  // namespace

bool Source::holds(const Vector3& point, double tolerance) const {
  if (!clips_) return true;
  const double reach = 2 * tolerance + 1e-14 * point.norm();
  return foot(point, reach).distance <= reach;
}

std::vector<Surface> Source::border_surfaces() const {
  std::vector<Surface> surfaces;
  for (const std::size_t axis : {0, 1}) {
    std::vector<double> borders{range_[axis].first, range_[axis].second};
    if (const double whole = period(axis); whole > 0 && length(range_[axis]) >= whole) borders.clear();
    if (const std::optional<double> fold = axis == 1 ? fold_of(basis_) : std::nullopt) borders.push_back(*fold);
    for (const double border : borders) {
      Vector2 uv = Vector2::Constant(inside(range_[1 - axis], off_middle));
      uv[axis] = border;
      if (!Precision::IsInfinite(border)) add_cutting_surfaces(basis_, uv, axis, surfaces);
    }
  }
  return surfaces;
}

std::vector<double> Source::border_cuts(const Curve& curve, double tolerance) const {
  const Interval domain = curve.domain();
  std::vector<double> cuts;
  for (const Surface& surface : border_surfaces()) {
    for (const CurveContact::Point& point : intersect(curve, surface, {.tolerance = tolerance}).points)
      cuts.push_back(curve.closed() ? nearest_turn(point.parameter, middle(domain), length(domain)) : point.parameter);
  }
  std::ranges::sort(cuts);
  return cuts;
}

void Source::clip(const Curve& curve, double tolerance, std::vector<Curve>& out) const {
  if (!clips_) return out.push_back(curve);
  const auto [first, last] = curve.domain();
  std::vector<double> cuts = border_cuts(curve, tolerance);
  if (!curve.closed() || cuts.empty()) cuts.insert(cuts.begin(), first);
  cuts.push_back(curve.closed() ? cuts[0] + (last - first) : last);
  std::vector<Interval> kept;
  bool dropped = false;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    const double low = cuts[i - 1];
    const double high = cuts[i];
    const double t = std::isfinite(high - low) ? std::lerp(low, high, off_middle) : std::clamp(0.0, low + 1, high - 1);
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

}  // namespace segre::occ
