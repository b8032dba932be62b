"""What the scripts share that run dhnet with one seed after another."""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

BUILD = Path(__file__).resolve().parents[1] / "build"


class Seeded:
    """A subclass has a method for each measure."""

    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options = options
        self.scratch = scratch
        self.seeds = range(1, options.seeds + 1)

    def run(self, *words: object) -> Any:
        command = [self.options.build / "dhnet", *words, "--json"]
        done = subprocess.run(list(map(str, command)), capture_output=True, check=True)
        return json.loads(done.stdout)

    def write(self, header: Iterable[str], rows: Iterable[Iterable[object]]) -> Path:
        with (self.scratch / "table.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([header, *rows])
        return self.scratch / "table.csv"

    @classmethod
    def main(cls, description: str, measures: list[str]) -> None:
        """Runs the measure that the command line names. The words after -- become `flags`."""
        parser = argparse.ArgumentParser(
            description=description, formatter_class=argparse.RawDescriptionHelpFormatter
        )
        parser.add_argument("measure", choices=measures)
        parser.add_argument("words", nargs="*")
        parser.add_argument("--seeds", type=int, default=5)
        parser.add_argument("--build", type=Path, default=BUILD)
        end = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
        options = parser.parse_args(sys.argv[1:end], argparse.Namespace(flags=sys.argv[end:][1:]))
        with tempfile.TemporaryDirectory() as scratch:
            getattr(cls(options, Path(scratch)), options.measure)(*options.words)
