#!/usr/bin/python3
"""Measures what random columns do to an answer, and what it costs to judge them.

    bench/columns.py accuracy EDGES TRUTH   NMI by default, with K, and under other options
    bench/columns.py stray EDGES TRUTH      NMI with random columns on the nodes that TRUTH labels
    bench/columns.py time EDGES [TYPE]      the time over that of --equal-weights, as the network is
                                            and with a random column on the nodes of TYPE
    bench/columns.py planted NODES          the same for planted groups with a true or random column

EDGES is an edge table with dhnet's own header, and each row of TRUTH is type, node, label.
Flags after -- go to dhnet detect.
"""

import csv
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random
from statistics import mean, median
from time import perf_counter
from typing import Any, NamedTuple

from seeded import Seeded

Node = tuple[str, str]
HEADER = ["source_type", "source", "target_type", "target"]


class Stray(NamedTuple):
    values: int
    columns: int = 1
    each: int = 1
    continents: int = 0

    def rows(self, nodes: Sequence[Node], random: Random) -> Iterator[tuple[object, ...]]:
        for column in range(self.columns):
            kind = f"stray{column}"
            for node in nodes:
                for value in random.sample(range(self.values), self.each):
                    yield *node, kind, value
            for value in range(self.values if self.continents else 0):
                yield kind, value, "continent", value % self.continents


STRAYS = {
    **{f"{values} values": Stray(values) for values in (2, 5, 20, 50)},
    "three columns": Stray(5, columns=3),
    "two a node": Stray(10, each=2),
    "with continents": Stray(20, continents=4),
}


class Bench(Seeded):
    def run(self, *words: object) -> Any:
        return super().run(*words, "--top", 0)

    def column(self, stray: Stray, nodes: Sequence[Node], seed: int) -> Path:
        return self.write(HEADER, stray.rows(nodes, Random(seed)))

    def nmi(self, files: Sequence[object], truth: str, seed: int, *flags: object) -> float:
        labels = self.scratch / "labels.csv"
        self.run("detect", *files, *flags, *self.options.flags, "--seed", seed, "-o", labels)
        return float(self.run("score", *files, "--labels", labels, "--truth", truth)["nmi"])

    def accuracy(self, edges: str, truth: str) -> None:
        counts = without_and_with_count(truth)
        for flags in ("", "--equal-weights", "--learn-weights", "--baseline untyped"):
            scores = (
                mean(self.nmi([edges], truth, seed, *flags.split(), *more) for seed in self.seeds)
                for more in counts
            )
            print("{:20}{:.3f}, with K {:.3f}".format(flags or "default", *scores))

    def stray(self, edges: str, truth: str) -> None:
        nodes = [(row[0], row[1]) for row in read(truth)]
        counts = without_and_with_count(truth)
        plain = [[self.nmi([edges], truth, seed, *more) for seed in self.seeds] for more in counts]
        print(f"{'as it is':16}{mean(plain[0]):.3f}, with K {mean(plain[1]):.3f}")
        for name, stray in STRAYS.items():
            scores: list[list[float]] = [[], []]
            for seed in self.seeds:
                files = [edges, self.column(stray, nodes, seed)]
                for own, more in zip(scores, counts):
                    own.append(self.nmi(files, truth, seed, *more))
            worst = max(abs(a - b) for pair in zip(plain, scores) for a, b in zip(*pair))
            print(f"{name:16}{mean(scores[0]):.3f}, with K {mean(scores[1]):.3f};",
                  f"one run differs by up to {worst:.3f}")

    def time(self, edges: str, kind: str = "") -> None:
        ends = (end for row in read(edges) for end in ((row[0], row[1]), (row[2], row[3])))
        nodes = [node for node in dict.fromkeys(ends) if node[0] == kind]
        self.compare("as it is", [edges])
        if nodes:
            self.compare("with 5 values", [edges, self.column(Stray(5), nodes, 1)])

    def planted(self, nodes: str) -> None:
        for kind, faithful in (("true", 1.0), ("80% true", 0.8), ("random", 0.0)):
            for inside in (0.7, 0.4, 0.1):
                table = self.write(HEADER, planted_rows(int(nodes) // 4 * 4, inside, faithful))
                self.compare(f"{kind}, {inside:.0%}", [table])

    def seconds(self, *words: object) -> tuple[float, float]:
        """Of the whole command, and of building and searching."""
        start = perf_counter()
        parts = self.run("detect", *words, *self.options.flags)["seconds"]
        return perf_counter() - start, parts["build"] + parts["optimize"]

    def compare(self, name: str, files: Sequence[object]) -> None:
        ratios = []
        for seed in self.seeds:
            judged = self.seconds(*files, "--seed", seed)
            equal = self.seconds(*files, "--seed", seed, "--equal-weights")
            ratios.append([own / other for own, other in zip(judged, equal)])
        command, search = map(median, zip(*ratios))
        print(f"{name:16}{command:.2f} for the command, {search:.2f} for building and searching")


def planted_rows(nodes: int, inside: float, faithful: float) -> Iterator[tuple[object, ...]]:
    """Four groups. These shares of the links and of the values follow them; the rest are random."""
    random = Random(1)
    for node in range(nodes):
        for _ in range(5):
            other = random.randrange(nodes)
            mate = other - other % 4 + node % 4
            yield "node", node, "node", mate if random.random() < inside else other
    for node in range(nodes):
        yield "node", node, "value", node % 4 if random.random() < faithful else random.randrange(4)


def read(path: str) -> list[list[str]]:
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.reader(file))[1:]


def without_and_with_count(truth: str) -> list[list[object]]:
    return [[], ["--communities", len({row[2] for row in read(truth)})]]


if __name__ == "__main__":
    Bench.main(__doc__, ["accuracy", "stray", "time", "planted"])
