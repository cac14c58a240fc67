// Cylinders whose axes are parallel, or so nearly that they still meet in straight lines.
#include "quadrics/closed_form/closed_form.hpp"

namespace segre::detail {
namespace {

/// The two circles in which a plane square to the thinner cylinder cuts the pair.
struct Slice {
  Slice(const Natural& thin, const Natural& thick, double height) : center(thin.point + height * thin.axis) {
    const Vector3 start = thick.point - center;
    offset = across(start - (start.dot(thin.axis) / thick.axis.dot(thin.axis)) * thick.axis, thin.axis);
    apart = offset.norm();
  }

  Vector3 center;
  Vector3 offset;
  double apart;
};

class ParallelCylinders {
 public:
  ParallelCylinders(const Natural& thin, const Natural& thick, const ToleranceZone& zone, double tilt)
      : thin_(thin),
        thick_(thick),
        zone_(zone),
        limit_(zone.region.limit),
        tilt_(tilt),
        range_(tilt == 0 ? zone.region.projection(thin.point, thin.axis)
                         : zone.region.line_range(thin.point, thin.axis, thin.radius + limit_)),
        drift_(tilt * half_width(range_)),
        mid_(thin, thick, middle(range_)),
        ends_{drift_ == 0 ? mid_ : Slice(thin, thick, range_.first),
              drift_ == 0 ? mid_ : Slice(thin, thick, range_.second)} {}

  bool solve(Intersection& out) const {
    out.coincident = std::max(ends_[0].apart, ends_[1].apart) + thick_.radius - thin_.radius <= limit_;
    if (out.coincident || touch(1, out) || touch(-1, out)) return true;
    if (drift_ <= limit_) {
      if (!crosses(mid_)) return std::max(gap(mid_, 1), gap(mid_, -1)) > drift_ + contact_share * limit_;
      for (const double side : {-1.0, 1.0}) add_line(out, crossing(mid_, side), thin_.axis);
      include_gap(out, drift_ + thick_.radius * square(tilt_));
      return true;
    }
    if (!crosses(ends_[0]) || !crosses(mid_) || !crosses(ends_[1])) return false;
    std::array<Line, 2> lines;
    for (const double side : {-1.0, 1.0}) {
      const Line line = through(crossing(ends_[0], side), crossing(mid_, side), crossing(ends_[1], side));
      if (!straight(line, out)) return false;
      lines[side > 0 ? 1 : 0] = line;
    }
    for (const Line& line : lines) add_line(out, line.point, line.direction);
    return true;
  }

 private:
  /// Side 1 is outside and -1 inside.
  [[nodiscard]] double gap(const Slice& slice, double side) const {
    return side * (slice.apart - thick_.radius) - thin_.radius;
  }
  [[nodiscard]] bool crosses(const Slice& slice) const { return gap(slice, 1) < 0 && gap(slice, -1) < 0; }

  [[nodiscard]] Vector3 crossing(const Slice& slice, double side) const {
    const auto [x, y] = TwoCircles{thin_.radius, thick_.radius, slice.apart}.crossing();
    const Vector3 towards = slice.offset / slice.apart;
    return slice.center + x * towards + side * y * cross(thin_.axis, towards);
  }

  /// The line that best follows a slight arc.
  [[nodiscard]] Line through(const Vector3& start, const Vector3& mid, const Vector3& end) const {
    return {(start + end) / 4 + mid / 2, unit(end - start)};
  }

  /// Over all of the range, as the curve may be in the box where the line is not.
  SEGRE_NOINLINE bool straight(const Line& line, Intersection& out) const {
    const double half = half_width(range_) / abs(line.direction.dot(thin_.axis));
    const Interval inside = zone_.region.line_range(line.point, line.direction, limit_);
    const std::optional<double> found =
        zone_.gap(line, Interval(std::min(inside.first, -half), std::max(inside.second, half)));
    if (found) include_gap(out, *found);
    return found.has_value();
  }

  bool touch(double side, Intersection& out) const {
    const Interval gaps(gap(ends_[0], side), gap(ends_[1], side));
    if (abs(std::min(gaps.first, gaps.second)) > limit_ || abs(gaps.first - gaps.second) > most_contact_drift * limit_)
      return false;
    if (!(ends_[0].apart > 0 && mid_.apart > 0 && ends_[1].apart > 0)) return false;
    const auto contact = [&](const Slice& slice) -> Vector3 {
      return slice.center + (side * thin_.radius / slice.apart) * slice.offset;
    };
    const Interval range(-half_width(range_), half_width(range_));
    if (drift_ == 0) return add_contact_line(contact(mid_), thin_.axis, range, gaps, limit_, 1, out);
    const Line line = through(contact(ends_[0]), contact(mid_), contact(ends_[1]));
    if (straight(line, out)) {
      add_line(out, line.point, line.direction, 2);
      return true;
    }
    // The line can end where the surfaces part only if the gap is linear along it, to within what the usable share
    // leaves.
    const double bow = (line.point - contact(mid_)).norm() + abs(gap(mid_, side) - middle(gaps));
    if (bow > ignored_share * limit_ || !add_contact_line(line.point, line.direction, range, gaps, limit_, 1, out))
      return false;
    include_gap(out, unproved);
    return true;
  }

  const Natural& thin_;
  const Natural& thick_;
  const ToleranceZone& zone_;
  double limit_;
  double tilt_;
  Interval range_;
  double drift_;  // How far the tilt moves one axis from the other.
  Slice mid_;
  std::array<Slice, 2> ends_;
};

}  // namespace

SEGRE_FLATTEN bool parallel_cylinders(const ToleranceZone& zone, Intersection& out) {
  const bool ordered = zone.first->radius <= zone.second->radius;
  const Natural& thin = ordered ? *zone.first : *zone.second;
  const Natural& thick = ordered ? *zone.second : *zone.first;
  const double tilt = tilt_between(thin, thick);
  // A tilted cylinder's slice is an ellipse, longer than its circle by radius tilt² / 2.
  constexpr double small_angle = 0.1;  // Beyond this, that expansion is more than a percent off.
  if (tilt > small_angle || thick.radius * square(tilt) / 2 > ignored_share * zone.region.limit) return false;
  return ParallelCylinders(thin, thick, zone, tilt).solve(out);
}

}  // namespace segre::detail
