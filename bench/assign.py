"""Times the placing of one newcomer with 25 rows from Python, in loaded answers of any size."""

import statistics
import tempfile
import timeit
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

import dhnet


def sales(customers: ArrayLike, products: ArrayLike) -> dhnet.Table:
    frame = pd.DataFrame({"customer": customers, "product": products}).astype(str)
    frame["day"] = pd.Timestamp("2024-01-01") + pd.to_timedelta(frame.index % 365, "D")
    return dhnet.Table(frame, "customer:customer", "product:product", time="day")


def main() -> None:
    random = np.random.default_rng(1)
    print("| nodes | one placement |\n|---|---|")
    for nodes in (1000, 100_000, 1_000_000):
        customers = np.arange(5 * nodes) % (nodes // 2)
        products = customers // 50 * 50 + random.integers(50, size=len(customers))
        with tempfile.TemporaryDirectory() as folder:
            dhnet.detect(sales(customers, products)).save(Path(folder, "answer"))
            answer = dhnet.load(Path(folder, "answer"))
        rows = sales(["new"] * 25, random.integers(nodes // 2, size=25))
        seconds = timeit.repeat(lambda: answer.assign(rows), number=1, repeat=1000)
        print(f"| {nodes:,} | {1000 * statistics.median(seconds):.2f} ms |")


if __name__ == "__main__":
    main()
