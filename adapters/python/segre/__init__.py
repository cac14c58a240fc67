"""Intersects surfaces by algebra. Bad input raises ValueError, which names the field and the cause."""
from . import _core, exact, pencil, planar
from .answers import (
    Approach, Approaches, Arc, CurveContact, CurvePoint, Edge, Intersection, Parallel, Point, Vertex, Wireframe,
    certify, closest_approach, common_points, intersect, intersect_all, intersect_curve, wireframe,
)
from .curves import Curve, Nurbs
from .implicit import ImplicitPatch
from .solids import Fault, Shell, Solid, SolidEdge, SolidFace, TriangleMesh, solid
from .surfaces import (
    Cone, Cylinder, NurbsSurface, ParametricSurface, Plane, Quadric, Sphere, Surface, Torus, TrimmedSurface, recognise,
)

__version__: str = _core.version
__all__ = [
    "Approach", "Approaches", "Arc", "Cone", "Curve", "CurveContact", "CurvePoint", "Cylinder", "Edge", "Intersection",
    "Nurbs", "NurbsSurface", "Parallel", "ParametricSurface", "Plane", "Point", "Quadric", "Sphere", "Surface", "Torus",
    "Vertex", "Wireframe", "certify", "closest_approach", "common_points", "intersect", "intersect_all",
    "intersect_curve", "planar", "wireframe", "Fault", "Shell", "Solid", "SolidEdge", "SolidFace", "solid",
    "TriangleMesh", "ImplicitPatch", "TrimmedSurface", "exact", "pencil", "recognise",
]
