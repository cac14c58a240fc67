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
  const double scale = random.power_of_ten(-4, 6);
  const Matrix4 pose = random.similarity(scale, std::min(scale * random.power_of_ten(0, 4), 1e6));
  const double amount = random.power_of_ten(-16, -2);
  const Vector3 center = pose.topRightCorner<3, 1>();
  Trial trial{given.name,
              shaken(given.a.transformed(pose), amount, scale, random),
              shaken(given.b.transformed(pose), amount, scale, random),
              {exact ? 0 : 1e-7, cube(7 * scale, center)}};
  // A field that moves by 1 moves a surface by up to 40 in this box.
  if (!exact && 40 * ((amount + 1e-15) * scale + 2e-16 * center.norm()) < 1e-7 / 4) {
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
  static const std::vector<std::array<Matrix4, 2>> matrices = [] {
    std::vector<std::array<Matrix4, 2>> all;
    all.reserve(examples.size());
    for (const Example& example : examples)
      all.push_back({Quadric::from_equation(example.a).matrix(), Quadric::from_equation(example.b).matrix()});
    return all;
  }();
  const int choice = random.integer(0, examples.size() - 2);
  const Example& given = examples[choice];
  const double scale = random.power_of_ten(-1, 1);
  const Matrix4 inverse = random.collineation();
  const Matrix4 back = random.similarity(1 / scale, 1);
  const double amount = random.power_of_ten(-18, -2);
  const auto made = [&](const Matrix4& matrix) {
    const Matrix4 moved = inverse.transpose() * matrix * inverse;
    const Matrix4 result =
        back.transpose() * shaken(Quadric::from_matrix(moved), amount, 1, random).quadric()->matrix() * back;
    return Quadric::from_matrix((result + result.transpose()) / 2);
  };
  const Quadric a = made(matrices[choice][0]);
  const Quadric b = made(matrices[choice][1]);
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

std::string fault_in(const Trial& trial, const Intersection& answer) try {
  if (std::string broken = fault(trial.a, trial.b, trial.options, answer); !broken.empty()) return broken;
  const Box& box = *trial.options.box;
  if (answer.tolerance > 4 * trial.options.tolerance + 1e-9 * (box.low.norm() + box.high.norm()))
    return "tolerance raised";
  std::istringstream found(families(answer));
  for (std::string family; trial.simplest && found >> family;) {
    if ((" " + *trial.simplest + " ").find(" " + family + " ") == std::string::npos)
      return "not the simplest: " + curve_kinds(answer);
  }
  if (trial.points && (point_kinds(answer) != *trial.points || families(answer) != trial.simplest))
    return "not as designed: " + curve_kinds(answer) + " / " + point_kinds(answer);
  return "";
} catch (const InvalidInput& error) {
  return error.what();
}

bool is_exact(std::uint32_t seed, bool freeform) { return seed % 1000 < 2 && !freeform; }

Trial trial_of(std::uint32_t seed, bool freeform) {
  Random random(seed);
  if (freeform) return freeform_trial(random);
  return (seed % 2 == 0 ? natural_trial : matrix_trial)(random, is_exact(seed, freeform));
}

/// The answer, and its time in ms.
std::pair<Intersection, double> timed(const Trial& trial) {
  const auto start = std::chrono::steady_clock::now();
  Intersection answer = intersect(trial.patch.value_or(trial.a), trial.b, trial.options);
  const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
  return {std::move(answer), time.count()};
}

/// A time in ms, and a seed.
using Timing = std::pair<double, std::uint32_t>;

/// The machine pauses, and slows down for seconds on end. So the slowest pairs are timed again now and then, and each
/// keeps its least time. They are left slowest first: a few dozen, or all that take 1 ms.
void time_again(std::vector<Timing>& slow, int rounds) {
  constexpr std::size_t kept = 32;
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(2);
  for (int round = 0; round < rounds && std::chrono::steady_clock::now() < deadline; ++round) {
    for (auto& [time, seed] : slow) time = std::min(time, timed(trial_of(seed, false)).second);
    std::ranges::sort(slow, std::greater());
    while (slow.size() > kept && slow.back().first < 1) slow.pop_back();
  }
}

}  // namespace

int main(int argc, char** argv) try {
  const auto count = static_cast<std::uint32_t>(argc > 1 ? std::stoul(argv[1]) : 2000);
  const auto first = static_cast<std::uint32_t>(argc > 2 ? std::stoul(argv[2]) : 0);
  const bool freeform = argc > 3 && std::string_view(argv[3]) == "freeform";
  std::uint32_t failed = 0;
  std::array<int, 3> by_arithmetic{};
  std::vector<Timing> slow;
  double least_slow = 0;
  for (std::uint32_t seed = first; seed - first < count; ++seed) {
    const Trial trial = trial_of(seed, freeform);
    const auto [answer, time] = timed(trial);
    if (!is_exact(seed, freeform)) {
      if (time >= least_slow) slow.emplace_back(time, seed);
      ++by_arithmetic.at(static_cast<std::size_t>(answer.arithmetic));
    }
    if (!freeform && (seed - first) % 20000 == 500) {
      time_again(slow, 3);
      least_slow = std::min(slow.back().first, 1.0);
    }
    if (const std::string broken = fault_in(trial, answer); !broken.empty()) {
      std::cout << io::job_json(std::to_string(seed), {trial.patch.value_or(trial.a), trial.b, {trial.options}},
                                trial.name + ": " + broken)
                << std::flush;
      ++failed;
    }
  }
  if (!freeform) time_again(slow, 100);
  const Timing slowest = slow.empty() ? Timing() : std::ranges::max(slow);
  for (const auto& [time, seed] : slow) {
    if (time >= 1 && !freeform) std::cerr << "Seed " << seed << " took " << time << " ms.\n";
  }
  std::cerr << "With a tolerance, " << by_arithmetic[1] << " pairs needed exact and " << by_arithmetic[2]
            << " wide numbers; " << std::ranges::count_if(slow, [](const Timing& timing) { return timing.first >= 1; })
            << " took 1 ms or more, and the slowest, seed " << slowest.second << ", took " << slowest.first << " ms.\n"
            << count - failed << " passed, " << failed << " failed\n";
  return failed == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << "segre-stress: " << error.what() << '\n';
  return 2;
}
