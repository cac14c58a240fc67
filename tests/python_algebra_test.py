"""The Python package's exact half, its arrays and its pictures."""
import importlib.util
import inspect
import json
import math
import pickle
import re
import unittest
import xml.etree.ElementTree as ElementTree
from fractions import Fraction

import numpy as np

import segre
from command import ROOT
from segre import exact, pencil, planar

BALL = segre.Sphere((0, 0, 0), 2)
PIPE = segre.Cylinder((1, 0, 0), (0, 0, 1), 1)


def needs(module):
    return unittest.skipUnless(importlib.util.find_spec(module), f"needs {module}")


def radicands(numbers):
    return set().union(*({x.d} | radicands(x) for x in numbers if isinstance(x, exact.Surd)))


def matrix_of(equation):
    upper = np.zeros((4, 4), object)
    upper[np.triu_indices(4)] = exact.coefficients(equation)
    return upper + upper.T


class Exact(unittest.TestCase):
    def test_vivianis_curve_is_rational_and_lies_on_both(self):
        found = exact.intersect(BALL, "(x-1)^2 + y^2 = 1")
        (curve,), (node,) = found.components, found.points
        self.assertEqual((found.type, curve.kind, node.kind), ("nodal_quartic/finite", "singular_quartic", "crossing"))
        self.assertEqual(node.evaluate(), (2, 0, 0))
        x, y, z = curve.evaluate("1/3", digits=60)
        self.assertLess(abs(x * x + y * y + z * z - 4) + abs((x - 1) ** 2 + y * y - 1), Fraction(1, 10**58))
        for part in curve, node, pickle.loads(pickle.dumps(curve)):
            self.assertTrue(exact.verify(part, BALL, PIPE))
            self.assertFalse(exact.verify(part, segre.Sphere((0, 0, 0), 3), PIPE))

    def test_what_is_rational_has_no_root(self):
        lines = exact.intersect("x^2+y^2=25", "x=3").components
        self.assertEqual({line.coordinates for line in lines}, {((3,), (y,), (0, 1), (1,)) for y in (4, -4)})
        for pair in ("y^2+z^2=4", "x^2+z^2=1"), ("x^2+y^2+z^2=4", "x^2+2y^2=3"):
            (curve,) = exact.intersect(*pair).components
            numbers = sum(curve.coordinates + curve.spread, curve.discriminant)
            self.assertEqual((radicands(numbers), max(map(abs, numbers)) <= 16), (set(), True))
            self.assertTrue(exact.verify(curve, *pair))

    def test_concurrent_lines_are_factored(self):
        # On the cone (1, t, t²), the second equation is a product of two quadratics in t with real roots.
        random = np.random.default_rng(5)
        for _ in range(60):
            p, q = ([a * 10**20 + k, b, -c] for k in (1, 2) for a, b, c in [random.integers(1, 9, 3).tolist()])
            p = [6, -5, 1] if random.integers(2) else p
            pair = "x z = y^2", segre.Quadric(f"({p[0]}x+{p[1]}y+{p[2]}z)({q[0]}x+{q[1]}y+{q[2]}z)")
            found = exact.intersect(*pair).components
            self.assertEqual([part.kind for part in found], ["line"] * 4)
            self.assertTrue(all(exact.verify(part, *pair) for part in found))

    def test_no_type_takes_more_roots_than_the_manual_says(self):
        table = re.findall(r"^\| (`.*`).* \| (\d) \|$", (ROOT / "docs/exact.md").read_text(), re.M)
        most = {kind: int(roots) for kinds, roots in table for kind in re.findall(r"`(\w+)`", kinds)}
        random = np.random.default_rng(6)
        for job in map(json.loads, (ROOT / "examples/types.jsonl").read_text().splitlines()):
            for _ in range(4):
                change = random.integers(-5, 6, (4, 4)) + 20 * np.eye(4, dtype=int)
                pair = [segre.Quadric(matrix=change.T @ matrix_of(job[side]["equation"]) @ change) for side in "ab"]
                for part in exact.intersect(*pair).components:
                    forms = part.coordinates + (part.spread or ()) + (part.discriminant or (), part.roots_of or ())
                    self.assertLessEqual(len(radicands(sum(forms, ()))), most[part.kind], job["id"])

    def test_long_numbers_and_shared_surfaces(self):
        long = Fraction(-(10**5000) - 1, 3)
        self.assertEqual(exact.coefficients(segre.Quadric(coefficients=[1] + [0] * 8 + [long]))[9], long)
        self.assertEqual(exact.intersect("x y = 0", "x z = 0").plane[1:], (0, 0, 0))
        self.assertEqual(exact.intersect(BALL, "2x^2+2y^2+2z^2=8").surface.euclidean_class, "ellipsoid")
        with self.assertRaisesRegex(ValueError, "plane or a quadric"):
            exact.intersect(BALL, segre.Torus((0, 0, 0), (0, 0, 1), 2, 1))

    @needs("sympy")
    def test_to_and_from_sympy(self):
        import sympy
        x, y, z, t = sympy.symbols("x y z t")
        self.assertEqual(exact.to_sympy(exact.from_sympy(sympy.Eq(x * y / 3, z - 1))), x * y / 3 - z + 1)
        for a, b in (y**2 + z**2 - 4, x**2 + z**2 - 1), (x**2 + y**2 - z**2, 2 * x**2 + x * y - z**2):
            for part in exact.intersect(a, b).components:
                for branch in 0, 1:
                    *point, w = part.to_sympy(t, branch)
                    at = dict(zip((x, y, z), (c / w for c in point)))
                    self.assertLess(max(abs(q.subs(at).subs(t, sympy.Rational(1, 7)).evalf(40)) for q in (a, b)), 1e-30)
        own = 1 + sympy.cos(2 * t), sympy.sin(2 * t), 2 * sympy.sin(t)
        self.assertTrue(exact.verify(own, BALL, PIPE))
        self.assertFalse(exact.verify((*own[:2], t), BALL, PIPE))
        for bad, cause in (x**3, "degree"), (sympy.sqrt(2) * x, "rational"), (sympy.sin(x), "polynomial"):
            with self.assertRaisesRegex(ValueError, cause):
                exact.from_sympy(bad)

    def test_the_steps_of_a_pencil(self):
        a, b = segre.Quadric("x^2+z^2=1"), segre.Quadric("y^2+z^2=1")
        # det diag(1, λ, 1 + λ, −1 − λ)
        self.assertEqual(pencil.characteristic_polynomial(a, b), [0, -1, -2, -1, 0])
        self.assertEqual(pencil.pencil_type(a, b), "two_conics/crossing_finite")
        (pair,) = [member for member in pencil.degenerate_members(a, b) if member.rank == 2]
        self.assertEqual((pair.lam, pair.multiplicity, pair.inertia), (-1, 2, (1, 1)))
        slopes = sorted(plane.normal[0] / plane.normal[1] for plane in pencil.factor_planes(pair.quadric))
        np.testing.assert_allclose(slopes, [-1, 1])
        self.assertIsNone(pencil.factor_planes(a))

    def test_classes_and_implicit_forms(self):
        saddle = segre.Quadric("x y = z")
        self.assertEqual((saddle.euclidean_class, saddle.rank, saddle.inertia), ("hyperbolic_paraboloid", 4, (2, 2)))
        self.assertIsNone(segre.recognise(saddle))
        self.assertAlmostEqual(segre.recognise(PIPE.quadric()).radius, 1)
        corners = [[(0, 0, 0), (0, 1, 0)], [(1, 0, 0), (1, 1, 1)]]
        form = segre.ImplicitPatch(segre.NurbsSurface((1, 1), (0, 0, 1, 1), (0, 0, 1, 1), corners))
        terms = {powers: c for powers, c in form.polynomial().items() if abs(c) > 1e-9}
        self.assertEqual(set(terms), {(1, 1, 0), (0, 0, 1)})
        np.testing.assert_allclose(pickle.loads(pickle.dumps(form)).invert((2, 3, 6)), (2, 3))
        self.assertEqual((form.contains((2, 3, 6)), form.contains((0.5, 0.5, 0.25))), (False, True))


class Arrays(unittest.TestCase):
    def test_distances_of_many_points(self):
        points = np.random.default_rng(0).normal(size=(4, 5, 3))
        np.testing.assert_allclose(BALL.distance(points), abs(np.linalg.norm(points, axis=2) - 2))
        self.assertEqual((BALL.distance([3, 0, 0]), BALL.distance(np.empty((0, 3))).shape), (1.0, (0,)))
        with self.assertRaisesRegex(ValueError, "point"):
            BALL.distance([[1, 2]])

    def test_length_and_plain_fields(self):
        (circle,) = segre.intersect(BALL, segre.Plane.from_offset((0, 0, 3), 3)).curves
        self.assertAlmostEqual(circle.radius, math.sqrt(3))
        np.testing.assert_allclose(circle.center, (0, 0, 1))
        self.assertAlmostEqual(circle.length, 2 * math.pi * math.sqrt(3))
        self.assertFalse(hasattr(circle, "focal_length"))
        # 8 √2 E(1/2), with the complete elliptic integral of the second kind.
        self.assertAlmostEqual(segre.intersect(BALL, PIPE).curves[0].length, 8 * math.sqrt(2) * 1.3506438810476755, 10)
        self.assertEqual(segre.Curve("line", point=(0, 0, 0), direction=(1, 0, 0)).length, math.inf)

    def test_a_plane_by_its_offset_is_exact(self):
        touching = segre.intersect(segre.Sphere((0, 0, 0), Fraction(1, 5)), segre.Plane.from_offset((3, 4, 0), 1), 0)
        self.assertEqual([point.kind for point in touching.points], ["isolated"])

    def test_an_adjacency_matrix(self):
        walls = [segre.Plane((0, 0, 0), axis) for axis in np.eye(3)]
        for matrix in np.array([[0, 1, 1], [1, 0, 0], [1, 0, 0]], bool), [[1, 1, 1], [0, 1, 0], [0, 0, 1]]:
            self.assertEqual([edge.surfaces for edge in segre.wireframe(walls, matrix).edges], [(0, 1), (0, 2)])
        self.assertEqual(len(segre.wireframe(walls[:2], np.zeros((2, 2), int)).edges), 0)
        self.assertEqual(len(segre.wireframe(walls[:2], np.array([[0, 1], [1, 0]])).edges), 1)

    def test_a_float32_matrix_is_symmetric_to_its_own_rounding(self):
        matrix = np.diag([1, 1, 1, -4]).astype(np.float32)
        matrix[0, 1], matrix[1, 0] = 0.3, np.nextafter(np.float32(0.3), np.float32(1))
        self.assertEqual(segre.Quadric(matrix=matrix).euclidean_class, "ellipsoid")
        matrix[1, 0] = 0.301
        with self.assertRaisesRegex(ValueError, "symmetric"):
            segre.Quadric(matrix=matrix)

    def test_a_trimmed_surface(self):
        face = pickle.loads(pickle.dumps(PIPE.trimmed((0, math.pi / 2), (0, 1), x_axis=(1, 0, 0))))
        np.testing.assert_allclose(face.evaluate(math.pi / 2, 1), (1, 1, 1), atol=1e-15)
        (arc,) = segre.intersect(face, segre.Plane((0, 0, 0.5), (0, 0, 1))).curves
        self.assertAlmostEqual(arc.length, math.pi / 2, 6)


class Paths(unittest.TestCase):
    def test_a_bezier_curve_with_a_conic(self):
        parabola = planar.BezierCurve([(-2, 4), (0, -4), (2, 4)])
        found = planar.intersect(parabola, planar.Ellipse((0, 1), (1, 0), 1, 2)).points
        # x² + (x² − 1)² / 4 = 1
        np.testing.assert_allclose([point.position for point in found], [(-1, 1), (1, 1)], atol=1e-9)
        np.testing.assert_allclose([np.cos(point.parameters[1]) for point in found], (-1, 1), atol=1e-9)
        (touch,) = planar.intersect(planar.Circle((0, -1), 1), parabola).points
        self.assertEqual((touch.tangent, found[0].tangent), (True, False))
        both = planar.intersect(parabola, planar.Conic("x^2 = 1")).points
        self.assertEqual(sorted(point.branches[1] for point in both), [0, 1])
        with self.assertRaisesRegex(ValueError, "tolerance"):
            planar.intersect(parabola, planar.Circle((0, 0), 1), 0)

    def test_paths_agree_with_exact_mode_on_bezier_curves(self):
        random = np.random.default_rng(2)
        for _ in range(200):
            a, b = (planar.BezierCurve(random.uniform(-1, 1, (random.integers(2, 7), 2))) for _ in "ab")
            wanted = [point.parameters for point in planar.intersect(a, b, 0).points]
            found = [point.parameters for point in planar.intersect(planar.Arc(a, (0, 1)), b).points]
            np.testing.assert_allclose(found, wanted, atol=1e-6)

    def test_arcs(self):
        circle = planar.Circle((0, 0), 1)
        upper = pickle.loads(pickle.dumps(planar.Arc(circle, (-0.5, 2))))
        (point,) = planar.intersect(upper, planar.Line((0, 0), (0, 1))).points
        np.testing.assert_allclose(point.parameters, (math.pi / 2, 1))
        quarter = planar.Spline(2, (0, 0, 0, 1, 1, 1), [(0, 1), (1, 1), (1, 0)], (1, math.sqrt(0.5), 1))
        found = planar.intersect(upper, quarter)
        self.assertEqual((found.points, len(found.overlaps)), ([], 1))
        np.testing.assert_allclose(found.overlaps[0][:2], [(0, math.pi / 2), (1, 0)], atol=1e-6)

    def test_self_intersections(self):
        (node,) = planar.self_intersections(planar.BezierCurve([(0, 0), (4, 3), (-1, 3), (3, 0)])).points
        self.assertAlmostEqual(node.position[0], 1.5)
        self.assertAlmostEqual(sum(node.parameters), 1)
        for nodes in [(0, 0), (3, 3), (0, 3), (3, 0)], [(0, 0), (2, 1), (-2, 1), (0, 0)]:
            self.assertEqual(planar.self_intersections(planar.BezierCurve(nodes)), ([], []))

    def test_a_polygon_crosses_itself_where_its_sides_do(self):
        def side(a, b, c):
            return np.sign((b - a)[0] * (c - a)[1] - (b - a)[1] * (c - a)[0])
        for seed in range(20):
            p = np.random.default_rng(seed).uniform(-1, 1, (9, 2))
            crossing = [(i, k) for i in range(8) for k in range(i + 2, 8)
                        if side(p[i], p[i + 1], p[k]) != side(p[i], p[i + 1], p[k + 1])
                        and side(p[k], p[k + 1], p[i]) != side(p[k], p[k + 1], p[i + 1])]
            found = planar.self_intersections(planar.Spline(1, [0, *range(9), 8], p)).points
            self.assertEqual(sorted(tuple(map(int, point.parameters)) for point in found), crossing)


class Pictures(unittest.TestCase):
    def test_a_notebook_shows_answers(self):
        answer = segre.intersect(BALL, PIPE)
        points = [(0, 0, 2), (1.6, 0, 1.2), (0, -1.6, 1.2)], [(1, 1, 0), (-1, -1, 0)]
        dome = segre.solid([BALL, segre.Plane((0, 0, 0), (0, 0, 1))], points, [(0, 1)], 1e-6)
        frame = segre.wireframe([BALL, PIPE])
        copy = pickle.loads(pickle.dumps(answer))
        for value, surfaces in (answer, 2), (copy, 0), (answer.curves[0], 0), (frame, 0), (dome, 1):
            classes = [path.get("class", "") for path in ElementTree.fromstring(value._repr_svg_()).iter()]
            self.assertIn("answer curves", classes)
            self.assertEqual(sum(name.endswith("surface") for name in classes), surfaces)
        self.assertNotEqual(answer.to_svg((0, 0, 1)), answer.to_svg())

    @needs("matplotlib")
    def test_matplotlib_gets_points_of_the_curve(self):
        from matplotlib.figure import Figure
        axes = segre.intersect(BALL, PIPE).plot(Figure().add_subplot(projection="3d"))
        points = np.concatenate([np.transpose(line.get_data_3d()) for line in axes.lines])
        self.assertEqual((len(axes.collections), len(points) > 20), (2, True))
        self.assertLess(max(BALL.distance(points).max(), PIPE.distance(points).max()), 1e-7)

    def test_every_public_name_has_a_docstring(self):
        def lacking(value, name):
            # A dataclass or a named tuple without one gets its signature.
            found = [name] if re.fullmatch(r"(\w+\(.*\))?", value.__doc__ or "") else []
            for key, member in vars(value).items() if inspect.isclass(value) else ():
                member = getattr(member, "__func__", member)
                if not key.startswith("_") and (inspect.isfunction(member) or isinstance(member, property)):
                    found += lacking(member, f"{name}.{key}")
            return found
        items = [item for module in (segre, exact, pencil, planar) for item in vars(module).items()]
        public = [(v, k) for k, v in items if re.match(r"segre\.[a-z]", getattr(v, "__module__", ""))]
        self.assertEqual([name for value, key in public if key[0] != "_" for name in lacking(value, key)], [])


if __name__ == "__main__":
    unittest.main()
