"""Times the Python package on five million rows, from a file and from a DataFrame.

Usage: frames.py [BUILD]
"""

import statistics
import sys
import time
import warnings
from pathlib import Path
from typing import Any

import pandas as pd
from workloads import generate

from dhnet._network import Network


def seconds(edges: Any) -> float:
    """All that comes before the search: reading, and giving the nodes their ids."""
    start = time.perf_counter()
    Network(edges, {})
    return time.perf_counter() - start


def main() -> None:
    build = Path(sys.argv[1] if len(sys.argv) > 1 else "build")
    warnings.simplefilter("ignore")
    plain = pd.read_csv(generate(build, "plain"))
    typed = pd.read_csv(generate(build, "reviews", 14), dtype={"time": "Int64"})
    ends = ["source", "target"]
    named = {end: typed[f"{end}_type"] + "_" + typed[end].astype(str) for end in ends}
    days = pd.Timestamp("2010-01-01") + pd.to_timedelta(typed["time"].astype(float) * 365, "D")
    frames = {
        "two columns of integers": plain[ends],
        "two columns of text": "n" + plain[ends].astype(str),
        "two categorical columns": ("n" + plain[ends].astype(str)).astype("category"),
        "types, integers, times, weights": typed,
        "types, text, dates, weights": typed.assign(**named, time=days),
        "the same, with integers among the text": typed.assign(
            target=named["target"].where(typed["target_type"] == "category", typed["target"]),
            time=days,
        ),
    }
    print("| columns | rows | file | DataFrame | ratio |\n|---|---|---|---|---|")
    path = build / "workloads" / "frame.csv"
    for name, frame in frames.items():
        frame.to_csv(path, index=False)
        pairs = [(seconds(path), seconds(frame)) for _ in range(21)]
        file, memory = (statistics.median(own) for own in zip(*pairs))
        # Turn by turn, since the speed of a shared machine drifts.
        ratio = statistics.median(second / first for first, second in pairs)
        print(f"| {name} | {len(frame):,} | {file:.2f} s | {memory:.2f} s | {ratio:.2f} |")
    path.unlink()


if __name__ == "__main__":
    main()
