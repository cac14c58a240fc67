"""Planar jobs, scenes, pictures, threads and output files, through the command."""
import json
import math
import os
import resource
import subprocess
import unittest
from xml.etree import ElementTree

from command import ROOT, SEGRE, InFolder, answers, posix_only, run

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
