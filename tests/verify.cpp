// segre-verify FILE: substitutes each exact component and point of each job into its two quadrics.
#include <fstream>
#include <iostream>

#include "io/read/job.hpp"
#include "segre/exact.hpp"

int main(int argc, char** argv) try {
  using namespace segre;
  std::ifstream file(argc == 2 ? argv[1] : "");
  if (!file) throw std::runtime_error("give one readable file of jobs");
  io::JobStream stream(file);
  int passed = 0;
  int failed = 0;
  while (const std::optional<io::JobText> text = stream.next()) {
    std::string id;
    const io::Job job = std::get<io::Job>(io::read_job(*text, {.keep_rationals = true}, id));
    const Quadric a = job.a.quadric().value();
    const Quadric b = job.b.quadric().value();
    const exact::Intersection answer = exact::intersect(a, b);
    const auto holds = [&](const auto& part) { return verify(part, a, b); };
    const bool sound = std::ranges::all_of(answer.components, holds) && std::ranges::all_of(answer.points, holds);
    if (!sound) std::cout << id << " does not verify\n";
    ++(sound ? passed : failed);
  }
  std::cout << passed << " passed, " << failed << " failed\n";
  return failed == 0 && passed > 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << "segre-verify: " << error.what() << '\n';
  return 2;
}
