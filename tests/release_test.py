"""What was saved with a release opens today, and today's answers hold all that the release's did."""
import dataclasses
import importlib.util
import json
import os
import pickle
import subprocess
import unittest
from pathlib import Path

from command import ROOT, run

SAVED = ROOT / "tests/release"
RELEASES = [SAVED, SAVED / "v0_2"]
RESULTS = [(folder, saved) for folder in RELEASES for saved in json.loads((folder / "results.json").read_text())]
HAVE_PACKAGE = bool(os.environ["PYTHONPATH"]) and importlib.util.find_spec("segre")
if HAVE_PACKAGE:
    import numpy as np

    import segre
    from release import program
    from release.v0_2 import program as second_program

# These numbers do not depend on how a curve is parametrised.
INVARIANT = {"radius", "major_radius", "minor_radius", "focal_length", "center", "position", "multiplicity",
             "tolerance", "surfaces", "area", "areas", "overlaps", "id", "volume"}
# A better method may give these another length or wording.
FREE = {"polyline", "knots", "points", "weights", "pieces", "coefficients", "first", "second", "a", "b", "c",
        "cofactor", "coordinates", "spread", "discriminant", "vertex", "roots_of", "error", "faults", "cause"}
# The release's marched unit circle is off centre by more than these tests allow, so the true value stands in.
CORRECTED = {6.509092137507722e-08: 0}


def form(value):
    return "number" if type(value) in (int, float) else type(value).__name__


class Commands(unittest.TestCase):
    def check(self, old, new, path, key=""):
        """Every field is still there, in its form, and with its value where that has one meaning."""
        self.assertEqual(form(old), form(new), path)
        records = isinstance(old, list) and old and isinstance(old[0], dict)
        if isinstance(old, dict):
            self.assertLessEqual(old.keys(), new.keys(), path)
            for name in old:
                self.check(old[name], new[name], f"{path}.{name}", name)
        elif key in FREE and not records:
            if isinstance(old, list) and old:
                self.check(old[0], new[0], path + "[0]", key)
        elif isinstance(old, list):
            self.assertEqual(len(old), len(new), path)
            for index, pair in enumerate(zip(old, new)):
                self.check(*pair, f"{path}[{index}]", key)
        elif form(old) != "number":
            self.assertEqual(old, new, path)
        elif key in INVARIANT:
            self.assertAlmostEqual(CORRECTED.get(old, old), new, 7, path)

    def test_saved_command_lines_and_jobs(self):
        for folder, saved in RESULTS:
            os.chdir(folder)
            with self.subTest(saved["arguments"], folder=folder.name):
                done = run(*saved["arguments"])
                self.assertEqual((done.returncode, bool(done.stdout)), (saved["status"], saved["status"] != 2))
                if "lines" in saved:
                    self.check(saved["lines"], [json.loads(line) for line in done.stdout.splitlines()], "")

    def test_the_libraries_export_what_they_did(self):
        wanted = [line.split(" ", 1) for line in (SAVED / "symbols.txt").read_text().splitlines()]
        for library in Path(os.environ["SEGRE_BUILD"]).rglob("libsegre*.so"):
            names = subprocess.check_output(["nm", "-DC", "--defined-only", "-j", library], text=True).splitlines()
            exported = {name.split("(")[0].replace("[abi:cxx11]", "") for name in names}
            self.assertEqual({name for owner, name in wanted if owner == library.name} - exported, set())


@unittest.skipUnless(HAVE_PACKAGE, "the Python package is not built")
class Package(unittest.TestCase):
    def check_curve(self, old, new):
        self.assertEqual((old.kind, old.closed, old.multiplicity), (new.kind, new.closed, new.multiplicity))
        for first, second in (old, new), (new, old):
            for point in first.point(np.linspace(*np.clip(first.domain, -9, 9), 7)):
                np.testing.assert_allclose(second.point(second.nearest_parameter(point)), point, atol=1e-4)

    def check(self, old, new):
        self.assertIs(type(old), type(new))
        if isinstance(old, segre.Curve):
            self.check_curve(old, new)
        elif isinstance(old, segre.ImplicitPatch):
            self.assertEqual((old.patch, old.polynomial()), (new.patch, new.polynomial()))
        elif dataclasses.is_dataclass(old):
            self.assertTrue(repr(old))
            # A field that came later must have a value in an old pickle too.
            for field in dataclasses.fields(old):
                value = getattr(old, field.name)
                if field.name in vars(old) and not field.name.startswith("_"):
                    self.check(value, getattr(new, field.name))
        elif isinstance(old, (list, tuple)):
            self.assertEqual(len(old), len(new))
            for pair in zip(old, new):
                self.check(*pair)
        elif isinstance(old, (float, np.ndarray)):
            np.testing.assert_allclose(old, new, atol=1e-6)
        else:
            self.assertEqual(old, new)

    def test_saved_pickles_are_what_the_program_gives_today(self):
        for folder, source in zip(RELEASES, (program, second_program), strict=True):
            saved, fresh = pickle.loads((folder / "values.pickle").read_bytes()), source.values()
            self.assertEqual(saved.keys(), fresh.keys())
            for name in saved:
                with self.subTest(name, folder=folder.name):
                    self.check(saved[name], fresh[name])

    def test_saved_solids_are_meshed_drawn_and_written(self):
        saved = pickle.loads((SAVED / "v0_2/values.pickle").read_bytes())
        for name, volume in second_program.VOLUMES.items():
            solid = saved[name]
            mesh = solid.triangulate(0.003)
            self.assertAlmostEqual(solid.volume, volume)
            self.assertAlmostEqual(np.linalg.det(mesh.vertices[mesh.triangles]).sum() / 6 / volume, 1, 2)
            self.assertRegex(solid.to_step(), "MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS")
            self.assertIn("first surface", solid.to_svg())
        self.assertNotIn("SOLID_BREP", saved["open"].to_step())

    def test_the_faces_of_saved_solids_are_surfaces(self):
        solids = [line for _, saved in RESULTS for line in saved.get("lines", []) if "faces" in line]
        self.assertEqual(len(solids), 4)
        for solid in solids:
            for face in solid["faces"]:
                fields = dict(face["surface"])
                surface = getattr(segre, fields.pop("type").title())(**fields)
                for coedge in sum(face["loops"], []):
                    (curve,) = solid["edges"][coedge["edge"]]["curves"]
                    self.assertLess(surface.distance(curve["polyline"]).max(), 1e-9)

    def test_saved_curves_pass_through_their_saved_points(self):
        answers = [line for _, saved in RESULTS for line in saved.get("lines", [])]
        answers += [edge for answer in answers for edge in answer.get("edges", [])]
        curves = [curve for answer in answers for curve in answer.get("curves", [])]
        self.assertEqual({curve.get("form") for curve in curves}, {None, "rational", "rulings", "pieces"})
        for fields in curves:
            curve = segre.Curve(**fields)
            self.assertEqual([curve.kind, curve.closed], [fields["kind"], fields["closed"]])
            for point in fields.get("polyline", []):
                np.testing.assert_allclose(curve.point(curve.nearest_parameter(point)), point, atol=1e-9)

    def test_signatures_only_grow(self):
        today = program.signatures()
        for folder in RELEASES:
            for name, parameters in json.loads((folder / "python_api.json").read_text()).items():
                self.assertEqual(today[name][: len(parameters)], parameters, name)
                self.assertTrue(all("=" in added for added in today[name][len(parameters):]), name)


if __name__ == "__main__":
    unittest.main()
