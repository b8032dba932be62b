#!/usr/bin/python3
"""Measures `dhnet detect --overlap` by McDaid's NMI, beside the same labels without overlap.

    bench/overlap.py                     planted networks, with and without shared nodes
    bench/overlap.py EDGES TRUTH...      real ones, each with its overlapping labels
"""

import argparse
import statistics
import tempfile
from pathlib import Path
from random import Random

from evidence import Bench

NODES = 1000
# The groups, a node's links in each of its own, its links of noise, the share of the nodes that are
# in two groups, and the share of the noise that goes to one neighbouring group.
PLANTED = [
    (4, 9, 1, 0.1, 0), (4, 16, 4, 0.2, 0), (10, 8, 2, 0.1, 0), (10, 16, 4, 0.3, 0),
    (2, 8, 2, 0, 0), (4, 11, 5, 0, 0), (4, 15, 15, 0, 0), (10, 7, 3, 0, 0), (4, 15, 5, 0, 0.8),
]


def plant(bench: Bench, random: Random, kind: tuple[int, int, int, float, float]) -> list[Path]:
    count, inside, noise, shared, close = kind
    groups = [list(range(group, NODES, count)) for group in range(count)]
    for node in random.sample(range(NODES), round(shared * NODES)):
        groups[(node + random.randrange(1, count)) % count].append(node)
    edges = [random.sample(own, 2) for own in groups for _ in range(len(own) * inside // 2)]
    for node in random.choices(range(NODES), k=NODES * noise // 2):
        home = node % count
        other = home ^ 1 if random.random() < close else (home + random.randrange(1, count)) % count
        edges.append([node, random.choice(groups[other])])
    rows = ((node, group) for group, own in enumerate(groups) for node in own)
    truth = bench.write(["node", "community"], rows).rename(bench.scratch / "truth.csv")
    return [bench.write(["source", "target"], edges), truth]


def measure(bench: Bench, seed: int, edges: Path, truth: Path) -> list[float]:
    """The NMI without and with overlap, and the share of the nodes that are in several."""
    files = bench.scratch / "labels.csv", bench.scratch / "overlap.csv"
    found = bench.run("detect", edges, "--seed", seed, "-o", files[0], "--overlap", files[1])
    scores = [bench.run("score", edges, "--labels", file, "--truth", truth) for file in files]
    # Where nothing overlaps, the NMI is another one.
    figures = [own["nmi"] if own.get("overlapping") else float("nan") for own in scores]
    return [*figures, found["overlap"]["nodes"] / found["nodes"]]


def show(name: object, runs: list[list[float]]) -> None:
    before, after, shared = map(statistics.fmean, zip(*runs))
    print(f"{name}: NMI {before:.3f}, with overlap {after:.3f}; {shared:.2%} of the nodes shared")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--build", type=Path, default=Path(__file__).resolve().parents[1] / "build")
    options = parser.parse_args(namespace=argparse.Namespace(flags=[]))
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options, Path(scratch))
        for edges, truth in zip(options.files[::2], options.files[1::2]):
            show(edges, [measure(bench, seed, edges, truth) for seed in bench.seeds])
        for kind in [] if options.files else PLANTED:
            show(kind, [measure(bench, s, *plant(bench, Random(s), kind)) for s in bench.seeds])


if __name__ == "__main__":
    main()
