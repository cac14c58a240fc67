// A smooth quartic as a uniform rational spline, from the Fourier series of its homogeneous coordinates.
//
// If the control points of a uniform spline of degree 7 are samples of e^(ikz), h apart, the spline is
// Σ sinc⁸(π (x + m)) e^(i (k + 2πm/h) z) over all integers m, where x = kh / 2π (Schoenberg 1973). So samples divided
// by sinc⁸(πx) give that harmonic exactly, and others of relative size (x / (x + m))⁸, which are the whole error.
#include <numeric>

#include "geometry/curves/evaluate.hpp"
#include "geometry/curves/theta.hpp"
#include "geometry/region.hpp"
#include "geometry/validate.hpp"
#include "numeric/numbers/jet.hpp"
#include "segre/nurbs.hpp"

namespace segre {

using namespace detail;

namespace {

constexpr std::size_t compact_degree = 7;

double eighth_power(double x) { return square(square(square(x))); }

/// Inserts the first knot of the domain until the spline starts at its first control point.
void clamp_start(std::vector<double>& knots, std::vector<Eigen::Vector4d>& points) {
  const double start = knots[compact_degree];
  for (std::size_t level = 1; level < compact_degree; ++level) {
    for (std::size_t k = 0; k + level < compact_degree; ++k) {
      const double share = (start - knots[k + level]) / (knots[compact_degree + k + 1] - knots[k + level]);
      points[k] += share * (points[k + 1] - points[k]);
    }
  }
  std::fill_n(knots.begin(), compact_degree, start);
}

class UniformFit {
 public:
  UniformFit(const ThetaLoop& loop, const Curve& curve)
      : closed_(curve.closed()),
        range_(closed_ ? whole_turn
                       : loop.range_of({to_loop(curve, curve.domain().first), to_loop(curve, curve.domain().second)})),
        center_(origin_of(*loop_of(curve))),
        count_(loop.harmonics().size()) {
    // The bound is least about a point amid the curve.
    const Eigen::Vector4d mean = loop.harmonics()[0].cosine;
    const Vector3 shift = closed_ ? Vector3(mean.head<3>() / mean.w()) : curve.point(middle(curve.domain())) - center_;
    center_ += shift;
    const Eigen::Vector4d move(shift.x(), shift.y(), shift.z(), 0);
    for (std::size_t k = 0; k < count_; ++k) {
      const auto& [cosine, sine] = loop.harmonics()[k];
      harmonics_[k] = {cosine - cosine.w() * move, sine - sine.w() * move};
      sizes_[k] = {sqrt(harmonics_[k].cosine.head<3>().squaredNorm() + harmonics_[k].sine.head<3>().squaredNorm()),
                   sqrt(square(cosine.w()) + square(sine.w()))};
    }
  }

  /// The spline of fewest spans whose bound is within the tolerance. Null if it would not be compact.
  [[nodiscard]] std::optional<NurbsFit> within(double tolerance) {
    // A fit by Hermite spans has about this many poles where this method needs more.
    constexpr std::size_t most_spans = 128;
    for (std::size_t spans = closed_ ? compact_degree + 1 : 2; spans <= most_spans;) {
      set_spans(spans);
      if (!(least_weight_ > 0)) {
        spans *= 2;
      } else if (const double bound = error(spans); bound <= tolerance) {
        return NurbsFit{spline(), bound};
      } else {
        // The radius and the weight change little with the spans, so the present ones predict how many are needed.
        std::size_t enough = most_spans + 1;
        while (enough - spans > 1) {
          const std::size_t between = (spans + enough) / 2;
          (error(between) <= tolerance ? enough : spans) = between;
        }
        spans = enough;
      }
    }
    return std::nullopt;
  }

 private:
  /// The x of the first harmonic. A harmonic whose x reaches 1/2 is left out.
  [[nodiscard]] double frequency(std::size_t spans) const {
    return (range_.second - range_.first) / (2 * pi * static_cast<double>(spans));
  }

  /// Errors δ in the coordinates and ω in the weight move a point p by (δ − ω p) / weight.
  [[nodiscard]] double error(std::size_t spans) const {
    // The terms with |m| > 1 add under a hundredth. The rounding is that of the series and of its sums.
    constexpr double other_aliases = 1.01;
    constexpr double rounding = 64 * epsilon;
    const double step = frequency(spans);
    Vector2 total = Vector2::Zero();
    for (std::size_t k = 0; k < count_; ++k) {
      const double x = step * static_cast<double>(k);
      const double ratio = x / (1 - square(x));
      const double aliases = other_aliases * (eighth_power(ratio * (1 + x)) + eighth_power(ratio * (1 - x)));
      total += ((x < 0.5 ? aliases : 1) + rounding) * sizes_[k];
    }
    return (total[0] + radius_ * total[1]) / (least_weight_ - total[1] > 0 ? least_weight_ - total[1] : 0);
  }

  void set_spans(std::size_t spans) {
    sample(spans);
    knots_.resize(points_.size() + compact_degree + 1);
    std::iota(knots_.begin(), knots_.end(), -static_cast<double>(compact_degree));
    for (int end = 0; end < 2 && !closed_; ++end) {
      clamp_start(knots_, points_);
      std::ranges::reverse(points_);
      std::ranges::reverse(knots_);
      for (double& knot : knots_) knot = static_cast<double>(spans) - knot;
    }
    const double sign = std::copysign(1.0, points_[0].w());
    double squared_radius = 0;
    least_weight_ = infinity;
    for (Eigen::Vector4d& point : points_) {
      point = {point.x() / point.w(), point.y() / point.w(), point.z() / point.w(), sign * point.w()};
      squared_radius = std::max(squared_radius, point.head<3>().squaredNorm());
      least_weight_ = std::min(least_weight_, point.w());
    }
    radius_ = sqrt(squared_radius);
  }

  /// Control point i belongs to the middle of its basis function, i − 3 spans from the start.
  void sample(std::size_t spans) {
    const double x = frequency(spans);
    const double width = 2 * pi * x;
    const Rotation<double> half = rotation(width / 2);
    const auto turned = [](const Rotation<double>& a, const Rotation<double>& b) {
      return Rotation<double>{a.cosine * b.cosine - a.sine * b.sine, a.sine * b.cosine + a.cosine * b.sine};
    };
    std::array<ThetaLoop::Harmonic, ThetaLoop::most_harmonics> raised;
    std::size_t kept = 1;
    for (Rotation<double> turn = half; kept < count_ && x * static_cast<double>(kept) < 0.5; ++kept) {
      const double gain = eighth_power(width / 2 * static_cast<double>(kept) / turn.sine);
      raised[kept] = {gain * harmonics_[kept].cosine, gain * harmonics_[kept].sine};
      turn = turned(turn, half);
    }
    points_.resize(spans + compact_degree);
    const std::size_t distinct = closed_ ? spans : points_.size();
    const Rotation<double> step = turned(half, half);
    Rotation<double> at = rotation(range_.first - 3 * width);
    for (std::size_t i = 0; i < distinct; ++i, at = turned(at, step)) {
      Eigen::Vector4d sum = harmonics_[0].cosine;
      Rotation<double> turn = at;
      for (std::size_t k = 1; k < kept; ++k, turn = turned(turn, at))
        sum += turn.cosine * raised[k].cosine + turn.sine * raised[k].sine;
      points_[i] = sum;
    }
    for (std::size_t i = distinct; i < points_.size(); ++i) points_[i] = points_[i - distinct];
  }

  [[nodiscard]] NurbsCurve spline() {
    NurbsCurve result{compact_degree, std::move(knots_), {}, {}, closed_};
    result.points.reserve(points_.size());
    result.weights.reserve(points_.size());
    for (const Eigen::Vector4d& point : points_) {
      result.points.emplace_back(center_ + point.head<3>());
      result.weights.push_back(point.w() / least_weight_);
    }
    return result;
  }

  bool closed_;
  Interval range_;
  Vector3 center_;
  std::size_t count_;
  std::array<ThetaLoop::Harmonic, ThetaLoop::most_harmonics> harmonics_;
  /// The most that a harmonic adds to the coordinates, and to the weight.
  std::array<Vector2, ThetaLoop::most_harmonics> sizes_;

  std::vector<double> knots_;
  /// About the centre, each with its weight.
  std::vector<Eigen::Vector4d> points_;
  double radius_ = 0;
  double least_weight_ = 0;
};

}  // namespace

NurbsFit to_compact_nurbs(const Curve& curve, double tolerance) {
  check_positive(tolerance, "tolerance");
  check_bounded(curve, "curve");
  const auto* quartic = curve.get_if<SmoothQuartic>();
  const std::optional<ThetaLoop> loop = quartic != nullptr ? ThetaLoop::of(*quartic) : std::nullopt;
  // An arc's ends are put on the curve's, which may add as much again to the error.
  std::optional<NurbsFit> fit =
      loop ? UniformFit(*loop, curve).within(curve.closed() ? tolerance : tolerance / 2) : std::nullopt;
  if (!fit) return to_nurbs(curve, tolerance);
  if (!curve.closed()) {
    fit->curve.points.front() = curve.point(curve.domain().first);
    fit->curve.points.back() = curve.point(curve.domain().second);
    fit->error *= 2;
  }
  return std::move(*fit);
}

}  // namespace segre
