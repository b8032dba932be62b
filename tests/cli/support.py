"""Runs the built programs in a scratch directory."""

import importlib.util
import json
import os
import stat
import subprocess
import tempfile
import unittest
from pathlib import Path
from random import Random
from xml.etree import ElementTree

BUILD = Path(os.environ["DHNET_BUILD"])
SANITIZED = "-fsanitize" in (BUILD / "CMakeCache.txt").read_text("utf-8")
DEMO = Path(__file__).resolve().parents[2] / "examples" / "data" / "birdstrikes.csv"
CASES = Path(__file__).resolve().parent / "cases"
HEADER = "source_type,source,target_type,target,time,weight\n"


def papers_with_regions(regions=5):
    """Paper p cites mostly within the field p mod 4, and has a random region."""
    random = Random(1)
    rows = [HEADER]
    for slot in range(2400):
        paper = slot % 240
        cited = 4 * random.randrange(60) + (paper if random.random() < 0.8 else slot // 240) % 4
        rows.append(f"paper,{paper},paper,{cited},{2000 + slot // 800},1\n")
    for paper in range(240 if regions else 0):
        rows.append(f"paper,{paper},region,{random.randrange(regions)},,1\n")
    return "".join(rows)


def is_writing(pid, folder):
    """Whether a process has written to a file in a folder. That file may have no name yet."""
    try:
        return any(
            link.readlink().parent == folder.resolve()
            and link.lstat().st_mode & stat.S_IWUSR
            and link.stat().st_size > 0
            for link in Path(f"/proc/{pid}/fd").iterdir()
        )
    except OSError:
        return False


class CommandTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name)

    def write(self, name, text):
        (self.dir / name).write_text(text, encoding="utf-8")
        return name

    def read(self, name):
        return (self.dir / name).read_text(encoding="utf-8")

    def run_dhnet(self, *words, status=0, program="dhnet", **options):
        command = [BUILD / program, *map(str, words)]
        options.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run(command, cwd=self.dir, stderr=subprocess.PIPE, **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def json(self, *words, **options):
        return json.loads(self.run_dhnet(*words, "--json", **options).stdout)

    def edges(self, *words):
        """Each edge's ends, snapshot and weight, as the library holds them."""
        root = ElementTree.fromstring(self.run_dhnet("detect", *words, "--graphml", "-").stdout)
        keys = {key.get("id"): key.get("attr.name") for key in root.iterfind("{*}key")}

        def data(element):
            return {keys[own.get("key")]: own.text for own in element}

        ids = {node.get("id"): data(node)["node"] for node in root.iterfind(".//{*}node")}
        ends = ((ids[own.get("source")], ids[own.get("target")], data(own))
                for own in root.iterfind(".//{*}edge"))
        return sorted((a, b, own.get("snapshot"), float(own["weight"])) for a, b, own in ends)

    def refused(self, message, *words, **options):
        self.assertIn(message, self.run_dhnet(*words, status=2, **options).stderr.decode())

    def need(self, found, what):
        """Optional tools may be missing on a user's machine, but not in CI."""
        if not found and os.environ.get("DHNET_REQUIRE_TOOLS"):
            self.fail(f"{what} is missing")
        if not found:
            self.skipTest(f"{what} is missing")

    def module(self, name):
        self.need(importlib.util.find_spec(name), f"python3-{name}")
        return importlib.import_module(name)
