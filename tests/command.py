"""Runs the command under test, which the environment names."""
import json
import os
import re
import subprocess
from pathlib import Path

SEGRE = os.environ["SEGRE"]
ROOT = Path(__file__).resolve().parent.parent


def run(*arguments, data=b""):
    data = data.encode() if isinstance(data, str) else data
    return subprocess.run([SEGRE, *map(str, arguments)], input=data, capture_output=True, timeout=300)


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
