// The simplest curve that a plane section is within the tolerance.
#include "quadrics/closed_form/closed_form.hpp"

namespace segre::detail {
namespace {

/// Terms up to this many times the allowance are tried for dropping; a bound on the result then decides.
constexpr double generous = 16;

class Section {
 public:
  Section(const AxialConic& conic, double slope, const ToleranceZone& zone, int multiplicity, Intersection& out)
      : conic_(conic),
        zone_(zone),
        range_(zone.region.projection(conic.origin, conic.along)),
        allowance_(zone.region.limit * slope / conic.a),
        multiplicity_(multiplicity),
        out_(out) {}

  bool double_line() {
    double widest = 0;
    const double center = conic_.b != 0 ? std::clamp(-conic_.e / conic_.b, range_.first, range_.second) : range_.first;
    for (const double y : {center, range_.first, range_.second}) {
      if (abs(conic_.width_squared(y)) > generous * allowance_) return false;
      widest = std::max(widest, conic_.width_squared(y));
    }
    if (!accept(zone_.gap(Line{conic_.origin, conic_.along}, sqrt(widest)))) return false;
    add_line(out_, conic_.origin, conic_.along, 2 * multiplicity_);
    return true;
  }

  /// The centre lies on the quadric: it is all of the section, or two lines cross there.
  bool through_center() {
    if (conic_.b == 0 || abs(conic_.discriminant) > generous * allowance_ * conic_.a * abs(conic_.b)) return false;
    const Vector3 center = conic_.at(0, -conic_.e / conic_.b);
    const bool exact = conic_.discriminant == 0;
    if (conic_.b > 0) {
      if (!exact && !(zone_.region.admits(center) && zone_.contains(center) && in_contact_along_axis(center)))
        return false;
    } else {
      const Vector3 aside = sqrt(-conic_.b / conic_.a) * conic_.across;
      const std::array directions{unit(conic_.along - aside), unit(conic_.along + aside)};
      // A hyperbola is nowhere farther from its asymptotes than its smaller radius.
      const double radius = sqrt(abs(conic_.discriminant / conic_.b) / std::max(conic_.a, -conic_.b));
      const auto holds = [&](const Vector3& direction) { return accept(zone_.gap(Line{center, direction}, radius)); };
      if (!exact && !std::ranges::all_of(directions, holds)) return false;
      for (const Vector3& direction : directions) add_line(out_, center, direction, multiplicity_);
    }
    add_point(out_, center);
    if (!exact && zone_.region.admits(center)) include_gap(out_, zone_.gap(center));
    return true;
  }

  /// Both flanks of a thin conic are straight over the region, or neither is real.
  bool flanks() {
    const double y = middle(range_);
    const double h = half_width(range_);
    const double lean = (conic_.b * y + conic_.e) / conic_.a;
    const double width_squared = conic_.width_squared(y);
    if (width_squared <= 0) {
      const double change = (abs(conic_.b) / conic_.a * h + 2 * abs(lean)) * h;
      return change <= allowance_ && width_squared + change < 0;
    }
    const double width = sqrt(width_squared);
    const double rate = -lean / width;
    double sag = 0;  // Of the flank from its tangent.
    for (const double side : {-1.0, 1.0}) {
      const double at_end = conic_.width_squared(y + side * h);
      if (at_end <= 0 || width + side * h * rate <= 0) return false;
      const double off = sqrt(at_end) - (width + side * h * rate);
      sag = abs(off) > abs(sag) ? off : sag;
    }
    if (abs(sag) > zone_.region.limit || abs(rate) > thin_ratio) return false;
    for (const double side : {-1.0, 1.0}) {
      add_line(out_, conic_.at(side * (width + sag / 2), y), unit(conic_.along + side * rate * conic_.across),
               multiplicity_);
    }
    // A conic has no inflection, so a flank is between its tangent and the tangent moved by the sag.
    include_gap(out_, abs(sag));
    return true;
  }

  bool circle() {
    if (conic_.b <= 0 || conic_.discriminant <= 0) return false;
    // length² − width² = length² (1 − b / a).
    const double length = sqrt(conic_.discriminant) / conic_.b;
    if (length * (conic_.a - conic_.b) > 2 * zone_.region.limit * conic_.a) return false;
    const double radius = length * (1 + sqrt(conic_.b / conic_.a)) / 2;
    add_circle(out_, conic_.at(0, -conic_.e / conic_.b), cross(conic_.across, conic_.along), radius, multiplicity_);
    include_gap(out_, length - radius);
    return true;
  }

  /// About its nearer vertex the conic is a x² + b y² + 2 e y = 0. The parabola meets it again where it leaves.
  bool parabola() {
    if (conic_.discriminant <= 0) return false;
    const double vertex = conic_.nearest_vertex(middle(range_));
    const double e = std::copysign(sqrt(conic_.discriminant), conic_.b * vertex + conic_.e);
    const double depth = farthest({range_.first - vertex, range_.second - vertex});
    if (abs(conic_.b) * depth > thin_ratio * abs(e)) return false;
    const double breadth = farthest(zone_.region.projection(conic_.origin, conic_.across));
    const double end = -sign(e) * std::min(depth, conic_.a * square(breadth) / (2 * abs(e)));
    if (abs(conic_.b) * square(end) > generous * allowance_ * conic_.a) return false;
    const double secant = e + conic_.b * end / 2;
    const AxialConic fit{conic_.at(0, vertex), conic_.across, conic_.along, conic_.a, 0, secant, 0, square(secant)};
    add_conic(out_, fit, fit.origin, multiplicity_);
    // At one x, the two differ in y by b y (y − end) / (2 secant). Only where that is too much is the curve subdivided.
    const double shift = abs(conic_.b) * square(end) / (4 * abs(secant));
    if (shift <= zone_.region.limit / 4) return accept(shift);
    if (accept(zone_.gap(out_.curves.back()))) {
      // Only its arcs in the region were measured, and the conic may have others.
      out_.complete = false;
      return true;
    }
    out_.curves.pop_back();
    return false;
  }

 private:
  bool accept(const std::optional<double>& gap) {
    if (gap) include_gap(out_, *gap);
    return gap.has_value();
  }

  /// A point stands for a real ellipse only if that is short, and the surfaces touch all across it.
  [[nodiscard]] bool in_contact_along_axis(const Vector3& center) const {
    if (conic_.discriminant < 0) return true;
    const double length = sqrt(conic_.discriminant) / conic_.b;
    const Region& region = zone_.region;
    if (length > region.brief_contact(conic_.b <= thin_ratio * conic_.a ? 0 : infinity)) return false;
    return zone_.gap(Line{center, conic_.along}, Interval(-length, length)).has_value();
  }

  const AxialConic& conic_;
  const ToleranceZone& zone_;
  Interval range_;
  double allowance_;  // In x².
  int multiplicity_;
  Intersection& out_;
};

}  // namespace

void add_section(const AxialConic& conic, double slope, const ToleranceZone& zone, int multiplicity,
                 Intersection& out) {
  Section section(conic, slope, zone, multiplicity, out);
  const bool is_thin = abs(conic.b) <= thin_ratio * conic.a;
  if (is_thin && section.double_line()) return;
  if (section.through_center()) return;
  if (is_thin ? section.flanks() || section.parabola() : section.circle()) return;
  if (conic.discriminant != 0) add_conic(out, conic, zone.region.center, multiplicity);
}

bool add_contact_line(const Vector3& point, const Vector3& direction, const Interval& range, const Interval& gaps,
                      double limit, int multiplicity, Intersection& out) {
  const auto [least, most] = std::minmax(gaps.first, gaps.second);
  if (abs(least) > limit) return false;
  Curve& line = add_line(out, point, direction, 2 * multiplicity);
  include_gap(out, std::max(abs(least), std::min(abs(most), limit)));
  if (most <= limit) return true;
  const double last = std::lerp(range.first, range.second, (limit - gaps.first) / (gaps.second - gaps.first));
  const double end = last + point.dot(direction);
  set_domain(line, gaps.first < gaps.second ? Interval(-infinity, end) : Interval(end, infinity));
  add_point(out, point + last * direction, PointKind::end);
  return true;
}

}  // namespace segre::detail
