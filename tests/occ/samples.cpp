// occ-samples FOLDER: writes small models for the tests of segre-occ.
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <Interface_Static.hxx>
#include <STEPControl_Controller.hxx>
#include <STEPControl_Writer.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <filesystem>
#include <numbers>

int main(int argc, char** argv) try {
  if (argc != 2) return 2;
  std::filesystem::current_path(argv[1]);
  const BRep_Builder builder;
  // In millimetres: a cube of two inches, and a rod of one inch's diameter through it.
  const TopoDS_Shape cube = BRepPrimAPI_MakeBox(gp_Pnt(-25.4, -25.4, 0), 50.8, 50.8, 50.8);
  const TopoDS_Shape rod = BRepPrimAPI_MakeCylinder(gp_Ax2({0, 0, -25.4}, gp::DZ()), 12.7, 101.6);
  BRepTools::Write(rod, "rod.brep");

  TopoDS_Compound annotated;
  builder.MakeCompound(annotated);
  builder.Add(annotated, cube);
  builder.Add(annotated, BRepBuilderAPI_MakeEdge(gp_Pnt(0, 0, 60), gp_Pnt(0, 9, 70)).Edge());
  STEPControl_Controller::Init();
  Interface_Static::SetCVal("write.step.unit", "INCH");
  STEPControl_Writer step;
  step.Transfer(annotated, STEPControl_AsIs);
  step.Write("cube.step");

  IGESControl_Controller::Init();
  IGESControl_Writer iges("MM", 1);
  iges.AddShape(rod);
  iges.Write("rod.igs");

  gp_Trsf tenfold;
  tenfold.SetScale({}, 10);
  TopoDS_Shape scaled = BRepPrimAPI_MakeCylinder(1, 2);
  scaled.Location(tenfold, false);
  BRepTools::Write(scaled, "scaled.brep");

  NCollection_Array2<gp_Pnt> poles(0, 1, 0, 1);
  for (const int k : {0, 1, 2, 3}) poles(k / 2, k % 2) = gp_Pnt(k < 2 ? 0 : 1, k % 2, k < 3 ? 0 : 1);
  TopoDS_Face bezier;
  builder.MakeFace(bezier, new Geom_RectangularTrimmedSurface(new Geom_BezierSurface(poles), 0.25, 0.75, 0.5, 1.0),
                   1e-7);
  BRepTools::Write(bezier, "bezier.brep");

  const auto prism_on = [](const Handle(Geom_Curve) & loop) -> TopoDS_Shape {
    const TopoDS_Face base =
        BRepBuilderAPI_MakeFace(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(loop)).Wire(), true);
    return BRepPrimAPI_MakePrism(base, gp_Vec(0, 0, 4));
  };
  BRepTools::Write(prism_on(new Geom_OffsetCurve(new Geom_Ellipse(gp::XOY(), 2, 1), 0.4, gp::DZ())), "offset.brep");

  // A prism of height 4 on a periodic spline of degree 2, whose 16 poles are at 3 and 1 from the axis in turn.
  NCollection_Array1<gp_Pnt> star(0, 15);
  NCollection_Array1<double> knots(0, 16);
  NCollection_Array1<int> counts(0, 16);
  for (int k = 0; k < 16; ++k) star(k) = gp_Pnt(3 - 2 * (k % 2), 0, 0).Rotated(gp::OZ(), k * std::numbers::pi / 8);
  for (int k = 0; k <= 16; ++k) knots(k) = k;
  counts.Init(1);
  BRepTools::Write(prism_on(new Geom_BSplineCurve(star, knots, counts, 2, true)), "star.brep");

  // A solid far from the others, one of whose faces is turned inside out.
  TopoDS_Shell shell;
  builder.MakeShell(shell);
  const TopoDS_Shape far = BRepPrimAPI_MakeBox(gp_Pnt(100, 0, 0), 1, 1, 1);
  for (TopExp_Explorer face(far, TopAbs_FACE); face.More(); face.Next())
    builder.Add(shell, shell.NbChildren() == 0 ? face.Current().Reversed() : face.Current());
  TopoDS_Solid broken;
  builder.MakeSolid(broken);
  builder.Add(broken, shell);
  BRepTools::Write(broken, "broken.brep");
  return 0;
} catch (...) {
  return 1;
}
