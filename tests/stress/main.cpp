// segre-stress [COUNT [FIRST_SEED [FAMILY]]]: seeded pairs, each judged by the oracle. A seed gives the same pair in
// every run; one that fails is printed as a job.
#include <chrono>
#include <iostream>
#include <map>
#include <sstream>

#include "io/write/write_job.hpp"
#include "segre/stop.hpp"
#include "stress/trial.hpp"

namespace segre::test {
namespace {

struct Family {
  std::string_view name;
  std::function<Trial(std::uint32_t seed)> trial;
  bool marches = true;
};

Family of_quadrics(std::string_view name, Trial (*even)(Random&, bool), Trial (*odd)(Random&, bool)) {
  return {name,
          [=](std::uint32_t seed) {
            Random random(seed);
            return (seed % 2 == 0 ? even : odd)(random, seed % 1000 < 2);
          },
          false};
}

/// The seeds take turns through the makers.
Family marched(std::string_view name, const std::vector<Trial (*)(Random&)>& makers) {
  return {name, [=](std::uint32_t seed) {
            Random random(seed);
            return makers[seed % makers.size()](random);
          }};
}

Family family_named(std::string_view name) {
  std::string known;
  for (const Family& family : {
           of_quadrics("quadrics", natural_quadrics, matrix_quadrics),
           of_quadrics("round-quadrics", round_quadrics, round_quadrics),
           of_quadrics("unboxed-quadrics", unboxed_quadrics, unboxed_quadrics),
           of_quadrics("cut-quadrics", cut_quadrics, cut_quadrics),
           marched("freeform", {ring_torus}),
           marched("creased", {creased_patch}),
           marched("folded", {folded_patch}),
           marched("overlapping", {overlapping_patches}),
           marched("bilinear", {bilinear_patch}),
           marched("horn", {horn_or_spindle_torus}),
           marched("high-order", {high_order_contact}),
           marched("round-tori", {round_torus}),
           marched("unboxed-patches", {unboxed_patch}),
           marched("everyday", {creased_patch, folded_patch, overlapping_patches, bilinear_patch, horn_or_spindle_torus,
                                high_order_contact, round_torus, unboxed_patch}),
       }) {
    if (family.name == name) return family;
    known += " " + std::string(family.name);
  }
  throw std::invalid_argument("the families are" + known);
}

/// Throws InvalidInput if an image is refused.
void make_parameter_curves(const Trial& trial, const Intersection& answer) {
  for (const Curve& curve : answer.curves) {
    for (const Surface* surface : {&trial.a, &trial.b}) parameter_curves(curve, *surface, answer.tolerance);
  }
}

std::string fault_in(const Trial& trial, const Intersection& answer, bool marches) try {
  if (std::string broken = fault(trial.a, trial.b, trial.options, answer); !broken.empty()) return broken;
  if (const std::optional<Box>& box = trial.options.box;
      box && answer.tolerance > 4 * trial.options.tolerance + 1e-9 * (box->low.norm() + box->high.norm()))
    return "tolerance raised";
  std::istringstream found(families(answer));
  for (std::string family; trial.simplest && found >> family;) {
    if ((" " + *trial.simplest + " ").find(" " + family + " ") == std::string::npos)
      return "not the simplest: " + curve_kinds(answer);
  }
  if (trial.points && (point_kinds(answer) != *trial.points || families(answer) != trial.simplest))
    return "not as designed: " + curve_kinds(answer) + " / " + point_kinds(answer);
  if (marches) make_parameter_curves(trial, answer);
  return "";
} catch (const InvalidInput& error) {
  return std::string("refused: ") + error.what();
}

/// The answer, and its time in ms.
std::pair<Intersection, double> timed(const Family& family, const Trial& trial) {
  // A scope is asked once in about a millisecond of counted work. Ten seconds of that make the answer incomplete.
  int polls_left = 10'000;
  StopSource enough;
  const StopScope scope([&] {
    if (--polls_left == 0) enough.request_stop();
    return false;
  });
  Options options = trial.options;
  if (family.marches) options.stop = enough.get_token();
  options.certify = true;
  const auto start = std::chrono::steady_clock::now();
  Intersection answer = intersect(trial.a, trial.b, options);
  const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
  return {std::move(answer), time.count()};
}

/// A time in ms, and a seed.
using Timing = std::pair<double, std::uint32_t>;

/// The machine pauses, and slows down for seconds on end. So the slowest pairs are timed again now and then, and each
/// keeps its least time. They are left slowest first: a few dozen, or all that take 1 ms.
void time_again(const Family& family, std::vector<Timing>& slow, int rounds) {
  constexpr std::size_t kept = 32;
  const auto end = std::chrono::steady_clock::now() + std::chrono::seconds(2);
  for (int round = 0; round < rounds && std::chrono::steady_clock::now() < end; ++round) {
    for (auto& [time, seed] : slow) time = std::min(time, timed(family, family.trial(seed)).second);
    std::ranges::sort(slow, std::greater());
    while (slow.size() > kept && slow.back().first < 1) slow.pop_back();
  }
}

/// The number of pairs that fail.
std::uint32_t run(const Family& family, std::uint32_t first, std::uint32_t count) {
  std::uint32_t failed = 0;
  std::uint32_t unbounded = 0;
  std::map<std::string, int> by_fault;
  std::array<int, 3> by_arithmetic{};
  std::vector<Timing> slow;
  double least_slow = 0;
  for (std::uint32_t seed = first; seed - first < count; ++seed) {
    const Trial trial = family.trial(seed);
    const auto [answer, time] = timed(family, trial);
    if (trial.options.tolerance > 0) {
      if (time >= least_slow) slow.emplace_back(time, seed);
      unbounded += answer.error_bound ? 0 : 1;
      ++by_arithmetic.at(static_cast<std::size_t>(answer.arithmetic));
    }
    if (!family.marches && (seed - first) % 20000 == 500) {
      time_again(family, slow, 3);
      least_slow = std::min(slow.back().first, 1.0);
    }
    const std::string broken = fault_in(trial, answer, family.marches);
    if (!broken.empty()) {
      std::cout << io::job_json(std::to_string(seed), {trial.a, trial.b, {trial.options}}, trial.name + ": " + broken)
                << std::flush;
      ++failed;
      ++by_fault[kind_of_fault(broken)];
    }
  }
  if (!family.marches) time_again(family, slow, 100);
  const Timing slowest = slow.empty() ? Timing() : std::ranges::max(slow);
  for (const auto& [time, seed] : slow) {
    if (time >= 1 && !family.marches) std::cerr << "Seed " << seed << " took " << time << " ms.\n";
  }
  for (const auto& [kind, number] : by_fault) std::cerr << number << " times: " << kind << '\n';
  std::cerr << "With a tolerance, " << unbounded << " pairs have no error bound; " << by_arithmetic[1]
            << " needed exact and " << by_arithmetic[2] << " wide numbers; "
            << std::ranges::count_if(slow, [](const Timing& timing) { return timing.first >= 1; })
            << " took 1 ms or more, and the slowest, seed " << slowest.second << ", took " << slowest.first << " ms.\n"
            << count - failed << " passed, " << failed << " failed\n";
  return failed;
}

}  // namespace
}  // namespace segre::test

int main(int argc, char** argv) try {
  using namespace segre::test;
  const auto count = static_cast<std::uint32_t>(argc > 1 ? std::stoul(argv[1]) : 2000);
  const auto first = static_cast<std::uint32_t>(argc > 2 ? std::stoul(argv[2]) : 0);
  const Family family = family_named(argc > 3 ? argv[3] : "quadrics");
  return run(family, first, count) == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << "segre-stress: " << error.what() << '\n';
  return 2;
}
