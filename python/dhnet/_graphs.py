"""NetworkX and igraph graphs, as tables of edges and nodes."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ._frames import Frame
from ._ids import Names, objects, text_of
from ._sources import Source, Table
from ._spells import ALWAYS, is_dynamic, time_set, weight_text

# Whether the relation with these two types and this name is read as directed.
Directed = Callable[[str, str, str], bool]


def is_igraph(graph: Any) -> bool:
    return hasattr(graph, "get_edgelist")


def nodes_of(graph: Any) -> dict[Any, Any]:
    """Each node's attributes, by its id."""
    if not is_igraph(graph):
        return dict(graph.nodes(data=True))
    ids = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
    nodes = {ids[vertex.index]: vertex.attributes() for vertex in graph.vs}
    if len(nodes) < len(ids):
        raise ValueError("the vertices' names must differ, since they are the ids")
    return nodes


def types_of(nodes: Mapping[Any, Any], attribute: str | None) -> list[Any]:
    present = {key for own in nodes.values() for key in own}
    usual = [key for key in ("type", "node_type", "kind", "bipartite") if key in present]
    attribute = attribute or (usual[0] if usual else None)
    types = [own.get(attribute) if attribute else "node" for own in nodes.values()]
    for node in (node for node, kind in zip(nodes, types) if kind is None):
        raise ValueError(f"node {node!r} has no attribute {attribute!r} to give its type")
    # igraph tells the two sides by True and False.
    return [text_of(int(kind) if isinstance(kind, (bool, np.bool_)) else kind) for kind in types]


def from_graph(table: Table, names: Names, directed: Directed | None) -> Source:
    graph = table.data
    nodes = nodes_of(graph)
    ids, types = objects(nodes), objects(types_of(nodes, table.type))
    # Numbers get their names first, since a column of numbers cannot go by any others.
    for node in sorted(nodes, key=lambda own: isinstance(own, str)):
        names[node]
    own_names = objects(names[node] for node in nodes)
    if is_igraph(graph):
        pairs = graph.get_edgelist()
        attributes = {key: graph.es[key] for key in graph.es.attributes()}
        frame = pd.DataFrame(attributes, index=range(len(pairs)))
    else:
        place = {node: at for at, node in enumerate(nodes)}
        edges = list(graph.edges(data=True))
        pairs = [(place[source], place[target]) for source, target, _ in edges]
        frame = pd.DataFrame([own for *_, own in edges], index=range(len(edges)))
    if "weight" in frame:
        frame["weight"] = frame["weight"].where(frame["weight"].notna(), 1)
    given = table.time, table.start, table.end, table.at
    dynamic = all(own is None for own in given) and not is_igraph(graph) and is_dynamic(graph)
    if dynamic:
        frame = with_time_sets(frame, [own for *_, own in edges])
        table = replace(table, time="timeset")
    # The graph says which way its edges go, and not an attribute that came from Gephi.
    if "type" in frame and frame["type"].isin(["Directed", "Undirected"]).any():
        frame = frame if table.relation == "type" else frame.drop(columns="type")
    ends = np.array(pairs, np.int64).reshape(-1, 2)
    if directed and not graph.is_directed():
        # Read as directed, an edge without direction is two arcs.
        kinds = zip(types[ends[:, 0]], types[ends[:, 1]], relations_of(frame, table))
        both = np.array([directed(*kind) for kind in kinds], bool)
        frame = pd.concat([frame, frame[both]], ignore_index=True)
        ends = np.concatenate([ends, ends[both, ::-1]])
    for side, end in enumerate(("source", "target")):
        frame[end] = pd.Categorical.from_codes(ends[:, side], pd.Index(own_names, object))
        frame[f"{end}_type"] = types[ends[:, side]]
    listed = pd.DataFrame({"type": types, "node": own_names})
    if dynamic:
        listed["timeset"] = objects(map(time_set, nodes.values()))
    if table.name is not None:
        listed["name"] = objects(own.get(table.name) for own in nodes.values())
        if nodes and listed["name"].isna().all():
            raise ValueError(f"no node has the attribute {table.name!r} to give its name")
    edge_frame = Frame(frame, True, lambda row: f"edge {tuple(ids[ends[row]])!r}", listed=True)
    table = Table(
        edge_frame, None, None, table.time, table.weight, table.relation,
        at=table.at, start=table.start, end=table.end,
    )
    return Source(table, Frame(listed, True, ids={1: ids}))


def with_time_sets(frame: pd.DataFrame, edges: list[Mapping[str, Any]]) -> pd.DataFrame:
    """An edge without times is there whenever it has a weight, or else whenever its ends are."""
    frame = frame.drop(columns=["start", "end", "spells", "slices", "id"], errors="ignore")
    sets = [time_set(own) or (None if isinstance(own.get("weight"), list) else ALWAYS)
            for own in edges]
    weights = objects(weight_text(own.get("weight", 1)) for own in edges)
    return frame.assign(timeset=objects(sets), weight=weights)


def relations_of(frame: pd.DataFrame, table: Table) -> list[str]:
    words = [table.relation] if table.relation else ["relation", "relationship", "edge_type"]
    for column in (word for word in words if word in frame):
        return ["" if pd.isna(name) else text_of(name) for name in frame[column]]
    return [text_of(table.relation or "")] * len(frame)


def label_graph(graph: Any, membership: Mapping[Any, int], typed: bool, attribute: str) -> None:
    """A node is found by its id, or by the text of that, as a file would have it."""
    nodes = nodes_of(graph)
    by_id: dict[Any, dict[str, int]] = {}
    for key, community in membership.items():
        kind, node = key if typed else ("", key)
        by_id.setdefault(node, {})[kind] = community
    candidates = [by_id.get(node) or by_id.get(text_of(node)) or {} for node in nodes]
    if not any(candidates) and nodes:
        raise ValueError("the result has no node of this graph")
    found: list[int | None] = [next(iter(own.values()), None) for own in candidates]
    if any(len(own) > 1 for own in candidates):
        for at, (node, kind) in enumerate(zip(nodes, types_of(nodes, None))):
            if len(candidates[at]) > 1 and kind not in candidates[at]:
                raise ValueError(f"several types have a node {node!r}; give it a 'type'")
            found[at] = candidates[at].get(kind, found[at])
    if is_igraph(graph):
        graph.vs[attribute] = found
        return
    for own, label in zip(nodes.values(), found):
        own.pop(attribute, None)
        if label is not None:
            own[attribute] = label
