// Seeded jobs.
#include <Eigen/Geometry>

#include "bench.hpp"

namespace segre::bench {
namespace {

constexpr int per_group = 30;
constexpr std::array shape_names{"plane", "sphere", "cylinder", "cone", "torus"};

class Generator : public Random {
 public:
  Generator() : Random(2) {}
  Surface natural(std::size_t shape) {
    const Vector3 point = vector();
    const Vector3 axis = vector();
    if (shape == 0) return Plane{point, axis};
    if (shape == 1) return Sphere{point, uniform(0.5, 2)};
    if (shape == 2) return Cylinder{point, axis, uniform(0.5, 2)};
    if (shape == 3) return Cone{point, axis, uniform(0.2, 1)};
    return Torus{point, axis, uniform(1, 2), uniform(0.2, 0.8)};
  }

  Eigen::Matrix3d turn() {
    const double angle = uniform(0, 3);
    return Eigen::AngleAxisd(angle, vector().normalized()).toRotationMatrix();
  }

  /// Bicubic, with 6 × 6 control points.
  NurbsSurface patch() {
    NurbsSurface sheet = scanned(6, uniform(0, 6));
    const Eigen::Matrix3d axes = turn();
    for (auto& row : sheet.points) {
      for (Vector3& point : row) point = axes * point;
    }
    return sheet;
  }

  /// Σ weights[i] · planes[i]², so that two such quadrics on the same planes have a pencil of a chosen type.
  static Quadric diagonal(const std::array<std::string, 4>& planes, const std::array<int, 4>& weights) {
    std::string text;
    for (std::size_t i = 0; i < 4; ++i) text += "+" + std::to_string(weights[i]) + "(" + planes[i] + ")^2";
    return Quadric::from_equation(text);
  }

  std::string polynomial(std::initializer_list<const char*> monomials, int digits) {
    std::string text;
    for (const char* monomial : monomials) {
      text += engine() % 2 == 0 ? '+' : '-';
      for (int i = 0; i < digits; ++i) text += static_cast<char>('0' + engine() % 10);
      text += monomial;
    }
    return text;
  }
};

}  // namespace

NurbsSurface scanned(int count, double phase) {
  Random random(static_cast<unsigned>(count + 10 * phase));
  NurbsSurface patch{{3, 3}};
  for (int i = 0; i < count + 4; ++i) patch.knots_u.push_back(std::clamp(i - 3, 0, count - 3));
  patch.knots_v = patch.knots_u;
  const auto place = [&](int i) {
    return 2 * (patch.knots_u[i + 1] + patch.knots_u[i + 2] + patch.knots_u[i + 3]) / (3 * (count - 3)) - 1;
  };
  for (int i = 0; i < count; ++i) {
    patch.points.emplace_back();
    for (int j = 0; j < count; ++j)
      patch.points.back().emplace_back(
          place(i), place(j),
          0.2 * std::sin(3 * place(i) + phase) * std::cos(2 * place(j) - phase) + 1e-4 * random.uniform(-1, 1));
  }
  return patch;
}

std::vector<io::Job> nearly_singular_jobs() {
  Generator generator;
  std::vector<io::Job> jobs;
  for (const int digits : {3, 4, 5, 6}) {
    for (int count = 0; count < per_group; ++count) {
      const Eigen::Matrix3d axes = generator.turn();
      const double radius = generator.uniform(0.3, 1);
      // A thin pipe nearly touches a pipe or a ball from inside.
      const double miss = (count % 2 == 0 ? 1 : -1) * std::pow(10.0, -digits);
      const Cylinder thin{(1 - radius + miss) * axes.col(0), axes.col(1), radius};
      const Surface thick = count % 4 < 2 ? Surface(Cylinder{{0, 0, 0}, axes.col(2), 1}) : Sphere{{0, 0, 0}, 1};
      jobs.push_back({thin, thick, {}, "1e-" + std::to_string(digits) + " from a node"});
    }
  }
  return jobs;
}

std::vector<io::Job> generated_jobs() {
  const Box box{{-7, -7, -7}, {7, 7, 7}};
  Generator generator;
  std::vector<io::Job> jobs;
  for (std::size_t i = 0; i < shape_names.size(); ++i) {
    for (std::size_t j = i; j < shape_names.size(); ++j) {
      for (int count = 0; count < per_group;) {
        const io::Job job{generator.natural(i),
                          generator.natural(j),
                          {{.box = box}},
                          std::string(shape_names[i]) + "-" + shape_names[j]};
        if (intersect(job.a, job.b, job.settings.options).curves.empty()) continue;
        jobs.push_back(job);
        ++count;
      }
    }
  }
  const io::Settings exact{{.tolerance = 0, .box = box}};
  for (const bool smooth : {true, false}) {
    for (const int digits : {10, 30, 100, 300, 1000}) {
      const std::string group = (smooth ? "exact quartic, " : "exact conics, ") + std::to_string(digits) + " digits";
      const auto random = [&] {
        return Quadric::from_equation(
            generator.polynomial({"xx", "xy", "xz", "x", "yy", "yz", "y", "zz", "z", ""}, digits));
      };
      for (int count = 0; count < per_group / 2; ++count) {
        std::array<std::string, 4> planes;
        for (std::string& plane : planes) plane = generator.polynomial({"x", "y", "z", ""}, digits / 2);
        jobs.push_back({smooth ? random() : Generator::diagonal(planes, {1, 1, 0, -1}),
                        smooth ? random() : Generator::diagonal(planes, {1, 0, 2, -1}), exact, group});
      }
    }
  }
  // Two pipes, a ball and a pipe, and a ball and a cone, each moved off its singular curve.
  for (const char* distance : {"1e-8", "1e-30"}) {
    for (int count = 0; count < per_group / 2; ++count) {
      const auto [a, b] = std::array{std::pair("xx+yy=1", "xx+zz=1"), std::pair("xx+yy+zz=4", "xx+yy=2x"),
                                     std::pair("xx+yy+zz=2z", "xx=yz")}[count % 3];
      const std::string change = generator.polynomial({"xx", "xy", "xz", "x", "yy", "yz", "y", "zz", "z", ""}, 2);
      jobs.push_back({Quadric::from_equation(a),
                      Quadric::from_equation(std::string(b) + "+" + distance + "(" + change + ")/100"), exact,
                      std::string("exact, ") + distance + " from degenerate"});
    }
  }
  for (int count = 0; count < per_group; ++count)
    jobs.push_back({generator.patch(), generator.patch(), {}, "patch-patch"});
  return jobs;
}

}  // namespace segre::bench
