"""No command loses a file, shows a control character, or works for long before it refuses."""
import json
import os
import random
import resource
import signal
import subprocess
import sys
import time
import unittest

from command import CONTROLS, FORMATS, HOSTILE, ROOT, SEGRE, InFolder, answers, posix_only, run

RING = (ROOT / "examples/ring.json").read_text()
DOME = (ROOT / "examples/dome.json").read_text()
SCENE = json.dumps({"surfaces": [{"type": "plane", "normal": n, "offset": 1} for n in ([1, 0, 0], [0, 1, 0])]})
VERBS = {"intersect": RING, "plot": RING, "wireframe": SCENE}
# After this much processor time, a call that needs milliseconds is taken to hang.
SECONDS = {resource.RLIMIT_CPU: 20}


class Files(InFolder):
    def test_the_input_is_never_the_output(self):
        for verb, job in VERBS.items():
            source = self.file(verb, job)
            for name in self.other_names(source):
                with self.subTest(verb=verb, name=name):
                    done = run(verb, source, "-o", name)
                    self.assertEqual((done.returncode, source.read_text()), (2, job))
                    self.assertIn(b"same file as the input", done.stderr)

    def test_nor_through_the_shell(self):
        source = self.file("jobs", RING)
        shell, segre = ["sh", "-c"], SEGRE
        if os.environ.get("SEGRE_SYSTEM") == "windows":
            # Wine cannot identify a file that a Unix shell has opened.
            shell, segre = ["wine", "cmd", "/c"], "Z:" + os.environ["SEGRE_BUILD"].replace("/", "\\") + "\\segre"
        for rest in " intersect - -o jobs < jobs", " plot jobs >> jobs", "-bench jobs >> jobs":
            line = segre + rest
            done = subprocess.run([*shell, line], cwd=self.folder, capture_output=True)
            self.assertEqual((done.returncode, source.read_text()), (2, RING), line)

    @posix_only
    def test_an_open_descriptor_is_written_as_it_is(self):
        for output in "/dev/stdout >>", "/dev/stderr 2>>", "/dev/fd/5 5>>", "/proc/self/fd/1 >>":
            log = self.file("log", "before\n")
            subprocess.run(f"{SEGRE} intersect x y -o {output} log", shell=True, cwd=self.folder, check=True)
            before, answer = log.read_text().splitlines()
            self.assertEqual((before, json.loads(answer)["curves"][0]["kind"]), ("before", "line"))

    @posix_only
    def test_links_stay_links(self):
        (self.folder / "link").symlink_to("second")
        (self.folder / "second").symlink_to("new")
        self.assertEqual(run("intersect", "x", "y", "-o", self.folder / "link").returncode, 0)
        self.assertTrue((self.folder / "link").is_symlink() and (self.folder / "second").is_symlink())
        self.assertTrue(json.loads((self.folder / "new").read_text())["complete"])
        for name, target, cause in ("loop", "loop", b"symbolic links"), ("astray", "no/such", b"No such"):
            (self.folder / name).symlink_to(target)
            done = run("intersect", "x", "y", "-o", self.folder / name)
            self.assertEqual((done.returncode, os.readlink(self.folder / name)), (2, target))
            self.assertIn(cause, done.stderr)

    @posix_only
    def test_a_file_keeps_its_mode_and_may_have_the_longest_name(self):
        path = self.file("n" * 255, "old")
        path.chmod(0o600)
        self.assertEqual(run("intersect", "x", "y", "-o", path).returncode, 0)
        self.assertEqual((path.stat().st_mode & 0o777, path.read_text()[0]), (0o600, "{"))

    def test_a_full_disk_is_named(self):
        for verb, job in VERBS.items():
            done = run(verb, "-", "-o", "/dev/full", data=job)
            self.assertEqual(done.returncode, 2)
            self.assertIn(b"cannot write /dev/full: No space left", done.stderr)

    @posix_only
    def test_an_interrupt_leaves_the_old_file_and_no_other(self):
        path = self.file("out", "good")
        with subprocess.Popen([SEGRE, "intersect", "-", "-o", path], stdin=subprocess.PIPE) as process:
            process.stdin.write(RING.encode())
            process.stdin.flush()
            while process.poll() is None and not any(p.stat().st_size for p in self.folder.iterdir() if p != path):
                time.sleep(0.01)
            process.send_signal(signal.SIGTERM)
            self.assertEqual(process.wait(), -signal.SIGTERM)
        self.assertEqual((list(self.folder.iterdir()), path.read_text()), ([path], "good"))

    def test_an_input_without_jobs_is_an_error(self):
        path = self.file("out", "good")
        for verb in VERBS:
            for data in "", "\n", "\ufeff// none\n", "[]":
                done = run(verb, "-", "-o", path, data=data)
                self.assertEqual((done.returncode, path.read_text()), (2, "good"))
                self.assertIn(b"has no jobs", done.stderr)


class PartialResults(InFolder):
    def check(self, verb, ending, job):
        folder = self.folder / (verb + str(len(list(self.folder.iterdir()))))
        folder.mkdir()
        path, words = folder / ("part." + ending), [verb, "-", "--format", ending.replace("txt", "text")]
        words += ["--unroll", "b"] if verb == "export" else []
        partial = run(*words, data=job).stdout
        self.assertTrue(partial)
        for name in f"part.{ending}", f"part.partial.{ending}", f"part.partial-2.{ending}":
            before = {file: file.read_bytes() for file in folder.iterdir()}
            done = run(*words, "-o", path, data=job)
            self.assertEqual(done.returncode, 1)
            self.assertRegex(done.stderr.decode(), f"the partial result is in .*{name}\n")
            written = (folder / name).read_bytes()
            self.assertEqual({file: file.read_bytes() for file in folder.iterdir()}, {**before, folder / name: written})
            self.assertEqual(written.splitlines()[-3:], partial.splitlines()[-3:])
            (folder / name).write_text("good " + name)

    def test_they_replace_nothing(self):
        unclosed = json.dumps({**json.loads(DOME), "adjacent": []})
        cut_short = json.dumps({**json.loads(RING), "budget": 5})
        for verb, jobs in {
            "intersect": [cut_short, RING + "{}"],
            "wireframe": [SCENE.replace("[0, 1, 0]", "[0, 0, 0]"), SCENE + "{}"],
            "solid": [unclosed],
            "plot": [cut_short, unclosed, RING + "{}"],
            "export": [cut_short],
        }.items():
            for ending in FORMATS[verb]:
                for job in jobs:
                    with self.subTest(verb=verb, format=ending, job=job):
                        self.check(verb, ending.replace("text", "txt"), job)

    @posix_only
    def test_nor_what_a_link_leads_to(self):
        good = self.file("good", "good")
        (self.folder / "out.json").symlink_to(good)
        (self.folder / "good.partial").symlink_to("missing")
        self.assertEqual(run("intersect", "-", "-o", self.folder / "out.json", data=RING + "{}").returncode, 1)
        self.assertEqual((good.read_text(), (self.folder / "missing").exists()), ("good", False))
        self.assertEqual(len((self.folder / "good.partial-2").read_text().splitlines()), 2)


class Names(InFolder):
    JOBS = {**VERBS, "solid": DOME, "export": RING}

    def test_one_that_means_another_format_is_refused(self):
        meanings = {"step": "step", "Stp": "step", "STL": "stl", "obj": "obj", "svg": "svg", "dXf": "dxf", "csv": "csv"}
        meanings.update({"JSON": "json", "jsonl": "json", "brep": None, "IGS": None, "png": None, "step.gz": None})
        for ending, meaning in meanings.items():
            path = self.file("part." + ending, "good")
            for verb, formats in FORMATS.items():
                asked = [["--format", other] for other in formats if other != meaning]
                for words in asked + [[]] * (meaning not in formats):
                    done = run(verb, "-", "-o", path, *words, data=self.JOBS[verb])
                    self.assertEqual((done.returncode, path.read_text()), (2, "good"), done.args)
                    self.assertIn(b"means another format", done.stderr)
        self.assertEqual(len(list(self.folder.iterdir())), len(meanings))

    def test_one_that_means_none_is_not(self):
        for name in "answers", "answers.out", "answers.txt", ".answers":
            for verb, words, start in ("intersect", [], "{"), ("solid", ["--format", "step"], "ISO"):
                path = self.file(name, "old")
                self.assertEqual(run(verb, "-", "-o", path, *words, data=self.JOBS[verb]).returncode, 0)
                self.assertTrue(path.read_text().startswith(start))


class Terminal(InFolder):
    def test_control_characters_are_escaped(self):
        job = {**json.loads(RING), "id": HOSTILE}
        line = {"type": "line", "point": [0, 0], "direction": [1, 0]}
        jobs = [job, {**job, HOSTILE: 1}, {**job, "a": {"type": HOSTILE}}, {**job, "budget": 1}]
        jobs += [{"id": HOSTILE, "a": line, "b": line}, {"id": HOSTILE, "surfaces": [{"type": "plane", HOSTILE: 1}]}]
        data = json.dumps(jobs).encode() + b'\n{"a": \x9b\x7f}'
        runs = [run(*words.split(), data=data) for words in ("intersect -", "intersect - --format text", "wireframe -")]
        runs += [run("plot", "-", "--format", kind, data=data) for kind in ("svg", "obj")]
        runs += [run("intersect", HOSTILE), run("intersect", "x", "y", "-o", HOSTILE + "/x"), run(HOSTILE)]
        runs += [run("plot", "x", "y", "-o", "a." + HOSTILE), run("intersect", "-", "--format", HOSTILE)]
        runs += [run("intersect", "x", "y", "--" + HOSTILE), run(HOSTILE, program=SEGRE + "-bench")]
        runs += [run("-", program=SEGRE + "-bench", data=json.dumps({**jobs[4], "group": HOSTILE}))]
        for done in runs:
            self.assertTrue(done.stdout + done.stderr)
            self.assertNotRegex((done.stdout + done.stderr).decode(), CONTROLS, done.args)

    def test_json_keeps_the_id(self):
        (answer,) = answers({**json.loads(RING), "id": HOSTILE + "é𝔵"})
        self.assertEqual(answer["id"], HOSTILE + "é𝔵")


class Limits(InFolder):
    def test_a_tolerance_below_the_rounding_is_raised(self):
        for tolerance in "1e-15", "1e-300":
            done = run("intersect", "y^2+z^2=4", "x^2+z^2=1", "--nurbs", "--tolerance", tolerance, limits=SECONDS)
            answer = json.loads(done.stdout)
            # It is raised to what can be proved, which is some hundred roundings of the coordinates.
            self.assertTrue(1e-15 < answer["error_bound"] <= answer["tolerance"] < 1e-13)
            self.assertEqual([curve["nurbs"]["error"] < 1e-13 for curve in answer["curves"]], [True, True])

    @unittest.skipIf(os.environ.get("SEGRE_SANITIZED"), "a sanitiser maps memory of its own")
    @posix_only
    def test_a_job_that_is_too_long_is_not_parsed(self):
        path = self.file("long", '{"a": [' + "1," * (65 << 19) + "1]}\n" + RING)
        # QEMU itself needs more than this limit.
        limits = {} if os.environ.get("SEGRE_EMULATED") else {resource.RLIMIT_DATA: 128 << 20}
        done = run("intersect", path, "--threads", 1, limits=limits)
        refused, answered = map(json.loads, done.stdout.splitlines())
        self.assertIn("longer than the limit of 67108864 bytes", refused["error"])
        self.assertTrue(answered["curves"])

    def test_exact_parametrisations_have_a_limit(self):
        def job(digits):
            numbers = random.Random(3)
            sides = [[numbers.randrange(-(10**digits), 10**digits) for _ in range(10)] for _ in "ab"]
            return json.dumps({name: {"type": "quadric", "coefficients": c} for name, c in zip("ab", sides)})

        if hasattr(sys, "set_int_max_str_digits"):
            sys.set_int_max_str_digits(0)
        done = run("intersect", "-", "--exact", data=job(9999) + job(300), limits=SECONDS)
        refused, answered = map(json.loads, done.stdout.splitlines())
        self.assertRegex(refused["error"], "exact: needs more than the limit .*budget")
        self.assertEqual(answered["exact"]["components"][0]["kind"], "smooth_quartic")

    def test_long_numbers_in_simple_shapes_are_within_it(self):
        (answer,) = map(json.loads, run("intersect", "--exact", "x^2+y^2+z^2=1e-9998", "x=1e-4999").stdout.splitlines())
        self.assertEqual(answer["exact"]["points"][0]["position"], ["1", "0", "0", "1" + "0" * 4999])


if __name__ == "__main__":
    unittest.main()
