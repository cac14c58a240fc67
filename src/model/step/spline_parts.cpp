#include "model/step/spline_parts.hpp"

#include "geometry/curves/basis.hpp"

namespace segre::detail {
namespace {

/// Splines with the same knots, side by side. The control points are homogeneous.
struct SplineBundle {
  int degree;
  std::vector<double> knots;
  std::vector<std::vector<Vector4>> splines;
};

/// By de Boor's scheme on one span, with another parameter at each level.
Vector4 blossom(const Knots& knots, const std::vector<Vector4>& points, std::size_t span, const double* parameters) {
  std::vector<Vector4> level(&points[span - knots.degree], &points[span] + 1);
  for (std::size_t r = 0; r < knots.degree; ++r) {
    for (std::size_t k = knots.degree; k > r; --k) {
      const double low = knots.values[span - knots.degree + k];
      level[k] = level[k - 1] + (parameters[r] - low) / (knots.values[span + k - r] - low) * (level[k] - level[k - 1]);
    }
  }
  return level.back();
}

/// Within the domain. Each control point is the blossom of its knots.
SplineBundle clamped(const SplineBundle& whole, const Interval& range) {
  const Knots knots(whole.knots, whole.degree);
  SplineBundle part{whole.degree, std::vector(knots.degree + 1, range.first), {}};
  part.knots.insert(part.knots.end(), std::ranges::upper_bound(whole.knots, range.first),
                    std::ranges::lower_bound(whole.knots, range.second));
  const std::size_t count = part.knots.size();
  part.knots.insert(part.knots.end(), knots.degree + 1, range.second);
  for (const std::vector<Vector4>& points : whole.splines) {
    std::vector<Vector4>& own = part.splines.emplace_back();
    for (std::size_t i = 0; i < count; ++i)
      own.push_back(blossom(knots, points, knots.span_of(part.knots[i]), &part.knots[i + 1]));
  }
  return part;
}

SplineBundle part_across_seam(const SplineBundle& whole, const Interval& range) {
  const auto [first, last] = Knots(whole.knots, whole.degree).domain();
  // An end this near to a knot is taken to be on it, as readers refuse knots that nearly repeat.
  const double reach = 1e-10 * (last - first);
  const auto on_knot = [&](double t) {
    const auto knot = std::ranges::lower_bound(whole.knots, t - reach);
    return knot != whole.knots.end() && *knot <= t + reach ? *knot : t;
  };
  const double start = on_knot(range.first);
  if (on_knot(range.second) <= last) return clamped(whole, {start, on_knot(range.second)});
  SplineBundle after = clamped(whole, {first, on_knot(range.second - (last - first))});
  for (double& knot : after.knots) knot = last + (knot - first);
  if (start == last) return after;
  SplineBundle part = clamped(whole, {start, last});
  part.knots.pop_back();
  part.knots.insert(part.knots.end(), after.knots.begin() + whole.degree + 1, after.knots.end());
  const double scale = part.splines[0].back().w() / after.splines[0][0].w();
  for (std::size_t j = 0; j < part.splines.size(); ++j) {
    for (std::size_t i = 1; i < after.splines[j].size(); ++i) part.splines[j].emplace_back(scale * after.splines[j][i]);
  }
  return part;
}

}  // namespace

NurbsCurve clamped_part(const NurbsCurve& spline, const Interval& range) {
  const NurbsSurface strip{{0, spline.degree},
                           {},
                           spline.knots,
                           {spline.points},
                           std::vector(spline.weights.empty() ? 0 : 1, spline.weights)};
  NurbsSurface part = clamped_part(strip, 1, range);
  return {spline.degree, std::move(part.knots_v), std::move(part.points[0]),
          part.weights.empty() ? std::vector<double>() : std::move(part.weights[0])};
}

NurbsSurface clamped_part(const NurbsSurface& patch, int axis, const Interval& range) {
  const auto each_place = [&](const NurbsSurface& net, const auto& visit) {
    for (std::size_t i = 0; i < net.points.size(); ++i) {
      for (std::size_t j = 0; j < net.points[i].size(); ++j) visit(i, j, axis == 0 ? j : i, axis == 0 ? i : j);
    }
  };
  SplineBundle bundle{patch.degree[axis], axis == 0 ? patch.knots_u : patch.knots_v, {}};
  bundle.splines.resize(axis == 0 ? patch.points[0].size() : patch.points.size());
  each_place(patch, [&](std::size_t i, std::size_t j, std::size_t spline, std::size_t /*place*/) {
    const Vector3& x = patch.points[i][j];
    const double w = patch.weights.empty() ? 1 : patch.weights[i][j];
    bundle.splines[spline].emplace_back(w * x.x(), w * x.y(), w * x.z(), w);
  });
  bundle = part_across_seam(bundle, range);
  NurbsSurface part{patch.degree, axis == 0 ? bundle.knots : patch.knots_u, axis == 0 ? patch.knots_v : bundle.knots};
  const std::array counts{bundle.splines[0].size(), bundle.splines.size()};
  part.points.assign(counts[axis], std::vector<Vector3>(counts[1 - axis]));
  part.weights.assign(counts[axis], std::vector<double>(counts[1 - axis]));
  each_place(part, [&](std::size_t i, std::size_t j, std::size_t spline, std::size_t place) {
    const Vector4& point = bundle.splines[spline][place];
    part.points[i][j] = point.head<3>() / point.w();
    part.weights[i][j] = point.w();
  });
  if (patch.weights.empty()) part.weights.clear();
  return part;
}

}  // namespace segre::detail
