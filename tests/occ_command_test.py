"""`segre-occ`, on small models of its own and on those of Debian's occt-misc."""
import cmath
import json
import math
import os
import re
import resource
import unittest
from pathlib import Path

from command import CONTROLS, HOSTILE, ROOT, SEGRE, InFolder, answers, run

MODELS = Path("/usr/share/opencascade/data")
RING = ROOT / "examples/ring.json"


def occ(*arguments, **more):
    done = run(*arguments, program=SEGRE + "-occ", **more)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    return done


class Files(InFolder):
    def test_a_round_trip_gives_the_edges_of_a_part_whose_holes_are_split(self):
        def face(surface, points):
            return {**surface, "points_on_face": points}

        def ring(radius, height, turns):
            return [[radius * math.cos(t / 2), radius * math.sin(t / 2), height] for t in turns]
        pipe = {"type": "cylinder", "point": [0, 0, 0], "axis": [0, 0, 1]}
        walls = [face({**pipe, "radius": r}, ring(r, 1, half) + ring(r, 2, half))
                 for r in (1, 3) for half in (range(1, 6), range(7, 12))]
        ends = [face({"type": "plane", "normal": [0, 0, 1], "offset": z}, ring(2, z, range(12))) for z in (0, 3)]
        adjacent = [[0, 1], [2, 3]] + [[wall, end] for wall in range(4) for end in (4, 5)]
        washer = {"surfaces": walls + ends, "adjacent": adjacent, "tolerance": 1e-6}
        scene = self.file("washer.json", json.dumps(washer))
        self.assertEqual(run("solid", scene, "-o", self.folder / "washer.step").returncode, 0)
        again = occ("scene", self.folder / "washer.step").stdout
        for data in scene.read_text(), again:
            self.assertEqual(occ("export", "-", "-o", self.folder / "edges.step", data=data).returncode, 0)
            self.assertEqual((self.folder / "edges.step").read_text().count("= CIRCLE("), 4)

    def test_export(self):
        for name, word in ("ring.step", "B_SPLINE_CURVE_WITH_KNOTS"), ("ring.brep", "CASCADE Topology"):
            self.assertEqual(occ("export", RING, "-o", self.folder / name).returncode, 0)
            self.assertIn(word, (self.folder / name).read_text())
            # It reads back, as edges alone.
            for verb in "scene", "compare":
                done = occ(verb, self.folder / name)
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertIn("it has no faces", done.stderr)

    def test_export_keeps_its_input_and_needs_a_job(self):
        source = self.file("jobs.step", RING.read_text())
        for name in self.other_names(source):
            self.assertEqual((occ("export", source, "-o", name).returncode, source.read_text()), (2, RING.read_text()))
        self.assertIn("has no jobs", occ("export", "-", "-o", self.folder / "out.step").stderr)

    def test_a_failed_export_names_its_cause(self):
        jobs = RING.read_text() * 20
        for name in "out.step", "out.brep":
            full = self.folder / ("full-" + name)
            full.symlink_to("/dev/full")
            done = occ("export", "-", "-o", full, data=jobs)
            self.assertEqual(done.returncode, 2)
            self.assertIn("No space left", done.stderr)
            path = self.file(name, "good")
            done = occ("export", "-", "-o", path, data=jobs, limits={resource.RLIMIT_FSIZE: 1000})
            self.assertEqual((done.returncode, path.read_text()), (2, "good"))
            self.assertIn("File too large", done.stderr)

    def test_a_partial_export_replaces_nothing(self):
        path = self.file("out.step", "good")
        done = occ("export", "-", "-o", path, data=RING.read_text() + '{"a": 1}')
        self.assertEqual((done.returncode, path.read_text()), (1, "good"))
        self.assertIn("out.partial.step", done.stderr)
        self.assertIn("B_SPLINE_CURVE", (self.folder / "out.partial.step").read_text())

    def test_a_solid_that_does_not_close_replaces_nothing(self):
        pipe = {"type": "cylinder", "point": [0, 0, 0], "axis": [0, 0, 1], "radius": 5,
                "points_on_face": [[5, 0, 1], [0, 5, 2], [-3, -4, 3]]}
        end = {"type": "plane", "normal": [0, 0, 1], "offset": 0, "points_on_face": [[1, 0, 0], [0, 2, 0], [-3, -1, 0]]}
        path = self.file("out.step", "good")
        done = occ("export", "-", "-o", path, data=json.dumps({"surfaces": [pipe, end], "adjacent": [[0, 1]]}))
        self.assertEqual((done.returncode, path.read_text()), (1, "good"))
        self.assertIn("CIRCLE", (self.folder / "out.partial.step").read_text())

    def test_export_honours_a_field_or_names_it(self):
        ball = {"type": "sphere", "center": [0, 0, 0], "radius": 5}
        plane = {"type": "plane", "normal": [0, 0, 1], "offset": 3}
        path = self.folder / "out.step"
        done = occ("export", "-", "-o", path,
                   data=json.dumps({"surfaces": [ball, plane], "adjacent": [[0, 1]], "unit": "inch"}))
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertAlmostEqual(float(re.search(r"CIRCLE\('',#\d+,(.*)\)", path.read_text())[1]), 4 * 25.4)
        done = occ("export", "-", "-o", path, data=2 * json.dumps({"a": ball, "b": plane, "polyline": 0.1}))
        self.assertEqual((done.returncode, done.stderr.count('"polyline" has no effect')), (0, 1))

    def test_unreadable_files(self):
        (self.folder / "text.step").write_text("hello")
        (self.folder / "cut.step").write_text("ISO-10303-21;\nHEADER;\nFILE_")
        for name, cause in ("none.step", "No such"), ("text.step", "neither STEP nor BREP"), ("cut.step", "damaged"):
            done = occ("scene", self.folder / name)
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertIn(cause, done.stderr)


class Samples(InFolder):
    def setUp(self):
        super().setUp()
        self.assertEqual(run(self.folder, program=os.environ["SEGRE_BUILD"] + "/tests/occ/occ-samples").returncode, 0)

    def boolean(self, verb, a, b, out, *options, status=0):
        done = occ(verb, self.folder / a, self.folder / b, "-o", self.folder / out, *options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def volume(self, *arguments):
        """In cubic inches."""
        return float(re.search(r"volume (\S+) mm", self.boolean(*arguments).stdout)[1]) / 25.4**3

    def test_booleans_have_their_volumes_in_any_format(self):
        for verb, volume in ("cut", 8 - math.pi / 2), ("common", math.pi / 2), ("fuse", 8 + math.pi / 2):
            for rod in "rod.brep", "rod.igs":
                self.assertAlmostEqual(self.volume(verb, "cube.step", rod, "out.step"), volume, 4)
                # What was written reads back at its size.
                self.assertAlmostEqual(self.volume("common", "out.step", "out.step", "again.brep"), volume, 4)
        done = self.boolean("section", "cube.step", "rod.brep", "out.brep", "--fuzzy", "1e-5", "--parallel")
        self.assertIn("0 faces, 2 edges", done.stdout)
        self.assertIn("took 0 of 2 face-face pairs", done.stdout)
        self.assertIn("only its solids are used", done.stderr)

    def test_units_are_kept_or_stated(self):
        self.boolean("cut", "cube.step", "rod.brep", "out.step")
        self.assertIn("'INCH'", (self.folder / "out.step").read_text())
        for options in (), ("--pairs",):
            text = occ("scene", *options, self.folder / "cube.step").stdout
            self.assertEqual(json.loads(text.splitlines()[0])["comment"],
                             "lengths in millimetres; the file's unit is inch")
            self.assertTrue(answers(text, verb="intersect" if options else "wireframe"))

    def test_a_result_that_is_not_valid_is_reported(self):
        done = self.boolean("cut", "broken.brep", "rod.brep", "out.brep", status=1)
        self.assertRegex(done.stderr, "is not valid; nor is .*broken.brep")
        self.assertRegex(done.stderr, "the partial result is in .*out.brep")

    def test_a_partial_result_replaces_nothing(self):
        for name, arguments, words in [("out.brep", ("cut", "broken.brep", "rod.brep"), "CASCADE Topology"),
                                       ("out.json", ("scene", "offset.brep"), '"surfaces"'),
                                       ("out.txt", ("compare", "rod.brep", "none.brep"), "rod.brep ")]:
            path = self.file(name, "good")
            partial = path.with_suffix(".partial" + path.suffix)
            done = occ(arguments[0], *(self.folder / model for model in arguments[1:]), "-o", path)
            self.assertEqual((done.returncode, path.read_text()), (1, "good"))
            self.assertIn(str(partial), done.stderr)
            self.assertIn(words, partial.read_text())

    def test_a_name_that_means_another_format_is_refused(self):
        for verb, name in ("scene", "new.step"), ("scene", "new.STL"), ("compare", "new.json"), ("export", "new.igs"):
            done = occ(verb, RING if verb == "export" else self.folder / "rod.brep", "-o", self.folder / name)
            self.assertEqual((done.returncode, list(self.folder.glob("new*"))), (2, []))
            self.assertIn("means another format", done.stderr)

    def test_the_volume_of_a_swept_spline(self):
        # The spline passes through the middles of its polygon's sides, and leaves out a third of each corner there.
        poles = [(3 - 2 * (k % 2)) * cmath.rect(1, k * math.pi / 8) for k in range(16)]
        area = sum((poles[k - 1].conjugate() * poles[k]).imag / 2
                   - ((poles[k - 1] - poles[k - 2]).conjugate() * (poles[k] - poles[k - 1])).imag / 24
                   for k in range(16))
        self.assertAlmostEqual(self.volume("common", "cube.step", "star.brep", "out.brep") * 25.4**3, 4 * area, 3)

    def test_what_cannot_be_done_writes_nothing(self):
        before = (self.folder / "cube.step").read_text()
        for arguments, cause in [(("cut", "cube.step", "rod.brep", "cube.step"), "cannot write"),
                                 (("cut", "cube.step", "rod.brep", "out.obj"), "means another format"),
                                 (("cut", "cube.step", "rod.brep", "out"), "name the output"),
                                 (("cut", "cube.step", "none.brep", "out.brep"), "No such"),
                                 (("cut", "scaled.brep", "rod.brep", "out.brep"), "no scaled"),
                                 (("fuse", "bezier.brep", "rod.brep", "out.brep"), "one dimension"),
                                 (("cut", "cube.step", "rod.brep", "out.brep", "--fuzzy=-1"), "fuzzy")]:
            self.assertIn(cause, self.boolean(*arguments, status=2).stderr)
        self.assertEqual((list(self.folder.glob("out*")), (self.folder / "cube.step").read_text()), ([], before))

    def test_faces_that_are_scaled_or_trimmed(self):
        def surfaces(name):
            done = occ("scene", self.folder / name)
            self.assertEqual(done.returncode, 0, done.stderr)
            return json.loads(done.stdout)["surfaces"]

        wall = surfaces("scaled.brep")[0]
        self.assertAlmostEqual(wall["radius"], 10, 12)
        self.assertEqual([[round(x) for x in corner] for corner in wall["box"]], [[-10, -10, 0], [10, 10, 20]])
        self.assertEqual(surfaces("bezier.brep")[0]["points"][0][0], [0.25, 0.5, 0.125])
        self.assertEqual(len(surfaces("rod.igs")), 3)

    def test_compare_measures_against_a_surface_that_has_no_exact_form(self):
        self.assertIn("no exact form", occ("scene", self.folder / "offset.brep").stderr)
        row = occ("compare", self.folder / "offset.brep").stdout.splitlines()[1].split()
        self.assertEqual(row[1:5], ["2", "segre", "0", "0"])
        self.assertLessEqual(float(row[5]), 1e-7)


@unittest.skipUnless(MODELS.exists(), "the sample models are not installed")
class Models(InFolder):
    def test_no_model_is_replaced(self):
        text = (MODELS / "occ/wedge_ok.brep").read_text()
        model, other = self.file("part.rle", text), self.file("other.rle", text)
        for name in *self.other_names(model), other:
            for verb in "scene", "compare":
                self.assertEqual((occ(verb, model, "-o", name).returncode, name.read_text()), (2, text))

    def test_an_unreadable_model_loses_no_other(self):
        models = self.file("bad.step", "hello"), MODELS / "occ/wedge_ok.brep", self.folder / "none"
        for verb, words in ("scene", '"id":"wedge_ok.brep"'), ("compare", "wedge_ok.brep "):
            done = occ(verb, *models)
            self.assertEqual((done.returncode, done.stderr.count("cannot read")), (1, 2))
            self.assertIn(words, done.stdout)

    def test_control_characters_are_escaped(self):
        model = self.file(HOSTILE, (MODELS / "occ/wedge_ok.brep").read_text())
        job = json.dumps({"id": HOSTILE, HOSTILE: 1})
        runs = [occ(verb, model, f"{model}.none") for verb in ("scene", "compare")]
        runs += [occ("scene", "x", "--" + HOSTILE)]
        for done in runs + [occ("export", "-", "-o", self.folder / "out.step", data=job)]:
            self.assertTrue(done.stderr)
            self.assertNotRegex(done.stdout + done.stderr, CONTROLS)

    def test_a_wedge_comes_back_as_its_wireframe(self):
        (answer,) = answers(occ("scene", MODELS / "occ/wedge_ok.brep").stdout, verb="wireframe")
        self.assertEqual((len(answer["edges"]), len(answer["vertices"])), (12, 8))

    def test_each_pair_of_a_screw_meets(self):
        found = answers(occ("scene", "--pairs", MODELS / "step/screw.step").stdout)
        self.assertGreater(len(found), 10)
        self.assertTrue(all(answer["curves"] or answer["coincident"] for answer in found))

    def test_compare(self):
        rows = [line.split() for line in occ("compare", MODELS / "occ/wedge_ok.brep").stdout.splitlines()[1:3]]
        self.assertEqual([row[1:5] for row in rows], [["12", "segre", "0", "0"], ["12", "IntSS", "0", "0"]])


if __name__ == "__main__":
    unittest.main()
