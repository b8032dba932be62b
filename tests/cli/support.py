"""Runs the built programs in a scratch directory."""

import html
import importlib.util
import json
import os
import re
import shutil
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


FIELDS = ["flow", "graphs", "maps", "text"]
BIBLIOGRAPHY = [
    "--snapshot", 5,
    "--table", "papers.csv,from=paper:title,to=author:authors,time=year,split=;",
    "--table", "papers.csv,from=paper:title,to=keyword:keywords,time=year,split=;",
]


def papers():
    """Four fields from 1990 to 2018, and dust. Flow rises, graphs fall, maps and text mingle."""
    random = Random(1)
    rows = ["title,year,authors,keywords,venue,pages\n"]
    for paper in range(870):
        year = 1990 + paper // 30
        [field] = random.choices(range(4), [year - 1989, 2019 - year, 15, 15])
        authors = [f"{FIELDS[field].title()} Author{own}" for own in random.sample(range(30), 3)]
        other = 5 - field if field > 1 and paper % 4 == 0 else field
        words = [FIELDS[field], f"{FIELDS[other]} topic {random.randrange(300)}"]
        if paper % 29 == 0:
            authors, words = [f"Loner{paper}"], [f"whim {paper}"]
        title = f"A Very Long Study of Everything That Can Be Seen in Case {paper}"
        venue = f"{FIELDS[field]} days" if paper % 2 else "big meeting"
        rows.append(f"{title},{year},{';'.join(authors)},{';'.join(words)},{venue},{4 + field}\n")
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

    def in_browser(self, page, script, width=1200):
        """What the body of a function returns within a report."""
        self.need(shutil.which("chromium"), "chromium")
        driver = f"<script>parent.postMessage(JSON.stringify((() => {{{script}}})()), '*')</script>"
        self.write("driven.html", self.read(page).replace("</body>", driver + "</body>"))
        # A window cannot be as narrow as a phone, but a frame can.
        self.write("frame.html", "<script>onmessage = ({data}) => (document.title = data)</script>"
                   f'<iframe src="driven.html" style="width:{width}px;height:640px"></iframe>')
        flags = (
            "--headless --disable-gpu --disable-quic --no-first-run --disable-sync --dump-dom "
            "--disable-background-networking --disable-component-update --virtual-time-budget=5000"
        ).split()
        flags += ["--no-sandbox"] if os.geteuid() == 0 else []
        profile = f"--user-data-dir={self.dir / 'profile'}"
        command = ["chromium", *flags, profile, (self.dir / "frame.html").as_uri()]
        dom = subprocess.run(command, capture_output=True, check=True, timeout=120).stdout.decode()
        return json.loads(html.unescape(re.search("<title>(.*?)</title>", dom, re.S)[1]))

    def module(self, name):
        self.need(importlib.util.find_spec(name), f"python3-{name}")
        return importlib.import_module(name)
