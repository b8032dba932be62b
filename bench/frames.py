"""Times the Python package on five million rows, from a CSV file and from tables in memory.

Usage: frames.py [BUILD]
"""

import statistics
import sys
import time
import warnings
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
from workloads import generate

from dhnet._network import Network


def seconds(edges: Any) -> float:
    """All that comes before the search: reading, and giving the nodes their ids."""
    start = time.perf_counter()
    Network(edges, {})
    return time.perf_counter() - start


def arrow_forms(frame: pd.DataFrame, path: Path) -> list[Any]:
    table = pa.Table.from_pandas(frame)
    pq.write_table(table, path)
    duckdb.sql("CREATE OR REPLACE TABLE edges AS FROM frame")
    return [table, pl.from_arrow(table), duckdb.table("edges"), path]


def main() -> None:
    build = Path(sys.argv[1] if len(sys.argv) > 1 else "build")
    warnings.simplefilter("ignore")
    plain = pd.read_csv(generate(build, "plain"))
    typed = pd.read_csv(generate(build, "reviews", 14), dtype={"time": "Int64"})
    ends = ["source", "target"]
    named = {end: typed[f"{end}_type"] + "_" + typed[end].astype(str) for end in ends}
    days = pd.Timestamp("2010-01-01") + pd.to_timedelta(typed["time"].astype(float) * 365, "D")
    is_category = typed["target_type"] == "category"
    frames = {
        "two columns of integers": plain[ends],
        "two columns of text": "n" + plain[ends].astype(str),
        "two categorical columns": ("n" + plain[ends].astype(str)).astype("category"),
        "types, integers, times, weights": typed,
        "types, text, dates, weights": typed.assign(**named, time=days),
        "the same, with integers among the text": typed.assign(
            target=named["target"].astype(object).where(is_category, typed["target"]), time=days
        ),
    }
    print("| columns | CSV | pandas | PyArrow | Polars | DuckDB | Parquet |\n" + "|---" * 7 + "|")
    path = build / "workloads" / "frame.csv"
    for name, frame in frames.items():
        frame.to_csv(path, index=False)
        forms = [path, frame]
        if "among" not in name:
            forms += arrow_forms(frame, path.with_suffix(".parquet"))
        turns = [list(map(seconds, forms)) for _ in range(11)]
        # Turn by turn, since the speed of a shared machine drifts.
        by_form = zip(*([own / turn[0] for own in turn[1:]] for turn in turns))
        ratios = " | ".join(f"{statistics.median(own):.2f}" for own in by_form)
        file = statistics.median(turn[0] for turn in turns)
        print(f"| {name} | {file:.2f} s | {ratios} |", flush=True)
    path.unlink()
    path.with_suffix(".parquet").unlink()


if __name__ == "__main__":
    main()
