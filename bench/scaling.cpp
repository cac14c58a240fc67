// What has no peer here: growth with size, threads, vector instructions, and Bézier triangles.
#include <numbers>
#include <ostream>

#include "bench.hpp"
#include "io/isolated.hpp"
#include "segre/planar_path.hpp"
#include "segre/segre.hpp"

namespace segre::bench {
namespace {

struct Cost {
  double milliseconds = 0;
  double megabytes = 0;
};

double peak_megabytes() { return static_cast<double>(io::system::peak_bytes()) / (1 << 20); }

/// For each call, the peak of memory that it adds in a process of its own, and its median time. The calls take turns,
/// so that a change in the machine's speed affects all alike.
template <class Call>
std::vector<Cost> costs_of(std::size_t count, Call call) {
  std::vector<Cost> costs;
  for (std::size_t i = 0; i < count; ++i) {
    // Otherwise the child would use what its parent has freed, unseen.
    io::system::release_free_memory();
    costs.push_back({0, io::isolated(600, [&] {
                          const double before = peak_megabytes();
                          call(i);
                          return peak_megabytes() - before;
                        }).value()});
  }
  std::vector<std::vector<double>> times(count);
  for (std::size_t run = 0; run < 7 * count; ++run) {
    io::system::release_free_memory();
    const auto start = std::chrono::steady_clock::now();
    const auto kept = call(run % count);
    times[run % count].push_back(
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
  }
  for (std::size_t i = 0; i < count; ++i) {
    std::ranges::sort(times[i]);
    costs[i].milliseconds = times[i][times[i].size() / 2];
  }
  return costs;
}
void print_growth(const std::string& name, const Cost& small, const Cost& large, std::vector<std::string> more,
                  std::ostream& out) {
  more.insert(more.begin(), {name, median({small.milliseconds}), median({large.milliseconds}),
                             median({large.milliseconds / small.milliseconds}), median({small.megabytes}),
                             median({large.megabytes}), median({large.megabytes / small.megabytes})});
  print_row(more, out);
}

/// A plate with pockets: each is a floor, two flat walls and a round one. The plate borders three in four of the faces.
Scene pockets(int faces) {
  const int count = faces / 4;
  const int across = static_cast<int>(std::sqrt(count));
  Scene scene{{{Plane{}}}, std::vector<std::array<std::size_t, 2>>()};
  for (int k = 0; k < count; ++k) {
    const Vector3 corner = 3 * Eigen::Vector3i(k % across, k / across, 0).cast<double>();
    const Box box{corner - Vector3(0.1, 0.1, 1.1), corner + Vector3(1.1, 1.1, 0.1)};
    const std::size_t first = scene.faces.size();
    scene.faces.insert(scene.faces.end(), {{Plane{corner, {1, 0, 0}}, box},
                                           {Plane{corner, {0, 1, 0}}, box},
                                           {Cylinder{corner, {0, 0, 1}, 1}, box},
                                           {Plane{corner - Vector3::UnitZ()}, box}});
    for (std::size_t wall = first; wall < first + 3; ++wall)
      scene.adjacent->insert(scene.adjacent->end(),
                             {{0, wall}, {wall, first + 3}, {wall, first + (wall - first + 1) % 3}});
  }
  return scene;
}

/// A faceted terrain, in which each face has six neighbours.
Scene terrain(int faces) {
  const auto across = static_cast<std::size_t>(std::sqrt(faces));
  Scene scene{{}, std::vector<std::array<std::size_t, 2>>()};
  for (std::size_t k = 0; k < static_cast<std::size_t>(faces); ++k) {
    // The tangent planes of a paraboloid meet over the Voronoi cells of their points.
    const std::size_t row = k / across;
    const Vector2 at(static_cast<double>(k % across) + static_cast<double>(row) / 2, 0.87 * static_cast<double>(row));
    const Vector3 point(at.x(), at.y(), at.squaredNorm() / 2000);
    scene.faces.push_back({Plane{point, {at.x(), at.y(), -1000}}, Box{point.array() - 0.7, point.array() + 0.7}});
    if (k % across > 0) scene.adjacent->push_back({k - 1, k});
    if (row > 0) scene.adjacent->push_back({k - across, k});
    if (row > 0 && k % across + 1 < across) scene.adjacent->push_back({k - across + 1, k});
  }
  return scene;
}

/// The walls of a regular prism, each with a box, and then its caps.
Scene prism(int faces) {
  Scene scene;
  for (int k = 0; k < faces; ++k) {
    const Vector3 out(std::cos(2 * std::numbers::pi * k / faces), std::sin(2 * std::numbers::pi * k / faces), 0);
    scene.faces.push_back({Plane{faces * out, out}, Box{(faces * out).array() - 4, (faces * out).array() + 4}});
  }
  scene.faces.insert(scene.faces.end(), {{Plane{}}, {Plane{{0, 0, 1}, {0, 0, 1}}}});
  return scene;
}

/// Balls without boxes, each of which meets four others.
Scene foam(int faces) {
  const int across = static_cast<int>(std::sqrt(faces));
  Scene scene;
  for (int k = 0; k < faces; ++k)
    scene.faces.push_back({Sphere{Eigen::Vector3i(k % across, k / across, 0).cast<double>(), 0.6}});
  return scene;
}

/// Planes through one point, but for noise, each of which is adjacent to two.
Scene apex(int faces) {
  Random random(11);
  Scene scene{{}, std::vector<std::array<std::size_t, 2>>()};
  for (int k = 0; k < faces; ++k) {
    scene.faces.push_back({Plane{2e-5 * random.vector(), {std::cos(2.0 * k), std::sin(2.0 * k), 1}}});
    if (k > 0) scene.adjacent->push_back({scene.faces.size() - 2, scene.faces.size() - 1});
  }
  return scene;
}

/// A path's control point k of n.
using Outline = Vector2 (*)(double k, double n);

Vector2 polar(double radius, double angle) { return radius * Vector2(std::cos(angle), std::sin(angle)); }
double alternating(double k) { return std::fmod(k, 2); }

Vector2 wavy_ring(double k, double n) { return polar(100 + 300 / n * std::sin(k), 6 * k / n); }
Vector2 spiral(double k, double n) { return polar(1 + 100 * k / n, 0.3 * k); }
Vector2 spiral_polygon(double k, double n) { return polar(1 + 100 * k / n, std::numbers::pi / 10 * k); }
Vector2 opposite_spiral(double k, double n) { return -spiral(k, n); }
Vector2 flat_spiral(double k, double n) { return spiral(k, n).cwiseProduct(Vector2(1, 0.3)); }
Vector2 slanting_zigzag(double k, double n) { return Vector2(k / n, -k / n) + Vector2::Constant(100 * alternating(k)); }
Vector2 star(double k, double n) { return polar(1 + 100 * alternating(k), 6 * k / n); }
Vector2 coil(double k, double /*n*/) { return Vector2(0.2 * k, 0) + polar(1, 0.6 * k); }
Vector2 wave(double k, double /*n*/) { return {k, std::sin(0.7 * k)}; }
Vector2 other_wave(double k, double /*n*/) { return {k + 0.3, std::cos(0.4 * k)}; }

planar::Path path_of(Outline outline, int degree, int count) {
  planar::Spline spline{degree};
  for (int k = 0; k < count; ++k) spline.points.push_back(outline(k, count));
  for (int k = -degree; k <= count; ++k) spline.knots.push_back(std::clamp(k, 0, count - degree));
  return planar::Path(spline);
}

void print_paths(std::ostream& out) {
  struct Case {
    const char* name;
    int degree;
    Outline first;
    /// Without it, the first is intersected with itself.
    Outline second = nullptr;
  };
  print_row({"planar paths", "300 ms", "3,000 ms", "30,000 ms", "growth", "growth", "30,000 MB"}, out);
  for (const Case& job : {Case{"wavy ring", 3, wavy_ring},
                          {"spiral", 3, spiral},
                          {"spiral polygon", 1, spiral_polygon},
                          {"flat spiral", 3, flat_spiral},
                          {"slanting zigzag", 1, slanting_zigzag},
                          {"rounded zigzag", 3, slanting_zigzag},
                          {"star", 1, star},
                          {"coil with loops", 3, coil},
                          {"two waves", 3, wave, other_wave},
                          {"two spirals", 3, spiral, opposite_spiral},
                          {"a wave and its copy", 3, wave, wave}}) {
    const std::vector<Cost> costs = costs_of(3, [&](std::size_t i) {
      const int count = std::array{300, 3'000, 30'000}[i];
      const planar::Path first = path_of(job.first, job.degree, count);
      return job.second != nullptr ? intersect_paths(first, path_of(job.second, job.degree, count))
                                   : self_intersections(first);
    });
    const auto ms = [&](std::size_t i) { return costs[i].milliseconds; };
    print_row({job.name, median({ms(0)}), median({ms(1)}), median({ms(2)}), median({ms(1) / ms(0)}),
               median({ms(2) / ms(1)}), median({costs[2].megabytes})},
              out);
  }
}

/// A plate with round pockets, and random points on its faces: each face has a share by its area, and 20 at least.
SampledScene sampled_plate(int faces, int points, bool with_adjacent) {
  const int count = (faces - 6) / 2;
  const int across = static_cast<int>(std::ceil(std::sqrt(count)));
  const Vector3 size(3 * across, 3 * across, 2);
  const double density = points / (2 * size.x() * size.y() + 16 * size.x() + count * 2 * std::numbers::pi);
  Random random(7);
  SampledScene scene{{}, std::vector<std::array<std::size_t, 2>>(), 1e-6};
  const auto add = [&](const Surface& surface, double area, auto any) {
    scene.faces.push_back({surface});
    for (int k = 0; k < std::max(20.0, density * area); ++k) {
      if (const std::optional<Vector3> point = any()) scene.faces.back().points.push_back(*point);
    }
  };
  const auto in_pocket = [&](const Vector3& x) {
    const Eigen::Array2d cell = (x.head<2>().array() / 3).floor();
    return cell.x() + across * cell.y() < count && (x.head<2>().array() - 3 * cell - 1.5).matrix().norm() < 1;
  };
  for (std::size_t side = 0; side < 6; ++side) {
    const auto axis = static_cast<Eigen::Index>(side / 2);
    const Vector3 corner = side % 2 == 0 ? Vector3::Zero() : size;
    add(Plane{corner, Vector3::Unit(axis)}, size.prod() / size[axis], [&]() -> std::optional<Vector3> {
      Vector3 x = size.cwiseProduct(random.vector() + Vector3::Ones()) / 2;
      x[axis] = corner[axis];
      return side == 5 && in_pocket(x) ? std::nullopt : std::optional(x);
    });
    for (std::size_t other = 0; other < side / 2 * 2; ++other) scene.adjacent->push_back({other, side});
  }
  for (int k = 0; k < count; ++k) {
    const Vector3 center = 3 * Eigen::Vector3i(k % across, k / across, 0).cast<double>() + Vector3(1.5, 1.5, 1);
    const auto at = [&](double radius, double height) {
      const double angle = random.uniform(0, 2 * std::numbers::pi);
      return std::optional<Vector3>(center + Vector3(radius * std::cos(angle), radius * std::sin(angle), height));
    };
    add(Cylinder{center, {0, 0, 1}, 1}, 2 * std::numbers::pi, [&] { return at(1, random.uniform(0, 1)); });
    add(Plane{center}, std::numbers::pi, [&] { return at(std::sqrt(random.uniform(0, 1)), 0); });
    const std::size_t wall = scene.faces.size() - 2;
    scene.adjacent->insert(scene.adjacent->end(), {{5, wall}, {wall, wall + 1}});
  }
  if (!with_adjacent) scene.adjacent.reset();
  return scene;
}

}  // namespace

void print_solids(std::ostream& out) {
  print_row({"solid", "small ms", "large ms", "growth", "small MB", "large MB", "growth"}, out);
  for (const bool adjacent : {true, false}) {
    for (const bool more_faces : {true, false}) {
      const std::array scenes{sampled_plate(more_faces ? 1'000 : 250, 100'000, adjacent),
                              sampled_plate(more_faces ? 10'000 : 250, 1'000'000, adjacent)};
      const std::vector<Cost> costs = costs_of(2, [&](std::size_t i) {
        Solid part = solid(scenes[i], {.threads = 1});
        if (!part.closed) throw std::runtime_error("the plate does not close");
        return part;
      });
      print_growth(std::string(more_faces ? "1,000 faces" : "100,000 points") + (adjacent ? "" : ", no adjacency"),
                   costs[0], costs[1], {}, out);
    }
  }
}

void print_patches(std::ostream& out) {
  const Cylinder pipe{{0.1, 0, 0}, {0.2, 0.1, 1}, 0.6};
  print_row({"bicubic patch, with its set-up", "50x50 ms", "158x158 ms", "growth", "50x50 MB", "158x158 MB", "growth",
             "IntSS ratio"},
            out);
  for (const bool two : {false, true}) {
    const std::array first{scanned(50, 0), scanned(158, 0)};
    const std::array second{scanned(50, 1), scanned(158, 1)};
    const std::vector<Cost> costs =
        costs_of(2, [&](std::size_t i) { return intersect(first[i], two ? Surface(second[i]) : Surface(pipe)); });
    Measurement peer;
    const io::Job job{scanned(50, 0), two ? Surface(scanned(50, 1)) : Surface(pipe)};
    time_peers(job, try_peers(job), peer);
    print_growth(two ? "with another" : "with a cylinder", costs[0], costs[1],
                 {peer.occ ? median({*peer.occ / peer.adapter.value()}) : "-"}, out);
  }
}

void print_wireframes(std::ostream& out) {
  print_row({"wireframe", "10,000 ms", "100,000 ms", "growth", "10,000 MB", "100,000 MB", "growth", "two threads"},
            out);
  for (const auto& [name, make] : {std::pair("terrain", &terrain),
                                   {"plate with pockets", &pockets},
                                   {"prism, no adjacency", &prism},
                                   {"balls, no boxes", &foam},
                                   {"planes through a point", &apex}}) {
    const Scene small = make(10'000);
    const Scene large = make(100'000);
    const std::vector<Cost> costs =
        costs_of(3, [&](std::size_t i) { return wireframe(i == 0 ? small : large, {.threads = i == 2 ? 2U : 1U}); });
    print_growth(name, costs[0], costs[1], {median({costs[1].milliseconds / costs[2].milliseconds})}, out);
  }
  out << '\n';
  print_paths(out);
}

void print_evaluation(std::ostream& out) {
  constexpr int count = 1000;
  const Cylinder pipe{{0, 0, 0}, {1, 0, 0}, 2};
  print_row({"1000 points of a quartic", "array us", "loop us", "ratio"}, out);
  for (const auto& [name, offset] : {std::pair("round a pipe", 0.0), {"between turns", 2.0}, {"with a node", 1.0}}) {
    const Curve curve = intersect(pipe, Cylinder{{0, 0, offset}, {0, 1, 0}, 1}).curves.at(0);
    std::vector<double> parameters(count);
    for (int i = 0; i < count; ++i) parameters[i] = curve.domain().second * i / count;
    std::vector<Vector3> points(count);
    const double array = microseconds([&] { curve.points(parameters, points); });
    const double loop = microseconds(
        [&] { std::ranges::transform(parameters, points.begin(), [&](double t) { return curve.point(t); }); });
    print_row({name, median({array}), median({loop}), median({loop / array})}, out);
  }
}

void print_triangles(std::ostream& out) {
  Random random(5);
  const auto any = [&] {
    const std::array<Vector2, 3> corners{Vector2(-1, -1) + 0.8 * random.vector().head<2>(),
                                         Vector2(1, -1) + 0.8 * random.vector().head<2>(),
                                         Vector2(0, 1) + 0.8 * random.vector().head<2>()};
    const auto between = [&](int i, int k) -> Vector2 {
      return (corners[i] + corners[k]) / 2 + 0.2 * random.vector().head<2>();
    };
    return std::vector<Vector2>{corners[0], between(0, 1), corners[1], between(0, 2), between(1, 2), corners[2]};
  };
  std::vector<double> times;
  while (times.size() < 200) {
    const std::array nodes{any(), any()};
    const auto solve = [&] {
      return intersect(planar::BezierTriangle(nodes[0]), planar::BezierTriangle(nodes[1]), {.tolerance = 0});
    };
    if (planar::BezierTriangle(nodes[0]).valid() && planar::BezierTriangle(nodes[1]).valid() &&
        !solve().polygons.empty())
      times.push_back(microseconds(solve));
  }
  print_row({"quadratic triangles, from nodes", "segre us"}, out);
  print_row({"crossing", median(times)}, out);
}

}  // namespace segre::bench
