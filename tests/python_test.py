"""The Python package."""
import contextlib
import io
import math
import multiprocessing
import pickle
import resource
import signal
import subprocess
import sys
import threading
import time
import unittest
from fractions import Fraction

import numpy as np

import segre
from command import InFolder, blocks
from segre import planar

RUN = segre.Cylinder((0, 0, 0), (1, 0, 0), 2)
BRANCH = segre.Cylinder(np.zeros(3), np.array([0, 1, 0]), np.float32(1))
RING = segre.Torus((0, 0, 0), (0, 0, 1), 2, 0.5)
BOX = [[-3] * 3, [3] * 3]


def saddle(u, v):
    return (u, v, u * v), (1, 0, v), (0, 1, u)


def dome_of(adjacent=((0, 1),)):
    surfaces = [segre.Sphere((0, 0, 0), 2), segre.Plane((0, 0, 0), (0, 0, 1))]
    return segre.solid(surfaces, [[(0, 0, 2), (1.2, 0, 1.6), (0, -1.2, 1.6)], [(1, 1, 0), (-1, -1, 0)]], adjacent)


class Files(InFolder):
    WRITERS = {"step": segre.Solid.write_step, "stl": segre.Solid.write_mesh, "obj": segre.Solid.write_mesh}

    def test_only_a_closed_solid_replaces_a_file(self):
        for ending, write in self.WRITERS.items():
            path = self.folder / f"part.{ending}"
            with self.assertWarnsRegex(RuntimeWarning, f"partial result is in .*part.{ending}"):
                write(dome_of([]), path)
            partial = path.read_text()
            write(dome_of(), path)
            good = path.read_text()
            self.assertNotEqual(good, partial)
            for name in "partial", "partial-2":
                with self.assertRaisesRegex(FileExistsError, f"partial result is in .*part.{name}.{ending}"):
                    write(dome_of([]), path)
                self.assertEqual(len((self.folder / f"part.{name}.{ending}").read_text()), len(partial))
            self.assertEqual(path.read_text(), good)

    def test_a_name_of_another_format_is_refused(self):
        for write, name in (segre.Solid.write_step, "part.STL"), (segre.Solid.write_mesh, "part.Step"):
            path = self.file(name, "good")
            for given in path, f"{path}\0.stl":
                self.assertRaises(ValueError, write, dome_of(), given)
            self.assertEqual(path.read_text(), "good")

    def test_a_failed_write_leaves_the_good_file_and_the_signal_handlers(self):
        solid, limits = dome_of(), resource.getrlimit(resource.RLIMIT_FSIZE)
        for ending, write in self.WRITERS.items():
            path = self.file(f"part.{ending}", "good")
            resource.setrlimit(resource.RLIMIT_FSIZE, (500, limits[1]))
            try:
                self.assertRaises(OSError, write, solid, path)
            finally:
                resource.setrlimit(resource.RLIMIT_FSIZE, limits)
            self.assertEqual(path.read_text(), "good")
            self.assertRaises(FileNotFoundError, write, solid, self.folder / "missing" / path.name)
        self.assertEqual(len(list(self.folder.iterdir())), 3)
        self.assertRaises(KeyboardInterrupt, signal.raise_signal, signal.SIGINT)


class Exit(unittest.TestCase):
    # The finaliser keeps Python exiting for longer than a call goes without the GIL, and makes a call itself.
    PROGRAM = """
import os, sys, threading, time
import segre
ring, pipe = segre.Torus((0, 0, 0), (0, 0, 1), 2, 0.5), segre.Cylinder((0, 0, 0), (1, 0, 0), 0.3)
slow = segre.Quadric("xx+yy=1"), segre.Quadric("xx+zz=1+1e-9999")
def saddle(u, v): return (u, v, u * v), (1, 0, v), (0, 1, u)
def sheet(function=saddle): return segre.ParametricSurface(function)
def later(function): return lambda u, v: (function if started.is_set() else saddle)(u, v)
started = threading.Event()
failing, waiting = sheet(later(lambda u, v: 1 / 0)), sheet(later(lambda u, v: time.sleep(1e6)))
def work():
    started.set()
    while True: %s
class Last:
    def __del__(self, sleep=time.sleep, write=os.write, curve=segre.intersect(ring, pipe).curves[0]._compiled):
        sleep(0.15)
        write(1, b"%%d" %% (curve.length() > 0))
sys.last = Last()
for _ in range(2): threading.Thread(target=work, daemon=True).start()
started.wait()
time.sleep(0.1)
sys.exit(7)
"""

    def test_daemon_threads_do_not_abort_it(self):
        for call in [
            "segre.intersect(ring, pipe, certify=True)",
            "segre.intersect(*slow, 0)",
            "segre.intersect(sheet(), pipe)",
            "segre.intersect_all([slow] * 9, 0, threads=3)",
            "segre.intersect_all([(sheet(), pipe)] * 99, threads=3)",
            "segre.intersect_all([(failing, pipe)] * 999, threads=3)",
            "segre.intersect_all([(waiting, pipe)] * 9, threads=3)",
            "segre.intersect_all([(pipe, pipe)] * 999, threads=2, progress=lambda *_: time.sleep(0.01))",
            "segre.exact.intersect('xx+yy+zz=4', 'xx+yy=2x').components[0].evaluate('1/3')",
            "segre.intersect(ring, pipe).to_svg()",
        ]:
            with self.subTest(call):
                done = subprocess.run([sys.executable, "-c", self.PROGRAM % call], capture_output=True, timeout=300)
                self.assertEqual((done.returncode, done.stdout, done.stderr), (7, b"1", b""))


class Package(unittest.TestCase):
    def test_the_manual(self):
        self.assertGreaterEqual(len(blocks("python")), 2)
        for text in blocks("python"):
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                exec(text, {})
            self.assertTrue(printed.getvalue())

    def test_curves_evaluate_on_arrays(self):
        curve = segre.intersect(RUN, BRANCH).curves[0]
        t = np.linspace(0, 7, 60).reshape(3, 20).T
        x, y, z = np.moveaxis(curve.point(t), -1, 0)
        np.testing.assert_allclose([np.hypot(y, z) / 2, np.hypot(x, z)], np.ones((2, 20, 3)), atol=1e-14)
        slopes = (curve.point(t + 1e-6) - curve.point(t - 1e-6)) / 2e-6
        np.testing.assert_allclose(curve.derivatives(t)[1], slopes, atol=1e-8)
        self.assertEqual((curve.point(1).shape, curve.point([]).shape), ((3,), (0, 3)))
        nurbs = curve.to_nurbs(1e-6)
        spline = segre.Curve("spline", degree=nurbs.degree, knots=nurbs.knots, points=nurbs.points, periodic=True)
        np.testing.assert_allclose(spline.point(t), curve.point(t), atol=1e-6)
        (image,) = curve.parameter_curves(BRANCH)
        np.testing.assert_allclose(BRANCH.evaluate(*image.points[0]), curve.point(0), atol=1e-7)

    def test_error_bounds(self):
        seam = segre.intersect(RUN, BRANCH)
        self.assertTrue(0 < seam.error_bound < 1e-10)
        wider = segre.Cylinder((0, 0, 0), (1, 0, 0), 2.001)
        self.assertTrue(0.001 <= segre.certify(wider, BRANCH, seam.curves[0]) < 0.0012)
        self.assertIsNone(segre.intersect(RUN, BRANCH, tolerance=0).error_bound)

    def test_integers_and_fractions_stay_exact(self):
        def touch(a, b, apart):
            found = segre.intersect(segre.Sphere((0, 0, 0), a), segre.Sphere((apart, 0, 0), b), tolerance=0)
            return len(found.curves), len(found.points)

        self.assertEqual(touch(Fraction(1, 10), Fraction(2, 10), Fraction(3, 10)), (0, 1))
        self.assertEqual(touch(0.1, 0.2, 0.3), (1, 0))
        self.assertEqual(touch(10**30, 1, 10**30 + 1), (0, 1))
        self.assertEqual(touch(1, 1, 2 + Fraction(1, 10**5000)), (0, 0))

    def test_everything_is_pickled_whole(self):
        quadrics = [("x^2+y^2=1", "x^2+z^2=1.00000001"), ("xz=yy", "xy=z")]
        quadrics += [("xy=1", "z"), ("y=xx", "z"), ("xx+yy=1", "z")]
        pairs = [(RUN, BRANCH), (RING, BRANCH)] + [(segre.Quadric(a), segre.Quadric(b)) for a, b in quadrics]
        for a, b in pairs:
            self.assertEqual(pickle.loads(pickle.dumps(a)), a)
            for box in None, BOX:
                found = segre.intersect(a, b, 1e-7 if a in (RUN, RING) else 0, box)
                for curve, copy in zip(found.curves, pickle.loads(pickle.dumps(found)).curves, strict=True):
                    self.assertEqual(curve.geometry, copy.geometry)
                    np.testing.assert_array_equal(curve.point([0.1, 2]), copy.point([0.1, 2]))
        with multiprocessing.Pool(2) as pool:
            surfaces = [(RUN, BRANCH), (segre.ParametricSurface(saddle), segre.Plane((0, 0, 0.25), (0, 0, 1)))]
            self.assertEqual([len(found.curves) for found in pool.starmap(segre.intersect, surfaces)], [2, 1])

    def test_repr(self):
        self.assertEqual(repr(RUN), "Cylinder(point=(0, 0, 0), axis=(1, 0, 0), radius=2)")
        found = segre.intersect(RUN, segre.Sphere((0, 0, 0), 2))
        self.assertIn("curves=[<Curve: tangent closed circle of radius 2 over [0, 6.28319]>]", repr(found))

    def test_bad_input_raises_value_error(self):
        for call, words in [
            (lambda: segre.Sphere((0, 0, math.nan), 1), "center: must be finite"),
            (lambda: segre.Sphere((0, 0), 1), "center: must be a list of 3"),
            (lambda: segre.Sphere((0, 0, 0), object()), "radius: must be a number"),
            (lambda: segre.Quadric("x^3"), "degree 3"),
            (lambda: segre.intersect(RUN, "pipe"), "b: must be a Surface"),
            (lambda: segre.intersect(RUN, RUN, box=[1, 2]), "box: must be 2 by 3"),
            (lambda: segre.intersect(RUN, RUN, -1), "tolerance: must not be negative"),
            (lambda: segre.wireframe([RUN], [(0, 4)]), r"adjacent\[0\]: names surface 4"),
            (lambda: segre.Curve.segment((0, 0, 0), (1, 0, 0)).point(math.inf), "t: must be finite"),
            (lambda: planar.intersect(planar.Circle((0, 0), 1), planar.BezierTriangle([(0, 0), (1, 0), (0, 1)])),
             "cannot be intersected"),
        ]:
            with self.assertRaisesRegex(ValueError, words):
                call()

    def test_batches_report_progress_and_can_be_ended(self):
        reports = []
        pairs = [(RUN, BRANCH), (RING, RUN)] * 50
        found = segre.intersect_all(pairs, 0, progress=lambda *counts: reports.append(counts))
        self.assertEqual((len(found[0].curves), found[1].complete, reports[-1]), (2, False, (100, 100)))
        self.assertIn("exact mode", found[1].error)
        with self.assertRaises(ZeroDivisionError):
            segre.intersect_all([(RUN, BRANCH)] * 500, progress=lambda done, total: 1 / 0)

    def test_what_a_function_raises_is_passed_on(self):
        errors = []

        def fickle(u, v):
            if errors:
                raise errors[0]
            return saddle(u, v)

        sheet = segre.ParametricSurface(fickle)
        errors.append(LookupError("no value"))
        with self.assertRaises(LookupError) as caught:
            segre.intersect(sheet, BRANCH)
        self.assertIs(caught.exception, errors[0])
        found = segre.intersect_all([(sheet, BRANCH), (RUN, BRANCH)] * 9, threads=3)
        self.assertEqual([answer.error for answer in found], ["LookupError: no value", None] * 9)

    def test_a_signal_ends_every_long_call(self):
        # Each of these needs seconds. Signals that are not handled merge into one, so the third shows handling within.
        pipes = segre.Quadric("x^2+y^2=1"), segre.Quadric("x^2+z^2=1+1e-9999")
        turns = np.arange(20000)
        points = np.column_stack([np.cos(turns), np.sin(turns), np.sin(turns / 7)])
        tangle = segre.Curve("spline", degree=3, knots=np.arange(20004), points=points)
        nodes = [[Fraction(pow(7 + i, 999 + k, 10**300), 10**300) for k in (0, 1)] for i in range(20)]
        wiggles = planar.BezierCurve(nodes[:11]), planar.BezierCurve(nodes[:2] + nodes[11:])
        slow = segre.ParametricSurface(lambda u, v: time.sleep(0.001) or saddle(u, v))
        ticks = []

        def tick(*_):
            ticks.append(1)
            if len(ticks) == 3:
                raise KeyboardInterrupt

        self.addCleanup(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, tick))
        self.addCleanup(signal.setitimer, signal.ITIMER_REAL, 0)
        for name, call in {
            "intersect": lambda: segre.intersect(*pipes, 0),
            "intersect_all": lambda: segre.intersect_all([(RUN, RUN), pipes, pipes], 0, threads=3),
            "a function": lambda: segre.intersect_all([(slow, RING)] * 100, threads=1),
            "common_points": lambda: segre.common_points(*pipes, RUN, 0),
            "wireframe": lambda: segre.wireframe(pipes, tolerance=0),
            "closest_approach": lambda: segre.closest_approach(tangle, tangle.trimmed(5, 9999)),
            "planar": lambda: planar.intersect(*wiggles, tolerance=0),
        }.items():
            with self.subTest(name):
                ticks.clear()
                signal.setitimer(signal.ITIMER_REAL, 0.05, 0.05)
                self.assertRaises(KeyboardInterrupt, call)

    def test_the_gil_is_released(self):
        # With this interval, the waiting thread runs only if a call gives up the GIL.
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        start, ran = threading.Event(), []
        waiting = threading.Thread(target=lambda: ran.append(start.wait()))
        waiting.start()
        start.set()
        self.assertTrue(any(segre.intersect(RING, BRANCH) and ran for _ in range(5000)))
        waiting.join()

    def test_approach_and_wireframe(self):
        segments = segre.Curve.segment((0, 0, 0), (1, 0, 0)), segre.Curve.segment((3, 4, 0), (4, 4, 0))
        self.assertAlmostEqual(segre.closest_approach(*segments).minima[0].distance, math.sqrt(20))
        planes = [segre.Plane(axis, axis) for axis in np.eye(3)]
        (vertex,) = segre.wireframe(planes, np.array([[0, 1], [1, 2]])).vertices
        np.testing.assert_allclose([vertex.position, segre.common_points(*planes).points[0].position], np.ones((2, 3)))
        self.assertEqual(segre.intersect_curve(segments[0], planes[0]).points[0].parameter, 1)

    def test_solid(self):
        dome = dome_of()
        self.assertAlmostEqual(dome.volume, 16 * np.pi / 3)
        self.assertEqual([type(face.surface) for face in dome.faces], [segre.Sphere, segre.Plane])
        self.assertIn("SPHERICAL_SURFACE", dome.to_step())
        mesh = dome.triangulate(1e-3)
        self.assertAlmostEqual(np.linalg.det(mesh.vertices[mesh.triangles]).sum() / 6, 16 * np.pi / 3, delta=0.03)
        self.assertEqual(pickle.loads(pickle.dumps(dome)).to_step(), dome.to_step())
        with self.assertRaisesRegex(ValueError, r"points\[1\]: must be an array of shape"):
            segre.solid([RUN, BRANCH], [[(0, 0, 2)], [1, 2]])

    def test_planar(self):
        found = planar.intersect(planar.Circle((100, 100), 100), planar.Ellipse((75, 100), (1, 0), 125, 50))
        self.assertEqual(sorted(point.multiplicity for point in found.points), [1, 1, 2])
        triangle = pickle.loads(pickle.dumps(planar.BezierTriangle([(0, 0), (2, 0), (0, 2)])))
        np.testing.assert_allclose(triangle.locate((1, 0.5)), (0.5, 0.25))
        self.assertEqual(planar.intersect(triangle, planar.BezierTriangle([(1, 0), (3, 0), (1, 2)])).areas, [0.5])


if __name__ == "__main__":
    unittest.main()
