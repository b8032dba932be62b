"""The graphs of PyTorch Geometric, as tables of edges and nodes. Torch is never imported."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ._frames import Frame
from ._graphs import Directed
from ._sources import Source, Table


def is_geometric(data: Any) -> bool:
    return hasattr(type(data), "edge_stores")


def as_array(tensor: Any) -> Any:
    return np.asarray(tensor.detach().cpu() if hasattr(tensor, "detach") else tensor)


def edges_of(kind: tuple[str, str, str], store: Any, table: Table) -> pd.DataFrame:
    if "edge_index" not in store:
        raise ValueError(f"the edges {kind!r} have no edge_index")
    source, target = as_array(store["edge_index"]).astype(np.int64)
    frame = pd.DataFrame({"source": source, "target": target})
    names = {
        "weight": [table.weight] if table.weight else ["edge_weight"],
        "time": [table.time] if table.time else ["edge_time", "time"],
    }
    for column, keys in names.items():
        for key in [key for key in keys if key in store][:1]:
            values = as_array(store[key])
            if values.size == len(frame):
                frame[column] = values.ravel()
            elif key != "time" or table.time:
                raise ValueError(f"{key!r} of the edges {kind!r} must have one number for each")
    return frame


def mirrors(edges: pd.DataFrame, others: pd.DataFrame) -> bool:
    """Whether the others are these edges, the other way round."""
    if len(edges) != len(others) or list(edges) != list(others):
        return False
    turned = others.rename(columns={"source": "target", "target": "source"})[list(edges)]
    first, second = (own.sort_values(list(edges), ignore_index=True) for own in (edges, turned))
    return bool(first.equals(second))


def from_geometric(table: Table, directed: Directed | None) -> Source:
    """An edge without direction stands there twice, once each way, and is read once."""
    data = table.data
    typed = hasattr(type(data), "edge_items")
    stores = dict(data.edge_items()) if typed else {("node", "to", "node"): data}
    for key in (table.time, table.weight):
        if key not in (None, "none") and not any(key in store for store in stores.values()):
            raise ValueError(f"no edges have the attribute {key!r}")
    kept: dict[tuple[str, str, str], pd.DataFrame] = {}
    for (source, name, target), store in stores.items():
        edges = edges_of((source, name, target), store, table)
        name = "" if name == "to" else name
        if not (directed and directed(source, target, name)):
            opposite = (own for kind, own in kept.items() if kind[::2] == (target, source))
            if (source != target or name.startswith("rev_")) and any(
                mirrors(edges, own) for own in opposite
            ):
                continue
            if source == target and mirrors(edges, edges):
                edges = edges[edges["source"] <= edges["target"]]
        kept[source, name, target] = edges
    if not kept:
        raise ValueError("the graph has no edges")
    frame = pd.concat(kept.values(), ignore_index=True)
    if "weight" in frame:
        frame["weight"] = frame["weight"].fillna(1)
    of_row = np.repeat(np.arange(len(kept)), [len(own) for own in kept.values()])
    for column, words in zip(("source_type", "relation", "target_type"), zip(*kept)):
        frame[column] = pd.Categorical(words)[of_row]
    sizes = {kind: own.num_nodes for kind, own in data.node_items()} if typed else {
        "node": data.num_nodes
    }
    nodes = [pd.DataFrame({"type": kind, "node": range(size or 0)}) for kind, size in sizes.items()]
    listed = Frame(pd.concat(nodes), True) if any(map(len, nodes)) else None
    return Source(replace(Table(Frame(frame, True)), at=table.at), listed)
