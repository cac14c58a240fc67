// Conics, paths, Bézier curves and Bézier triangles in the plane.
#include <doctest/doctest.h>

#include <map>
#include <numbers>

#include "segre/planar_path.hpp"
#include "support.hpp"

// Several names of the plane hide those of space.
namespace segre::planar {

using test::Random;

namespace {

/// Such as "points 112": the relation and the sorted multiplicities. Checks each point against its parameters.
std::string outcome(const Curve& a, const Curve& b, double tolerance) {
  const Intersection found = intersect(a, b, {tolerance});
  std::string counts;
  for (const Point& point : found.points) {
    counts += static_cast<char>('0' + point.multiplicity);
    for (const std::size_t i : {0, 1})
      CHECK(((i == 0 ? a : b).branches().at(point.branches[i]).point(point.parameters[i]) - point.position).norm() <=
            4 * tolerance + 1e-10 * (1 + point.position.squaredNorm()));
  }
  std::ranges::sort(counts);
  return std::string(name(found.relation)) + (counts.empty() ? "" : " " + counts);
}

/// The parameters, in ten-thousandths.
std::string outcome(const std::vector<Vector2>& a, const std::vector<Vector2>& b, double tolerance) {
  const BezierIntersection found = intersect(BezierCurve(a), BezierCurve(b), {tolerance});
  const auto shown = [](const std::array<double, 2>& pair) {
    return std::to_string(std::lround(1e4 * pair[0])) + "," + std::to_string(std::lround(1e4 * pair[1]));
  };
  std::string text;
  for (const auto& point : found.points) text += shown(point.parameters) + (point.tangent ? "t " : " ");
  for (const auto& overlap : found.overlaps) text += "[" + shown(overlap.first) + " " + shown(overlap.second) + "]";
  return text;
}

BezierTriangle flat(const Vector2& a, const Vector2& b, const Vector2& c) { return BezierTriangle({a, b, c}); }

/// Quadratic triangles over the unit square, whose inner nodes are moved.
std::vector<BezierTriangle> mesh(int cells, double shake, Random& random) {
  const int side = 2 * cells + 1;
  std::vector<Vector2> grid;
  for (int k = 0; k < side * side; ++k) {
    const Eigen::Array2i at(k % side, k / side);
    const Eigen::Array2d inner = (at > 0 && at < side - 1).cast<double>();
    grid.emplace_back((at.cast<double>() + shake * inner * random.vector().head<2>().array()) / (side - 1));
  }
  std::vector<BezierTriangle> triangles;
  for (int k = 0; k < 2 * cells * cells; ++k) {
    const int turn = k % 2 == 0 ? 1 : -1;
    const int corner = 2 * (k / 2 % cells) + 2 * (k / 2 / cells) * side + (k % 2) * (2 * side + 2);
    std::vector<Vector2> nodes;
    for (const int step : {0, 1, 2, side, side + 1, 2 * side}) nodes.push_back(grid[corner + turn * step]);
    triangles.emplace_back(nodes);
  }
  return triangles;
}

/// With a knot at each whole number.
Spline uniform(std::vector<Vector2> points, int degree = 1) {
  Spline spline{degree, {}, std::move(points)};
  const int count = static_cast<int>(spline.points.size());
  for (int k = -degree; k <= count; ++k) spline.knots.push_back(std::clamp(k, 0, count - degree));
  return spline;
}

/// The same polygon as a cubic spline, which stops at each corner.
Spline with_repeats(const std::vector<Vector2>& corners) {
  std::vector<Vector2> points;
  for (const Vector2& corner : corners) points.insert(points.end(), 3, corner);
  return uniform(points, 3);
}

/// Turns and shifts at random.
struct Pose {
  explicit Pose(Random& random) : angle(random.uniform(0, 7)), shift(random.vector(3).head<2>()) {}

  Vector2 operator()(const Vector2& x) const {
    return shift + x.x() * Vector2(std::cos(angle), std::sin(angle)) +
           x.y() * Vector2(-std::sin(angle), std::cos(angle));
  }
  [[nodiscard]] std::vector<Vector2> all(std::vector<Vector2> points) const {
    for (Vector2& point : points) point = (*this)(point);
    return points;
  }

  double angle;
  Vector2 shift;
};

/// (t² − loop, width t (t² − loop)) from −1 to `end`, in some spans. For a positive `loop` it passes the origin twice,
/// round a loop of that length, and for 0 it has a cusp there. The control points are blossoms.
Spline alpha_curve(double loop, double width, double end, int spans, const Pose& pose) {
  Spline spline = uniform(std::vector<Vector2>(spans + 3), 3);
  for (double& knot : spline.knots) knot = std::lerp(-1, end, knot / spans);
  for (std::size_t i = 0; i < spline.points.size(); ++i) {
    const double a = spline.knots[i + 1];
    const double b = spline.knots[i + 2];
    const double c = spline.knots[i + 3];
    spline.points[i] = pose(Vector2((a * b + b * c + c * a) / 3 - loop, width * (a * b * c - loop * (a + b + c) / 3)));
  }
  return spline;
}

/// The numbers of points and of overlaps.
std::string counts(const PathIntersection& found) {
  return std::to_string(found.points.size()) + " " + std::to_string(found.overlaps.size());
}

/// Where the sides of two polygons cross, or those of one, in order along the first.
std::vector<Vector2> crossings(const std::vector<Vector2>& a, const std::vector<Vector2>& b) {
  const auto wedge = [](const Vector2& p, const Vector2& q) { return p.x() * q.y() - p.y() * q.x(); };
  std::map<double, Vector2> found;
  for (std::size_t i = 0; i + 1 < a.size(); ++i) {
    const Vector2 p = a[i + 1] - a[i];
    for (std::size_t k = &a == &b ? i + 2 : 0; k + 1 < b.size(); ++k) {
      const Vector2 q = b[k + 1] - b[k];
      const double s = wedge(b[k] - a[i], q) / wedge(p, q);
      const double t = wedge(b[k] - a[i], p) / wedge(p, q);
      if (s > 0 && s < 1 && t > 0 && t < 1) found[static_cast<double>(i) + s] = a[i] + s * p;
    }
  }
  std::vector<Vector2> points;
  points.reserve(found.size());
  for (const auto& entry : found) points.push_back(entry.second);
  return points;
}

bool has_just(const PathIntersection& found, const std::vector<Vector2>& points, double distance) {
  return found.overlaps.empty() && std::ranges::equal(found.points, points, [&](const auto& point, const Vector2& x) {
           return (point.position - x).norm() <= distance;
         });
}

}  // namespace

TEST_SUITE("planar") {
  TEST_CASE("two lines meet at 58/9") {
    for (const double tolerance : {0.0, 1e-7}) {
      const Point point = intersect(Line{{0, 0}, {10, 10}}, Line{{2, 10}, {10, -8}}, {tolerance}).points.at(0);
      CHECK((point.position - Vector2(58.0 / 9, 58.0 / 9)).norm() < 1e-14);
      CHECK(point.parameters[0] == doctest::Approx(58.0 / 9 * std::numbers::sqrt2));
    }
  }

  TEST_CASE("conics in special positions, exactly and within a tolerance") {
    const Circle unit{{0, 0}, 1};
    const Hyperbola right{{0, 0}, {1, 0}, 1, 1};
    const Parabola cup{{0, 0}, {0, 1}, 0.25};
    for (const auto& [a, b, expected] : std::initializer_list<std::tuple<Curve, Curve, std::string>>{
             {Circle{{100, 100}, 100}, Ellipse{{75, 100}, {1, 0}, 125, 50}, "points 112"},
             {Line{{0, 0}, {1, 2}}, Line{{1, 0}, {-2, -4}}, "parallel"},
             {Line{{0, 0}, {1, 2}}, Line{{1, 2}, {-2, -4}}, "identical"},
             {Line{{0, 1}, {1, 0}}, unit, "points 2"},
             {Line{{0, 2}, {1, 0}}, unit, "empty"},
             {Line{{3, 0}, {0, 1}}, cup, "points 1"},
             {Line{{1, 0}, {1, 1}}, right, "points 1"},
             {Line{{0, 0}, {1, 1}}, right, "empty"},
             {Line{{-2, 0}, {0, 1}}, right, "empty"},
             {unit, Circle{{0, 0}, 2}, "parallel"},
             {unit, Circle{{3, 4}, 4}, "points 2"},
             {unit, Ellipse{{0, 0}, {3, 4}, 1, 1}, "identical"},
             {unit, Ellipse{{0, 0}, {1, 0}, 2, 1}, "points 22"},
             {unit, right, "points 2"},
             {Circle{{0, 0.5}, 0.5}, cup, "points 4"},
             {Conic{{1, 1, 0, 1, -1, 0}}, cup, "points 13"},
             {cup, Parabola{{0, 1}, {0, 1}, 0.25}, "empty"},
             {cup, Conic{{2, 0, 0, 0, -2, 0}}, "identical"},
             {right, Hyperbola{{0, 0}, {-1, 0}, 1, 1}, "empty"},
             {Conic{{1, 0, 0, -1, 0, -1}}, Circle{{0, 0}, 2}, "points 1111"},
             {Conic{{0, 1, 0, 0, 0, 0}}, Circle{{3, 4}, 5}, "points 112"},
             {Conic{{1, 0, 0, 0, 0, 0}}, unit, "points 22"},
             {Conic{{1, 0, 0, 1, 0, 0}}, Line{{0, 0}, {1, 1}}, "points 2"},
             {Conic{{1, 0, 0, 1, 0, 1}}, unit, "empty"}}) {
      for (const double tolerance : {0.0, 1e-7}) {
        CHECK(outcome(a, b, tolerance) == expected);
        CHECK(outcome(b, a, tolerance) == expected);
      }
    }
    for (const double gap : {-2e-7, -2e-8, 2e-8, 2e-7}) {
      const Ellipse oval{{0, 2 + gap}, {1, 0}, 3, 1};
      CHECK(outcome(unit, oval, 1e-7) == (gap < -1e-7 ? "points 11" : gap > 1e-7 ? "empty" : "points 2"));
      CHECK(outcome(unit, oval, 0) == (gap < 0 ? "points 11" : "empty"));
    }
  }

  TEST_CASE("random conics agree with the exact pencil") {
    Random random(18);
    const auto any = [&]() -> Curve {
      const Vector2 point = random.vector().head<2>();
      const Vector2 axis = random.vector().head<2>();
      const double a = random.power_of_ten(-1, 1);
      const double b = random.power_of_ten(-1, 1);
      const std::array<Curve, 6> all{Line{point, axis},
                                     Circle{point, a},
                                     Ellipse{point, axis, a, b},
                                     Parabola{point, axis, a},
                                     Hyperbola{point, axis, a, b},
                                     Conic{{point.x(), point.y(), axis.x(), axis.y(), a, -b}}};
      return all[random.integer(0, 5)];
    };
    for (int trial = 0; trial < 1000; ++trial) {
      const Curve a = any();
      const Curve b = any();
      INFO(static_cast<int>(a.branches().size()), static_cast<int>(b.branches().size()), " ", trial);
      CHECK(outcome(a, b, 1e-9) == outcome(a, b, 0));
    }
  }

  TEST_CASE("Bézier curves cross, touch to any order, end and overlap") {
    const std::vector<Vector2> arch{{0, 0}, {1, 2}, {2, 0}};
    const std::vector<Vector2> level{{-4, 0}, {4, 0}};
    for (const double tolerance : {0.0, 1e-9}) {
      INFO(tolerance);
      CHECK(outcome(arch, {{0, 0.75}, {2, 0.75}}, tolerance) == "2500,2500 7500,7500 ");
      CHECK(outcome(arch, {{0, 1}, {4, 1}}, tolerance) == "5000,2500t ");
      CHECK(outcome(arch, {{2, 0}, {3, 3}}, tolerance) == "10000,0 ");
      // (2t − 1)³ and (2t − 1)⁴.
      CHECK(outcome({{-3, -1}, {-1, 1}, {1, -1}, {3, 1}}, level, tolerance) == "5000,5000t ");
      CHECK(outcome({{-2, 1}, {-1, -1}, {0, 1}, {1, -1}, {2, 1}}, level, tolerance) == "5000,5000t ");
      CHECK(outcome(arch, {{3, -3}, {2, 1}, {1, 1}}, tolerance) == "[5000,10000 10000,5000]");
      CHECK(outcome({{0, 0}, {3, 6}, {6, 0}}, {{0, 0}, {2, 4}, {4, 4}, {6, 0}}, tolerance) == "[0,10000 0,10000]");
      CHECK(outcome({{0, 0}, {4, 0}, {0, 0}}, {{1, 0}, {3, 0}}, tolerance) == "[1464,5000 0,5000][5000,8536 5000,0]");
    }
    // A straight cubic that stops at both ends, and its piece from 3/4 back to 1/4.
    CHECK(outcome({{0, 0}, {0, 0}, {0, 32}, {0, 32}}, {{0, 27}, {1e-14, 21}, {1e-14, 11}, {0, 5}}, 1e-9) ==
          "[2500,7500 10000,0]");
    const std::vector<Vector2> lower{{0, 1 - 1e-12}, {4, 1 - 1e-12}};
    CHECK(outcome(arch, lower, 0) == "5000,2500 5000,2500 ");
    CHECK(outcome(arch, lower, 1e-9) == "5000,2500t ");
    CHECK_THROWS_WITH(BezierCurve(std::vector<Vector2>(12, {1, 2})), "nodes: make a degree beyond the limit of 10");
  }

  TEST_CASE("curves of high degree cross as often as a polyline does") {
    Random random(19);
    for (int trial = 0; trial < 40; ++trial) {
      std::array<std::vector<Vector2>, 2> nodes;
      for (auto& list : nodes)
        std::generate_n(std::back_inserter(list), random.integer(2, 11),
                        [&] { return Vector2(random.vector().head<2>()); });
      const BezierCurve a(nodes[0]);
      const BezierCurve b(nodes[1]);
      constexpr int steps = 300;
      std::array<std::vector<Vector2>, 2> lines;
      for (int k = 0; k < 2 * (steps + 1); ++k)
        lines[k % 2].push_back((k % 2 == 0 ? a : b).point(std::floor(k / 2.0) / steps));
      const auto parts = [](const Vector2* s, const Vector2* t) {
        const auto left = [&](const Vector2& x) {
          return (s[1] - s[0]).x() * (x - s[0]).y() > (s[1] - s[0]).y() * (x - s[0]).x();
        };
        return left(t[0]) != left(t[1]);
      };
      std::size_t count = 0;
      for (int k = 0; k < steps * steps; ++k)
        count += parts(&lines[0][k / steps], &lines[1][k % steps]) && parts(&lines[1][k % steps], &lines[0][k / steps])
                     ? 1
                     : 0;
      const BezierIntersection found = intersect(a, b, {0});
      CHECK(found.points.size() == count);
      for (const auto& point : found.points)
        CHECK((a.point(point.parameters[0]) - b.point(point.parameters[1])).norm() < 1e-14);
    }
  }

  TEST_CASE("a triangle evaluates, locates and knows its Jacobian") {
    // (s + t², t), which keeps areas.
    const BezierTriangle bent({{0, 0}, {0.5, 0}, {1, 0}, {0, 0.5}, {0.5, 0.5}, {1, 1}});
    CHECK((bent.point(0.25, 0.5) - Vector2(0.5, 0.5)).norm() < 1e-15);
    CHECK(bent.area() == doctest::Approx(0.5));
    CHECK((bent.locate({0.5, 0.5}).value() - Vector2(0.25, 0.5)).norm() < 1e-14);
    CHECK((bent.locate({1, 1}).value() - Vector2(0, 1)).norm() < 1e-14);
    CHECK(!bent.locate({0.25 - 1e-12, 0.5}));
    CHECK((bent.newton_step({0.5, 0.5}, {0, 0}) - Vector2(0.5, 0.5)).norm() < 1e-15);
    const BezierTriangle folded({{0, 0}, {0.5, 1}, {1, 0}, {0, 0.5}, {0.5, 0.5}, {0, 1}});
    CHECK((bent.valid() && !folded.valid() && !flat({0, 0}, {0, 1}, {1, 0}).valid() &&
           !flat({0, 0}, {1, 1}, {2, 2}).valid()));
    CHECK_THROWS_AS(intersect(bent, folded), segre::InvalidInput);
    CHECK_THROWS_WITH(BezierTriangle(std::vector<Vector2>(5, {0, 0})),
                      "nodes: must be 3, 6, 10 or another triangular number, but are 5");
  }

  TEST_CASE("triangles that share edges or corners, or differ by rounding") {
    const BezierTriangle base = flat({0, 0}, {6, 0}, {0, 6});
    for (const double tolerance : {0.0, 1e-7}) {
      const auto with = [&](const BezierTriangle& other) {
        const TriangleIntersection found = intersect(base, other, {tolerance});
        std::string text(name(found.contained));
        for (const CurvedPolygon& polygon : found.polygons) text += " " + std::to_string(polygon.segments.size());
        return text + " " + std::to_string(std::lround(1e6 * found.area));
      };
      CHECK(with(flat({4, 4}, {-2, 4}, {4, -2})) == "neither 6 12000000");
      CHECK(with(flat({6, 0}, {6, 6}, {0, 6})) == "neither 0");
      CHECK(with(flat({3, 3}, {6, 6}, {3, 7})) == "neither 0");
      CHECK(with(flat({3, 0}, {3, 3}, {0, 3})) == "second 4500000");
      CHECK(with(flat({6, 0}, {0, 6}, {0, 0})) == "first 18000000");
      CHECK(with(flat({3, 0}, {9, 0}, {3, 6})) == "neither 3 4500000");
      CHECK(with(flat({1e-15, -1e-15}, {6, 1e-15}, {-1e-15, 6})) ==
            (tolerance > 0 ? "first 18000000" : "neither 6 18000000"));
    }
  }

  TEST_CASE("the pieces in which two meshes overlap add up to their region") {
    Random random(20);
    for (int trial = 0; trial < 24; ++trial) {
      // Some share all their lines, some to rounding.
      const double shake = trial % 6 == 0 ? 0 : trial % 6 == 1 ? 1e-15 : 0.12;
      const std::vector<BezierTriangle> first = mesh(random.integer(1, 3), shake, random);
      const std::vector<BezierTriangle> second = mesh(random.integer(2, 3), shake, random);
      for (const double tolerance : {0.0, 1e-13}) {
        double total = 0;
        for (const BezierTriangle& a : first) {
          for (const BezierTriangle& b : second) total += intersect(a, b, {tolerance}).area;
        }
        INFO(trial, " ", tolerance);
        CHECK(std::abs(total - 1) < 1e-12);
      }
    }
  }

  TEST_CASE("a cubic's loop is found unless it fits within the tolerance, and a cusp is none") {
    Random random(21);
    for (int trial = 0; trial < 200; ++trial) {
      INFO(trial);
      const double tolerance = random.power_of_ten(-7, -3);
      const Pose pose(random);
      const double width = random.power_of_ten(-0.5, 0.5);
      const double end = random.uniform(0.7, 1.3);
      const int spans = trial % 2 == 0 ? 1 : random.integer(2, 40);
      const double ratio = random.power_of_ten(-1, 1);
      const auto own = [&](double loop) {
        Spline spline = alpha_curve(loop, width, end, spans, pose);
        // Weights in a geometric row change only a Bézier curve's parameter.
        if (trial % 4 == 0) spline.weights = {1, ratio, ratio * ratio, ratio * ratio * ratio};
        return self_intersections(Path(spline), {tolerance});
      };
      CHECK(has_just(own(random.power_of_ten(std::log10(2 * tolerance), -0.5)), {pose.shift}, tolerance));
      for (const double loop : {0.5 * tolerance, 0.0, -random.power_of_ten(-12, -2)}) CHECK(counts(own(loop)) == "0 0");
    }
  }

  TEST_CASE("a polygon's loop is found unless it fits within the tolerance, and a corner is none") {
    Random random(22);
    for (int trial = 0; trial < 60; ++trial) {
      INFO(trial);
      const double tolerance = random.power_of_ten(-9, -3);
      const Pose pose(random);
      const auto own = [&](const std::vector<Vector2>& corners) {
        return self_intersections(Path(trial % 2 == 0 ? uniform(pose.all(corners)) : with_repeats(pose.all(corners))),
                                  {tolerance});
      };
      const auto loop = [](double side) {
        return std::vector<Vector2>{{-50, 0}, {side, 0}, {side, side}, {0, side}, {0, -15}};
      };
      CHECK(has_just(own(loop(random.power_of_ten(std::log10(2 * tolerance), 1))), {pose.shift}, tolerance));
      CHECK(counts(own(loop(0.3 * tolerance))) == "0 0");
      CHECK(counts(own({{1, 0}, {0, 0}, {1, tolerance * random.power_of_ten(1, 6)}})) == "0 0");
      // Sides that are this close may overlap up to a knot.
      CHECK(own({{1, 0}, {0, 0}, {1, tolerance * random.power_of_ten(-1, 1)}}).points.empty());
    }
  }

  TEST_CASE("a closed path does not cross itself where it closes, and one that is retraced overlaps itself") {
    Random random(23);
    for (int trial = 0; trial < 30; ++trial) {
      INFO(trial);
      const Pose pose(random);
      const int degree = 1 + trial % 3;
      const auto own = [&](const std::vector<Vector2>& points) {
        return self_intersections(Path(uniform(pose.all(points), degree)));
      };
      CHECK(counts(own({{0, 0}, {2, 0}, {2, 2}, {0, 2}, {0, 0}})) == "0 0");
      CHECK(counts(own({{0, 0}, {0, 0}, {2, 0}, {2, 2}, {-2, 2}, {-2, 0}, {3e-8, 0}})) == "0 0");
      CHECK(has_just(own({{0, 2}, {2, 2}, {1, 1}, {-1, -1}, {-2, -2}, {2, -2}, {1, -1}, {-1, 1}, {-2, 2}, {0, 2}}),
                     {pose.shift}, 0.1));
      const PathIntersection back = own({{0, 0}, {1, 1}, {2, 0}, {4, 1}, {2, 0}, {1, 1}, {0, 0}});
      REQUIRE(counts(back) == "0 1");
      const double end = 7 - degree;
      CHECK((Vector2(back.overlaps[0].first.data()) - Vector2(0, end / 2)).norm() < 1e-3);
      CHECK((Vector2(back.overlaps[0].second.data()) - Vector2(end, end / 2)).norm() < 1e-3);
      // A straight Bézier curve that turns back inside its span, and ends halfway to its start.
      const Path stroke(BezierCurve(pose.all({{0, 0}, {random.uniform(2, 3), 0}, {1, 0}})));
      const PathIntersection twice = self_intersections(stroke);
      REQUIRE(counts(twice) == "0 1");
      CHECK((stroke.point(twice.overlaps[0].first[0]) - pose(Vector2(1, 0))).norm() < 1e-7);
    }
  }

  TEST_CASE("long random walks cross where their sides do") {
    Random random(24);
    for (int trial = 0; trial < 2; ++trial) {
      std::array<std::vector<Vector2>, 2> walks{{{{0, 0}}, {{0.5, 0}}}};
      for (std::vector<Vector2>& walk : walks) {
        while (walk.size() < 300)
          walk.emplace_back(walk.back() + random.vector(random.power_of_ten(-1, 0.5)).head<2>());
      }
      const auto path = [&](std::size_t i) {
        return Path(trial % 2 == 0 ? uniform(walks[i]) : with_repeats(walks[i]));
      };
      const std::vector<Vector2> own = crossings(walks[0], walks[0]);
      CHECK(own.size() > 50);
      CHECK(has_just(self_intersections(path(0), {1e-9}), own, 1e-9));
      CHECK(has_just(intersect_paths(path(0), path(1), {1e-9}), crossings(walks[0], walks[1]), 1e-9));
    }
  }

  TEST_CASE("a spiral that leaves its centre in a straight line crosses each turn once") {
    for (const int degree : {1, 3}) {
      std::vector<Vector2> points;
      for (int k = 0; k <= 2000; ++k)
        points.emplace_back((2100 - k) *
                            Vector2(std::cos(k * std::numbers::pi / 10), std::sin(k * std::numbers::pi / 10)));
      CHECK(counts(self_intersections(Path(uniform(points, degree)))) == "0 0");
      CHECK(counts(intersect_paths(Path(Line{{0, 0}, {1, 2}}), Path(uniform(points, degree)))) == "200 0");
      points.insert(points.end(), {{0, 0}, {0, 0}, {0, 0}, {-1500, 3000}});
      CHECK(counts(self_intersections(Path(uniform(points, degree)))) == "100 0");
    }
  }

  TEST_CASE("two crossings are one point only if the paths stay within the tolerance between them") {
    Random random(25);
    for (int trial = 0; trial < 60; ++trial) {
      INFO(trial);
      const double tolerance = random.power_of_ten(-9, -4);
      const Pose pose(random);
      const int spans = random.integer(1, 300);
      const Path level = trial % 2 == 0 ? Path(Line{pose.shift, pose(Vector2(1, 0)) - pose.shift})
                                        : Path(uniform(pose.all({{-2, 0}, {0, 0}, {2, 0}})));
      // y = x² − depth, as a spline or as a conic.
      const auto dip = [&](double depth) {
        if (trial % 4 == 0) return Path(Parabola{pose(Vector2(0, -depth)), pose(Vector2(0, 1)) - pose.shift, 0.25});
        Spline spline = uniform(std::vector<Vector2>(spans + 2), 2);
        for (double& knot : spline.knots) knot = std::lerp(-1, 1, knot / spans);
        for (std::size_t i = 0; i < spline.points.size(); ++i) {
          const double a = spline.knots[i + 1];
          const double b = spline.knots[i + 2];
          spline.points[i] = pose(Vector2((a + b) / 2, a * b - depth));
        }
        return Path(spline);
      };
      const double depth = tolerance * random.uniform(1.1, 2);
      const double half = std::sqrt(depth);
      CHECK(has_just(intersect_paths(level, dip(depth), {tolerance}), pose.all({{-half, 0}, {half, 0}}), tolerance));
      const PathIntersection touch = intersect_paths(dip(tolerance * random.uniform(-0.8, 0.8)), level, {tolerance});
      REQUIRE(counts(touch) == "1 0");
      CHECK(touch.points[0].tangent);
      CHECK(counts(intersect_paths(level, dip(-depth), {tolerance})) == "0 0");
    }
  }

  TEST_CASE("paths that share a stretch overlap once, through knots and corners, and in spite of noise") {
    Random random(26);
    for (int trial = 0; trial < 30; ++trial) {
      INFO(trial);
      std::vector<Vector2> points;
      points.reserve(20);
      for (int k = 0; k < 20; ++k) points.emplace_back(k, random.uniform(-2, 2));
      const int degree = 1 + trial % 3;
      const Path whole(uniform(points, degree));
      for (Vector2& point : points)
        point += random.vector(trial % 2 == 0 ? 0 : random.power_of_ten(-13, -7.5)).head<2>();
      std::ranges::reverse(points);
      const Vector2 range(random.uniform(0, 8), random.uniform(9, 17));
      const PathIntersection found = intersect_paths(Path(uniform(points, degree)).trimmed(range[0], range[1]), whole);
      REQUIRE(counts(found) == "0 1");
      CHECK((Vector2(found.overlaps[0].first.data()) - range).norm() < 1e-6);
      CHECK((Vector2(found.overlaps[0].second.data()) + range - Vector2::Constant(20 - degree)).norm() < 1e-6);
      CHECK(counts(intersect_paths(whole, whole)) == "0 1");
    }
    const Path ring(uniform({{0, 0}, {1, 0}, {0, 1}, {0, 0}}));
    CHECK(counts(intersect_paths(ring, ring)) == "0 1");
    // The arc runs across the circle's seam.
    const Spline arc{2, {0, 0, 0, 1, 1, 1}, {{1, -1}, {2, 0}, {1, 1}}, {1, std::sqrt(0.5), 1}};
    const PathIntersection found = intersect_paths(Path(Circle{{0, 0}, std::numbers::sqrt2}), Path(arc));
    REQUIRE(counts(found) == "0 1");
    CHECK(found.overlaps[0].first[1] - found.overlaps[0].first[0] == doctest::Approx(std::numbers::pi / 2));
  }

  TEST_CASE("Bézier curves that stop at their ends overlap over a short stretch") {
    for (const double shared : {0.1, 1.0, 10.0}) {
      const BezierCurve a({{0, 0}, {0, 0}, {100, 0}, {100, 0}});
      const BezierCurve b({{100 - shared, 0}, {100 - shared, 0}, {200, 0}, {200, 0}});
      CHECK(intersect(a, b, {1e-3}).overlaps.size() == 1);
    }
  }
}

}  // namespace segre::planar
