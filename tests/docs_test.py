"""The commands and jobs that the manual shows. The build compiles its C++, and the Python test runs its Python."""
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from command import ROOT, SEGRE, answers, blocks


class Examples(unittest.TestCase):
    def test_jobs(self):
        jobs = [text for text in blocks("json") if re.search(r'"(b|adjacent)"', text)]
        self.assertGreaterEqual(len(jobs), 3)
        for text in jobs:
            self.assertTrue(answers(text, verb="wireframe" if "adjacent" in text else "intersect"))

    def test_commands(self):
        lines = [line for text in blocks("sh") for line in text.splitlines() if line.startswith("segre ")]
        self.assertGreaterEqual(len(lines), 4)
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / "examples").symlink_to(ROOT / "examples")
            (Path(folder) / "docs/pictures").mkdir(parents=True)
            path = {**os.environ, "PATH": f"{Path(SEGRE).parent}:{os.environ['PATH']}"}
            for line in lines:
                done = subprocess.run(line, shell=True, cwd=folder, env=path, capture_output=True)
                self.assertEqual(done.returncode, 0, line)

    def test_layout(self):
        rows = re.findall(r"^\| `src/([\w/]+)` \|.*\| (.*) \|$", (ROOT / "docs/architecture.md").read_text(), re.M)
        below = {}
        for name, bases in rows:
            below[name] = {name}.union(*(below[base] for base in bases.split(", ") if base in dict(rows)))

        def part_of(path):
            return next(name for name in below if path.startswith(name + "/"))

        for source in (ROOT / "src").rglob("*.?pp"):
            used = re.findall(r'^#include "(?!segre/)(.*)"', source.read_text(), re.M)
            own = part_of(source.relative_to(ROOT / "src").as_posix())
            self.assertLessEqual(set(map(part_of, used)), below[own], source.name)

    def test_extensions_and_system_calls_have_one_home(self):
        foreign = r"gnu::|__attribute__|__builtin|__declspec|int128|#include <(stop_token|sys/|unistd|windows|fcntl)"
        homes = "compiler.hpp", "stop_token.hpp", "posix.cpp", "windows.cpp"
        for folder in "include", "src", "adapters", "bench":
            for source in (ROOT / folder).rglob("*.?pp"):
                if source.name not in homes:
                    self.assertIsNone(re.search(foreign, source.read_text("utf-8")), source.name)

    def test_links(self):
        for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
            for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")


if __name__ == "__main__":
    unittest.main()
