// An extrusion or a revolution is a profile that moves along orbits: lines or circles. A point's orbit gives the
// profile's parameter, by a search in one variable. The other parameter then has a closed form.
#include <Geom_BSplineCurve.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_TrimmedCurve.hxx>

#include "inverse.hpp"

namespace segre::occ {
namespace {

/// The ends of a range and, in order between them, the knots of the spline that a curve is made from. OpenCASCADE's
/// Intervals() loses those of a periodic spline beyond its seam.
std::vector<double> knots_in(const Handle(Geom_Curve) & curve, const Interval& range) {
  if (const auto* trimmed = as<Geom_TrimmedCurve>(curve)) return knots_in(trimmed->BasisCurve(), range);
  if (const auto* offset = as<Geom_OffsetCurve>(curve)) return knots_in(offset->BasisCurve(), range);
  std::vector<double> knots{range.first, range.second};
  const auto* spline = as<Geom_BSplineCurve>(curve);
  if (spline == nullptr) return knots;
  for (int i = 1; i < spline->NbKnots(); ++i) {
    const double t = nearest_turn(spline->Knot(i), middle(range), spline->IsPeriodic() ? spline->Period() : 0);
    if (t > range.first && t < range.second) knots.push_back(t);
  }
  std::ranges::sort(knots);
  return knots;
}

class SweptInverse : public Inverse {
 public:
  explicit SweptInverse(const Domain& domain) : Inverse(domain) {
    const auto* swept = as<Geom_SweptSurface>(domain.surface);
    const auto* revolution = as<Geom_SurfaceOfRevolution>(domain.surface);
    profile_ = swept->BasisCurve();
    direction_ = to_vector(swept->Direction().XYZ());
    revolves_ = revolution != nullptr;
    if (revolves_) origin_ = to_vector(revolution->Location().XYZ());
    along_ = revolves_ ? 1 : 0;
    sample();
    std::vector<double> breaks = revolves_ ? find_breaks() : std::vector<double>();
    const auto [first, last] = domain.range[along_];
    if (period() > 0 && !breaks.empty()) {
      breaks.push_back(breaks.front() + period());
    } else {
      breaks.insert(breaks.begin(), period() > 0 ? -HUGE_VAL : first);
      breaks.push_back(period() > 0 ? HUGE_VAL : last);
    }
    for (std::size_t i = 1; i < breaks.size(); ++i) sheets_.emplace_back(breaks[i - 1], breaks[i]);
  }

  [[nodiscard]] std::size_t sheets() const override { return sheets_.size(); }

  [[nodiscard]] Foot nearest(const Vector3& x, double enough) const override {
    const Vector3 target = orbit_of(x);
    Foot best;
    for (std::size_t sheet = 0; sheet < sheets_.size() && best.distance > enough; ++sheet) {
      // Its samples, in order. A sheet that has none is short, and its middle serves.
      std::vector<std::pair<double, double>> gaps;
      const Interval& range = sheets_[sheet];
      for (const auto& [s, orbit] : samples_) {
        const double t = is_bounded(range) ? nearest_turn(s, middle(range), period()) : s;
        if (t >= range.first && t <= range.second) gaps.emplace_back(t, (orbit - target).norm());
      }
      if (gaps.empty()) gaps.emplace_back(middle(range), 0);
      std::ranges::sort(gaps);
      for (std::size_t k = 0; k < gaps.size(); ++k) {
        if (gaps[k].second > std::min(gaps[k - (k > 0 ? 1 : 0)].second, gaps[std::min(k + 1, gaps.size() - 1)].second))
          continue;
        Vector2 uv = Vector2::Constant(middle(domain_.range[1 - along_]));
        uv[along_] = gaps[k].first;
        uv = follow(x, uv, sheet);
        if (const double distance = domain_.distance(uv, x); distance < best.distance) best = {uv, distance, sheet};
      }
    }
    return best;
  }

  [[nodiscard]] Vector2 follow(const Vector3& x, const Vector2& near, std::size_t sheet) const override {
    const Vector3 target = orbit_of(x);
    const Interval& range = sheets_[sheet];
    // At a sheet's end the step may be 0 / 0, so the search starts just inside.
    const double margin = is_bounded(range) ? std::sqrt(Precision::Angular()) * length(range) : 0;
    const double s = descend(
        std::clamp(near[along_], range.first + margin, range.second - margin),
        [&](double t) {
          const auto [orbit, rate] = orbit_at(t);
          return rate.isZero(0) ? 0 : rate.dot(target - orbit) / rate.squaredNorm();
        },
        [&](double t) { return (orbit_of(profile_at(t).first) - target).norm(); },
        [&](double t) { return std::clamp(t, range.first, range.second); });
    const Vector3 start = profile_at(s).first;
    if (!revolves_) return {s, direction_.dot(x - start)};
    const double angle = std::atan2(direction_.dot(radial(start).cross(radial(x))), radial(start).dot(radial(x)));
    return {nearest_turn(angle, domain_.periods[0] > 0 ? near.x() : middle(domain_.range[0]), turn), s};
  }

 private:
  [[nodiscard]] double period() const { return domain_.periods[along_]; }

  [[nodiscard]] Vector3 radial(const Vector3& x) const {
    return (x - origin_) - direction_.dot(x - origin_) * direction_;
  }

  /// Two orbits are as far apart as these are.
  [[nodiscard]] Vector3 orbit_of(const Vector3& x) const {
    return revolves_ ? Vector3(radial(x).norm(), direction_.dot(x - origin_), 0) : radial(x);
  }

  /// With its derivative.
  [[nodiscard]] std::pair<Vector3, Vector3> profile_at(double s) const {
    gp_Pnt point;
    gp_Vec rate;
    profile_->D1(nearest_turn(s, middle(domain_.range[along_]), period()), point, rate);
    return {to_vector(point.XYZ()), to_vector(rate.XYZ())};
  }

  [[nodiscard]] std::pair<Vector3, Vector3> orbit_at(double s) const {
    const auto [point, rate] = profile_at(s);
    const double rise = direction_.dot(rate);
    return {orbit_of(point),
            revolves_ ? Vector3(radial(point).normalized().dot(rate), rise, 0) : Vector3(rate - rise * direction_)};
  }

  void sample() {
    constexpr int in_all = 64;
    constexpr int in_each_span = 8;
    const std::vector<double> knots = knots_in(profile_, domain_.range[along_]);
    const int spans = static_cast<int>(knots.size()) - 1;
    const int count = in_each_span + in_all / spans;
    for (int i = 0; i < spans; ++i) {
      for (int k = i == 0 ? 0 : 1; k <= count; ++k) {
        const double s = std::lerp(knots[i], knots[i + 1], static_cast<double>(k) / count);
        samples_.emplace_back(s, orbit_of(profile_at(s).first));
      }
    }
  }

  /// Where the profile meets the axis, or is tangent to its orbit. Both are minima of its distance from the axis.
  std::vector<double> find_breaks() {
    const auto recedes = [&](double s) {
      const auto [point, rate] = profile_at(s);
      return radial(point).dot(rate) > 0;
    };
    const auto is_pole = [&](double s) {
      const Vector3 point = profile_at(s).first;
      if (radial(point).norm() > Precision::Confusion()) return false;
      poles_.push_back(point);
      return true;
    };
    const auto [first, last] = domain_.range[along_];
    std::vector<double> breaks;
    if (is_pole(first) && period() > 0) breaks.push_back(first);
    if (period() == 0) is_pole(last);
    for (std::size_t k = 1; k < samples_.size(); ++k) {
      Interval bracket(samples_[k - 1].first, samples_[k].first);
      if (recedes(bracket.first) || !recedes(bracket.second)) continue;
      double s = middle(bracket);
      for (int bit = 0; bit < std::numeric_limits<double>::digits; ++bit, s = middle(bracket))
        (recedes(s) ? bracket.second : bracket.first) = s;
      const Vector3 rate = profile_at(s).second;
      if (std::min(s - first, last - s) * rate.norm() <= Precision::Confusion()) continue;
      if (is_pole(s) || std::abs(direction_.dot(rate)) <= Precision::Angular() * rate.norm()) breaks.push_back(s);
    }
    return breaks;
  }

  Handle(Geom_Curve) profile_;
  Vector3 origin_{0, 0, 0};
  Vector3 direction_;
  bool revolves_;
  /// Which of u and v is the profile's parameter.
  int along_;
  std::vector<std::pair<double, Vector3>> samples_;
  std::vector<Interval> sheets_;
};

}  // namespace

std::unique_ptr<Inverse> swept_inverse(const Inverse::Domain& domain) { return std::make_unique<SweptInverse>(domain); }

}  // namespace segre::occ
