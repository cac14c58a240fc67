"""`./run need`, with a stand-in for the package manager."""
import os
import subprocess
import unittest

from command import ROOT, InFolder


class Need(InFolder):
    def need(self, message, failures):
        """apt-get fails that many times with the message. Returns the result, and the calls that it got."""
        programs = {
            "dpkg-query": "exit 1",
            "sudo": 'exec "$@"',
            "sleep": "true",
            "apt-get": f'echo "$2" >> {self.folder}/calls\n'
                       f'[ $(wc -l < {self.folder}/calls) -gt {failures} ] || {{ echo "E: {message}" >&2; exit 100; }}',
        }
        for name, script in programs.items():
            self.file(name, f"#!/bin/sh\n{script}\n").chmod(0o755)
        path = {**os.environ, "PATH": f"{self.folder}:{os.environ['PATH']}"}
        done = subprocess.run([ROOT / "run", "need", "something"], env=path, capture_output=True, text=True)
        return done, (self.folder / "calls").read_text().split()

    def test_it_waits_for_a_lock(self):
        done, calls = self.need("Could not get lock", 2)
        self.assertEqual((done.returncode, calls), (0, ["update"] * 3 + ["install"]))
        self.assertIn("Waiting", done.stdout)

    def test_any_other_failure_ends_it(self):
        done, calls = self.need("No such mirror", 9)
        self.assertEqual((done.returncode, calls), (1, ["update"]))
        self.assertIn("No such mirror", done.stderr)


if __name__ == "__main__":
    unittest.main()
