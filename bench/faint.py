#!/usr/bin/python3
"""Whether the default search finds a few faint groups as well as one that is told their number.

    bench/faint.py --nodes 10000 100000 --groups 2 4 20

The signal is the squared share of the edges that follow the groups, times the mean degree. Below 1,
no method can find a few groups.
"""

import argparse
import itertools
import json
import math
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Any

COMMAND = Path(__file__).resolve().parents[1] / "build" / "dhnet"
DEGREE = 16
SNAPSHOTS = 4
# Each type's share of the nodes, and each relation's types, share of the edges, and timing.
KINDS: dict[str, tuple[dict[str, float], list[tuple[str, str, float, bool]]]] = {
    "plain": ({"node": 1}, [("node", "node", 1, False)]),
    "bipartite": ({"user": 0.6, "item": 0.4}, [("user", "item", 1, False)]),
    "typed": (
        {"user": 0.5, "item": 0.35, "tag": 0.15},
        [("user", "user", 0.25, False), ("user", "item", 0.5, True), ("item", "tag", 0.25, False)],
    ),
}


def model(kind: str, nodes: int, groups: int, signal: float, spread: float) -> dict[str, object]:
    shares, relations = KINDS[kind]
    following = math.sqrt(signal / DEGREE)
    blocks = []
    for source, target, share, timed in relations:
        pairs = shares[source] * shares[target] * nodes * nodes / (2 if source == target else 1)
        density = share * nodes * DEGREE / 2 / pairs / (SNAPSHOTS if timed else 1)
        between = density * (1 - following)
        theta = {"inside": between + density * following * groups, "between": between}
        blocks.append({"from": source, "to": target, "theta": theta, "timed": timed})
    types = [
        {"name": name, "nodes": round(share * nodes), "heterogeneity": spread}
        for name, share in shares.items()
    ]
    return {"communities": groups, "snapshots": SNAPSHOTS, "types": types, "blocks": blocks}


def run(*words: object, given: str = "") -> Any:
    command = [str(COMMAND), *map(str, words), "--json"]
    return json.loads(subprocess.run(command, input=given, text=True, check=True,
                                     capture_output=True).stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, nargs="+", default=[10_000])
    parser.add_argument("--kinds", nargs="+", choices=list(KINDS), default=list(KINDS))
    parser.add_argument("--groups", type=int, nargs="+", default=[2, 3, 4, 8, 20])
    parser.add_argument("--signals", type=float, nargs="+", default=[1.3, 1.7, 2.5, 4])
    parser.add_argument("--spreads", type=float, nargs="+", default=[0, 0.8], help="of degrees")
    options = parser.parse_args()
    print("kind        nodes groups signal spread | found       Q    time | told: Q    time |")
    ratios = []
    for case in itertools.product(options.kinds, options.nodes, options.groups, options.signals,
                                  options.spreads):
        with tempfile.TemporaryDirectory() as scratch:
            edges = f"{scratch}/edges.csv"
            run("simulate", "--model", "-", "-o", edges, given=json.dumps(model(*case)))
            own = run("detect", edges)
            labels = f"{scratch}/labels.csv"
            told = run("detect", edges, "--communities", case[2], "-o", labels)
            # That search has chosen a resolution of its own.
            told["modularity"] = run("score", edges, "--labels", labels)["modularity"]
        ratios.append(own["modularity"] / told["modularity"])
        figures = [f"{one['modularity']:.5f} {one['seconds']['optimize']:7.2f}"
                   for one in (own, told)]
        print("{:9} {:7} {:6} {:6} {:6}".format(*case), "|", f"{own['communities']:5}", figures[0],
              "|", figures[1], f"| {ratios[-1]:.3f}", flush=True)
    print(f"{sum(ratio >= 0.99 for ratio in ratios)} of {len(ratios)} reach 0.99;",
          f"the least is {min(ratios):.3f}, and the median {statistics.median(ratios):.3f}")


if __name__ == "__main__":
    main()
