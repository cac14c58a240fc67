// segre-occ-check FILE...: each job's Geom_Curves, as OpenCASCADE evaluates them, must lie on both surfaces inside the
// job's box, and pass through the "witnesses" under its "expect". The adapter gets the box only with --box.
#include <iostream>

#include "../support.hpp"
#include "io/files.hpp"
#include "io/read/fields.hpp"
#include "judge.hpp"

namespace {

using namespace segre;

std::string fault_in(const io::Job& job, const io::Json& expect, bool boxed) {
  const Options& options = job.settings.options;
  const Box box = options.box.value();
  Bnd_Box bounds;
  bounds.Update(box.low.x(), box.low.y(), box.low.z(), box.high.x(), box.high.y(), box.high.z());
  segre::occ::IntSS answer;
  if (boxed) answer.SetBox(bounds);
  answer.Perform(segre::occ::from_surface(job.a), segre::occ::from_surface(job.b), options.tolerance);
  if (!answer.IsDone()) return "not done";
  std::vector<gp_Pnt> points;
  for (const io::Json& witness : expect.value("witnesses", io::Json::array())) {
    for (const io::Json& point : witness["points"]) {
      const gp_Pnt x = segre::occ::to_point(io::vector(point, "points"));
      if (test::distance_to(answer, x) > witness["reach"].get<double>() + options.tolerance)
        return "misses a witness by " + io::Json(test::distance_to(answer, x)).dump();
      for (int i = 1; i <= answer.NbLines(); ++i) {
        if (const GeomAPI_ProjectPointOnCurve feet(x, answer.Line(i)); feet.NbPoints() > 0)
          points.push_back(feet.NearestPoint());
      }
    }
  }
  for (int i = 1; i <= answer.NbLines(); ++i)
    std::ranges::copy(test::points_along(answer.Line(i), 997), std::back_inserter(points));
  for (const gp_Pnt& point : points) {
    const Vector3 x = segre::occ::to_vector(point.XYZ());
    const double gap = bounds.IsOut(point) ? 0 : std::max(test::off(job.a, x), test::off(job.b, x));
    if (gap > options.tolerance + 1e-14 * x.norm()) return "is off a surface by " + io::Json(gap).dump();
  }
  return "";
}

}  // namespace

int main(int argc, char** argv) try {
  const bool boxed = argc > 1 && std::string_view(argv[1]) == "--box";
  std::array<int, 3> counts{};
  for (int i = boxed ? 2 : 1; i < argc; ++i) {
    io::Input file(argv[i]);
    io::JobStream stream(file);
    while (const std::optional<io::JobText> text = stream.next()) {
      std::string id;
      const io::Job job = std::get<io::Job>(io::read_job(*text, {}, id));
      const bool taken = !segre::occ::from_surface(job.a).IsNull() && !segre::occ::from_surface(job.b).IsNull();
      const std::string fault = taken ? fault_in(job, io::parse(*text, id).at("expect"), boxed) : "";
      if (!fault.empty()) std::cout << id << ' ' << fault << '\n';
      ++counts[!taken ? 2 : fault.empty() ? 0 : 1];
    }
  }
  std::cout << counts[2] << " jobs have no Geom_Surface\n" << counts[0] << " passed, " << counts[1] << " failed\n";
  return counts[1] == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << "segre-occ-check: " << error.what() << '\n';
  return 2;
}
