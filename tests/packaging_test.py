"""The README's examples, outside the checkout, by each way of getting the library. Git gives the last commit."""
import importlib.util
import itertools
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from command import ROOT, blocks

BUILD = Path(os.environ["SEGRE_BUILD"])
IN_GIT = (ROOT / ".git").exists() and shutil.which("git")


class Project(unittest.TestCase):
    """A folder with the example in it."""

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        # So that ccache sees that copies of the source are the same.
        self.environment.update(CCACHE_BASEDIR=str(self.folder), CCACHE_NOHASHDIR="1", TMPDIR=str(self.folder))
        (self.folder / "main.cpp").write_text(blocks("cpp", ["README.md"])[0])

    def shell(self, line):
        done = subprocess.run(line, shell=True, cwd=self.folder, env=self.environment, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, f"{line}\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}")
        return done.stdout

    def check_example(self, line):
        self.assertEqual(self.shell(line).count("quartic through"), 2)


class Installed(Project):
    def setUp(self):
        super().setUp()
        self.shell(f"meson install -C '{BUILD}' --no-rebuild --destdir \"$PWD/staged\"")
        self.libraries = next(self.folder.glob("staged/**/pkgconfig")).parent
        self.environment.update(PKG_CONFIG_PATH=f"{self.libraries}/pkgconfig", LD_LIBRARY_PATH=str(self.libraries))
        if not all((self.libraries / name).exists() for name in ("libsegre.a", "libsegre.so")):
            self.skipTest("only one kind of library is built")

    def test_pkg_config(self):
        for compiler, march in itertools.product(filter(shutil.which, ["g++", "clang++"]), ["", "-march=native"]):
            self.shell(f"{compiler} -std=c++20 {march} -c main.cpp $(pkg-config --cflags segre)")
            self.check_example(f"{compiler} main.o $(pkg-config --libs segre) && ./a.out")
            self.check_example(f"{compiler} -static main.o $(pkg-config --static --libs segre) && ./a.out")

    def test_the_adapters(self):
        program = ROOT / "tests/bezier_test.c"
        self.shell(f"cc '{program}' $(pkg-config --cflags --libs segre-bezier) -lm && ./a.out")
        self.shell(f"cc -static '{program}' $(pkg-config --cflags --static --libs segre-bezier) && ./a.out")
        if (self.libraries / "libsegre-occ.so").exists():
            (self.folder / "occ.cpp").write_text(blocks("cpp", ["docs/opencascade.md"])[0])
            self.shell("c++ -std=c++20 occ.cpp $(pkg-config --cflags --libs segre-occ) && ./a.out")

    @unittest.skipUnless(shutil.which("cmake"), "CMake is not installed")
    def test_cmake(self):
        start = "cmake_minimum_required(VERSION 3.16)\nproject(user CXX)\nadd_executable(app main.cpp)\n"
        (self.folder / "CMakeLists.txt").write_text(start + blocks("cmake")[0])
        prefix = next(self.folder.glob("staged/**/include")).parent
        self.check_example(f"cmake -B out -DCMAKE_PREFIX_PATH={prefix} && cmake --build out && out/app")

    def test_the_shared_library_has_a_soname_and_hides_the_rest(self):
        self.assertIn("[libsegre.so.1]", self.shell(f"readelf -d {self.libraries}/libsegre.so"))
        names = self.shell(f"nm -DC --defined-only -j {self.libraries}/libsegre.so").splitlines()
        self.assertGreater(len(names), 50)
        self.assertEqual([name for name in names if "segre::" not in name or name.startswith("segre::detail")], [])


@unittest.skipUnless(IN_GIT, "this is no git checkout")
class Subproject(Project):
    def test_from_a_git_url(self):
        (self.folder / "subprojects").mkdir()
        wrap = blocks("ini")[0].replace("URL", ROOT.as_uri())
        (self.folder / "subprojects/segre.wrap").write_text(wrap)
        (self.folder / "meson.build").write_text(blocks("meson")[0])
        # A subproject cannot choose a unity build for itself, and takes three times as long without.
        self.shell("meson setup out --buildtype=plain --force-fallback-for=segre -Dunity=on -Dunity_size=100")
        self.check_example("ninja -C out app && out/app")


@unittest.skipUnless(IN_GIT and importlib.util.find_spec("mesonpy"), "this needs a git checkout and meson-python")
class Wheels(Project):
    def test_from_the_archive_and_from_a_git_url(self):
        unoptimised = "setup-args=-Doptimization=0"
        self.shell(f"meson dist -C '{BUILD}' --no-tests --allow-dirty --formats=gztar")
        self.shell(f"mkdir source && tar xf '{BUILD}'/meson-dist/segre-*.tar.gz -C source --strip-components=1")
        flags = "--wheel --no-isolation --skip-dependency-check"
        self.shell(f"{sys.executable} -m build {flags} -C{unoptimised} -o . source")
        (self.folder / "main.py").write_text(blocks("python", ["README.md"])[0])
        from_git = f"--no-build-isolation --config-settings={unoptimised} git+{ROOT.as_uri()}"
        for name, source in ("wheel", "segre-*.whl"), ("git", from_git):
            # NumPy and the build tools come from the system, as there may be no index to ask.
            self.shell(f"{sys.executable} -m venv --system-site-packages {name}")
            self.shell(f"{name}/bin/pip install --no-index {source}")
            self.check_example(f"{name}/bin/python main.py")
            self.assertTrue(list(self.folder.glob(f"{name}/**/segre/_core.pyi")))


if __name__ == "__main__":
    unittest.main()
