#include "configurations.hpp"
#include "patches.hpp"
#include "stress/trial.hpp"

namespace segre::test {
namespace {

const Vector3 origin(0, 0, 0);
const Vector3 east(1, 0, 0);
const Vector3 north(0, 1, 0);
const Vector3 up(0, 0, 1);

template <class Item>
Item one_of(Random& random, const std::vector<Item>& items) {
  return items[random.integer(0, static_cast<int>(items.size()) - 1)];
}

/// Turned about an axis through the origin, and then shifted.
Surface moved(const Surface& surface, const Vector3& axis, double angle, const Vector3& shift) {
  return surface.transformed((Eigen::Translation3d(shift) * Eigen::AngleAxisd(angle, axis.normalized())).matrix());
}

Surface in_general_position(Random& random) {
  return one_of<Surface>(random, {Plane{random.vector(0.5), random.vector()}, Sphere{random.vector(), 1},
                                  Cylinder{random.vector(0.5), random.vector(), random.uniform(0.3, 1)},
                                  Cone{random.vector(), random.vector(), random.uniform(0.3, 1)}});
}

/// The surface with one of the special partners, or with any other. A quarter stay on the axes as they are.
Trial posed(const std::string& name, const Surface& a, std::vector<Surface> partners, Random& random) {
  partners.push_back(in_general_position(random));
  const int choice = random.integer(0, static_cast<int>(partners.size()) - 1);
  Trial trial{name + " " + std::to_string(choice), a, partners[choice], {1e-7, cube(5)}};
  if (random.integer(0, 3) == 0) return trial;
  const double scale = random.power_of_ten(-1, 3);
  const Matrix4 pose = random.similarity(scale, scale * random.power_of_ten(0, 2));
  trial.a = trial.a.transformed(pose);
  trial.b = trial.b.transformed(pose);
  if (trial.b.get_if<NurbsSurface>() == nullptr && random.integer(0, 1) == 0)
    trial.b = shaken(trial.b, random.power_of_ten(-16, -2), scale, random);
  trial.options = {random.integer(0, 2) == 0 ? 1e-5 * scale : 1e-7, cube(5 * scale, pose.topRightCorner<3, 1>())};
  return trial;
}

NurbsSurface quadrilateral(const std::array<Vector3, 4>& corners) {
  return {{1, 1}, {0, 0, 1, 1}, {0, 0, 1, 1}, {{corners[0], corners[1]}, {corners[2], corners[3]}}};
}

/// The Bézier points of (x, xⁿ) over [−1, 1].
std::vector<Vector2> power_profile(int n) {
  std::vector<Vector2> points;
  for (int k = 0; k <= n; ++k) points.emplace_back(2.0 * k / n - 1, (n - k) % 2 == 0 ? 1 : -1);
  return points;
}

}  // namespace

Trial ring_torus(Random& random) {
  const double r = random.uniform(0.2, 0.8);
  const Surface ring = Torus{{0, 0, 0}, {0, 0, 1}, 2, r};
  const std::array<Surface, 16> others{Plane{r * up, up},
                                       Plane{{2 + r, 0, 0}, {1, 0, 0}},
                                       Plane{{2 - r, 0, 0}, {1, 0, 0}},
                                       Plane{{0, 0, 0}, {r, 0, std::sqrt(4 - r * r)}},
                                       Cylinder{{0, 0, 0}, up, 2 - r},
                                       Cylinder{{2, 0, 0}, {0, 1, 0}, r},
                                       Cylinder{{2, 0, 0}, up, r},
                                       Sphere{{2, 0, 0}, r},
                                       Sphere{{2, 0, r + 1}, 1},
                                       Torus{{5, 0, 0}, up, 3, r},
                                       Torus{{0, 0, 2 * r}, up, 2, r},
                                       Plane{random.vector(), random.vector()},
                                       Sphere{random.vector(), 2},
                                       Cylinder{random.vector(), random.vector(), 1.5},
                                       Cone{random.vector(), random.vector(), 0.7},
                                       Torus{random.vector(), random.vector(), 2, 0.6}};
  const int choice = random.integer(0, others.size() - 1);
  const double scale = random.power_of_ten(-4, 4);
  const Matrix4 pose = random.similarity(scale, std::min(scale * random.power_of_ten(0, 3), 1e5));
  const double amount = random.power_of_ten(-16, -2);
  Trial trial{"torus " + std::to_string(choice),
              ring.transformed(pose),
              shaken(others[choice].transformed(pose), amount, scale, random),
              {1e-7, cube(9 * scale, pose.topRightCorner<3, 1>())}};
  if (random.integer(0, 3) == 0) trial.a = Surface(ring_patch(2, r)).transformed(pose);
  return trial;
}

Trial creased_patch(Random& random) {
  // Each has a ridge along y through (0, 0, h).
  const double h = random.integer(1, 4) / 2.0;
  const auto [name, profile] = one_of<std::pair<std::string, NurbsSurface>>(
      random, {{"roof", extruded_patch({{-1, 0}, {0, h}, {1, 0}}, 1)},
               {"duct", extruded_patch({{-1, 0}, {0, h}, {1, 0}, {0, -h}, {-1, 0}}, 1)},
               {"pointed arch", extruded_patch({{-1, 0}, {-1, h / 2}, {0, h}, {1, h / 2}, {1, 0}}, 2)}});
  const double r = random.integer(1, 3) / 4.0;
  if (random.integer(0, 3) == 0) {
    const NurbsSurface thread = revolved_patch({{1, -1, 1}, {1 + r, 0, 1}, {1, 1, 1}}, 1, {0, 0, 1, 2, 2});
    return posed("thread", thread,
                 {Plane{origin, up}, Plane{origin, east}, Plane{(1 + r) * east, east}, Cylinder{origin, up, 1 + r},
                  Cylinder{origin, east, r}, Sphere{(2 + r) * east, 1}},
                 random);
  }
  return posed(name, profile,
               {Plane{origin, east}, Plane{h * up, up}, Plane{(h - r / 2) * up, up}, Plane{origin, north},
                Plane{h * up, {1, 2, 3}}, Sphere{(h + r) * up, r}, Sphere{h * up, r}, Cylinder{origin, up, r},
                Cylinder{r * east, up, r}, Cylinder{h * up, east, r}, Cylinder{(h + r) * up, east, r},
                moved(profile, up, std::numbers::pi / 2, origin)},
               random);
}

Trial folded_patch(Random& random) {
  // Each runs out along x and comes back, with its tip near the y axis.
  const double gap = random.power_of_ten(-4, -0.5);
  const auto [name, sheet] = one_of<std::pair<std::string, NurbsSurface>>(
      random, {{"hem", extruded_patch({{-1, -gap}, {1, 0}, {-1, gap}}, 2)},
               {"sharp fold", extruded_patch({{-1, -gap}, {0, 0}, {-1, gap}}, 1)},
               {"pleat", extruded_patch({{-1, -gap}, {3, -gap}, {-3, gap}, {1, gap}}, 3)}});
  return posed(name, sheet,
               {Plane{origin, east}, Plane{origin, north}, Plane{origin, up}, Plane{-east / 4, east},
                Cylinder{-east / 2, up, 0.25}, Cylinder{origin, up, 0.5}, Sphere{east / 2, 0.5}},
               random);
}

Trial overlapping_patches(Random& random) {
  const double shift = random.integer(0, 6) / 4.0;
  const double angle = random.integer(0, 1) == 0 ? random.uniform(0, 3) : 0;
  const Surface square = extruded_patch({{-1, 0}, {1, 0}}, 1);
  const Surface wave = extruded_patch({{-1, 0}, {-0.5, 1}, {0.5, -1}, {1, 0}}, 3);
  const Surface half_tube = tube_patch(1, 1, 2);
  const Surface half_vase = revolved_patch({{1, -1, 1}, {2, 0, 1}, {0.5, 1, 1}}, 2, {0, 0, 0, 1, 1, 1}, 2);
  switch (random.integer(0, 3)) {
    case 0:
      return posed("squares", square, {moved(square, up, angle, {shift, 0.5, 0}), Plane{origin, up}}, random);
    case 1:
      return posed("waves", wave, {moved(wave, up, 0, shift * north)}, random);
    case 2:
      return posed("half tubes", half_tube, {moved(half_tube, up, angle, shift * up), Cylinder{origin, up, 1}}, random);
    default:
      return posed("half vases", half_vase, {moved(half_vase, up, angle, origin)}, random);
  }
}

Trial bilinear_patch(Random& random) {
  // z = twist · x y.
  const double twist = random.integer(0, 4) / 4.0;
  const Surface saddle = quadrilateral({{{-1, -1, twist}, {-1, 1, -twist}, {1, -1, -twist}, {1, 1, twist}}});
  return posed("bilinear", saddle,
               {Plane{origin, up}, Plane{up / 4, up}, Plane{east / 2, east}, Cylinder{origin, up, 1},
                Cylinder{origin, east, 0.5}, Cone{origin, east, 0.5}, Cone{origin, up, 0.5}, Sphere{up, 1},
                moved(saddle, random.vector(), random.uniform(0, 3), random.vector(0.5)),
                quadrilateral({random.vector(2), random.vector(2), random.vector(2), random.vector(2)})},
               random);
}

Trial horn_or_spindle_torus(Random& random) {
  const double minor = random.integer(0, 1) == 0 ? 1 : 1 + random.integer(1, 4) / 4.0;
  const Vector3 apex = std::sqrt(minor * minor - 1) * up;
  const double r = random.integer(1, 4) / 4.0;
  return posed(minor == 1 ? "horn torus" : "spindle torus", Torus{origin, up, 1, minor},
               {Cylinder{r * east, up, r}, Cylinder{origin, up, r}, Cylinder{apex, east, r}, Plane{apex, up},
                Plane{apex, {1, 0, 2}}, Plane{origin, east}, Plane{minor * up, up}, Sphere{apex + r * east, r},
                Sphere{east, minor}, Torus{r * east, up, 1, minor}},
               random);
}

Trial high_order_contact(Random& random) {
  const int order = one_of<int>(random, {3, 4, 6});
  const std::vector<Vector2> profile = power_profile(order);
  const NurbsSurface trough = extruded_patch(profile, order);
  NurbsSurface bowl{{order, order}, trough.knots_u, trough.knots_u};
  std::vector<Vector3> meridian;
  for (const Vector2& p : profile) {
    meridian.emplace_back(2 + p.x(), p.y(), 1);
    bowl.points.emplace_back();
    for (const Vector2& q : profile) bowl.points.back().emplace_back(p.x(), q.x(), p.y() + q.y());
  }
  const auto [name, surface] = one_of<std::pair<std::string, NurbsSurface>>(
      random, {{"trough", trough}, {"bowl", bowl}, {"ring", revolved_patch(meridian, order, trough.knots_u)}});
  const Surface floor = quadrilateral({{{-3.5, -3.5, 0}, {-3.5, 3.5, 0}, {3.5, -3.5, 0}, {3.5, 3.5, 0}}});
  return posed(name + " of order " + std::to_string(order), surface, {Plane{origin, up}, Plane{east, -up}, floor},
               random);
}

Trial round_torus(Random& random) {
  const Torus torus{origin, up, random.integer(2, 3) + 0.0, random.integer(1, 3) / 2.0};
  const Surface a = random.integer(0, 3) == 0 ? Surface(ring_patch(torus.major_radius, torus.minor_radius)) : torus;
  return {"round", a, round_surface(random, 5), {1e-7, cube(random.integer(2, 6))}};
}

Trial unboxed_patch(Random& random) {
  const Surface frustum = revolved_patch({{0.5, -1, 1}, {1.5, 1, 1}}, 1, {0, 0, 1, 1});
  Trial trial = random.integer(0, 1) == 0
                    ? posed("frustum", frustum,
                            {moved(frustum, east, random.uniform(0, 3), random.vector(0.5)), Plane{east / 2, east},
                             Cone{east, north, 0.6}, Cylinder{origin, east, 0.5}},
                            random)
                    : one_of<Trial (*)(Random&)>(random, {bilinear_patch, bilinear_patch, ring_torus})(random);
  trial.options.box.reset();
  return trial;
}

}  // namespace segre::test
