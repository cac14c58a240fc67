// Surfaces and curves, from OpenCASCADE and back.
#pragma once

#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <gp_Pnt.hxx>

#include "segre/nurbs.hpp"

namespace segre::occ {

inline Vector3 to_vector(const gp_XYZ& v) { return {v.X(), v.Y(), v.Z()}; }
inline gp_Pnt to_point(const Vector3& v) { return {v.x(), v.y(), v.z()}; }

/// The plane, quadric or torus that a surface is, without its bounds; or else the patch, which must be bounded. Throws
/// InvalidInput.
SEGRE_API Surface to_surface(const Handle(Geom_Surface) & surface);

/// A line, a conic, or a Bézier or B-spline curve, with its parameter and its trims. Throws InvalidInput.
SEGRE_API Curve to_curve(const Handle(Geom_Curve) & curve);

/// Null for a general quadric or a function. A cone of one nappe is trimmed at its apex.
SEGRE_API Handle(Geom_Surface) from_surface(const Surface& surface);

/// A line or a conic keeps its parameter, but for whole turns. It keeps its class too, unless it is an arc whose centre
/// is so far away that only a B-spline holds the tolerance. Any other curve must be bounded, and is as to_nurbs() makes
/// it.
SEGRE_API Handle(Geom_Curve) from_curve(const Curve& curve, double tolerance = 1e-7);

SEGRE_API Handle(Geom2d_Curve) from_curve(const ParameterCurve& curve);

}  // namespace segre::occ
