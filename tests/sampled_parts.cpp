#include "sampled_parts.hpp"

#include <numbers>
#include <stdexcept>

namespace segre::test {
namespace {

double radial(const Vector3& x) { return x.head<2>().norm(); }
Plane level(double z) { return {{0, 0, z}, {0, 0, 1}}; }

std::vector<Surface> cube_faces(std::vector<Surface> more) {
  for (int k = 0; k < 6; ++k) more.emplace_back(Plane{(k < 3 ? 2 : -2) * Vector3::Unit(k % 3), Vector3::Unit(k % 3)});
  return more;
}
bool in_cube(const Vector3& x) { return x.cwiseAbs().maxCoeff() < 2; }

constexpr double endless = std::numeric_limits<double>::infinity();

/// The heights at which the line along z through (x, y) is inside. Empty ones do not rise.
Interval heights_in(const Surface& surface, double x, double y) {
  const Vector3 foot(x, y, 0);
  const auto about = [](double center, double square) {
    return square > 0 ? Interval(center - std::sqrt(square), center + std::sqrt(square)) : Interval(0, 0);
  };
  if (const auto* ball = surface.get_if<Sphere>())
    return about(ball->center.z(), std::pow(ball->radius, 2) - std::pow(radial(foot - ball->center), 2));
  if (const auto* ring = surface.get_if<Torus>())
    return about(ring->center.z(),
                 std::pow(ring->minor_radius, 2) - std::pow(radial(foot - ring->center) - ring->major_radius, 2));
  if (const auto* cone = surface.get_if<Cone>())
    return {cone->apex.z() + radial(foot - cone->apex) / std::tan(cone->half_angle), endless};
  if (const auto* plane = surface.get_if<Plane>()) {
    const double height = plane->normal.dot(plane->point - foot) / std::abs(plane->normal.z());
    return plane->normal.z() >= 0 ? Interval(height, endless) : Interval(-endless, -height);
  }
  const Cylinder& rod = *surface.get_if<Cylinder>();
  const Vector3 axis = rod.axis / rod.axis.norm();
  const Vector3 offset = (foot - rod.point).cross(axis);
  const Vector3 rate(-axis.y(), axis.x(), 0);
  const double room = std::pow(rod.radius, 2) - offset.squaredNorm();
  if (rate.squaredNorm() == 0) return about(0, room * endless);
  const double center = -offset.dot(rate) / rate.squaredNorm();
  return about(center, center * center + room / rate.squaredNorm());
}

/// On Fibonacci's lattice. Each size is turned by another angle, so that no wall runs along two.
double volume_by_rays(const CarvedBody& carved, long rays, long stride) {
  const auto& [body, tools] = carved;
  const Eigen::Matrix2d turn = Eigen::Rotation2Dd(static_cast<double>(rays)).matrix();
  const auto count = static_cast<double>(rays);
  constexpr double side = 6;
  double sum = 0;
  std::vector<Interval> gaps(tools.size());
  for (long k = 0; k < rays; ++k) {
    const double s = side * ((static_cast<double>(k) + 0.5) / count - 0.5);
    const double t = side * ((static_cast<double>(k * stride % rays) + 0.5) / count - 0.5);
    const Vector2 at = turn * Vector2(s, t);
    auto [low, high] = heights_in(body, at.x(), at.y());
    if (!(low < high)) continue;
    std::ranges::transform(tools, gaps.begin(), [&](const Surface& tool) { return heights_in(tool, at.x(), at.y()); });
    std::ranges::sort(gaps);
    for (const auto& [from, to] : gaps) {
      if (!(from < to)) continue;
      if (std::min(from, high) > low) sum += std::min(from, high) - low;
      low = std::max(low, to);
    }
    if (high > low) sum += high - low;
  }
  return sum * side * side / count;
}

}  // namespace

bool CarvedBody::contains(const Vector3& x) const {
  const auto holds = [&](const Surface& surface) {
    const auto [low, high] = heights_in(surface, x.x(), x.y());
    return low < x.z() && x.z() < high;
  };
  return holds(body) && std::ranges::none_of(tools, holds);
}

double CarvedBody::volume() const {
  constexpr double agreement = 3e-3;
  constexpr long most_rays = 50'000'000;
  double before = endless;
  // Every other Fibonacci number, with the one before it.
  for (long rays = 121393, stride = 75025; rays < most_rays; stride += rays, rays += stride) {
    const double estimate = volume_by_rays(*this, rays, stride);
    if (std::abs(estimate - before) <= agreement) return estimate;
    before = estimate;
  }
  throw std::runtime_error("the rays do not agree on a volume");
}

std::vector<Vector3> points_on(const Surface& surface, const Membership& inside, Random& random) {
  constexpr double step = 1e-6;
  std::vector<Vector3> points;
  for (int tries = 0; points.size() < 300 && tries < 30000; ++tries) {
    const Vector3 x = random.vector(4);
    const Vector3 foot = surface_point(surface, surface_parameters(surface, x));
    const Vector3 normal = (x - foot).normalized();
    if (inside(foot + step * normal) != inside(foot - step * normal)) points.push_back(foot);
  }
  return points;
}

std::vector<SampledPart> sampled_parts() {
  using std::numbers::pi;
  const Vector3 origin(0, 0, 0);
  const Vector3 up(0, 0, 1);
  // The corner that a fillet of radius 1 cuts off, and how far its centroid is from the pin's axis.
  const double spandrel = 1 - pi / 4;
  const double centroid = 1 + (2.0 / 3) / (4 - pi);
  return {
      {"ball", {Sphere{origin, 2}}, [](const Vector3& x) { return x.norm() < 2; }, 32 * pi / 3, 16 * pi, 0},
      {"ring",
       {Torus{origin, up, 2, 1}},
       [](const Vector3& x) { return std::hypot(radial(x) - 2, x.z()) < 1; },
       4 * pi * pi,
       8 * pi * pi,
       0},
      {"half a ring",
       {Torus{origin, up, 2, 1}, Plane{origin, {1, 0, 0}}},
       [](const Vector3& x) { return std::hypot(radial(x) - 2, x.z()) < 1 && x.x() > 0; },
       2 * pi * pi,
       4 * pi * pi + 2 * pi,
       0},
      {"cone",
       {Cone{origin, up, pi / 4}, level(2)},
       [](const Vector3& x) { return radial(x) < x.z() && x.z() < 2; },
       8 * pi / 3,
       4 * pi * (1 + std::numbers::sqrt2),
       0},
      {"half a cone",
       {Cone{origin, up, pi / 4}, level(2), Plane{origin, {1, 0, 0}}},
       [](const Vector3& x) { return radial(x) < x.z() && x.z() < 2 && x.x() > 0; },
       4 * pi / 3,
       2 * pi * (1 + std::numbers::sqrt2) + 4,
       3},
      {"drilled cube", cube_faces({Cylinder{origin, up, 1}}),
       [](const Vector3& x) { return in_cube(x) && radial(x) > 1; }, 64 - 4 * pi, 96 + 6 * pi, 8},
      {"cube with a void", cube_faces({Sphere{origin, 1}}), [](const Vector3& x) { return in_cube(x) && x.norm() > 1; },
       64 - 4 * pi / 3, 96 + 4 * pi, 8, 2},
      {"two balls",
       {Sphere{2 * up, 1}, Sphere{-2 * up, 1}},
       [](const Vector3& x) { return std::hypot(radial(x), std::abs(x.z()) - 2) < 1; },
       8 * pi / 3,
       8 * pi,
       0,
       2},
      {"cube with a fillet", cube_faces({Cylinder{{1, 1, 0}, up, 1}}),
       [](const Vector3& x) { return in_cube(x) && (x.x() < 1 || x.y() < 1 || std::hypot(x.x() - 1, x.y() - 1) < 1); },
       64 - 4 * spandrel, 88 + 2 * pi - 2 * spandrel, 10},
      {"pin with a rounded end",
       {Cylinder{origin, up, 2}, level(-2), level(1), Torus{origin, up, 1, 1 - 1e-15}},
       [](const Vector3& x) {
         return radial(x) < 2 && x.z() > -2 && x.z() < 1 &&
                (x.z() < 0 || radial(x) < 1 || std::hypot(radial(x) - 1, x.z()) < 1);
       },
       12 * pi - 2 * pi * centroid * spandrel,
       15 * pi + pi * pi,
       0},
      {"Steinmetz's solid",
       {Cylinder{origin, up, 2}, Cylinder{origin, {1, 0, 0}, 2}},
       [](const Vector3& x) { return radial(x) < 2 && x.tail<2>().norm() < 2; },
       128.0 / 3,
       64,
       2},
  };
}

SampledScene scan_of(const SampledPart& part, Random& random, double noise) {
  const Matrix4 pose = random.similarity(1, 5);
  SampledScene scene;
  for (const Surface& surface : part.surfaces) {
    SampledFace& face =
        scene.faces.emplace_back(SampledFace{surface.transformed(pose), points_on(surface, part.inside, random)});
    for (Vector3& x : face.points) x = (pose * x.homogeneous()).head<3>() + random.vector(noise);
  }
  return scene;
}

}  // namespace segre::test
