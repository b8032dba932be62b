"""Community detection in networks that have several kinds of node and change over time.

A network is a DataFrame in the form of the edge table, a path, a `Table`, a `Block`, a SciPy sparse
matrix, a NetworkX or igraph graph, or a list of these. Options are the flags of the `dhnet` command
as keywords: `--min-size 5` is `min_size=5`. Bad input raises ValueError, and a guess that could be
wrong gives a `DhnetWarning`.
"""

import io
import json
import os
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from . import _native
from ._columns import number_or_text, text_of
from ._network import DhnetWarning, Network
from ._results import Agreement, Planted, Result, Significance, Tracking, to_significance
from ._sources import Block, Table

__version__: str = _native.version
__all__ = [
    "Agreement",
    "Block",
    "DhnetWarning",
    "Planted",
    "Result",
    "Significance",
    "Table",
    "Tracking",
    "compare",
    "detect",
    "modularity",
    "significance",
    "simulate",
    "track",
]

_OBJECTIVE = "resolution relation_weight"
_SEARCH = f"""{_OBJECTIVE} algorithm restarts iterations seed time_limit instructions communities
min_size initial"""
_DETECT = f"{_SEARCH} storage learn_weights stability significance depth ties fixed baseline"


def detect(edges: Any, **options: Any) -> Result:
    """Finds one community for each node.

    >>> detect(edges, snapshot="year", seed=5, relation_weight={"user-shop": 2}).labels

    `initial` and `fixed` are labels, as a DataFrame or a path. Ctrl-C stops the search.
    """
    network = Network(edges, options, _DETECT)
    for name in ("initial", "fixed"):
        if options.get(name) is not None:
            network.load_labels(name, options[name])
    with network.messages():
        found = network.data.detect(options)
    network.warn(found.pop("warnings"))
    labels = network.nodes().assign(**found.pop("columns"))
    if "second" in labels:
        labels["second"] = labels["second"].astype("Int64").mask(labels["second"] < 0)
    if found["significance"]:
        found["significance"] = to_significance(found["significance"])
    return Result(labels=labels, relations=pd.DataFrame(found.pop("relations")), **found)


def track(edges: Any, coupling: float | str = "auto", **options: Any) -> Tracking:
    """Finds communities whose members change from snapshot to snapshot.

    `coupling` is what a change costs, in edges. Snapshots come back as integers if all are whole
    numbers, such as years, and otherwise as text, such as "2019-05". `initial` is earlier labels,
    by snapshot or not.
    """
    network = Network(edges, options, _SEARCH)
    if options.get("initial") is not None:
        network.load_labels("initial", options["initial"], by_snapshot=True)
    with network.messages():
        found = network.data.track(options | {"coupling": coupling})
    network.warn(found["warnings"])
    names = [number_or_text(name) for name in found["snapshots"]]
    whole = all(isinstance(name, int) for name in names)
    snapshots = pd.array(names, "Int64") if whole else pd.array(found["snapshots"], object)
    labels = network.nodes().iloc[found["nodes"]].reset_index(drop=True)
    labels["snapshot"] = snapshots.take(found["places"], allow_fill=True)
    labels["community"] = communities = found["communities"]
    moved = np.flatnonzero((np.diff(found["nodes"]) == 0) & (np.diff(communities) != 0))
    changes = labels.iloc[moved + 1].rename(columns={"community": "to"}).reset_index(drop=True)
    changes.insert(3, "from", communities[moved])
    evidence = pd.DataFrame(found["evidence"], columns=["p", "group", "sure"])
    changes = changes.join(evidence.astype({"p": float, "group": "Int64", "sure": bool}))
    columns = ["community", "last", "merged_into", "back", "split_from"]
    pauses = pd.DataFrame(found["pauses"], columns=columns, dtype=int)
    columns = ["community", "nodes", "birth", "end", "split_from", "merged_into"]
    lives = pd.DataFrame(found["lives"], columns=columns).astype("Int64").set_index("community")
    for table, name in (lives, "birth"), (lives, "end"), (pauses, "last"), (pauses, "back"):
        table[name] = snapshots.take(table[name].to_numpy(int), allow_fill=True)
    facts = ("score", "modularity", "coupling", "timed_out", "instructions", "resolution")
    return Tracking(labels, changes, lives, pauses=pauses, **{name: found[name] for name in facts})


def modularity(edges: Any, labels: Any, **options: Any) -> float:
    """Q of labels in a DataFrame or a file. For labels by snapshot, the score at `coupling`."""
    network = Network(edges, options, f"{_OBJECTIVE} coupling")
    network.load_labels("labels", labels, by_snapshot=True)
    if options.get("coupling") is not None and not network.data.has_history():
        network.warn([_native.idle_coupling])
    with network.messages():
        return network.data.modularity(options)


def significance(edges: Any, labels: Any, **options: Any) -> Significance:
    """Tests whether labels from elsewhere, such as departments, are communities.

    It is invalid for labels that were fitted to these edges, which pass even on a random network.
    For those, use `detect(edges, significance=True)`.
    """
    network = Network(edges, options, "")
    network.load_labels("labels", labels, by_snapshot=True)
    with network.messages():
        return to_significance(network.data.significance())


def compare(labels: Any, truth: Any) -> Agreement:
    """Compares two labellings on the nodes, and snapshots, that both have.

    Each is a DataFrame with `node` and `community` (or `label`), and perhaps `type` and `snapshot`
    (or `time`); or else both are plain sequences of the same length.
    """
    if not isinstance(labels, pd.DataFrame) and len(labels) != len(truth):
        raise ValueError(f"the lengths must be equal, got {len(labels)} and {len(truth)}")
    sides = [_as_labels(labels, "labels"), _as_labels(truth, "truth")]
    keys = [key for key in ("type", "node") if all(key in side for side in sides)]
    both = pd.concat([side.assign(side=at) for at, side in enumerate(sides)], ignore_index=True)
    both["node"] = both.groupby([both[key].map(text_of) for key in keys]).ngroup()
    times = sorted(both["snapshot"].dropna().unique(), key=_in_time)
    both["snapshot"] = both["snapshot"].map({time: at for at, time in enumerate(times)}).fillna(-1)
    both["community"] = pd.factorize(both["community"])[0]
    columns = ["node", "snapshot", "community"]
    rows = [both.loc[both["side"] == at, columns].astype(int).drop_duplicates() for at in (0, 1)]
    if any(side.duplicated(columns[:2]).any() for side in rows):
        raise ValueError("a node has two communities at once; does each labelling have `type`?")
    return Agreement(**_native.compare(*(sorted(side.to_numpy().tolist()) for side in rows)))


def _in_time(name: str) -> tuple[float, str]:
    try:
        return float(name), name
    except ValueError:
        return 0, name


def _as_labels(given: Any, name: str) -> pd.DataFrame:
    if not isinstance(given, pd.DataFrame):
        given = pd.DataFrame({"node": range(len(given)), "community": list(given)})
    others = {"label": "community", "time": "snapshot"}
    frame = given.rename(columns={old: new for old, new in others.items() if new not in given})
    if "node" not in frame or "community" not in frame:
        raise ValueError(f"{name} needs the columns 'node' and 'community', got {list(given)}")
    times = frame["snapshot"] if "snapshot" in frame else [None] * len(frame)
    frame = frame.assign(snapshot=[None if pd.isna(time) else text_of(time) for time in times])
    return frame.astype({"node": object}).dropna(subset="community")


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
) -> Planted:
    """Draws a network from one of the paper's settings, or from a model as a dict or JSON file."""
    paper = {"setting": setting, "scenario": scenario, "r3": r3, "alpha": alpha}
    text = None
    if model is not None:
        for name in (name for name, value in paper.items() if value is not None):
            raise ValueError(f"model and {name} cannot be combined")
        text = json.dumps(model) if isinstance(model, dict) else Path(model).read_text("utf-8")
    shared = {"model": text, "snapshots": snapshots, "change": change, "seed": seed}
    read = {"dtype": {"time": "Int64"}, "keep_default_na": False, "na_values": [""]}
    edges, truth = _native.simulate(paper | shared)
    return Planted(pd.read_csv(io.StringIO(edges), **read), pd.read_csv(io.StringIO(truth), **read))
