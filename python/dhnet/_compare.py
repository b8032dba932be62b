"""How well two labellings agree."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from . import _native
from ._findings import Findings
from ._frames import numbered
from ._ids import Names, text_of
from ._labels import aligned, as_frame, with_overlap


class Agreement(NamedTuple):
    """How well labels agree with the truth. The last four are for labels by snapshot.

    Where either overlaps, `nmi` is McDaid's, and `ari` and `misclassification` are NaN.
    """

    compared: int
    nmi: float
    ari: float
    misclassification: float
    mean_nmi: float | None = None
    precision: float | None = None
    recall: float | None = None
    f1: float | None = None


def compare(labels: Any, truth: Any) -> Agreement:
    """Compares two labellings on the nodes, and snapshots, that both have.

    Each is a result, a dict, a Series, a list of sets, or a DataFrame with `node` and `community`
    (or `label`), and perhaps `type` and `snapshot` (or `time`). Two plain sequences are compared
    by position. For labels in files, see `score`.

    If either gives a node several communities, the NMI is McDaid's, and a node that such a
    labelling leaves out is in none of its communities.
    """
    given = by_node(with_overlap(labels), with_overlap(truth))
    sides = [with_usual_columns(frame) for frame in given]
    # "node" is the type of what was given none.
    typed = all("type" in side and (side["type"] != "node").any() for side in sides)
    keys = ["type", "node"] if typed else ["node"]
    both = pd.concat([side.assign(side=at) for at, side in enumerate(sides)], ignore_index=True)
    # Ids match by their text, as those from a file must, unless that would make two nodes one.
    own = both[["side", *keys]].assign(node=numbered(both["node"])[0])
    names = both["node"].map(text_of)
    if len(own.drop_duplicates()) > len(own.assign(node=names).drop_duplicates()):
        names = both["node"].map(Names().__getitem__)
    both["node"] = both.groupby([*(both[key].map(text_of) for key in keys[:-1]), names]).ngroup()
    times = in_order(set(both["snapshot"].dropna()), given)
    both["snapshot"] = both["snapshot"].map({time: at for at, time in enumerate(times)}).fillna(-1)
    both["community"] = numbered(both["community"])[0]
    columns = ["node", "snapshot", "community"]
    numbers = both[["side", *columns]].astype(np.int64).drop_duplicates()
    rows = [numbers.loc[numbers["side"] == at, columns] for at in (0, 1)]
    overlapping = any(side.duplicated(columns[:2]).any() for side in rows)
    if overlapping:
        mixed = not typed and any("type" in own and own["type"].nunique() > 1 for own in sides)
        if mixed or times:
            raise ValueError("a node has two communities at once; " + (
                "does each labelling have `type`?" if mixed else "labels by snapshot cannot overlap"
            ))
        kinds = both["type"].map(text_of) if typed else pd.Series("", both.index)
        complete = "strength" in given[0] or isinstance(labels, Findings)
        rows = comparable(rows, kinds, complete)
    cells = (side.sort_values(columns).to_numpy().ravel() for side in rows)
    found = Agreement(**_native.compare(next(cells), next(cells), overlapping))
    if found.compared == 0 or not rows[0]["node"].isin(rows[1]["node"]).any():
        raise ValueError("the two labellings have no node in common")
    return found


def comparable(rows: list[pd.DataFrame], kinds: pd.Series, complete: bool) -> list[pd.DataFrame]:
    """As in `score`: the types that both have, and if the labels are `complete`, their nodes."""
    labels, truth = rows
    if complete:
        truth = truth[truth["node"].isin(labels["node"])]
    shared = set(kinds[labels.index]) & set(kinds[truth.index])
    return [side[kinds[side.index].isin(shared)] for side in (labels, truth)]


def by_node(labels: Any, truth: Any) -> list[pd.DataFrame]:
    given = {"labels": labels, "truth": truth}
    frames = {name: as_frame(own, name) for name, own in given.items()}
    for name in (name for name, own in given.items() if isinstance(own, pd.DataFrame)):
        if "node" not in frames[name] or not {"community", "label"} & set(frames[name]):
            columns = list(frames[name])
            raise ValueError(f"{name} needs the columns 'node' and 'community', got {columns}")
    unindexed = [name for name, frame in frames.items() if "node" not in frame]
    indexed = [name for name, own in given.items() if isinstance(own, pd.Series)]
    if len(indexed) == 2:
        for name in unindexed:
            frames[name] = frames[name].assign(node=frames[name].index)
    elif unindexed and len({*unindexed, *indexed}) == 2:
        # A Series beside a sequence has only its order to go by.
        first, second = map(len, frames.values())
        if first != second:
            raise ValueError(f"the lengths must be equal, got {first} and {second}")
        frames = {key: own[["community"]].assign(node=range(first)) for key, own in frames.items()}
    for name, other in ("labels", "truth"), ("truth", "labels"):
        if "node" in frames[other]:
            frames[name] = aligned(frames[name], frames[other], name)
    return list(frames.values())


def with_usual_columns(given: pd.DataFrame) -> pd.DataFrame:
    others = {"label": "community", "time": "snapshot"}
    frame = given.rename(columns={old: new for old, new in others.items() if new not in given})
    times = frame["snapshot"] if "snapshot" in frame else [None] * len(frame)
    frame = frame.assign(snapshot=[None if pd.isna(time) else text_of(time) for time in times])
    kinds = dict.fromkeys(["node", "snapshot", "community"], object)
    return frame.astype(kinds).dropna(subset="community")


def in_order(times: set[str], given: list[pd.DataFrame]) -> list[str]:
    """An ordered categorical column knows the order of names such as "spring" and "autumn"."""
    for dtype in (own[key].dtype for own in given for key in ("snapshot", "time") if key in own):
        if getattr(dtype, "ordered", False) and times <= set(map(text_of, dtype.categories)):
            return list(map(text_of, dtype.categories))
    return sorted(times, key=in_time)


def in_time(name: str) -> tuple[float, str]:
    try:
        return float(name), name
    except ValueError:
        return 0, name
