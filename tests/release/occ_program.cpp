// A user's program for the release's OpenCASCADE adapter.
#include <segre/occ.hpp>

int main() try {
  using namespace segre;
  const Handle(Geom_Surface) pipe = occ::from_surface(Cylinder{{0, 0, 0}, {0, 0, 1}, 1});
  Bnd_Box box;
  box.Update(-3, -3, -3, 3, 3, 3);
  occ::IntSS vault;
  vault.SetBox(box);
  vault.Perform(pipe, occ::from_surface(Cylinder{{0, 0, 0}, {1, 0, 0}, 1}), 1e-7);
  const Curve circle(Circle{.radius = 1});
  const ParameterCurve image = parameter_curves(circle, occ::to_surface(pipe)).at(0);
  const bool sound = vault.IsDone() && !vault.IsCoincident() && vault.NbLines() == 2 && !vault.Line(1).IsNull() &&
                     !vault.IsTangent(1) && vault.NbPoints() == 2 && vault.KindOfPoint(1) == PointKind::crossing &&
                     std::abs(occ::to_vector(vault.Point(1).XYZ()).norm() - 1) < 1e-7 && vault.TolReached3d() < 1e-7 &&
                     vault.LineOnS1(1).size() == vault.LineOnS2(1).size() && !occ::from_curve(image).IsNull() &&
                     occ::from_curve(circle, 1e-7)->Value(0).IsEqual(occ::to_point({1, 0, 0}), 1e-12) &&
                     occ::IntSS(pipe, pipe, 1e-7).IsCoincident();
  return sound ? 0 : 1;
} catch (...) {
  return 1;
}
