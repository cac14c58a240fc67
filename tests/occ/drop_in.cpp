// A program written for GeomAPI_IntSS. The build also compiles it with that name and that include changed, and nothing
// else.
#include <GeomAPI_IntSS.hxx>
#include <Geom_Circle.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <Standard_OutOfRange.hxx>

#include <iostream>

namespace {

int failures = 0;

void expect(bool holds, const char* what) {
  if (!holds) std::cout << "not so: " << what << '\n';
  failures += holds ? 0 : 1;
}

template <class Failure, class Call>
bool raises(Call call) {
  try {
    call();
  } catch (const Failure&) {
    return true;
  }
  return false;
}

Handle(Geom_Curve) basis(const Handle(Geom_Curve) & curve) {
  const auto trimmed = Handle(Geom_TrimmedCurve)::DownCast(curve);
  return trimmed.IsNull() ? curve : trimmed->BasisCurve();
}

}  // namespace

int main() {
  const Handle(Geom_Surface) floor = new Geom_Plane(gp::XOY());
  const Handle(Geom_Surface) pipe = new Geom_CylindricalSurface(gp::XOY(), 2);
  GeomAPI_IntSS solver;
  expect(!solver.IsDone(), "it starts undone");

  solver.Perform(floor, new Geom_Plane(gp::YOZ()), 1e-7);
  expect(solver.IsDone() && solver.NbLines() == 1 && basis(solver.Line(1))->IsKind(STANDARD_TYPE(Geom_Line)),
         "planes meet in a line");
  expect(raises<Standard_OutOfRange>([&] { return solver.Line(0); }) &&
             raises<Standard_OutOfRange>([&] { return solver.Line(2); }),
         "lines count from 1");

  solver.Perform(floor, pipe, 1e-7);
  expect(solver.NbLines() == 1 && Handle(Geom_Circle)::DownCast(basis(solver.Line(1)))->Radius() == 2,
         "a pipe stands on a circle");
  solver.Perform(new Geom_Plane(gp::Origin(), gp_Dir(0, 1, 1)), pipe, 1e-7);
  expect(std::abs(Handle(Geom_Ellipse)::DownCast(basis(solver.Line(1)))->MajorRadius() - std::sqrt(8)) < 1e-12,
         "a slant cuts an ellipse");
  solver.Perform(new Geom_RectangularTrimmedSurface(pipe, 0.0, 1.0, -1.0, 1.0), floor, 1e-7);
  expect(
      solver.NbLines() == 1 && std::abs(solver.Line(1)->LastParameter() - solver.Line(1)->FirstParameter() - 1) < 1e-6,
      "bounds trim it");

  const GeomAPI_IntSS tee(pipe, new Geom_CylindricalSurface(gp::YOZ(), 1), 1e-7);
  expect(tee.NbLines() >= 2, "a tee has two seams");
  for (int i = 1; i <= tee.NbLines(); ++i) {
    const Handle(Geom_Curve)& seam = tee.Line(i);
    const gp_Pnt x = seam->Value(0.3 * seam->FirstParameter() + 0.7 * seam->LastParameter());
    expect(std::abs(std::hypot(x.X(), x.Y()) - 2) + std::abs(std::hypot(x.Y(), x.Z()) - 1) < 1e-5,
           "a seam is on both pipes");
  }
  return failures;
}
