"""Runs the command under test, which the environment names."""
import json
import os
import re
import resource
import subprocess
import tempfile
import unittest
from pathlib import Path

SEGRE = os.environ["SEGRE"]
# For a test of signals, resource limits, descriptors' names, links or terminals.
posix_only = unittest.skipIf(os.environ.get("SEGRE_SYSTEM") == "windows", "Windows has no such thing")
ROOT = Path(__file__).resolve().parent.parent
# Text that would retitle and clear a terminal, and what must never reach one.
HOSTILE = "a\x1b]0;title\x07\x9b2J\r\x7f\u202e"
CONTROLS = "[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]"
FORMATS = {"intersect": ["json", "text"], "wireframe": ["json", "text"], "plot": ["svg", "obj"],
           "solid": ["json", "text", "step", "obj", "stl"], "export": ["csv", "dxf", "svg"]}


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def file(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def other_names(self, path):
        """The path itself, a detour, a symbolic link and a hard link."""
        soft, hard = (path.with_name(kind + path.name) for kind in ("soft-", "hard-"))
        soft.symlink_to(path)
        hard.hardlink_to(path)
        return path, path.parent / ".." / path.parent.name / path.name, soft, hard


def run(*arguments, data=b"", program=SEGRE, limits=None):
    """`limits` maps resources to their limits."""

    def limit():
        for kind, value in (limits or {}).items():
            resource.setrlimit(kind, (value, value))

    data = data.encode() if isinstance(data, str) else data
    line = [program, *map(str, arguments)]
    return subprocess.run(line, input=data, capture_output=True, timeout=300, preexec_fn=limit)


def answers(data, *options, verb="intersect", status=0):
    """The answers to jobs, which are given as text or as objects."""
    if isinstance(data, (dict, list)):
        data = json.dumps(data)
    done = run(verb, "-", *options, data=data)
    assert done.returncode == status, (done.returncode, done.stdout[:500], done.stderr)
    return [json.loads(line) for line in done.stdout.splitlines()]


def blocks(language, pages=None):
    """The examples in one language, from some pages or from the whole manual."""
    paths = [ROOT / page for page in pages] if pages else [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    return [text for path in paths for text in re.findall(rf"```{language}\n(.*?)```", path.read_text("utf-8"), re.S)]
