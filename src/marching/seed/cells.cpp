// Tori and quadrics as biquadratic Bézier cells. In a suitable basis of projective space, each is a conic turned about
// an axis.
#include "geometry/boxes.hpp"
#include "marching/assemble/marcher.hpp"
#include "numeric/linear/symmetric.hpp"

namespace segre::detail {
namespace {

/// The points a (cos u basis[0] + sin u basis[1]) + b basis[2] + c basis[3], where (a, b, c) = profile (cos v, sin v,
/// 1).
struct Revolution {
  std::array<Vector4, 4> basis;
  Eigen::Matrix3d profile;
  double start;  // Of v.
  int quarters;
};

/// The homogeneous Bézier points of the four quarters of the unit circle, from an angle on.
std::array<std::array<Vector3, 3>, 4> quarters_from(double angle) {
  const double weight = sqrt(0.5);
  std::array<std::array<Vector3, 3>, 4> quarters;
  double x = std::cos(angle);
  double y = std::sin(angle);
  for (std::array<Vector3, 3>& quarter : quarters) {
    quarter = {Vector3(x, y, 1), weight * Vector3(x - y, x + y, 1), Vector3(-y, x, 1)};
    y = std::exchange(x, -y);
  }
  return quarters;
}

/// Halves a net until its weights have one sign, dropping what is surely outside the box.
void add_finite(Net<Vector4> net, const Box& box, int depth, std::vector<Cell>& out) {
  Vector4 low = Vector4::Constant(infinity);
  Vector4 high = -low;
  const Vector3 center = (box.low + box.high) / 2;
  for (Vector4 point : net.entries) {
    point.head<3>() -= point.w() * center;
    low = low.cwiseMin(point);
    high = high.cwiseMax(point);
  }
  const double weight = std::max(-low.w(), high.w());
  if ((low.cwiseMax(-high).head<3>() - weight * (box.high - center)).maxCoeff() > 0 || depth == 0) return;
  if (std::max(low.w(), -high.w()) > weight / 16) {
    for (Vector4& point : net.entries) point /= std::copysign(weight, low.w());
    out.emplace_back(std::move(net), Rectangle{{{0, 1}, {0, 1}}});
    return;
  }
  const auto change = [&](std::size_t i, std::size_t j) { return abs(net(i, j).w() - net(2 - i, 2 - j).w()); };
  const bool even = depth % 4 < 2;  // Each way gets its turn.
  Net<Vector4> first = net.halve(even ? depth % 2 : change(0, 1) > change(1, 0) ? 0 : 1);
  add_finite(std::move(first), box, depth - 1, out);
  add_finite(std::move(net), box, depth - 1, out);
}

void add_cells(const Revolution& surface, const Box& box, std::vector<Cell>& out) {
  constexpr int most_depth = 64;
  // No structured input is special to this angle.
  constexpr double first_angle = 0.37;
  const auto rounds = quarters_from(first_angle);
  const auto arcs = quarters_from(surface.start);
  out.reserve(out.size() + rounds.size() * surface.quarters);
  for (int quarter = 0; quarter < surface.quarters; ++quarter) {
    std::array<Vector3, 3> profile;
    for (std::size_t j = 0; j < 3; ++j) profile[j] = surface.profile * arcs[quarter][j];
    for (const std::array<Vector3, 3>& round : rounds) {
      Net<Vector4> net{3, 3};
      net.entries.reserve(9);
      const auto& [x, y, z, w] = surface.basis;
      for (const Vector3& turn : round) {
        for (const Vector3& at : profile)
          net.entries.emplace_back(at[0] * (turn[0] * x + turn[1] * y) + turn[2] * (at[1] * z + at[2] * w));
      }
      add_finite(std::move(net), box, most_depth, out);
    }
  }
}

std::vector<Revolution> revolutions_of(const Matrix<double>& matrix, const Frame& frame) {
  constexpr double rounding = 1e-13;
  const Diagonal<double, 4> diagonal = diagonalise(tidy<double>(matrix));
  std::array<std::vector<Vector4>, 3> by_sign;  // Negative, null and positive.
  for (std::size_t i = 0; i < 4; ++i) {
    const double value = abs(diagonal.values[i]) > rounding ? diagonal.values[i] : 0;
    Vector4 point = frame.unscaled(diagonal.basis[i]) / (value != 0 ? sqrt(abs(value)) : 1);
    point.head<3>() += point.w() * frame.origin;
    by_sign[1 + sign(value)].push_back(point);
  }
  if (by_sign[0].size() > by_sign[2].size()) std::swap(by_sign[0], by_sign[2]);
  const auto& [few, null, many] = by_sign;
  const auto profile = [](const Vector3& a, const Vector3& b, const Vector3& c) -> Eigen::Matrix3d {
    return (Eigen::Matrix3d() << a.transpose(), b.transpose(), c.transpose()).finished();
  };
  const Vector3 cosine(1, 0, 0);
  const Vector3 sine(0, 1, 0);
  const Vector3 one(0, 0, 1);
  const auto plane = [&](const Vector4& p, const Vector4& q, const Vector4& r) {
    return Revolution{{p, q, r, r}, profile(cosine, sine, {0, 0, 0}), 0, 1};
  };
  if (null.size() == 3) return {plane(null[0], null[1], null[2])};
  if (few.empty()) return {};
  if (null.size() == 2) return {plane(null[0], null[1], many[0] + few[0]), plane(null[0], null[1], many[0] - few[0])};
  if (null.size() == 1) return {{{many[0], many[1], few[0], null[0]}, profile(cosine, cosine, sine), -pi / 2, 2}};
  if (few.size() == 1) return {{{many[0], many[1], many[2], few[0]}, profile(cosine, sine, one), -pi / 2, 2}};
  return {{{many[0], many[1], few[0], few[1]}, profile(one, cosine, sine), 0, 2}};
}

}  // namespace

std::vector<Cell> cells_of(const Sheet& sheet, const Box& box) {
  const Natural& surface = sheet.natural;
  const Box near = grown(box, diagonal(box) / 64);
  std::vector<Cell> cells;
  if (surface.shape == Shape::torus) {
    const Vector3 x = perpendicular(surface.axis);
    const auto lifted = [](const Vector3& v, double w) { return to_eigen(homogeneous(v, w)); };
    Eigen::Matrix3d profile;
    profile << surface.radius, 0, surface.major, 0, surface.radius, 0, 0, 0, 1;
    add_cells({{lifted(x, 0), lifted(cross(surface.axis, x), 0), lifted(surface.axis, 0), lifted(surface.point, 1)},
               profile,
               0.29,
               4},
              near, cells);
    return cells;
  }
  const Frame frame = sheet.quadric ? sheet.quadric->frame : Frame{(box.low + box.high) / 2, diagonal(box) / 2};
  for (const Revolution& part :
       revolutions_of(sheet.quadric ? sheet.quadric->matrix : local_matrix(surface, frame), frame))
    add_cells(part, near, cells);
  return cells;
}

}  // namespace segre::detail
