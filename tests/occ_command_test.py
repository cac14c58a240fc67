"""`segre-occ`, on the sample models of Debian's occt-misc."""
import json
import subprocess
import tempfile
import unittest
from pathlib import Path

from command import ROOT, SEGRE, answers

MODELS = Path("/usr/share/opencascade/data")


def occ(*arguments):
    return subprocess.run([Path(SEGRE).with_name("segre-occ"), *arguments], capture_output=True, text=True, timeout=300)


class Files(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_export(self):
        for name, word in ("ring.step", "B_SPLINE_CURVE_WITH_KNOTS"), ("ring.brep", "CASCADE Topology"):
            self.assertEqual(occ("export", ROOT / "examples/ring.json", "-o", self.folder / name).returncode, 0)
            self.assertIn(word, (self.folder / name).read_text())
            self.assertEqual(json.loads(occ("scene", self.folder / name).stdout)["surfaces"], [])

    def test_unreadable_files(self):
        (self.folder / "text.step").write_text("hello")
        (self.folder / "cut.step").write_text("ISO-10303-21;\nHEADER;\nFILE_")
        for name, cause in ("none.step", "No such"), ("text.step", "neither STEP nor BREP"), ("cut.step", "damaged"):
            done = occ("scene", self.folder / name)
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertIn(cause, done.stderr)


@unittest.skipUnless(MODELS.exists(), "the sample models are not installed")
class Models(unittest.TestCase):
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
