"""Planar jobs, scenes, pictures, threads and output files, through the command."""
import functools
import json
import math
import os
import re
import resource
import subprocess
import unittest
from xml.etree import ElementTree

from command import FORMATS, ROOT, SEGRE, InFolder, answers, posix_only, run

RING = json.loads((ROOT / "examples/ring.json").read_text())
CORNER = {"surfaces": [{"type": "plane", "normal": n, "offset": 1} for n in ([1, 0, 0], [0, 1, 0], [0, 0, 1])]}
TRIANGLE = {"type": "bezier_triangle", "nodes": [[0, 0], [2, 0], [0, 2]]}
LINE = {"type": "line", "point": [0, "1/10"], "direction": [1, 0]}


class Solids(InFolder):
    def test_a_closed_solid_in_each_format(self):
        scene = ROOT / "examples/dome.json"
        (answer,) = answers(scene.read_text(), verb="solid")
        self.assertAlmostEqual(answer["volume"], 250 * math.pi / 3)
        self.assertEqual([len(answer[part]) for part in ("vertices", "edges", "faces", "shells")], [0, 1, 2, 1])
        self.assertIn(b"a closed solid", run("solid", scene, "--format", "text").stdout)
        self.assertEqual(run("solid", scene, "-o", self.folder / "dome.STP").returncode, 0)
        self.assertIn("MANIFOLD_SOLID_BREP('dome'", (self.folder / "dome.STP").read_text())
        self.assertIn(b"\ng face_1\nf ", run("solid", scene, "--format", "obj").stdout)
        self.assertTrue(run("solid", scene, "--format", "stl").stdout.endswith(b"endfacet\nendsolid mesh\n"))
        self.assertIn(b"name it .step", run("solid", scene, "-o", self.folder / "dome.dwg").stderr)
        self.assertIn(b"<svg", run("plot", scene).stdout)

    def test_an_open_one_fails(self):
        scene = {**json.loads((ROOT / "examples/dome.json").read_text()), "adjacent": []}
        (answer,) = answers(scene, verb="solid", status=1)
        self.assertEqual((answer["closed"], [fault["surfaces"] for fault in answer["faults"]]), (False, [[1]]))
        done = run("solid", "-", "--format", "step", data=json.dumps(scene))
        self.assertEqual((done.returncode, done.stderr), (1, b"dome: surface 1: no edges enclose its points\n"))
        self.assertNotIn(b"SOLID_BREP", done.stdout)


class Jobs(unittest.TestCase):
    def test_planar(self):
        circle = {"type": "circle", "center": [0, "-0.2"], "radius": "0.3"}
        shifted = {**TRIANGLE, "nodes": [[1, 0], [3, 0], [1, 2]]}
        conics, triangles = answers([{"a": LINE, "b": circle, "tolerance": 0}, {"a": TRIANGLE, "b": shifted}])
        self.assertEqual([point["multiplicity"] for point in conics["points"]], [2])
        self.assertEqual((triangles["contained"], triangles["area"]), ("neither", 0.5))
        clockwise = {**TRIANGLE, "nodes": TRIANGLE["nodes"][::-1]}
        mixed, invalid = answers([{"a": LINE, "b": TRIANGLE}, {"a": TRIANGLE, "b": clockwise}], status=1)
        self.assertIn("cannot be intersected with a line", mixed["error"])
        self.assertIn("b.nodes: make an invalid triangle", invalid["error"])

    def test_splines_come_with_their_images(self):
        (answer,) = answers({**RING, "parameter_curves": True, "nurbs": True})
        for curve in answer["curves"]:
            self.assertEqual([len(images) for images in curve["parameter_curves"]], [1, 1])
            self.assertEqual(curve["nurbs"]["points"], curve["points"])
        (cut,) = answers({**RING, "budget": 5}, status=1)
        self.assertFalse(cut["complete"])

    def test_threads_change_nothing(self):
        jobs = [{**RING, "id": i, "b": {**RING["b"], "radius": 1 + math.sin(i)}} for i in range(300)]
        outputs = {run("intersect", "-", "--threads", n, data=json.dumps(jobs)).stdout for n in (1, 2, 7)}
        self.assertEqual([len(output.splitlines()) for output in outputs], [300])


class Scenes(unittest.TestCase):
    def test_corner(self):
        (answer,) = answers(CORNER, verb="wireframe")
        self.assertEqual([(v["position"], v["surfaces"]) for v in answer["vertices"]], [([1, 1, 1], [0, 1, 2])])
        self.assertEqual([arc["vertices"] for arc in answer["edges"][0]["arcs"]], [[None, 0], [0, None]])

    def test_a_bad_surface_loses_only_its_own_edges(self):
        bad = {"type": "sphere", "center": [0, 0, 0], "radius": -1}
        scene = {"surfaces": CORNER["surfaces"] + [bad], "adjacent": [[0, 1], [1, 2], [0, 3]]}
        (answer,) = answers(scene, verb="wireframe", status=1)
        self.assertEqual((answer["complete"], len(answer["vertices"])), (False, 1))
        self.assertIn("surfaces[3].radius: must be positive", answer["edges"][1]["error"])
        (answer,) = answers({**CORNER, "adjacent": [[0, 1], [2, 5]]}, verb="wireframe", status=1)
        self.assertIn("adjacent[1]: names surface 5", answer["error"])


def pipe(axis, radius):
    return {"type": "cylinder", "point": [0, 0, 0], "axis": axis, "radius": radius}


def with_each_surface(scene, **fields):
    return {**scene, "surfaces": [{**surface, **fields} for surface in scene["surfaces"]]}


@functools.cache
def result(text, *words):
    done = run(words[0], "-", *words[1:], data=text)
    # A STEP file has the time in its header.
    return done.returncode, re.sub(rb"FILE_NAME.*", b"", done.stdout), done.stderr.decode()


class Settings(unittest.TestCase):
    """Each value is chosen to change the answer to one of the jobs of each kind."""

    OPTIONS = {"--tolerance": ["0.1"], "--box": [-3, -3, 0.1, 3, 3, 3], "--polyline": [0.3], "--nurbs": [],
               "--parameter-curves": [], "--certify": [], "--exact": [], "--method": ["marching"],
               "--unit": ["inch"], "--view": ["1,2,3"], "--unroll": ["a"]}
    BOX = [[-3, -3, 0.1], [3, 3, 3]]
    FIELDS = {"tolerance": 0.1, "box": BOX, "polyline": 0.3, "nurbs": True, "parameter_curves": True, "certify": True,
              "method": "marching", "budget": 5, "vertex_tolerance": 0.1, "unit": "inch"}
    BALL = {"type": "sphere", "center": [0, 0, 0], "radius": 1}
    PAIRS = [{"a": pipe([1, 0, 0], 1), "b": pipe([0, 1, 0], 1.01)}, {"a": RING["a"], "b": pipe([1, 0, 0], 0.3)},
             {"a": CORNER["surfaces"][0], "b": pipe([1, 0, 0], 0.5), "box": [[-3] * 3, [3] * 3]}]
    PLANAR = [{"a": LINE, "b": {"type": "circle", "center": [0, y], "radius": 1}} for y in (1.11, 1.100000001)]
    # A plane just cuts a ball, and two circles on the ball just miss each other.
    CUTS = [{**wall, "offset": offset} for wall, offset in zip(CORNER["surfaces"], (0.71, 0.99, 0.71))]
    WIREFRAME = {"surfaces": [BALL, *CUTS], "adjacent": [[0, 1], [0, 2], [0, 3]]}
    DOME = {"surfaces": json.loads((ROOT / "examples/dome.json").read_text())["surfaces"], "adjacent": [[0, 1]]}
    # It is closed only if the tolerance is large enough to merge the two planes of its floor.
    STEPPED = {"adjacent": [[0, 1], [0, 2], [1, 2]], "surfaces": DOME["surfaces"] + [
        {"type": "plane", "normal": [0, 0, 1], "offset": 0.02, "points_on_face": [[3, -3, 0.02], [-3, 3, 0.02]]}]}
    KINDS = {"intersect": [PAIRS, PLANAR], "wireframe": [[WIREFRAME]], "solid": [[DOME, STEPPED]],
             "plot": [PAIRS, PLANAR, [WIREFRAME], [DOME, STEPPED]], "export": [PAIRS]}

    def runs(self):
        for verb, formats in FORMATS.items():
            for name in formats:
                for jobs in self.KINDS[verb]:
                    yield jobs, [verb, "--format", name] + ["--unroll", "b"] * ((verb, name) == ("export", "svg"))

    def test_every_option_is_listed_here(self):
        options = {word for verb in FORMATS for word in re.findall(r"--[a-z-]+", run(verb, "--help").stdout.decode())}
        self.assertEqual(options, {*self.OPTIONS, "--help", "--output", "--format", "--threads"})

    def test_an_option_changes_the_result_or_is_refused(self):
        def heeded(job, words, option):
            rest = words[:3] if option == "--unroll" else words
            status, out, errors = result(json.dumps(job), *rest, option, *self.OPTIONS[option])
            if status == 2:
                return option in errors
            return status == 0 and "no effect" not in errors and out != result(json.dumps(job), *words)[1]

        for jobs, words in self.runs():
            for option in self.OPTIONS:
                with self.subTest(words=words, option=option, job=jobs[0]):
                    self.assertTrue(any(heeded(job, words, option) for job in jobs))

    def test_a_field_changes_the_result_or_is_named(self):
        def heeded(job, changed, words, field):
            _, out, errors = result(json.dumps(changed), *words)
            same = out == result(json.dumps(job), *words)[1]
            return same == (f'{field}" has no effect' in errors)

        for jobs, words in self.runs():
            changes = [(name, [{**job, name: value} for job in jobs]) for name, value in self.FIELDS.items()]
            if "surfaces" in jobs[0]:
                changes += [("box", [with_each_surface(job, box=[[-3, 0.1, -3], [3, 3, 3]]) for job in jobs])]
                changes += [("points_on_face", [with_each_surface(job, points_on_face=[[0, 0, 1]]) for job in jobs])]
            for field, changed in changes:
                # In the plane, a budget only raises the limit on work.
                if (field, jobs) != ("budget", self.PLANAR):
                    with self.subTest(words=words, field=field, job=jobs[0]):
                        self.assertTrue(any(heeded(*both, words, field) for both in zip(jobs, changed)))

    def test_what_only_some_jobs_take_is_named_once(self):
        jobs = [{**self.PLANAR[0], "id": "flat"}, {**self.PAIRS[0], "id": "own", "polyline": 1}, self.PAIRS[0]] * 2
        status, out, errors = result(json.dumps(jobs), "intersect", "--polyline", 0.1)
        self.assertEqual((status, out.count(b"\n")), (0, 6))
        self.assertRegex(errors, "^segre: flat: --polyline has no effect.*\nsegre: own: --polyline gives way.*\n$")
        self.assertEqual(result(json.dumps({**self.PAIRS[0], "nurbs": False}), "plot")[2], "")

    def test_certify_needs_a_tolerance(self):
        self.assertLess(json.loads(run("intersect", "xx+yy=1", "z=x", "--certify").stdout)["error_bound"], 1e-7)
        self.assertEqual(run("intersect", "xx+yy=1", "z=x", "--certify", "--tolerance", 0).returncode, 2)

    def test_polyline_is_the_chord_error_of_a_mesh(self):
        for error in 0.1, 0.003:
            text = result(json.dumps(self.DOME), "solid", "--format", "stl", "--polyline", error)[1].decode()
            points = [list(map(float, line.split())) for line in re.findall(r"vertex (.*)", text)]
            centers = [[sum(x) / 3 for x in zip(*points[k:k + 3])] for k in range(0, len(points), 3)]
            worst = max(5 - math.hypot(*center) for center in centers if center[2] > 1e-9)
            self.assertTrue(error / 4 < worst <= error, (error, worst))


class Files(InFolder):
    def test_svg_keeps_an_id_as_text(self):
        title = '</text><script>&"'
        jobs = [{**RING, "id": title}, CORNER, {"a": TRIANGLE, "b": TRIANGLE}, {"a": LINE, "b": LINE}]
        self.assertEqual(run("plot", "-", "-o", self.folder / "out.svg", data=json.dumps(jobs)).returncode, 0)
        picture = ElementTree.parse(self.folder / "out.svg")
        self.assertEqual([text.text for text in picture.iterfind("./{*}g/{*}text")], [title])
        parts = {path.get("class") for path in picture.iterfind(".//{*}path")}
        self.assertLessEqual({"first surface", "second grid", "answer curves", "hidden curves", "answer points"}, parts)

    def test_obj_lies_on_the_surfaces(self):
        run("plot", "-", "-o", self.folder / "out.obj", data=json.dumps({**RING, "id": "ring\nv 9 9 9"}))
        rows = [line.split() for line in (self.folder / "out.obj").read_text().splitlines()]
        self.assertEqual(rows[0], ["o", "ring", "v", "9", "9", "9"])
        points = [tuple(map(float, row[1:])) for row in rows if row[0] == "v"]
        on_ring = [row for row in rows[: rows.index(["g", "surface_1"])] if row[0] == "f"]
        curves = [row for row in rows if row[0] == "l"]
        self.assertTrue(on_ring and curves)
        for x, y, z in (points[int(index) - 1] for row in on_ring + curves for index in row[1:]):
            self.assertAlmostEqual(math.hypot(math.hypot(x, y) - 2, z), 0.8, 2)

    @posix_only
    def test_a_failed_write_leaves_the_good_file(self):
        for verb, name in ("plot", "out.svg"), ("intersect", "out.json"):
            (self.folder / name).write_text("good")
            limits = {resource.RLIMIT_FSIZE: 1000}
            done = run(verb, "-", "-o", self.folder / name, data=json.dumps(RING), limits=limits)
            self.assertEqual((done.returncode, (self.folder / name).read_text()), (2, "good"))
        self.assertEqual(len(list(self.folder.iterdir())), 2)

    def test_a_closed_pipe_fails(self):
        ours, theirs = os.pipe()
        os.close(ours)
        self.assertNotEqual(subprocess.run([SEGRE, "intersect", "x", "y"], stdout=theirs).returncode, 0)
        os.close(theirs)


if __name__ == "__main__":
    unittest.main()
