// segre-stress [COUNT [FIRST_SEED [freeform]]]: special pairs at random poses, scales and distances from degenerate,
// each judged against the contract. A seed gives the same pair in every run; one that fails is printed as a job.
#include <chrono>

#include <iostream>
#include <sstream>

#include "configurations.hpp"
#include "examples.hpp"
#include "io/write_job.hpp"
#include "patches.hpp"

namespace {

using namespace segre;
using namespace segre::test;

struct Trial {
  std::string name;
  Surface a;
  Surface b;
  Options options;
  /// The families of curves that the answer may have, when the pair is close enough to degenerate to tell.
  std::optional<std::string> simplest{};
  std::optional<std::string> points{};
  /// What `a` is given as, if that is a patch.
  std::optional<Surface> patch{};
};

Trial natural_trial(Random& random, bool exact) {
  const Configuration& given = configurations()[random.integer(0, static_cast<int>(configurations().size()) - 1)];
  const double scale = random.power_of_ten(-3, 4);
  const Matrix4 pose = random.similarity(scale, std::min(scale * random.power_of_ten(0, 3), 1e5));
  const double amount = random.power_of_ten(-16, -2);
  const Vector3 center = pose.topRightCorner<3, 1>();
  Trial trial{given.name,
              shaken(given.a.transformed(pose), amount, scale, random),
              shaken(given.b.transformed(pose), amount, scale, random),
              {exact ? 0 : 1e-7, cube(7 * scale, center)}};
  // A field that moves by 1 moves a surface by up to 40 in this box.
  if (!exact && 40 * amount * scale < 1e-7 / 4) {
    trial.simplest = families(intersect(given.a, given.b, {.box = cube(7)}));
    trial.points = given.points;
  }
  // Sometimes a small box that sees only a part, or a far larger one.
  if (const int choice = random.integer(0, 5); choice < 2) {
    trial.options.box = choice == 0 ? cube(scale * random.power_of_ten(-1, 0.5), center + random.vector(scale))
                                    : cube(scale * random.power_of_ten(1, 3), center);
    trial.simplest.reset();
    trial.points.reset();
  }
  return trial;
}

Trial matrix_trial(Random& random, bool exact) {
  // The last example, 0 = 0, has no surface to move.
  const Example& given = examples[random.integer(0, examples.size() - 2)];
  const double scale = random.power_of_ten(-1, 1);
  const Matrix4 map = random.collineation();
  const Matrix4 pose = random.similarity(scale, scale);
  const double amount = random.power_of_ten(-18, -2);
  const auto made = [&](const char* equation) {
    return rounded(shaken(Quadric::from_equation(equation).transformed(map), amount, 1, random).transformed(pose));
  };
  const Quadric a = made(given.a);
  const Quadric b = made(given.b);
  Trial trial{given.type, a, b, {exact ? 0 : 1e-5, cube(4 * scale)}};
  if (!exact && amount < 1e-15) trial.simplest = given.components;
  return trial;
}

/// A torus, as itself or as a patch, with a surface that touches it in a special way or lies at random.
Trial freeform_trial(Random& random) {
  const double r = random.uniform(0.2, 0.8);
  const Surface ring = Torus{{0, 0, 0}, {0, 0, 1}, 2, r};
  const Vector3 up = Vector3::UnitZ();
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
  if (random.integer(0, 3) == 0) trial.patch = Surface(ring_patch(2, r)).transformed(pose);
  return trial;
}

std::string fault_in(const Trial& trial, const Intersection& answer) {
  if (std::string broken = fault(trial.a, trial.b, trial.options, answer); !broken.empty()) return broken;
  std::istringstream found(families(answer));
  for (std::string family; trial.simplest && found >> family;) {
    if ((" " + *trial.simplest + " ").find(" " + family + " ") == std::string::npos)
      return "not the simplest: " + curve_kinds(answer);
  }
  if (trial.points && (point_kinds(answer) != *trial.points || families(answer) != trial.simplest))
    return "not as designed: " + curve_kinds(answer) + " / " + point_kinds(answer);
  return "";
}

}  // namespace

int main(int argc, char** argv) try {
  const auto count = static_cast<std::uint32_t>(argc > 1 ? std::stoul(argv[1]) : 2000);
  const auto first = static_cast<std::uint32_t>(argc > 2 ? std::stoul(argv[2]) : 0);
  const bool freeform = argc > 3 && std::string_view(argv[3]) == "freeform";
  std::uint32_t failed = 0;
  std::array<int, 3> by_arithmetic{};
  std::pair<double, std::uint32_t> slowest;
  for (std::uint32_t seed = first; seed - first < count; ++seed) {
    Random random(seed);
    const bool exact = seed % 100 < 2 && !freeform;
    const Trial trial = freeform        ? freeform_trial(random)
                        : seed % 2 == 0 ? natural_trial(random, exact)
                                        : matrix_trial(random, exact);
    const auto start = std::chrono::steady_clock::now();
    const Intersection answer = intersect(trial.patch.value_or(trial.a), trial.b, trial.options);
    if (!exact) {
      slowest = std::max(
          slowest, {std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count(), seed});
      ++by_arithmetic.at(static_cast<std::size_t>(answer.arithmetic));
    }
    if (const std::string broken = fault_in(trial, answer); !broken.empty()) {
      std::cout << io::job_json(std::to_string(seed), {trial.patch.value_or(trial.a), trial.b, {trial.options}},
                                trial.name + ": " + broken)
                << std::flush;
      ++failed;
    }
  }
  std::cerr << "With a tolerance, " << by_arithmetic[1] << " pairs needed exact and " << by_arithmetic[2]
            << " wide numbers; the slowest, seed " << slowest.second << ", took " << slowest.first << " ms.\n"
            << count - failed << " passed, " << failed << " failed\n";
  return failed == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << "segre-stress: " << error.what() << '\n';
  return 2;
}
