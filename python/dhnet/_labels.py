"""The forms that labels can be given in, each as a DataFrame."""

from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np
import pandas as pd

from ._graphs import nodes_of
from ._ids import objects, text_of
from ._messages import warn
from ._options import as_list
from ._streams import is_stream, opened


def is_group(value: Any) -> bool:
    return isinstance(value, (Set, list, tuple, range, np.ndarray, pd.Index))


def with_overlap(given: Any) -> Any:
    """A result that has an `overlap` stands for that."""
    overlap = None if isinstance(given, pd.DataFrame) else getattr(given, "overlap", None)
    return overlap if isinstance(overlap, pd.DataFrame) else given


def as_frame(given: Any, name: str) -> pd.DataFrame:
    """A plain sequence gives a frame without nodes. The nodes may still be (type, node) pairs."""
    if isinstance(given, pd.DataFrame):
        return given
    if is_stream(given):
        import pyarrow

        return pyarrow.table(opened(given)).to_pandas()
    if isinstance(getattr(given, "labels", None), pd.DataFrame):
        return as_frame(given.labels, name)
    if hasattr(given, "membership") and hasattr(given, "graph"):
        # A cover has a list of communities for each node.
        pairs = zip(nodes_of(given.graph), map(as_list, given.membership))
        return by_node((node, own) for node, communities in pairs for own in communities)
    if isinstance(given, pd.Series) and "node" in given.index.names:
        return given.rename("community").reset_index()
    if isinstance(given, pd.Series) and not (
        isinstance(given.index, pd.RangeIndex) and given.index.equals(pd.RangeIndex(len(given)))
    ):
        given = given.items()
    elif isinstance(given, Mapping):
        if any(isinstance(value, Mapping) for value in given.values()):
            raise ValueError(f"{name}: key the dict by node, or by (type, node)")
        given = of_groups(given.items()) if are_groups(given.values()) else given.items()
    elif isinstance(given, (str, bytes)) or not isinstance(given, Iterable):
        raise TypeError(f"cannot read {name} from {type(given).__name__}")
    else:
        values = list(given)
        if isinstance(given, pd.Series) or not are_groups(values):
            return pd.DataFrame({"community": objects(values)})
        given = of_groups(enumerate(values))
    return by_node(given)


def are_groups(values: Any) -> bool:
    """Tuples that repeat are labels."""
    tuples = [value for value in values if isinstance(value, tuple)]
    return len(values) > 0 and all(map(is_group, values)) and len(set(tuples)) == len(tuples)


def of_groups(groups: Iterable[tuple[Any, Any]]) -> Iterable[tuple[Any, Any]]:
    return ((node, community) for community, group in groups for node in group)


def by_node(pairs: Iterable[tuple[Any, Any]]) -> pd.DataFrame:
    listed = list(pairs)
    nodes, communities = (objects(pair[side] for pair in listed) for side in (0, 1))
    return pd.DataFrame({"node": nodes, "community": communities}, dtype=object)


def aligned(frame: pd.DataFrame, known: pd.DataFrame, name: str) -> pd.DataFrame:
    """Completes the nodes of what `as_frame` made, by the nodes that it is about."""
    if "node" not in frame:
        ids = list(dict.fromkeys(map(text_of, known["node"])))
        places = list(map(str, range(len(frame))))
        if not set(ids) <= set(places) or ("type" in known and known["type"].nunique() > 1):
            raise ValueError(
                f"{name} is a plain sequence of {len(frame)}, but the nodes are not 0 to "
                f"{len(frame) - 1} of one type; give a dict by node, or a list of sets"
            )
        if ids != places:
            warn(f"{name}[0] was read as the label of the node 0, and so on, though the nodes are "
                 "in another order; a dict by node leaves no doubt")
        return frame.assign(node=range(len(frame)))[["node", "community"]]
    if "type" in frame or "type" not in known or frame.empty:
        return frame
    keys = frame["node"]
    pairs = all(isinstance(key, tuple) and len(key) == 2 and type(key[0]) is str for key in keys)
    if not pairs or not set(known["node"]).isdisjoint(keys):
        return frame
    nodes = pd.Series(objects(key[1] for key in keys), frame.index, object)
    return frame.assign(type=[key[0] for key in keys], node=nodes)
