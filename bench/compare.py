#!/usr/bin/python3
"""Runs dhnet beside igraph and leidenalg, and prints time, Q and peak memory.

Each row has the median time and the mean Q over the seeds. dhnet runs its default search, and one
restart of each kind. A peer runs once, and every Leiden runs two iterations. The last row is what
it takes to keep the best of all runs of the last peer: their whole time, and their highest Q.
A network with one type and no times goes to igraph; any other also goes to leidenalg,
the only peer that can optimise its objective. Needs `cmake --workflow --preset bench`.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

from workloads import generate

HERE = Path(__file__).resolve().parent


class Figures(NamedTuple):
    seconds: float
    whole_seconds: float
    modularity: float
    megabytes: float


def run_once(command: list[str]) -> tuple[Figures, dict[str, Any]]:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    whole = time.perf_counter() - start
    if status != 0:
        sys.exit(f"failed: {' '.join(command)}")
    result = json.loads(output)
    megabytes = result.get("megabytes", usage.ru_maxrss * 1024 / 1e6)
    return Figures(result["seconds"]["optimize"], whole, result["modularity"], megabytes), result


def take_turns(commands: dict[str, list[str]], seeds: int) -> dict[str, list[Figures]]:
    """Appends the seed to each command. Rows take turns, so a busy machine slows them alike."""
    runs: dict[str, list[Figures]] = {name: [] for name in commands}
    for seed in range(1, seeds + 1):
        for name, command in commands.items():
            runs[name].append(run_once([*command, str(seed)])[0])
    return runs


def typical(runs: list[Figures]) -> Figures:
    return Figures(
        statistics.median(run.seconds for run in runs),
        statistics.median(run.whole_seconds for run in runs),
        statistics.mean(run.modularity for run in runs),
        max(run.megabytes for run in runs),
    )


def best_of_all(runs: list[Figures]) -> Figures:
    return Figures(
        sum(run.seconds for run in runs),
        sum(run.whole_seconds for run in runs),
        max(run.modularity for run in runs),
        max(run.megabytes for run in runs),
    )


def measure(commands: dict[str, list[str]], seeds: int) -> dict[str, Figures]:
    return {name: typical(runs) for name, runs in take_turns(commands, seeds).items()}


def show(title: str, rows: dict[str, Figures], reference: str) -> None:
    base = rows[reference]
    print(f"\n{title}; ratios are to '{reference}'")
    print(f"{'':28}{'optimise s':>11}{'speed':>9}{'process s':>11}{'Q':>10}{'Q ratio':>9}{'MB':>7}")
    for name, row in rows.items():
        ratio = row.modularity / base.modularity if base.modularity else float("nan")
        print(
            f"{name:28}{row.seconds:11.4f}{base.seconds / row.seconds:8.2f}x"
            f"{row.whole_seconds:11.2f}{row.modularity:10.6f}{ratio:9.4f}{row.megabytes:7.0f}",
            flush=True,
        )


class Bench:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.build: Path = options.build
        self.seeds: int = options.seeds
        self.snapshot: str = options.snapshot
        self.signed: bool = options.signed
        self.scratch = scratch

    def ours(self, edges: Path, algorithm: str, threads: int) -> list[str]:
        flags = f"--algorithm {algorithm} --threads {threads} --json --top 0"
        flags += "" if algorithm == "auto" else " --restarts 1"
        flags += " --signed" if self.signed else ""
        files = [str(edges), "--output", str(self.scratch / "labels.csv")]
        command = [str(self.build / "dhnet"), "detect", *files, *flags.split()]
        return [*command, "--snapshot", self.snapshot, "--seed"]

    def peer(self, mode: str, edges: Path) -> list[str]:
        return [str(self.build / "bench" / "dhnet-peer"), mode, str(edges), self.snapshot]

    def peers(self, edges: Path) -> None:
        facts = run_once([*self.ours(edges, "louvain", 2), "1"])[1]
        plain = len(facts["types"]) == 1 and len(facts["relations"]) == facts["snapshots"] == 1
        commands = {
            f"dhnet {algorithm}, {threads} thr": self.ours(edges, algorithm, threads)
            for algorithm in ("auto", "louvain", "leiden")
            for threads in (1, 2)
        }
        if plain and not self.signed:
            commands["igraph multilevel"] = self.peer("multilevel", edges)
            commands["igraph Leiden"] = self.peer("leiden", edges)
        else:
            layers = self.scratch / "layers.txt"
            with layers.open("wb") as file:
                subprocess.run(self.peer("layers", edges), stdout=file, check=True)
            if not self.signed:
                commands["igraph Leiden, flattened"] = self.peer("leiden", edges)
            commands["leidenalg"] = [sys.executable, str(HERE / "leidenalg_peer.py"), str(layers)]
        title = f"{edges}: {facts['nodes']:,} nodes, {facts['edges']:,} edges"
        runs = take_turns(commands, self.seeds)
        rows = {name: typical(own) for name, own in runs.items()}
        peer = list(commands)[-1]
        rows[f"{peer}, best of {self.seeds}"] = best_of_all(runs[peer])
        show(title, rows, list(rows)[-1])

    def scaling(self, files: list[Path]) -> None:
        commands = {path.name: self.ours(path, "auto", 2) for path in files}
        show("the default search, 2 threads", measure(commands, self.seeds), files[0].name)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("edges", nargs="*", type=Path, help="edge tables; default: generated ones")
    parser.add_argument("--snapshot", default="auto", help="as for dhnet detect")
    parser.add_argument("--signed", action="store_true", help="as for dhnet detect")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--build", type=Path, default=HERE.parent / "build")
    parser.add_argument("--scaling", action="store_true", help="compare the tables, not the peers")
    options = parser.parse_args()
    if not (options.build / "bench" / "dhnet-peer").exists():
        sys.exit("build the peers first: cmake --workflow --preset bench")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options, Path(scratch))
        if options.scaling:
            sizes = [(3, 12), (30, 12), (3, 1200)]
            bench.scaling(options.edges or [generate(bench.build, "reviews", *s) for s in sizes])
            return
        for edges in options.edges or [generate(bench.build, n) for n in ("reviews", "plain")]:
            bench.peers(edges)


if __name__ == "__main__":
    main()
