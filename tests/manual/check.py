"""Runs the examples of the README and the manual, and compares what they quote.

    python3 tests/manual/check.py [--data DIRECTORY] [PAGE...]

It needs build/ with MPI, and the Python package. Each page runs in a directory of its own, from top
to bottom. Words after the language of a block say what to do with it:

    sh skip                  Not run, since it installs, builds or measures for a long time.
    csv file=NAME            Written to a file for the blocks below.
    text output              Its lines are among what the last command printed, in this order.
    csv output=NAME          The same for a file that the command wrote.
    text output data=NAME    It holds for the real file NAME, so it is compared only if --data has
                             that. Otherwise a made-up file stands in.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from stand_ins import write_stand_ins

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
BLOCK = re.compile(r"^```(\w+)(.*)\n((?:.*\n)*?)```$", re.MULTILINE)
LINK = re.compile(r"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)")
TOUR = """dhnet/dhnet.hpp dhnet/report.hpp dhnet/io/gzip.hpp dhnet/io/expat.hpp dhnet/io/iconv.hpp
iostream"""
# A page whose examples are no longer found must not pass for lack of them.
MUST_RUN = {
    "README.md": {"sh", "cpp", "python"},
    "docs/api.md": {"cpp"},
    "docs/python.md": {"python"},
    "docs/split.md": {"sh", "cpp"},
    "docs/tutorial.md": {"sh"},
}
MPI_SETTINGS = (ROOT / "tests/mpi/environment.txt").read_text("utf-8")
ENVIRONMENT = {
    **os.environ,
    **dict(re.findall(r"^(OMPI\w+)=(.*)", MPI_SETTINGS, re.MULTILINE)),
    "PATH": f"{BUILD}{os.pathsep}{os.environ['PATH']}",
    "MPLBACKEND": "agg",
}


def for_any_processor(line):
    return re.sub(r"on \w+ instructions", "", line)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


class Page:
    def __init__(self, path, scratch, real):
        self.path, self.scratch, self.real = path, scratch, real
        self.text = path.read_text("utf-8")
        self.printed = ""
        self.python = ""
        self.tour = ""
        self.languages = set()

    def fail(self, message):
        sys.exit(f"{self.path}: {message}")

    def run(self, *command):
        done = subprocess.run(
            command, cwd=self.scratch, env=ENVIRONMENT, text=True, capture_output=True
        )
        if done.returncode != 0:
            self.fail(f"this failed:\n{command[-1]}\n{done.stderr}")
        self.printed = done.stdout

    def run_shell(self, code):
        # A block may use the arrays of those above it.
        keep = "declare -p $(compgen -A arrayvar | grep '^[a-z]') PWD >.arrays"
        self.run("bash", "-ec", f"[ ! -f .arrays ] || . ./.arrays\n{code}{keep}")

    def run_program(self, code):
        (self.scratch / "program.cpp").write_text(code, "utf-8")
        libraries = "$(pkg-config --cflags --libs eigen3 ompi-cxx zlib expat)"
        self.run_shell(
            "${CXX:-c++} -std=c++20 -pthread -DDHNET_COMPILED -DOMPI_SKIP_MPICXX "
            f"-I'{ROOT}/include' program.cpp build/libdhnet.a {libraries} -o program\n"
            f"{'mpirun -n 2 ' if 'MPI_Init' in code else ''}./program\n"
        )

    def compare(self, quoted, name):
        actual = (self.scratch / name).read_text("utf-8") if name else self.printed
        lines = map(for_any_processor, actual.splitlines())
        for line in filter(None, quoted.splitlines()):
            if for_any_processor(line) not in lines:
                self.fail(f"this line is not in the output:\n{line}\n\n{actual[:3000]}")

    def take(self, language, words, code):
        if "skip" in words:
            return
        if code.strip():
            self.languages.add(language)
        if "file" in words:
            (self.scratch / words["file"]).write_text(code, "utf-8")
        elif "output" in words:
            if "data" not in words or words["data"] in self.real:
                self.compare(code, words["output"])
        elif language == "sh":
            self.run_shell(code)
        elif language == "python":
            self.python += code
        elif language == "cpp" and "int main" in code:
            self.run_program(code)
        elif language == "cpp":
            self.tour += code
        elif language not in ("text", "cmake"):
            self.fail(f"no check reads a block of {language}")

    def check_links(self):
        for target, anchor in LINK.findall(BLOCK.sub("", self.text)):
            page = self.path.parent / target if target else self.path
            if not page.exists() or (anchor and anchor not in anchors(page)):
                self.fail(f"the link to {target}#{anchor} leads nowhere")

    def check(self):
        self.check_links()
        for language, words, code in BLOCK.findall(self.text):
            self.take(language, dict(word.partition("=")[::2] for word in words.split()), code)
        for name, languages in MUST_RUN.items():
            if self.path.samefile(ROOT / name) and not languages <= self.languages:
                self.fail(f"it has no example in {', '.join(sorted(languages - self.languages))}")
        if self.python:
            self.run(sys.executable, "-c", self.python)
        if self.tour:
            includes = "".join(f"#include <{header}>\n" for header in TOUR.split())
            self.run_program(f"{includes}int main() {{\n{self.tour}}}\n")


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("pages", nargs="*", type=Path)
    parser.add_argument("--data", type=Path, help="the real files, named as in the manual")
    options = parser.parse_args()
    real = {path.name: path for path in options.data.iterdir()} if options.data else {}
    pages = [*ROOT.glob("*.md"), *sorted(ROOT.glob("docs/*.md")), ROOT / "examples/data/README.md"]
    for path in options.pages or pages:
        with tempfile.TemporaryDirectory() as name:
            scratch = Path(name)
            write_stand_ins(scratch)
            for file in real.values():
                shutil.copyfile(file, scratch / file.name)
            for directory in (BUILD, ROOT / "examples"):
                (scratch / directory.name).symlink_to(directory)
            Page(path, scratch, real).check()
        print("ok:", path.name, flush=True)


if __name__ == "__main__":
    main()
