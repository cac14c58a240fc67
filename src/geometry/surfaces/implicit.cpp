#include "geometry/surfaces/implicit.hpp"

#include "geometry/internals.hpp"
#include "geometry/surfaces/exact_matrix.hpp"

namespace segre::detail {
namespace {

Matrix<double> assemble(const Eigen::Matrix3d& quadratic, const Vector3& linear, double constant) {
  return {{homogeneous(quadratic.col(0), linear.x()), homogeneous(quadratic.col(1), linear.y()),
           homogeneous(quadratic.col(2), linear.z()), homogeneous(linear, constant)}};
}

Matrix<double> absolute(const Matrix<double>& m) {
  return map_entries(m, [](double entry) { return abs(entry); });
}

/// The quadric in y, where x = origin + scale y.
Matrix<double> in_frame(Matrix<double> m, const Vector3& origin, double scale) {
  const Point4<double> image = times(m, homogeneous(origin, 1));
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t j = 0; j < 3; ++j) m[i][j] = m[i][j] * scale * scale;
    m[i][3] = m[3][i] = image[i] * scale;
  }
  m[3][3] = dot(image, homogeneous(origin, 1));
  return m;
}

Point4<Twofold> twofold(const Vector3& v, double w) { return {{v.x(), v.y(), v.z(), w}}; }

/// Null if the quadric's doubles are its exact value.
const ExactMatrix* beyond_doubles(const Quadric& quadric) {
  const ExactMatrix* exact = exact_of(quadric);
  return exact != nullptr && !exact->fits_doubles ? exact : nullptr;
}

/// `matrix` is about `point`.
Matrix<Twofold> in_frame(const Matrix<Twofold>& matrix, const Vector3& point, const Frame& frame) {
  Matrix<Twofold> m = moved_origin(matrix, point, frame.origin);
  for (std::size_t i = 0; i < 3 && frame.scale != 1; ++i) {
    for (std::size_t j = 0; j <= i; ++j) m[i][j] = m[j][i] = m[i][j] * frame.scale * frame.scale;
    m[i][3] = m[3][i] = m[i][3] * frame.scale;
  }
  return m;
}

}  // namespace

Matrix<Twofold> moved_origin(Matrix<Twofold> m, const Vector3& from, const Vector3& to) {
  const auto shift = [&](int i) { return Twofold(to[i]) - from[i]; };
  const std::array shifts{shift(0), shift(1), shift(2)};
  for (int i = 0; i < 3; ++i) {
    const Twofold linear = m[i][3] + m[i][0] * shifts[0] + m[i][1] * shifts[1] + m[i][2] * shifts[2];
    m[3][3] = m[3][3] + (linear + m[i][3]) * shifts[i];
    m[3][i] = m[i][3] = linear;
  }
  return m;
}

SmallVector<Vector3, 2> points_on_axis(const Natural& surface, const Vector3& axis) {
  if (surface.shape == Shape::cone) return {surface.point};
  if ((surface.shape != Shape::sphere && surface.shape != Shape::torus) || surface.radius < surface.major) return {};
  const Vector3 up = sqrt(square(surface.radius) - square(surface.major)) * axis;
  return {surface.point - up, surface.point + up};
}

Plane world_plane(const Point4<double>& plane, const Frame& frame) {
  const Vector3 normal = head(plane);
  return {frame.to_world(Vector3(-plane[3] / normal.squaredNorm() * normal)), unit(normal)};
}

Matrix<Twofold> twofold_matrix(const Natural& surface, const Frame& frame) {
  // |x|² − (1 + tan²) height² = radius², for an axis that is a unit vector only to rounding.
  const Point4<Twofold> axis = twofold(surface.axis, 0);
  const Twofold slope = Twofold(surface.sine) / surface.cosine;
  const Twofold weight = surface.shape == Shape::sphere ? Twofold() : (1 + slope * slope) / dot(axis, axis);
  Matrix<Twofold> matrix = member(Twofold(1), identity<Twofold>(), -weight, outer(axis, axis));
  matrix[3][3] = -Twofold(surface.radius) * surface.radius;
  return tidy<Twofold>(in_frame(matrix, surface.point, frame));
}

Matrix<Twofold> twofold_matrix(const Quadric& quadric) {
  if (const ExactMatrix* exact = beyond_doubles(quadric)) {
    const auto split = [](const Wide& x) { return Twofold(to_double(x)) + to_double(x - to_double(x)); };
    return map_entries(widened(exact->matrix, 2 * Twofold::precision()), split);
  }
  const Matrix<double> given = from_eigen(quadric.matrix());
  // In two factors, as one may overflow.
  const long order = all_zero(given) ? 0 : binary_order(largest<double>(given));
  const std::array factors{times_power_of_two(1, -order / 2), times_power_of_two(1, order / 2 - order)};
  return map_entries(given, [&](double x) { return Twofold(x * factors[0] * factors[1]); });
}

Matrix<Twofold> twofold_matrix(const Quadric& quadric, const Frame& frame) {
  return tidy<Twofold>(in_frame(twofold_matrix(quadric), {0, 0, 0}, frame));
}

Matrix<double> local_matrix(const Natural& surface, const Frame& frame) {
  const Vector3& axis = surface.axis;
  const Vector3 offset = -frame.to_local(surface.point);
  const double height = offset.dot(axis);
  if (surface.shape == Shape::plane) return assemble(Eigen::Matrix3d::Zero(), axis / 2, height);
  // cos² |radial|² − (radius + sin height)², with the constant as a product so that it does not cancel.
  const double cosine = surface.cosine;
  const Vector3 radial = across(offset - height * axis, axis);
  const double inner = cosine * radial.norm();
  const double outer = surface.radius / frame.scale + surface.sine * height;
  const Eigen::Matrix3d along = axis * axis.transpose();
  return assemble(square(cosine) * (Eigen::Matrix3d::Identity() - along) - square(surface.sine) * along,
                  square(cosine) * radial - surface.sine * outer * axis, (inner - outer) * (inner + outer));
}

Matrix<double> local_matrix(const Quadric& quadric, const Frame& frame) {
  // Doubles will do unless the terms of an entry cancel by more than this.
  constexpr double most_cancellation = 16;
  const Matrix<double> world = tidy<double>(from_eigen(quadric.matrix()));
  const Matrix<double> local = in_frame(world, frame.origin, frame.scale);
  const double terms = largest<double>(in_frame(absolute(world), frame.origin.cwiseAbs(), frame.scale));
  if (std::isfinite(terms) && terms <= most_cancellation * largest<double>(local)) return tidy<double>(local);
  if (terms < largest<double>(local) / (64 * epsilon)) {
    const Matrix<Twofold> accurate = in_frame(twofold_matrix(quadric), {0, 0, 0}, frame);
    return tidy<double>(map_entries(accurate, [](const Twofold& x) { return to_double(x); }));
  }
  return rounded(ExactMatrix::of(quadric).in(frame).matrix);
}

Implicit::Implicit(const Natural& shape, const Quadric* given, const Frame& in)
    : natural(shape),
      quadric(given),
      frame(in),
      matrix(shape.shape == Shape::general ? local_matrix(*given, in) : local_matrix(shape, in)) {
  const double size = sqrt(inner(matrix, matrix));
  if (size > 0) matrix = map_entries(matrix, [inverse = 1 / size](double entry) { return entry * inverse; });
  rounding = map_entries(matrix, [](double entry) { return 4 * epsilon * abs(entry); });
  bend = quadratic_norm(matrix);
}

double Implicit::distance(const Vector3& x) const {
  if (natural.shape != Shape::general) return detail::distance(natural, x);
  // The least d with slope d + bend d² = |Q|, where |Q| counts only as far as it exceeds its own rounding.
  const Vector3 y = frame.to_local(x);
  const auto row = [&](std::size_t i) { return head(matrix[i]).dot(y) + matrix[i][3]; };
  const Vector3 image(row(0), row(1), row(2));
  double value = abs(image.dot(y) + row(3));
  if (constexpr double clear = 1e4 * epsilon; value < clear * (1 + y.squaredNorm())) {
    const Point4<double> size = homogeneous(y.cwiseAbs(), 1);
    value -= polar(rounding, size, size);
  }
  if (value <= 0) return 0;
  const double steepness = image.squaredNorm();
  return frame.scale * value / (sqrt(steepness) + sqrt(steepness + bend * value));
}

}  // namespace segre::detail
