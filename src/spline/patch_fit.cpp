// A surface given as a function, interpolated on a grid of spans that are halved until it fits.
#include <Eigen/LU>

#include "geometry/validate.hpp"
#include "spline/patch.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

constexpr int degree = 7;
constexpr int order = degree + 1;
using Square = Eigen::Matrix<double, order, order>;

/// Interpolation at Chebyshev's extrema.
struct Rule {
  Rule() {
    Square values;
    for (int i = 0; i < order; ++i) {
      nodes[i] = (1 - std::cos(pi * i / degree)) / 2;
      for (int k = 0; k < order; ++k) {
        Bernstein unit(order);
        unit[k] = 1;
        std::tie(values(i, k), to_slopes(i, k)) = value_and_slope(unit, nodes[i]);
      }
    }
    to_bezier = values.inverse();
    to_slopes = to_slopes * to_bezier;
  }

  std::array<double, order> nodes{};
  Square to_bezier;
  Square to_slopes;
};

class Grid {
 public:
  Grid(const ParametricSurface& surface, double tolerance) : surface_(surface), tolerance_(tolerance) {
    for (const int axis : {0, 1}) {
      const Interval& range = axis == 0 ? surface.u : surface.v;
      breaks_[axis] = {range.first, middle(range), range.second};
    }
  }

  /// Null, with the grid refined, if it does not fit yet.
  std::optional<NurbsSurface> attempt() {
    const std::array counts{breaks_[0].size() - 1, breaks_[1].size() - 1};
    if ((counts[0] * degree + 1) * (counts[1] * degree + 1) > max_control_points ||
        std::max(counts[0], counts[1]) > 2048)
      throw InvalidInput("evaluate", "cannot be followed to the tolerance within the limit of " +
                                         std::to_string(max_control_points) +
                                         " points: are the surface and its derivatives smooth, and do they agree?");
    NurbsSurface patch{
        {degree, degree}, knots(0), knots(1), {counts[0] * degree + 1, std::vector<Vector3>(counts[1] * degree + 1)}};
    std::array coarse{std::vector<bool>(counts[0]), std::vector<bool>(counts[1])};
    for (std::size_t k = 0; k < counts[0] * counts[1]; ++k) {
      checkpoint(order * order * step_work);
      const std::array span{k / counts[1], k % counts[1]};
      const std::array<double, 2> errors = interpolate(span, patch);
      for (const int axis : {0, 1})
        coarse[axis][span[axis]] = coarse[axis][span[axis]] || errors[axis] > tolerance_ / 2;
    }
    for (const int axis : {0, 1}) {
      for (std::size_t i = 0; i < counts[axis]; ++i) {
        if (coarse[axis][i]) breaks_[axis].push_back((breaks_[axis][i] + breaks_[axis][i + 1]) / 2);
      }
      std::ranges::sort(breaks_[axis]);
    }
    return breaks_[0].size() + breaks_[1].size() == counts[0] + counts[1] + 2 ? std::optional(std::move(patch))
                                                                              : std::nullopt;
  }

 private:
  [[nodiscard]] std::vector<double> knots(int axis) const {
    std::vector<double> result{breaks_[axis].front()};
    for (const double t : breaks_[axis]) result.insert(result.end(), degree, t);
    result.push_back(result.back());
    return result;
  }

  /// Returns the error along each axis. One that swings between the nodes shows in the slopes there, 2 · degree times.
  std::array<double, 2> interpolate(const std::array<std::size_t, 2>& span, NurbsSurface& patch) {
    const auto at = [&](int axis, int i) {
      return std::lerp(breaks_[axis][span[axis]], breaks_[axis][span[axis] + 1], rule_.nodes[i]);
    };
    std::vector<SurfacePoint> samples;
    samples.reserve(order * order);
    for (int k = 0; k < order * order; ++k) {
      const SurfacePoint& sample = samples.emplace_back(surface_.evaluate(at(0, k / order), at(1, k % order)));
      for (const Vector3* part : {&sample.point, &sample.du, &sample.dv}) check_position(*part, "evaluate");
      // A function rounds its parameters and its largest terms, even where its value is small.
      const double magnitude = max_norm(sample.point) + farthest(surface_.u) * max_norm(sample.du) +
                               farthest(surface_.v) * max_norm(sample.dv);
      tolerance_ = std::max(tolerance_, piece_rounding * magnitude);
    }
    std::array<double, 2> errors{};
    for (int c = 0; c < 3; ++c) {
      const auto table = [&](Vector3 SurfacePoint::*part) -> Square {
        return Square::NullaryExpr([&](Eigen::Index i, Eigen::Index j) { return (samples[i * order + j].*part)[c]; });
      };
      const double origin = samples[0].point[c];
      const Square values = table(&SurfacePoint::point).array() - origin;
      const Square points = rule_.to_bezier * values * rule_.to_bezier.transpose();
      for (int k = 0; k < order * order; ++k)
        patch.points[span[0] * degree + k / order][span[1] * degree + k % order][c] =
            origin + points(k / order, k % order);
      errors[0] +=
          (rule_.to_slopes * values - (at(0, degree) - at(0, 0)) * table(&SurfacePoint::du)).cwiseAbs().maxCoeff() /
          (2 * degree);
      errors[1] += (values * rule_.to_slopes.transpose() - (at(1, degree) - at(1, 0)) * table(&SurfacePoint::dv))
                       .cwiseAbs()
                       .maxCoeff() /
                   (2 * degree);
    }
    for (double& error : errors) error -= 16 * coordinate_rounding * max_norm(samples[0].point);
    return errors;
  }

  const ParametricSurface& surface_;
  double tolerance_;
  Rule rule_;
  std::array<std::vector<double>, 2> breaks_;
};

}  // namespace

Patch Patch::fitted(const ParametricSurface& surface, double tolerance) {
  for (Grid grid(surface, tolerance);;) {
    if (const std::optional<NurbsSurface> patch = grid.attempt()) return Patch(*patch);
  }
}

}  // namespace segre::detail
