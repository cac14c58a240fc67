// What is returned must lie on both surfaces and in the box, and end only where it may. The other checks follow.
#include "oracle/oracle.hpp"

#include <deque>
#include <sstream>

#include "oracle/checks.hpp"

namespace segre::test {
namespace {

double residual(const Surface& surface, const Vector3& point) {
  const Eigen::Matrix<Real, 4, 4> m = surface.quadric().value().matrix().cast<Real>();
  const Eigen::Matrix<Real, 4, 1> x = point.cast<Real>().homogeneous();
  const Real size = m.cwiseAbs().maxCoeff();
  return size == 0 ? 0 : static_cast<double>(std::abs(x.dot(m * x)) / (size * x.squaredNorm()));
}

/// The defining point and the radius of a plane, a cylinder or a cone.
std::pair<Vector3, double> features_of(const Surface& surface) {
  if (const auto* plane = surface.get_if<Plane>()) return {plane->point, 0};
  if (const auto* cylinder = surface.get_if<Cylinder>()) return {cylinder->point, cylinder->radius};
  if (const auto* cone = surface.get_if<Cone>()) return {cone->apex, 0};
  throw std::logic_error("the oracle needs a box for an unbounded surface with a general quadric");
}

/// Whether two unbounded quadrics run to infinity in directions that differ by more than rounding.
bool differ_at_infinity(const Surface& a, const Surface& b) {
  const auto directions = [](const Surface& surface) -> Eigen::Matrix3d {
    if (const auto* plane = surface.get_if<Plane>()) return (plane->normal * plane->normal.transpose()).normalized();
    return surface.quadric().value().matrix().topLeftCorner<3, 3>().normalized();
  };
  constexpr double rounding = 1e-14;
  return std::min((directions(a) - directions(b)).norm(), (directions(a) + directions(b)).norm()) > rounding;
}

/// Round the smaller of the bounded surfaces, or else the default region of docs/tolerance.md.
Box region_without_box(const Surface& a, const Surface& b, const Reference& first, const Reference& second) {
  const auto diagonal = [](const std::optional<Box>& box) { return box ? (box->high - box->low).norm() : HUGE_VAL; };
  if (const std::optional<Box> box = (diagonal(first.bounds()) < diagonal(second.bounds()) ? first : second).bounds())
    return {box->low.array() - diagonal(box) / 4, box->high.array() + diagonal(box) / 4};
  const auto [p, p_radius] = features_of(a);
  const auto [q, q_radius] = features_of(b);
  const double margin = std::max(1.0, 2 * ((p - q).norm() + p_radius + q_radius));
  return {p.cwiseMin(q).array() - margin, p.cwiseMax(q).array() + margin};
}

class Judge {
 public:
  Judge(const Surface& a, const Surface& b, const Options& options, const Intersection& answer)
      : surfaces_{&a, &b},
        references_{Reference::of(a), Reference::of(b)},
        answer_(answer),
        pair_(*references_[0], *references_[1],
              options.box ? *options.box : region_without_box(a, b, *references_[0], *references_[1]),
              answer.tolerance),
        goes_on_(!options.box && !references_[0]->bounds() && !references_[1]->bounds()) {}

  void check() {
    if (!answer_.complete) throw Fault{"incomplete", 0};
    require_at_most(answer_.error_bound.value_or(0), answer_.tolerance, "bound above the tolerance");
    const bool algebraic = surfaces_[0]->quadric() && surfaces_[1]->quadric() && answer_.method != Method::marching;
    Case given{pair_, answer_, {}, algebraic, goes_on_ && differ_at_infinity(*surfaces_[0], *surfaces_[1])};
    for (const Curve& curve : answer_.curves) {
      if (!goes_on_ && std::isinf(curve.domain().second - curve.domain().first)) throw Fault{"curve is unbounded", 0};
      for (const Curve& arc : goes_on_ ? curve.clipped(pair_.region) : std::vector{curve})
        check(given.arcs.emplace_back(chords_of(arcs_.emplace_back(arc), pair_.near)));
      if (goes_on_ && std::isfinite(curve.domain().second - curve.domain().first)) check_whole(curve);
    }
    for (const Point& point : answer_.points) check(point);
    check_meetings(given);
    check_nothing_missing(given);
    check_multiplicities(given);
  }

 private:
  void check(const Vector3& x) const {
    for (const std::size_t i : {0, 1}) {
      if (pair_.exact) require_at_most(residual(*surfaces_[i], x), 1e-12, "off a surface");
      const auto* cone = surfaces_[i]->get_if<Cone>();
      if (cone != nullptr && cone->nappes == 1)
        require_at_most(cone->axis.normalized().dot(cone->apex - x), 2 * pair_.near, "on the wrong nappe");
    }
    for (std::size_t i = 0; i < 2 && !pair_.exact; ++i) {
      const Foot foot = references_[i]->foot(x.cast<Real>());
      require_at_most(std::abs(foot.distance), answer_.tolerance + pair_.rounding, "off a surface");
      // Long doubles have 11 more bits, and half as many beside a singular point.
      const Real own_error = foot.blur / 32 + pair_.rounding / 4096;
      if (answer_.error_bound)
        require_at_most(std::abs(foot.distance) - *answer_.error_bound, own_error, "false bound");
    }
    require_at_most(-pair_.depth(x.cast<Real>()), 2 * pair_.near + pair_.along_curve, "outside the box");
  }

  /// A bounded curve must hold beyond the default region too.
  void check_whole(const Curve& curve) const {
    constexpr int steps = 32;
    for (int k = 0; k <= steps && !pair_.exact; ++k) {
      const Vector3 x = curve.point(std::lerp(curve.domain().first, curve.domain().second, 1.0 * k / steps));
      for (const auto& reference : references_)
        require_at_most(reference->off(x.cast<Real>()) - answer_.error_bound.value_or(answer_.tolerance),
                        1e-18 * x.norm() + pair_.rounding, "false bound beyond the region");
    }
  }

  void check(const Point& point) const {
    if (goes_on_ && pair_.depth(point.position.cast<Real>()) < 0) return;
    check(point.position);
    for (const Incidence& on : point.incidences) {
      if (on.curve >= answer_.curves.size()) throw Fault{"point on a curve that is not there", 0};
      require_at_most((answer_.curves[on.curve].point(on.parameter) - point.position).norm(), 10 * pair_.near,
                      "point off its curve");
    }
    const std::size_t passages = point.incidences.size();
    if ((point.kind == PointKind::isolated) != (passages == 0) || (point.kind == PointKind::crossing && passages < 2))
      throw Fault{"point of the wrong kind", static_cast<double>(passages)};
    for (const Point* other = answer_.points.begin(); other != &point; ++other) {
      if (!pair_.exact && (other->position - point.position).norm() <= answer_.tolerance)
        throw Fault{"point returned twice", 0};
    }
  }

  void check(const std::vector<Chord>& chords) const {
    const Curve& curve = *chords[0].curve;
    for (const Chord& chord : chords) check(chord.middle);
    const double chord_error = 1e-4 * pair_.size;
    const std::vector<Vector3> points = curve.polyline(chord_error);
    for (std::size_t i = 0; i < points.size(); ++i) {
      check(points[i]);
      if (i > 0)
        require_at_most(pair_.off((points[i] + points[i - 1]).cast<Real>() / 2), chord_error + pair_.near,
                        "chord leaves a surface");
    }
    if (curve.closed())
      return require_at_most((chords.front().start - chords.back().end).norm(), pair_.near, "loop has a gap");
    for (const Vector3& end : {chords.front().start, chords.back().end}) {
      const Long3 x = end.cast<Real>();
      Real gap = std::min({pair_.depth(x), references_[0]->to_border(x), references_[1]->to_border(x)});
      for (const Point& point : answer_.points) gap = std::min<Real>(gap, (point.position - end).norm());
      require_at_most(gap, 10 * pair_.near + pair_.along_curve, "curve stops short");
    }
  }

  std::array<const Surface*, 2> surfaces_;
  std::array<std::unique_ptr<Reference>, 2> references_;
  const Intersection& answer_;
  Pair pair_;
  /// Curves may go on beyond the region.
  bool goes_on_;
  std::deque<Curve> arcs_;
};

}  // namespace

double off(const Surface& surface, const Vector3& point) {
  return static_cast<double>(Reference::of(surface)->off(point.cast<Real>()));
}

std::string fault(const Surface& a, const Surface& b, const Options& options, const Intersection& answer) try {
  Judge(a, b, options, answer).check();
  return "";
} catch (const Fault& found) {
  std::ostringstream text;
  text << found.what;
  if (found.by != 0) text << " by " << found.by;
  if (found.at) text << " at " << found.at->transpose().format({Eigen::FullPrecision, Eigen::DontAlignCols});
  return text.str();
}

}  // namespace segre::test
