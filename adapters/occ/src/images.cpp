// Curves in the parameters of the given surface.
#include <Geom2d_TrimmedCurve.hxx>

#include "segre/intersect.hpp"
#include "source.hpp"

namespace segre::occ {
namespace {

/// The ends of a range, with those of the sorted cuts between them that leave no piece shorter than `shortest`.
template <class Length>
std::vector<double> spaced(const Interval& range, const std::vector<double>& cuts, double shortest, Length length_of) {
  std::vector<double> kept{range.first};
  for (const double t : cuts) {
    if (t > kept.back() && t < range.second && length_of(kept.back(), t) > shortest &&
        length_of(t, range.second) > shortest)
      kept.push_back(t);
  }
  kept.push_back(range.second);
  return kept;
}

/// The length of two chords, as the ends of a loop are no distance apart.
template <class Point>
auto rough_length(Point point) {
  return [point](double s, double t) {
    const Vector3 between = point((s + t) / 2);
    return (point(s) - between).norm() + (point(t) - between).norm();
  };
}

}  // namespace

ParameterCurve Source::in_range(ParameterCurve image, double t) const {
  const Vector2 at = image.point(t);
  for (const int axis : {0, 1}) {
    // A curve along a seam stays on its side.
    const double whole = period(axis);
    if (whole == 0 || std::abs(at[axis] - middle(range_[axis])) <= whole / 2 + Precision::PConfusion()) continue;
    const double shift = nearest_turn(at[axis], middle(range_[axis]), whole) - at[axis];
    for (Vector2& point : image.points) point[axis] += shift;
  }
  return image;
}

std::vector<ParameterCurve> Source::images(const Curve& curve, double tolerance) const {
  std::vector<ParameterCurve> found;
  if (same_parameters_) {
    found = segre::parameter_curves(curve, *surface_, tolerance, placement_);
  } else {
    const std::unique_ptr<Inverse> search = inverse(curve.bounding_box());
    // Where sheets cover each other, a curve may leave one at its border and go on in another.
    const std::vector<double> cuts =
        spaced(curve.domain(), clips_ && search->sheets() > 1 ? border_cuts(curve, tolerance) : std::vector<double>(),
               8 * tolerance, rough_length([&](double t) { return curve.point(t); }));
    for (std::size_t i = 1; i < cuts.size(); ++i) {
      for (ParameterCurve& image :
           search->images(cuts.size() == 2 ? curve : curve.trimmed(cuts[i - 1], cuts[i]), tolerance))
        found.push_back(std::move(image));
    }
  }
  for (ParameterCurve& image : found) image = in_range(image, middle(image.domain()));
  return found;
}

std::vector<double> Source::seam_cuts(const ParameterCurve& image, double tolerance) const {
  const Inverse::Domain domain{basis_, range_, {period(0), period(1)}};
  const auto point = [&](double t) { return point_at(basis_, domain.reduced(image.point(t))); };
  std::vector<double> cuts;
  for (const int axis : {0, 1}) {
    const double whole = domain.periods[axis];
    if (whole == 0 || (is_periodic(given_, axis) && length(range_[axis]) >= whole)) continue;
    NurbsCurve lifted{image.degree, image.knots};
    for (const Vector2& uv : image.points) lifted.points.emplace_back(uv.x(), uv.y(), 0);
    const Curve path(lifted);
    const Box box = path.bounding_box();
    // A curve that stays within the tolerance of a seam does not cross it.
    const Vector2 at = domain.reduced(image.point(middle(image.domain())));
    const double speed = basis_->DN(at.x(), at.y(), 1 - axis, axis).Magnitude();
    const double slack = std::min(tolerance / speed, std::sqrt(Precision::Angular()) * whole);
    const double first = range_[axis].first;
    for (double seam = first + whole * std::ceil((box.low[axis] + slack - first) / whole);
         seam < box.high[axis] - slack; seam += whole) {
      for (const CurveContact::Point& crossing :
           intersect(path, Plane{seam * Vector3::Unit(axis), Vector3::Unit(axis)}, {.tolerance = slack}).points)
        cuts.push_back(crossing.parameter);
    }
  }
  std::ranges::sort(cuts);
  return spaced(image.domain(), cuts, tolerance, rough_length(point));
}

std::vector<Handle(Geom2d_Curve)> Source::parameter_curves(const Curve& curve, double tolerance) const {
  std::vector<Handle(Geom2d_Curve)> result;
  for (const ParameterCurve& whole : images(curve, tolerance)) {
    const std::vector<double> cuts = seam_cuts(whole, tolerance);
    for (std::size_t i = 1; i < cuts.size(); ++i) {
      result.push_back(from_curve(in_range(whole, inside({cuts[i - 1], cuts[i]}, off_middle))));
      if (cuts.size() > 2) result.back() = new Geom2d_TrimmedCurve(result.back(), cuts[i - 1], cuts[i]);
    }
  }
  return result;
}

}  // namespace segre::occ
