#include "quadrics/construct/focus.hpp"

#include <Eigen/Eigenvalues>

#include "numeric/linear/symmetric.hpp"
#include "quadrics/closed_form/closed_form.hpp"

namespace segre::detail {
namespace {

Matrix<double> matrix_in(const Surface& surface, const Frame& frame) {
  const auto* quadric = surface.get_if<Quadric>();
  return quadric != nullptr ? local_matrix(*quadric, frame) : local_matrix(natural_of(surface), frame);
}

double quadratic_size(const Matrix<double>& m) {
  return std::max({max_norm(head(m[0])), max_norm(head(m[1])), max_norm(head(m[2]))});
}

/// Two sizes this far apart have no useful mean.
constexpr double nothing = 1e-4;

/// The geometric mean, or the greater of two sizes when the other is next to nothing, as at a cone's apex.
double common_size(double first, double second, double otherwise) {
  const auto [least, most] = std::minmax(first, second);
  const double size = least > nothing * most ? sqrt(least * most) : most;
  return size > 1 / max_length ? size : otherwise;
}
double fallback_size(const Region& region) { return region.radius() > 1 / max_length ? region.radius() : 1; }

}  // namespace

double size_at_origin(const Matrix<double>& m) {
  const double bend = quadratic_size(m);
  const double slope = head(m[3]).norm();
  const double size = bend > 0 ? std::max(slope / bend, sqrt(abs(m[3][3]) / bend)) : abs(m[3][3]) / slope;
  return size < max_length ? size : 0;
}

const Natural& carrier_of(const Natural& a, const Natural& b) {
  if (a.shape != b.shape) return a.shape == Shape::sphere ? b : a;
  return a.radius + a.sine <= b.radius + b.sine ? a : b;
}

Frame natural_focus(const Natural& a, const Natural& b, const Region& region) {
  constexpr double well_apart = 0.05;
  const Natural& carrier = carrier_of(a, b);
  const Natural& other = &carrier == &a ? b : a;
  double height = carrier.axis.dot(other.point - carrier.point);
  if (other.shape != Shape::sphere && cross(a.axis, b.axis).norm() > well_apart) {
    height = closest_heights(carrier, other).first;
  } else if (other.shape == Shape::cylinder) {
    height = carrier.axis.dot(region.center - carrier.point);
  }
  if (region.clips) {
    const Interval range = region.projection(carrier.point, carrier.axis);
    height = std::clamp(height, range.first, range.second);
  }
  const Vector3 origin = carrier.point + height * carrier.axis;
  const auto size = [&](const Natural& surface) {
    const Vector3 offset = origin - surface.point;
    return std::max(across(offset, surface.axis).norm(), surface.radius + surface.sine * abs(offset.dot(surface.axis)));
  };
  return {origin, common_size(size(carrier), size(other), fallback_size(region))};
}

Frame general_focus(const Surface& a, const Surface& b, const Box* box, double tolerance) {
  const Region region = Region::of(box != nullptr ? *box : Box{}, box != nullptr, 0);
  // Least squares, pulled faintly towards the region along any direction that the gradients leave free.
  constexpr double pull = 1e-6;
  Matrix<double> normal{};
  const Frame start{region.center, 1};
  for (const Surface* surface : {&a, &b}) {
    const Matrix<double> m = matrix_in(*surface, start);
    const double bend = quadratic_size(m);
    if (!(bend * max_length > largest<double>(m) / max_length)) continue;
    for (std::size_t i = 0; i < 3; ++i) normal = member(1.0, normal, 1.0, outer((1 / bend) * m[i], (1 / bend) * m[i]));
  }
  Matrix<double, 3> system;
  for (std::size_t i = 0; i < 3; ++i) {
    system[i] = {{normal[i][0], normal[i][1], normal[i][2]}};
    system[i][i] += pull;
  }
  const Diagonal<double, 3> solver = diagonalise(system);
  Vector3 offset = Vector3::Zero();
  // The second pass takes back the pull where it was not needed.
  for (int pass = 0; pass < 2; ++pass) {
    const Vector3 gradient = head(times(normal, homogeneous(offset, 1)));
    for (std::size_t i = 0; i < 3; ++i) {
      const Vector3 direction(solver.basis[i].data());
      offset -= (direction.dot(gradient) / solver.values[i]) * direction;
    }
  }
  Vector3 origin = max_norm(offset) < max_length ? Vector3(start.origin + offset) : start.origin;
  if (box != nullptr) origin = region.clamp(origin);
  const Frame centred{origin, 1};
  const auto [least, most] =
      std::minmax({size_at_origin(matrix_in(a, centred)), size_at_origin(matrix_in(b, centred))});
  // Rounding gives a flat matrix a huge size, as it gives an apex a tiny one. The region tells which has happened.
  const bool flat = least < nothing * most && least * most > square(fallback_size(region));
  const double size = flat ? least : common_size(least, most, 0);
  // Two cones with one apex have no size but what rounding gives them.
  constexpr double no_size = 1e-6;
  constexpr double few = 32;
  const bool sized = size > no_size * std::min(max_norm(origin), fallback_size(region)) && size > few * tolerance;
  return {origin, sized ? size : fallback_size(region)};
}

Frame features_of(const Surface& surface, const Frame& focus) {
  // A semi-axis over a thousand times as long as another is taken for the rounding of an endless one.
  constexpr double least_ratio = 1e-6;
  const Matrix<double> m = matrix_in(surface, focus);
  Eigen::Matrix3d quadratic;
  quadratic << head(m[0]), head(m[1]), head(m[2]);
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  solver.computeDirect(quadratic);
  const Vector3 sizes = solver.eigenvalues().cwiseAbs();
  Vector3 center = Vector3::Zero();
  Vector3 free_slope = Vector3::Zero();
  double level = m[3][3];
  double least = infinity;
  for (int i = 0; i < 3; ++i) {
    const Vector3 axis = solver.eigenvectors().col(i);
    const double slope = axis.dot(head(m[3]));
    if (sizes[i] > least_ratio * sizes.maxCoeff()) {
      center -= slope / solver.eigenvalues()[i] * axis;
      level -= square(slope) / solver.eigenvalues()[i];
      least = std::min(least, sizes[i]);
    } else {
      free_slope += slope * axis;
    }
  }
  double size = sqrt(abs(level) / least);
  // A paraboloid, whose size is its semi-latus rectum, or a plane.
  if (const double slope = free_slope.norm(); slope > sqrt(least_ratio) * size * least || least == infinity) {
    center -= level / (2 * square(slope)) * free_slope;
    size = slope / least;
  }
  const Frame found{focus.to_world(center), focus.scale * size};
  return max_norm(found.origin) + found.scale < max_length ? found : Frame{focus.origin, 0};
}

Frame exact_frame(const Frame& focus, const Region& region) {
  // A curve's error is epsilon times the frame, and its parameter grows coarse many frames out.
  constexpr double most_zoom = 16;
  constexpr double least_zoom = 1e-4;
  Frame frame = focus;
  if (region.clips || region.limit > 0) {
    const double harmless = 1 + max_norm(focus.origin) + region.limit / (1e3 * epsilon);
    frame.scale = std::max(frame.scale, std::min(least_zoom * region.radius(), harmless));
    frame.scale = std::min(frame.scale, most_zoom * std::max(region.farthest_from(Vector3::Zero()), 1 / max_length));
  }
  constexpr double moderate = 8;
  const bool centred = max_norm(frame.origin) < moderate * std::min(frame.scale, 1.0);
  if (centred && frame.scale > 1 / moderate && frame.scale < moderate) return {};
  const double scale = std::ldexp(1.0, std::ilogb(frame.scale));
  return {scale * (frame.origin / scale).array().round(), scale};
}

}  // namespace segre::detail
