// segre for OpenCASCADE. docs/opencascade.md says how to migrate.
#pragma once

#include <Bnd_Box.hxx>
#include <memory>
#include <vector>

#include "segre/intersect.hpp"
#include "segre/occ_boolean.hpp"
#include "segre/occ_geometry.hpp"
#include "segre/occ_solid.hpp"

namespace segre::occ {

/// GeomAPI_IntSS, with more to ask. Indices count from 1. What is asked before it is done raises StdFail_NotDone, and a
/// bad index Standard_OutOfRange.
class SEGRE_API IntSS {
 public:
  IntSS() = default;
  IntSS(const Handle(Geom_Surface) & first, const Handle(Geom_Surface) & second, double tolerance) {
    Perform(first, second, tolerance);
  }

  /// Raises Standard_NullObject, or Standard_ConstructionError with the cause, for input that means nothing.
  void Perform(const Handle(Geom_Surface) & first, const Handle(Geom_Surface) & second, double tolerance);

  /// False also if marching could not finish.
  [[nodiscard]] bool IsDone() const { return result_ != nullptr; }
  [[nodiscard]] int NbLines() const;
  [[nodiscard]] const Handle(Geom_Curve) & Line(int index) const;

  /// For the next Perform: curves are clipped to this, and the tolerance is judged over it. A void box lifts it.
  void SetBox(const Bnd_Box& box) { box_ = box; }

  /// Whether the surfaces touch all along a curve.
  [[nodiscard]] bool IsTangent(int index) const;

  /// Isolated contacts, crossings, cusps, and ends of contacts.
  [[nodiscard]] int NbPoints() const;
  [[nodiscard]] gp_Pnt Point(int index) const;
  [[nodiscard]] PointKind KindOfPoint(int index) const;

  [[nodiscard]] bool IsCoincident() const;

  /// A curve in the parameters of a surface, with the parameter of Line(index). There is one, unless the curve passes a
  /// pole or an apex, a seam across which the surface is not periodic, or from one sheet to another of a surface that
  /// covers itself. An unbounded line or conic is cut off as a quartic is.
  [[nodiscard]] std::vector<Handle(Geom2d_Curve)> LineOnS1(int index) const;
  [[nodiscard]] std::vector<Handle(Geom2d_Curve)> LineOnS2(int index) const;

  /// The greatest distance from either given surface, measured at points that OpenCASCADE gives for the curves.
  [[nodiscard]] double TolReached3d() const;

 private:
  struct Result;
  [[nodiscard]] const Result& result() const;

  Bnd_Box box_;
  std::shared_ptr<const Result> result_;
};

}  // namespace segre::occ
