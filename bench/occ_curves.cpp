// Closest approach, against GeomAPI_ExtremaCurveCurve.
#include <GeomAPI_ExtremaCurveCurve.hxx>
#include <ostream>

#include "bench.hpp"
#include "random_curves.hpp"
#include "segre/occ.hpp"

namespace segre::bench {

void print_approaches(std::ostream& out) {
  constexpr int pairs = 300;
  Random random(4);
  std::array<double, 2> sums{};
  for (int i = 0; i < pairs; ++i) {
    const Curve a = random_curve(random);
    const Curve b = random_curve(random);
    const Handle(Geom_Curve) p = occ::from_curve(a);
    const Handle(Geom_Curve) q = occ::from_curve(b);
    sums[0] += microseconds([&] { return closest_approach(a, b); });
    sums[1] += microseconds([&] { const GeomAPI_ExtremaCurveCurve peer(p, q); });
  }
  print_row({"closest approach", "segre ms", "Extrema ms", "ratio"}, out);
  print_row({"sum of " + std::to_string(pairs) + " pairs", median({sums[0] / 1e3}), median({sums[1] / 1e3}),
             median({sums[1] / sums[0]})},
            out);
}

}  // namespace segre::bench
