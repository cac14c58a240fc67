// Seeded jobs.
#include "bench.hpp"

namespace segre::bench {
namespace {

constexpr std::array shape_names{"plane", "sphere", "cylinder", "cone", "torus"};

class Generator : Random {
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

std::vector<io::Job> generated_jobs() {
  constexpr int per_group = 30;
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
  return jobs;
}

}  // namespace segre::bench
