// Patches that are planes or quadrics.
#include "geometry/surfaces/exact_matrix.hpp"
#include "geometry/surfaces/implicit.hpp"
#include "numeric/linear/singular.hpp"
#include "spline/patch.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// Through three control points that lie far apart. The error is a bound, as the control points hold the patch.
std::optional<Recognised> plane_of(const Patch& patch) {
  const Vector3& corner = patch.given.points[0][0];
  const auto farthest_by = [&](auto measure) {
    std::pair<double, Vector3> best(0, Vector3::Zero());
    for (const std::vector<Vector3>& row : patch.given.points) {
      for (const Vector3& point : row) {
        if (const double size = measure(point - corner); size > best.first) best = {size, point - corner};
      }
    }
    return best;
  };
  const Vector3 first = farthest_by([](const Vector3& v) { return v.squaredNorm(); }).second;
  const Vector3 normal =
      cross(first, farthest_by([&](const Vector3& v) { return cross(first, v).squaredNorm(); }).second);
  if (!(normal.norm() > 0)) return std::nullopt;
  const Vector3 up = unit(normal);
  const double above = farthest_by([&](const Vector3& v) { return up.dot(v); }).first;
  const double below = farthest_by([&](const Vector3& v) { return -up.dot(v); }).first;
  return Recognised{Plane{corner + (above - below) / 2 * up, up}, (above + below) / 2};
}

/// Calls `visit` at count × count points of a rectangle, until it returns false.
template <class Visit>
bool each_sample(const Patch& patch, const Rectangle& range, std::array<int, 2> counts, Visit visit) {
  for (int k = 0; k < counts[0] * counts[1]; ++k) {
    checkpoint();
    const auto at = [&](int axis, int i) {
      return std::lerp(range[axis].first, range[axis].second, static_cast<double>(i) / (counts[axis] - 1));
    };
    if (!visit(patch.at({at(0, k / counts[1]), at(1, k % counts[1])}).point)) return false;
  }
  return true;
}

std::optional<Recognised> quadric_of(const Patch& patch) {
  // Any small patch is near some quadric, which would then be of no use.
  constexpr double loosest = 1e-6;
  constexpr int fitted = 6;
  const Box& box = patch.root().box;
  const Frame frame{(box.low + box.high) / 2, patch.size() / 2};
  Eigen::MatrixXd monomials(fitted * fitted, 10);
  Eigen::Index row = 0;
  each_sample(patch, patch.domain, {fitted, fitted}, [&](const Vector3& x) {
    const Point4<double> y = homogeneous(frame.to_local(x), 1);
    for (std::size_t k = 0; k < 10; ++k) monomials(row, k) = y[coefficient_places[k][0]] * y[coefficient_places[k][1]];
    return ++row > 0;
  });
  if (has_full_rank(monomials, loosest)) return std::nullopt;
  const Singular singular(monomials);
  if (singular.nullity(loosest) == 0) return std::nullopt;
  std::array<double, 10> coefficients{};
  std::ranges::copy_n(singular.vectors.col(9).data(), 10, coefficients.begin());
  // The homogeneous point (x − origin, scale) is x in the frame.
  const Integer::Pool pool;
  Matrix<Fraction> to_local;
  for (int i = 0; i < 3; ++i) {
    to_local[i][i] = {1};
    to_local[i][3] = Fraction::of(-frame.origin[i]);
  }
  to_local[3][3] = Fraction::of(frame.scale);
  const Quadric quadric = ExactMatrix::of(Quadric::from_coefficients(coefficients)).pulled_back(to_local).quadric();
  const Implicit surface({}, &quadric, frame);
  double error = 0;
  // On a span, the quadric's value is a polynomial of twice the degree.
  const bool near = std::ranges::all_of(patch.cells, [&](const Cell& cell) {
    return each_sample(patch, cell.range, {2 * patch.given.degree[0] + 1, 2 * patch.given.degree[1] + 1},
                       [&](const Vector3& x) {
                         error = std::max(error, 2 * surface.distance(x));
                         return error <= loosest * patch.size();
                       });
  });
  return near ? std::optional(Recognised{quadric, error}) : std::nullopt;
}

}  // namespace

void recognise(Patch& patch) {
  // The quadrics through a patch that is flatter than this are all but pairs of planes.
  constexpr double least_depth = 1e-4;
  patch.plane = plane_of(patch);
  if (!patch.plane) throw InvalidInput("points", "lie on one line, and make no surface");
  if (patch.plane->error > least_depth * patch.size()) patch.quadric = quadric_of(patch);
}

}  // namespace segre::detail
