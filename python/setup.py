"""Builds the native part with the project's own CMake files.

In a checkout they lie one directory up. A source archive has a copy of them in cpp/.
"""

# Whether setuptools has types depends on the machine.
# mypy: allow-subclassing-any, allow-untyped-calls

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pybind11
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
ROOT = HERE / "cpp" if (HERE / "cpp").is_dir() else HERE.parent


class ArchiveWithCpp(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        for name in ("include", "cmake", "gpu", "python/src"):
            shutil.copytree(ROOT / name, Path(base_dir, "cpp", name))
        for name in ("CMakeLists.txt", "python/CMakeLists.txt"):
            shutil.copy(ROOT / name, Path(base_dir, "cpp", name))


class BuildWithCMake(build_ext):
    def build_extension(self, extension: Extension) -> None:
        # The sources lie at the same relative paths from here as from build/, in a checkout and
        # in an archive, so a compiler cache serves all.
        build = ROOT / f"build-{sys.implementation.cache_tag}"
        options = {
            "DHNET_EXAMPLES": "OFF",
            "DHNET_INSTALL": "OFF",
            "DHNET_COMPILED": "ON",
            "DHNET_GPU": "OFF",
            "DHNET_PYTHON_MODULE": "ON",
            "Python_EXECUTABLE": sys.executable,
            "pybind11_ROOT": pybind11.get_cmake_dir(),
        }
        flags = [f"-D{name}={value}" for name, value in options.items()]
        flags += shlex.split(os.environ.get("CMAKE_ARGS", ""))
        subprocess.run(["cmake", "-S", ROOT, "-B", build, *flags], check=True)
        subprocess.run(["cmake", "--build", build, "-j", str(os.cpu_count() or 1)], check=True)
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(build / "python" / target.name, target)


setup(
    version=re.findall(r'version = "(.*)"', (ROOT / "include/dhnet/version.hpp").read_text())[0],
    ext_modules=[Extension("dhnet._native", [])],
    cmdclass={"build_ext": BuildWithCMake, "sdist": ArchiveWithCpp},
)
