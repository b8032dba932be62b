#!/usr/bin/python3
"""Runs `dhnet detect --split` on more and more ranks, beside one process.

Each rank has one thread, and the one process has two. A row has the median time of the whole
command, the peak memory of the largest rank, what the ranks exchanged, and the mean Q. It also says
for how many seeds the labels were those of the one process, and how far Q ever was from what
`dhnet score` makes of them. Needs a build with -DDHNET_MPI=ON.
"""

import argparse
import filecmp
import shlex
import statistics
import tempfile
from pathlib import Path
from typing import NamedTuple

from compare import HERE, Figures, run_once, typical
from workloads import generate


class Run(NamedTuple):
    figures: Figures
    rounds: int
    sent: int
    same_labels: bool
    score_error: float


def run_seed(options: argparse.Namespace, edges: Path, seed: int) -> dict[str, Run]:
    dhnet = str(options.build / "dhnet")
    common = [str(edges), *shlex.split(options.flags), "--json"]
    detect = [dhnet, "detect", "--equal-weights"]
    commands = {"one process": [*detect, "--threads", "2"]}
    for ranks in options.ranks:
        launch = [*shlex.split(options.launcher), "-n", str(ranks)]
        commands[f"{ranks} ranks"] = [*launch, *detect, "--split", "--threads", "1"]
    runs = {}
    with tempfile.TemporaryDirectory() as scratch:
        for name, command in commands.items():
            labels = f"{scratch}/{name}.csv"
            # A launcher's peak is that of the largest process that it has waited for.
            figures, found = run_once([*command, *common, "--seed", str(seed), "-o", labels])
            scored = run_once([dhnet, "score", *common, "--top", "0", "--labels", labels])[0]
            traffic = found.get("split", {"rounds": 0, "bytes": 0})
            same = filecmp.cmp(labels, f"{scratch}/one process.csv", shallow=False)
            error = abs(scored.modularity - figures.modularity)
            runs[name] = Run(figures, traffic["rounds"], traffic["bytes"], same, error)
    return runs


def show(edges: Path, seeds: list[dict[str, Run]]) -> None:
    print(f"\n{edges}")
    print(
        f"{'':12}{'s':>7}{'ratio':>7}{'peak MB':>9}{'ratio':>7}{'rounds':>8}{'sent MB':>9}"
        f"{'Q':>10}{'ratio':>9}{'same labels':>13}{'off score':>11}"
    )
    base = typical([runs["one process"].figures for runs in seeds])
    for name in seeds[0]:
        runs = [own[name] for own in seeds]
        row = typical([run.figures for run in runs])
        print(
            f"{name:12}{row.whole_seconds:7.2f}{row.whole_seconds / base.whole_seconds:7.2f}"
            f"{row.megabytes:9.0f}{row.megabytes / base.megabytes:7.0%}"
            f"{statistics.mean(run.rounds for run in runs):8.0f}"
            f"{statistics.mean(run.sent for run in runs) / 1e6:9.0f}"
            f"{row.modularity:10.6f}{row.modularity / base.modularity:9.5f}"
            f"{sum(run.same_labels for run in runs):8} of {len(runs)}"
            f"{max(run.score_error for run in runs):11.0e}",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("edges", nargs="*", type=Path, help="edge tables; default: generated ones")
    parser.add_argument("--flags", default="", help="how to read them: --flags='--snapshot year'")
    parser.add_argument("--ranks", type=int, nargs="+", default=[2, 4, 8])
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--launcher", default="mpirun --oversubscribe")
    parser.add_argument("--build", type=Path, default=HERE.parent / "build")
    options = parser.parse_args()
    shapes = [("plain", 2, 12), ("reviews", 30, 12), ("visits", 1, 12), ("reviews", 30, 1200)]
    for edges in options.edges or [generate(options.build, *shape) for shape in shapes]:
        show(edges, [run_seed(options, edges, seed) for seed in range(1, options.seeds + 1)])


if __name__ == "__main__":
    main()
