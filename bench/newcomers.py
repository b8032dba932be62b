"""How often `assign` agrees with `fixed` on the whole network.

Usage: newcomers.py EDGE_TABLE TYPE SNAPSHOT_UNIT [TIME...]

A random tenth of the nodes of a type are held out, five times. Then, for each time, so are the
edges from then on, and the nodes that have no earlier one. Times are compared as text.
"""

import sys
import warnings
from typing import Any

import pandas as pd

import dhnet


def agreement(edges: pd.DataFrame, held: Any, unit: str) -> pd.Series:
    """For each newcomer that is placed."""
    result = dhnet.detect(edges[~held], snapshot=unit)
    placed = result.assign(edges[held]).dropna(subset=["community"])
    whole = dhnet.detect(edges, snapshot=unit, fixed=result).labels
    both = placed.merge(whole, on=["type", "node"])
    return both["community_x"] == both["community_y"]


def main() -> None:
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    path, kind, unit, *times = sys.argv[1:]
    warnings.simplefilter("ignore")
    edges = pd.read_csv(path, dtype=str, keep_default_na=False)
    source, target = (edges[f"{end}_type"] + ":" + edges[end] for end in ("source", "target"))
    ends = pd.concat([source, target])
    nodes = ends[ends.str.startswith(f"{kind}:")].drop_duplicates()
    draws = (nodes.sample(frac=0.1, random_state=seed) for seed in range(5))
    rows = {f"a tenth of the type {kind}": pd.concat(
        agreement(edges, source.isin(new) | target.isin(new), unit) for new in draws
    )}
    when = pd.concat([edges["time"]] * 2).to_numpy()
    first = pd.Series(when, ends)[when != ""].groupby(level=0).min()
    for time in times:
        new = first.index[first >= time]
        held = (edges["time"] >= time) | source.isin(new) | target.isin(new)
        rows[f"all from {time} on"] = agreement(edges, held, unit)
    print("| newcomers | placed | agree |\n|---|---|---|")
    for name, agreed in rows.items():
        print(f"| {name} | {len(agreed):,} | {agreed.mean():.1%} |")


if __name__ == "__main__":
    main()
