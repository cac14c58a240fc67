"""`segre-occ`, on the sample models of Debian's occt-misc."""
import json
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

    def test_unreadable_files(self):
        (self.folder / "text.step").write_text("hello")
        (self.folder / "cut.step").write_text("ISO-10303-21;\nHEADER;\nFILE_")
        for name, cause in ("none.step", "No such"), ("text.step", "neither STEP nor BREP"), ("cut.step", "damaged"):
            done = occ("scene", self.folder / name)
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertIn(cause, done.stderr)


@unittest.skipUnless(MODELS.exists(), "the sample models are not installed")
class Models(InFolder):
    def test_no_model_is_replaced(self):
        text = (MODELS / "occ/wedge_ok.brep").read_text()
        model, other = self.file("part.brep", text), self.file("other.brep", text)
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
