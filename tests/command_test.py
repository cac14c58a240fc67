"""`segre intersect`, as a user runs it."""
import json
import math
import os
import pty
import subprocess
import tempfile
import unittest
from pathlib import Path

from command import ROOT, SEGRE, answers, run

TEE = {
    "id": "tee",
    "a": {"type": "cylinder", "point": [0, 0, 0], "axis": [1, 0, 0], "radius": 2},
    "b": {"type": "cylinder", "point": [0, 0, 0], "axis": [0, 1, 0], "radius": 1},
}
BALL = {"type": "sphere", "center": [0, 0, 0], "radius": 1}


class Answers(unittest.TestCase):
    def test_tee(self):
        (answer,) = answers({**TEE, "polyline": 1e-3})
        self.assertEqual((answer["id"], answer["type"]), ("tee", "smooth_quartic/two_finite_loops"))
        self.assertEqual([curve["closed"] for curve in answer["curves"]], [True, True])
        for curve in answer["curves"]:
            self.assertEqual(curve["polyline"][0], curve["polyline"][-1])
            for x, y, z in curve["polyline"]:
                self.assertAlmostEqual(math.hypot(y, z), 2, 12)
                self.assertAlmostEqual(math.hypot(x, z), 1, 12)

    def test_strings_and_long_integers_are_exact(self):
        big = 10**40
        for center, radius, kinds in [("1.1", "0.1", []), (big + 1, big, []), (big + 1, big + 1, ["circle"])]:
            other = {"type": "sphere", "center": [center, 0, 0], "radius": radius}
            (answer,) = answers({"a": BALL, "b": other, "tolerance": 0})
            self.assertEqual([curve["kind"] for curve in answer["curves"]], kinds)
            self.assertEqual(len(answer["points"]), 1 - len(kinds))

    def test_demo(self):
        text = run("intersect", "--format", "text", ROOT / "examples/demo.jsonl").stdout.decode()
        for words in "quartic loop", "with radii 1.414213562 and 1", "tangent line", "isolated point at (0.1, 0, 0)":
            self.assertIn(words, text)

    def test_equations_give_text_on_a_terminal_and_json_elsewhere(self):
        arguments = ["intersect", "x^2+y^2=1", "-x^2-z^2=-1"]
        self.assertEqual(json.loads(run(*arguments).stdout)["type"], "two_conics/crossing_finite")
        ours, theirs = pty.openpty()
        subprocess.run([SEGRE, *arguments], stdout=theirs, check=True)
        self.assertIn(b"a: cylinder of radius 1", os.read(ours, 4096))

    def test_each_answer_comes_before_the_next_job(self):
        with subprocess.Popen([SEGRE, "intersect", "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
            for index in range(3):
                process.stdin.write(json.dumps({**TEE, "id": index}).encode() + b"\n")
                process.stdin.flush()
                self.assertEqual(json.loads(process.stdout.readline())["id"], index)

    def test_help_and_version(self):
        self.assertIn(b"intersect", run("--help").stdout)
        self.assertRegex(run("--version").stdout, rb"^segre \d+\.\d+\.\d+")


class Files(unittest.TestCase):
    def test_files_as_people_save_them(self):
        line, pretty = json.dumps(TEE), json.dumps(TEE, indent=2)
        clean = answers(line + "\n" + line)
        for data in [
            f"[{line},{line}]",
            f"\ufeff{line}\r\n\r\n{line}\r\n",
            f"{pretty}\n{pretty}".encode("utf-16"),
            f"{line}\n{line}".encode("utf-16-be"),
            f"// jobs\n[{line}, /* again */ {line[:-1]},}},]",
            line.replace("cylinder", " CYLINDER ") + line.replace('"radius": 2', '"radius": "2"'),
        ]:
            self.assertEqual(answers(data), clean)

    def test_a_bad_job_names_its_field_and_the_others_run(self):
        for change, words in [
            ({"a": {**BALL, "radius": -1}}, "a.radius: must be positive"),
            ({"a": {**BALL, "radius": math.nan}}, "a.radius: must be finite, but is NaN"),
            ({"b": {**BALL, "center": [0, math.inf, 0]}}, "b.center: must be finite"),
            ({"b": {**BALL, "radius": "1,5"}}, "comma"),
            ({"b": {**TEE["a"], "axis": [0, 0, 0]}}, "b.axis: must not be zero"),
            ({"b": {"type": "quadric", "matrix": [[1, 2, 0, 0]] * 4}}, "symmetric"),
            ({"b": {"type": "cone", "apex": [0, 0, 0], "axis": [0, 0, 1], "half_angle": 45}}, "degrees"),
            ({"b": {"type": "quadric", "coefficients": ["1" * 10001] * 10}}, "limit of 10000"),
            ({"b": None}, "b: is missing"),
            ({"box": [[1, 1, 1], [0, 2, 2]]}, "box: is inverted"),
            ({"tolerance": -1}, "tolerance: must not be negative"),
            ({"tolerence": 1}, 'did you mean "tolerance"?'),
            ({"polyline": 1e-30}, "limit of 10000000"),
        ]:
            bad, good = answers([{**TEE, **change}, TEE], status=1)
            self.assertEqual(bad["id"], "tee")
            self.assertIn(words, bad["error"])
            self.assertEqual(len(good["curves"]), 2)

    def test_broken_json_gives_its_line(self):
        line = json.dumps(TEE)
        results = answers(f"{line}\n{line[:40]}\n{line}\n" + '{"a":' + "[" * 99 + "]" * 99 + "}", status=1)
        self.assertEqual(["error" in result for result in results], [False, True, False, True])
        self.assertIn("line 2", results[1]["error"])
        self.assertIn("limit of 64", results[3]["error"])

    def test_a_name_outside_every_code_page(self):
        with tempfile.TemporaryDirectory() as folder:
            source, target = Path(folder) / "Bézier 曲面.json", Path(folder) / "ответ.json"
            source.write_text(json.dumps(TEE))
            self.assertEqual(run("intersect", source, "-o", target).returncode, 0)
            self.assertEqual(json.loads(target.read_text())["id"], "tee")

    def test_what_cannot_be_read_or_written(self):
        missing = run("intersect", "no such file")
        self.assertEqual((missing.returncode, missing.stdout), (2, b""))
        self.assertIn(b"no such file", missing.stderr)
        with open("/dev/full", "wb") as full:
            done = subprocess.run([SEGRE, "intersect", "x", "y"], stdout=full, stderr=subprocess.PIPE)
        self.assertEqual(done.returncode, 2)


if __name__ == "__main__":
    unittest.main()
