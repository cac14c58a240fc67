// Booleans of primitive solids, with OpenCASCADE's own filler and with segre's.
#include <ostream>

#include "bench.hpp"
#include "io/isolated.hpp"
#include "random_solids.hpp"

namespace segre::bench {
namespace {

struct Outcome {
  bool right = false;
  /// In milliseconds; 0 if it crashed or did not end.
  double time = 0;
};

template <class Filler>
Outcome attempt(const SolidPair& pair) {
  constexpr unsigned deadline_seconds = 30;
  const auto run = [&] {
    Outcome outcome{false, HUGE_VAL};
    // The first round pays for the child's page faults.
    for (int round = 0; round < 2; ++round) {
      const TopoDS_Shape a = pair.a.shape();
      const TopoDS_Shape b = pair.b.shape();
      const auto start = std::chrono::steady_clock::now();
      Filler filler;
      filler.AddArgument(a);
      filler.AddArgument(b);
      filler.Perform();
      const BRepAlgoAPI_Cut cut(a, b, filler);
      outcome.time = std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
      if (round == 1) outcome.right = booleans_are_right(filler, pair.common_volume_and_error());
    }
    return outcome;
  };
  return io::isolated(deadline_seconds, run).value_or(Outcome());
}

void print_group(const std::string& name, const std::vector<std::array<Outcome, 2>>& outcomes, std::ostream& out) {
  std::array<int, 2> right{};
  std::array<std::vector<double>, 3> columns;
  for (const auto& [stock, ours] : outcomes) {
    right = {right[0] + (stock.right ? 1 : 0), right[1] + (ours.right ? 1 : 0)};
    if (stock.time == 0 || ours.time == 0) continue;
    columns[0].push_back(stock.time);
    columns[1].push_back(ours.time);
    columns[2].push_back(stock.time / ours.time);
  }
  print_row({name, std::to_string(outcomes.size()), std::to_string(right[0]), std::to_string(right[1]),
             median(columns[0]), median(columns[1]), median(columns[2])},
            out);
}

}  // namespace

void print_booleans(std::ostream& out) {
  constexpr int in_each_group = 40;
  Random random(4099);
  print_row({"solids", "pairs", "stock", "segre", "stock ms", "segre ms", "ratio"}, out);
  std::vector<std::array<Outcome, 2>> all;
  for (std::size_t group = 0; group < solid_groups.size(); ++group) {
    for (int k = 0; k < in_each_group; ++k) {
      const SolidPair pair = random_solids(random, group, k % 2 == 1);
      all.push_back({attempt<BOPAlgo_PaveFiller>(pair), attempt<occ::PaveFiller>(pair)});
    }
    print_group(solid_groups.at(group), {all.end() - in_each_group, all.end()}, out);
  }
  print_group("all", all, out);
  out << "How many pairs have Cut, Common and Fuse all right, and the median time of the filler and one Cut, with "
      << peer_name() << ".\n";
}

}  // namespace segre::bench
