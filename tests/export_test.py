"""Text for people, flat templates, and the files of `segre plot`."""
import collections
import csv
import io
import json
import math
import random
import re
import unittest
import xml.etree.ElementTree as ElementTree

from command import ROOT, answers, run

TEE = ROOT / "examples/tee.json"
CONE = {"type": "cone", "apex": [0, 0, 0], "axis": [0, 0, 1], "half_angle_degrees": 30, "nappes": 1}
CUT = json.dumps({"a": CONE, "b": {"type": "plane", "normal": [0, 0, 1], "offset": 3}})


def output(*words, data=""):
    done = run(*words, data=data)
    assert done.returncode == 0, done.stderr
    return done.stdout.decode()


def pieces(text):
    found = collections.defaultdict(list)
    for row in list(csv.reader(io.StringIO(text)))[1:]:
        found[row[1]].append([float(x) for x in row[2:]])
    return list(found.values())


def length(points):
    return sum(map(math.dist, points, points[1:]))


def area(loop):
    """Of its shadow on the plane z = 0, and positive if it runs anticlockwise."""
    return sum(p[0] * q[1] - p[1] * q[0] for p, q in zip(loop, loop[1:])) / 2


def flat_and_spatial(half_angle, other, *words):
    job = json.dumps({"a": {**CONE, "half_angle_degrees": half_angle, "nappes": 2}, "b": other})
    return [pieces(output("export", "-", *words, *unroll, data=job)) for unroll in (["--unroll", "a"], [])]


class Text(unittest.TestCase):
    def test_equations_are_named_and_numbers_kept(self):
        text = output("intersect", "x^2+y^2=1", "z = 12345.675", "--format", "text", "--polyline", "0.1")
        for words in "cylinder of radius 1 ", "they meet in a circle,", "(0, 0, 12345.675)", "length 6.283185307":
            self.assertIn(words, text)
        self.assertGreater(len(re.findall(r"^ +\(.*12345.675\)$", text, re.M)), 6)
        self.assertIn("eccentricity 0.7071067812", output("intersect", "x^2+y^2=1", "z=x", "--format", "text"))

    def test_splines_and_bounds(self):
        job = {"a": {"type": "cylinder", "point": [0, 0, 0], "axis": [0, 0, 1], "radius": 2}, "nurbs": True,
               "b": {"type": "quadric", "equation": "z=1"}, "parameter_curves": True, "certify": True}
        text = output("intersect", "-", "--format", "text", data=json.dumps(job))
        for words in "NURBS of degree 2", "weights 1 0.", "(6.283185307, 1)", "has no (u, v)", "proved to be within":
            self.assertIn(words, text)

    def test_a_wireframe(self):
        walls = [{"type": "plane", "normal": n, "offset": 1} for n in ([1, 0, 0], [0, 1, 0], [0, 0, 1])]
        text = output("wireframe", "-", "--format", "text", data=json.dumps({"surfaces": walls}))
        self.assertIn("vertex 0 at (1, 1, 1) on surfaces 0 1 2", text)
        self.assertEqual(text.count("arc from vertex 0"), 3)

    def test_errors_say_what_to_do(self):
        torus = "(x^2+y^2+z^2+3)^2=16(x^2+y^2)"
        for typed, advice in ("x=1,5", "1.5"), ("sqrt(2)x=1", "square"), ("2pi=x", "3.14"), (torus, '"torus"'):
            self.assertIn(advice, run("intersect", typed, "y=0", "--format", "text").stdout.decode())
        self.assertIn(b"one file of jobs", run("intersect", TEE, TEE).stderr)
        self.assertIn(b"segre-occ scene", run("plot", "-", data="ISO-10303-21;\nHEADER;\n").stderr)
        self.assertIn("between 0 and 90", answers(CUT.replace("30", "90"), status=1)[0]["error"])
        self.assertIn(b"--unroll", run("export", TEE, "--format", "svg").stderr)
        self.assertIn(b"needs a plane", run("export", "x^2+y^2+z^2=1", "z=0", "--unroll", "a").stderr)
        self.assertIn(b"box", run("export", "x=0", "z=0").stderr)


class Templates(unittest.TestCase):
    def test_a_square_branch_has_the_saddle_of_the_textbooks(self):
        curves = pieces(output("export", "y^2+z^2=4", "x^2+y^2=1", "--unroll", "b", "--box", -3, -3, 0, 3, 3, 3))
        (saddle,) = curves
        self.assertAlmostEqual(abs(saddle[-1][0] - saddle[0][0]), 2 * math.pi)
        errors = [max(abs(abs(h) - math.sqrt(4 - f(s) ** 2)) for s, h in saddle) for f in (math.sin, math.cos)]
        self.assertLess(min(errors), 1e-4)

    def test_unrolling_keeps_lengths_and_a_hole_in_one_piece(self):
        (spatial,) = pieces(output("export", TEE))
        for side in "ab":
            (flat,) = pieces(output("export", TEE, "--unroll", side))
            self.assertAlmostEqual(length(flat) / length(spatial), 1, 4)
            self.assertEqual(math.dist(flat[0], flat[-1]) < 1e-6, side == "a")

    def test_a_cone_of_thirty_degrees_unrolls_to_half_a_circle(self):
        (arc,) = pieces(output("export", "-", "--unroll", "a", data=CUT))
        self.assertLess(max(abs(math.hypot(*point) - 2 * math.sqrt(3)) for point in arc), 1e-9)
        self.assertAlmostEqual(math.dist(arc[0], arc[-1]), 4 * math.sqrt(3))

    def test_each_nappe_lies_by_itself_as_seen_from_outside(self):
        numbers = random.Random(5)
        for _ in range(12):
            angle, turn = numbers.uniform(10, 85), numbers.uniform(0, 7)
            drill = {"type": "cylinder", "point": [30 * math.cos(turn), 30 * math.sin(turn), 0], "axis": [0, 0, 1],
                     "radius": numbers.uniform(5, 28)}
            flat, spatial = flat_and_spatial(angle, drill)
            spatial.sort(key=lambda hole: -hole[0][2])
            self.assertGreater(min(y for _, y in flat[0]), max(y for _, y in flat[1]))
            for hole, true, outside in zip(flat, spatial, (-1, 1), strict=True):
                # The upper nappe is seen from below, and the lower one from above.
                self.assertAlmostEqual(area(hole) * math.sin(math.radians(angle)) / area(true), outside, 3)

    def test_whole_nappes_keep_clear_of_each_other(self):
        for angle in 20, 60, 89:
            (upper, lower), _ = flat_and_spatial(angle, {"type": "sphere", "center": [0, 0, 1], "radius": 5})
            self.assertGreater(min(y for _, y in upper + [[0, 0]]), max(y for _, y in lower))

    def test_a_curve_through_the_apex_is_cut_there(self):
        plane = {"type": "plane", "normal": [1, 0, 0], "offset": 0}
        flat, _ = flat_and_spatial(60, plane, "--box", -9, -9, -1, 9, 9, 2)
        self.assertEqual(sorted(round(length(line), 9) for line in flat), [2, 2, 4, 4])
        flat, (eight,) = flat_and_spatial(45, {"type": "sphere", "center": [1, 0, 0], "radius": 1})
        self.assertEqual(len(flat), 2)
        for lobe in flat:
            self.assertAlmostEqual(2 * length(lobe) / length(eight), 1, 3)
            self.assertLess(math.dist(lobe[0], lobe[-1]), 1e-9)

    def test_dxf_has_the_unit(self):
        for unit, code in ("inch", 1), ("mm", 4), ("cm", 5), ("m", 6):
            text = output("export", TEE, "--format", "dxf", "--unit", unit)
            self.assertIn(f"9\n$INSUNITS\n70\n{code}\n0\nENDSEC", text)
        self.assertNotIn("$INSUNITS", output("export", TEE, "--format", "dxf"))

    def test_svg_is_at_true_scale_and_dxf_has_the_points(self):
        for unit, size in ("mm", 1), ("inch", 25.4):
            sheet = ElementTree.fromstring(output("export", TEE, "--unroll", "b", "--format", "svg", "--unit", unit))
            self.assertEqual(sheet.get("width"), sheet.get("viewBox").split()[2] + "mm")
            seams = [float(line.get("points").split(",")[0]) for line in sheet if line.get("class") == "seam"]
            self.assertAlmostEqual(seams[1] - seams[0], 60 * math.pi * size, 3)
        lines = output("export", TEE, "--format", "dxf").splitlines()
        groups = list(zip(lines[::2], lines[1::2]))
        self.assertEqual((groups[-1], groups.count(("70", "9"))), (("0", "EOF"), 1))
        heights = [point[2] for point in pieces(output("export", TEE))[0][:-1]]
        self.assertEqual([float(z) for code, z in groups if code == "30"][1:], heights)


class Pictures(unittest.TestCase):
    def test_obj_has_a_closed_torus_and_a_loop_in_one_piece(self):
        ring = {"type": "torus", "center": [0, 0, 0], "axis": [0, 0, 1], "major_radius": 2, "minor_radius": 1}
        job = json.dumps({"a": ring, "b": {"type": "plane", "normal": [1, 0, 0], "offset": 2}})
        text = output("plot", "-", "--format", "obj", data=job)
        faces = [line.split()[1:] for line in text.split("g surface_1")[0].splitlines() if line.startswith("f ")]
        sides = {(face[k - 1], face[k]) for face in faces for k in range(len(face))}
        self.assertEqual(sides, {(b, a) for a, b in sides})
        self.assertEqual(len({a for a, _ in sides}) - len(sides) // 2 + len(faces), 0)
        (loop,) = [line.split()[1:] for line in text.splitlines() if line.startswith("l ")]
        self.assertEqual(loop[0], loop[-1])

    def test_a_plate_hides_the_far_rims_of_its_holes(self):
        # Seen from above at 45 degrees, a hole of radius 3 and depth 5 shows the part of its lower rim that lies within
        # the upper one: the arc of a circle inside an equal one, 5 away.
        count, numbers = 6, random.Random(2)
        centers = [(10 * i + 5, 10 * k + 5) for i in range(count) for k in range(count)]
        sizes = 10 * count, 10 * count, 5

        def wall(axis, offset):
            places = [[x + 4, y + 4, numbers.uniform(1, 4)] for x, y in centers]
            return {"type": "plane", "normal": [int(i == axis) for i in range(3)], "offset": offset,
                    "points_on_face": [place[:axis] + [offset] + place[axis + 1:] for place in places]}

        walls = [wall(axis, offset) for axis in range(3) for offset in (0, sizes[axis])]
        holes = [{"type": "cylinder", "point": [x, y, 0], "axis": [0, 0, 1], "radius": 3,
                  "points_on_face": [[x + 3, y, 1], [x - 3, y, 2], [x, y + 3, 3]]} for x, y in centers]
        adjacent = [[i, k] for i in range(6) for k in range(i) if i // 2 != k // 2]
        adjacent += [[side, 6 + i] for side in (4, 5) for i in range(len(holes))]
        scene = json.dumps({"surfaces": walls + holes, "adjacent": adjacent, "tolerance": 1e-4})
        picture = ElementTree.fromstring(output("plot", "-", "--view", "0,-1,1", data=scene))
        scale = 0.84 * 4480 / sizes[0]
        widths = []
        for stroke in picture.find(".//{*}path[@class='hidden curves']").get("d").split("M")[1:]:
            steps = [int(number) for number in re.findall(r"-?\d+", stroke.partition("l")[2])]
            widths.append(sum(map(abs, steps[::2])) / scale)
        # From left to right, a whole rim covers four radii and its visible arc one chord. The far edge is hidden too.
        rims = (sum(widths) - sizes[0]) / len(holes)
        self.assertAlmostEqual(rims, 12 - 2 * math.sqrt(9 - 2.5**2), delta=0.3)

    def test_obj_has_the_wall_of_a_hole_only_near_its_edges(self):
        sides = [{"type": "plane", "normal": [0, 0, 1], "offset": z} for z in (0, 5)]
        holes = [{"type": "cylinder", "point": [x, 0, 0], "axis": [0, 0, 1], "radius": 3} for x in (0, 1000)]
        scene = json.dumps({"surfaces": sides + holes, "adjacent": [[0, 2], [1, 2], [0, 3], [1, 3]]})
        wall = output("plot", "-", "--format", "obj", data=scene).split("g surface_")[3]
        heights = [float(line.split()[3]) for line in wall.splitlines() if line.startswith("v ")]
        self.assertTrue(-5 < min(heights) <= 0 and 5 <= max(heights) < 10)

    def test_a_view_shows_the_axes_that_it_sees(self):
        for view, axes in ("top", "xy"), ("front", "xz"), ("side", "yz"), ("1,2,3", "xyz"):
            picture = ElementTree.fromstring(output("plot", TEE, "--view", view))
            self.assertEqual("".join(text.text for text in picture.iterfind(".//{*}g[@class='axes']/{*}text")), axes)
        self.assertIn(b"--view", run("plot", TEE, "--view", "0,0,0").stderr)


if __name__ == "__main__":
    unittest.main()
