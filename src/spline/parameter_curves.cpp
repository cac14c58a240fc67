#include "geometry/boxes.hpp"
#include "geometry/curves/evaluate.hpp"
#include "geometry/curves/extrema.hpp"
#include "geometry/curves/sample.hpp"
#include "geometry/validate.hpp"
#include "segre/surface_map.hpp"
#include "spline/arcs.hpp"
#include "spline/chart.hpp"

namespace segre {

using namespace detail;

namespace {

// The fit works in space, so (u, v) travels as (u, v, 0).
Vector3 lifted(const Vector2& uv) { return {uv.x(), uv.y(), 0}; }

/// The image of an arc that meets a pole at its ends at most.
class Image {
 public:
  Image(const Curve& curve, const SurfaceMap& map, const Interval& range, double tolerance)
      : curve_(curve), map_(map), range_(range), tolerance_(tolerance) {}

  [[nodiscard]] Vector2 start_alone() const { return map_.invert(curve_.point(off_pole(range_.first)), std::nullopt); }

  /// The start may lie on a fold or a border, where two sheets meet. The middle does not.
  [[nodiscard]] Vector2 start_from_middle() const {
    const Interval half(off_pole(range_.first), middle(range_));
    Vector2 uv = map_.invert(curve_.point(half.second), std::nullopt);
    const std::vector<Chord> chords = gentle_chords(curve_, half);
    for (auto chord = chords.rbegin(); chord != chords.rend(); ++chord) uv = map_.invert(chord->start.point, uv);
    return uv;
  }

  ParameterCurve fitted(const Vector2& near_start) {
    FitSource source = source_of(curve_, range_);
    source.curve = nullptr;
    start_ = near_start;
    source.near_start = lifted(near_start);
    source.derivatives = [this](double t, const Vector3& near) { return derivatives(t, near); };
    source.value = [this](double t, const Vector3& near) {
      return lifted(map_.invert(curve_.point(t), near.head<2>()));
    };
    source.error = [this](double t, const Vector3& uv) { return error(t, uv); };
    const FittedSpans fit = detail::fit(source, tolerance_);
    const Vector3& start = fit.spans.front().points.front();
    const Vector3& end = fit.spans.back().points.back();
    const auto straight = [&](const HermiteSpan& span) {
      return std::ranges::all_of(std::array{0.15, 0.5, 0.85}, [&](double share) {
        const double t = std::lerp(span.range.first, span.range.second, share);
        return error(t, start + (t - range_.first) / (2 * half_width(range_)) * (end - start)) <= tolerance_ / 16;
      });
    };
    if (std::ranges::all_of(fit.spans, straight))
      return {1,
              {range_.first, range_.first, range_.second, range_.second},
              {start.head<2>(), end.head<2>()},
              tolerance_ / 16 + off_surface_};
    NurbsCurve spline = spline_of(fit.spans, false);
    ParameterCurve result{spline.degree, std::move(spline.knots), {}, fit.error + off_surface_};
    for (const Vector3& point : spline.points) result.points.emplace_back(point.head<2>());
    return result;
  }

 private:
  /// At a pole, the angle is taken from a little way along the curve.
  [[nodiscard]] double off_pole(double t) const {
    if (t != range_.first && t != range_.second) return t;
    const Vector3 x = curve_.point(t);
    if (std::ranges::none_of(map_.poles, [&](const Vector3& pole) { return (pole - x).norm() <= 2 * tolerance_; }))
      return t;
    const double length = 2 * half_width(range_) * curve_.derivatives(t).first.norm();
    return t + (middle(range_) - t) * std::min(0.5, sqrt(tolerance_ / length));
  }

  /// From x' = Sᵤ u' + Sᵥ v', and its derivative.
  [[nodiscard]] Derivatives derivatives(double t, const Vector3& near) const {
    const double inside = off_pole(t);
    const Derivatives x = curve_.derivatives(inside);
    const Vector2 uv = map_.invert(x.point, near.head<2>());
    const SurfaceDerivatives at = map_.evaluate(uv);
    const SurfaceJet jet{at.point, at.first, at.second};
    // On a fold the rates are infinite. Short spans lead up to it, and for them any finite rates do. A point that is
    // off the fold by rounding has parameters that are off by the root of that.
    const double fold_sine = 64 * sqrt(epsilon);
    if (!(cross(at.first[0], at.first[1]).norm() > fold_sine * at.first[0].norm() * at.first[1].norm()))
      return {lifted(uv), Vector3::Zero(), Vector3::Zero()};
    const std::array<Vector3, 2> dual = jet.dual();
    const auto solved = [&](const Vector3& v) { return Vector3(dual[0].dot(v), dual[1].dot(v), 0); };
    const Vector3 rate = solved(x.first);
    const Vector3 bend = solved(x.second - rate.x() * (rate.x() * jet.second[0] + 2 * rate.y() * jet.second[1]) -
                                square(rate.y()) * jet.second[2]);
    const double step = t - inside;
    return {lifted(uv) + step * (rate + step / 2 * bend), rate, inside == t ? bend : Vector3::Zero()};
  }

  double error(double t, const Vector3& uv) {
    // A curve farther off than this many tolerances is on another surface.
    constexpr double most_tolerances = 1e3;
    if (!uv.allFinite()) return infinity;
    // A span that is too long beside a pole may swing out by so many turns that the angle's digits are lost.
    const SurfaceDerivatives fitted = map_.evaluate(uv.head<2>());
    const Vector2 swing = (uv.head<2>() - start_).cwiseAbs();
    if (epsilon * (swing.x() * fitted.first[0].norm() + swing.y() * fitted.first[1].norm()) > tolerance_)
      return infinity;
    const Vector3 x = curve_.point(t);
    const Vector3 foot = map_.evaluate(map_.invert(x, uv.head<2>())).point;
    const double rounding = 8 * coordinate_rounding * max_norm(x);
    off_surface_ = std::max(off_surface_, (foot - x).norm());
    if (off_surface_ > most_tolerances * (tolerance_ + rounding))
      throw InvalidInput("curve", "lies " + text(off_surface_) + " from the surface");
    return std::max((fitted.point - foot).norm() - rounding, 0.0);
  }

  const Curve& curve_;
  const SurfaceMap& map_;
  Interval range_;
  double tolerance_;
  Vector2 start_{0, 0};
  double off_surface_ = 0;
};

double magnitude_of(const Curve& curve) {
  const auto [anchor, extent] = anchor_of(curve);
  return std::max(max_norm(anchor) + extent, max_norm(vertex_of(curve)));
}

/// The least tolerance at which a point of the curve can be told to lie on the surface, on its seam or at a pole.
double rounding_of(const Curve& curve, const Surface& surface) {
  const Natural& natural = natural_of(surface);
  double magnitude = std::max(magnitude_of(curve), natural.magnitude);
  if (const Patch* patch = patch_of(surface).get()) magnitude += patch->size();
  return (natural.shape == Shape::patch ? marching_rounding : piece_rounding) * magnitude;
}

std::vector<ParameterCurve> images(const Curve& curve, const SurfaceMap& map, double tolerance,
                                   Vector2 (Image::*start)() const) {
  std::vector<double> cuts{curve.domain().first, curve.domain().second};
  for (const Vector3& pole : map.poles) {
    for (const double t : passages(curve, pole, tolerance)) {
      const auto same = [&](double cut) { return abs(cut - t) * curve.derivatives(t).first.norm() <= 4 * tolerance; };
      if (std::ranges::none_of(cuts, same)) cuts.push_back(t);
    }
  }
  std::ranges::sort(cuts);
  std::vector<ParameterCurve> result;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    Image image(curve, map, {cuts[i - 1], cuts[i]}, tolerance);
    result.push_back(image.fitted((image.*start)()));
  }
  return result;
}

}  // namespace

Vector2 ParameterCurve::point(double t) const {
  const Basis basis(Knots(knots, degree), t, 0);
  Vector2 sum = Vector2::Zero();
  for (int k = 0; k <= degree; ++k) sum += basis.derivatives[0][k] * points[basis.first + k];
  return sum;
}

std::vector<ParameterCurve> parameter_curves(const Curve& curve, const Surface& surface, double tolerance,
                                             const std::optional<Placement>& placement) {
  check_positive(tolerance, "tolerance");
  check_bounded(curve, "curve");
  tolerance = std::max(tolerance, rounding_of(curve, surface));
  const Chart chart = Chart::as_given(surface, placement, tolerance);
  const SurfaceMap map{[&](const Vector2& uv) {
                         const SurfaceJet jet = chart.at(uv);
                         return SurfaceDerivatives{jet.point, jet.first, jet.second};
                       },
                       [&](const Vector3& x, const std::optional<Vector2>& near) { return chart.invert(x, near); },
                       chart.poles()};
  const bool part = patch_of(surface) && patch_of(surface)->source;
  // An end may lie on the seam of a whole turn, and so on either side of the range.
  return images(curve, map, tolerance, part ? &Image::start_from_middle : &Image::start_alone);
}

std::vector<ParameterCurve> mapped_curves(const Curve& curve, const SurfaceMap& map, double tolerance) {
  check_positive(tolerance, "tolerance");
  check_bounded(curve, "curve");
  if (!map.evaluate || !map.invert) throw InvalidInput("map", "needs both evaluate and invert");
  for (const Vector3& pole : map.poles) check_position(pole, "map.poles");
  return images(curve, map, std::max(tolerance, marching_rounding * magnitude_of(curve)), &Image::start_from_middle);
}

}  // namespace segre
