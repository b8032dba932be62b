"""Networks from the block model."""

import json
import os
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from . import _native
from ._ids import objects
from ._options import normalized
from ._tasks import Progress, finish


class Planted(NamedTuple):
    """A drawn edge table, and the communities that it was drawn from.

    `truth.attrs` has their `modularity`, and whether the model is `consistent` by the paper's
    Theorem 1.
    """

    edges: pd.DataFrame
    truth: pd.DataFrame


def simulate(
    model: dict[str, Any] | str | os.PathLike[str] | None = None,
    *,
    setting: int | None = None,
    scenario: int | str | None = None,
    r3: float | None = None,
    alpha: float | None = None,
    snapshots: int | None = None,
    change: float | None = None,
    seed: int = 1,
    progress: Progress = None,
) -> Planted:
    """Draws a network from one of the paper's settings, or from a model as a dict or JSON file."""
    options = normalized(locals())
    if model is not None:
        for name in options.keys() & {"setting", "scenario", "r3", "alpha"}:
            raise ValueError(f"model and {name} cannot be combined")
        options["model"] = (
            json.dumps(model) if isinstance(model, dict) else Path(model).read_text("utf-8")
        )
    drawn = finish(_native.simulate(options), options.get("progress"), "drawing").tables()
    facts = json.loads(drawn["json"])
    truth = truth_table(drawn, facts["snapshots"])
    truth.attrs = {key: facts[key] for key in ("modularity", "consistent")}
    return Planted(edge_table(drawn), truth)


def edge_table(drawn: dict[str, Any]) -> pd.DataFrame:
    layers = drawn["layers"]
    types = objects(name for name, _ in drawn["types"])
    sizes = [len(layer[3]) for layer in layers]
    kinds = np.repeat(np.array([layer[:3] for layer in layers], np.int64).reshape(-1, 3), sizes, 0)
    columns = {}
    for side, end in enumerate(("source", "target")):
        columns[f"{end}_type"] = types[kinds[:, side]]
        columns[end] = np.concatenate([np.zeros(0, np.int64), *(own[3 + side] for own in layers)])
    time = pd.arrays.IntegerArray(kinds[:, 2].copy(), kinds[:, 2] < 0)
    return pd.DataFrame(columns | {"time": time, "weight": np.ones(len(kinds), np.int64)})


def truth_table(drawn: dict[str, Any], snapshots: int) -> pd.DataFrame:
    names, sizes = zip(*drawn["types"])
    ids = np.concatenate([np.arange(size, dtype=np.int64) for size in sizes])
    nodes = pd.DataFrame({"type": objects(names).repeat(sizes), "node": ids})
    if len(drawn["history"]) == 0:
        return nodes.assign(community=np.asarray(drawn["truth"]))
    return nodes.loc[nodes.index.repeat(snapshots)].reset_index(drop=True).assign(
        snapshot=np.tile(np.arange(1, snapshots + 1), len(nodes)),
        community=np.asarray(drawn["history"]),
    )
