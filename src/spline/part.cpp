#include "spline/part.hpp"

namespace segre::detail {
namespace {

/// Boehm's algorithm along u.
void insert_knot(NurbsSurface& patch, double t) {
  if (std::ranges::binary_search(patch.knots_u, t)) return;
  const Knots knots(patch.knots_u, patch.degree[0]);
  const std::size_t span = knots.span_of(t);
  patch.points.insert(patch.points.begin() + static_cast<std::ptrdiff_t>(span), patch.points[span]);
  patch.weights.insert(patch.weights.begin() + static_cast<std::ptrdiff_t>(span), patch.weights[span]);
  for (std::size_t i = span; i + knots.degree > span; --i) {
    const double share = (t - knots.values[i]) / (knots.values[i + knots.degree] - knots.values[i]);
    for (std::size_t j = 0; j < patch.points[i].size(); ++j) {
      const double own = share * patch.weights[i][j];
      patch.weights[i][j] = own + (1 - share) * patch.weights[i - 1][j];
      patch.points[i][j] =
          patch.points[i - 1][j] + own / patch.weights[i][j] * (patch.points[i][j] - patch.points[i - 1][j]);
    }
  }
  patch.knots_u.insert(patch.knots_u.begin() + static_cast<std::ptrdiff_t>(span) + 1, t);
}

template <class T>
void transpose(std::vector<std::vector<T>>& rows) {
  std::vector<std::vector<T>> columns(rows[0].size());
  for (const std::vector<T>& row : rows) {
    for (std::size_t j = 0; j < row.size(); ++j) columns[j].push_back(row[j]);
  }
  rows = std::move(columns);
}

}  // namespace

NurbsSurface part_of(NurbsSurface patch, const Rectangle& range) {
  const bool polynomial = patch.weights.empty();
  if (polynomial) patch.weights.assign(patch.points.size(), std::vector<double>(patch.points[0].size(), 1));
  for (const int axis : {0, 1}) {
    const Interval domain = Knots(patch.knots_u, patch.degree[0]).domain();
    if (range[axis].first < domain.first || range[axis].second > domain.second)
      throw InvalidInput(axis == 0 ? "u" : "v", "must lie within the patch's knots");
    for (const double t : {range[axis].first, range[axis].second}) insert_knot(patch, t);
    const Knots knots(patch.knots_u, patch.degree[0]);
    const auto first = static_cast<std::ptrdiff_t>(knots.span_of(range[axis].first) - knots.degree);
    const auto end = static_cast<std::ptrdiff_t>(knots.span_of(std::nextafter(range[axis].second, -infinity))) + 1;
    const auto keep = [&](auto& items, std::ptrdiff_t more) {
      items.erase(items.begin() + end + more, items.end());
      items.erase(items.begin(), items.begin() + first);
    };
    keep(patch.points, 0);
    keep(patch.weights, 0);
    keep(patch.knots_u, patch.degree[0] + 1);
    transpose(patch.points);
    transpose(patch.weights);
    std::swap(patch.knots_u, patch.knots_v);
    std::swap(patch.degree[0], patch.degree[1]);
  }
  if (polynomial) patch.weights.clear();
  return patch;
}

}  // namespace segre::detail
