"""The times of a dynamic graph, as NetworkX keeps those of GEXF, written as Gephi's time sets."""

from collections.abc import Mapping
from typing import Any

from ._ids import text_of

ALWAYS = "<[,];>"


def group(*parts: Any) -> str:
    return f"[{','.join('' if part is None else text_of(part) for part in parts)}];"


def time_set(attributes: Mapping[str, Any]) -> str | None:
    """Of a node or an edge. None if it has no times."""
    spells = attributes.get("spells") or attributes.get("slices")
    if not spells and ("start" in attributes or "end" in attributes):
        spells = [(attributes.get("start"), attributes.get("end"))]
    return f"<{''.join(group(*spell) for spell in spells)}>" if spells else None


def weight_text(weight: Any) -> str:
    """One that changes is a list of its values, each with its start and end."""
    if not isinstance(weight, list):
        return text_of(weight)
    return f"<{''.join(group(start, end, value) for value, start, end in weight)}>"


def is_dynamic(graph: Any) -> bool:
    """Without that mode, a node's `start` and `end` may mean anything, as they do for genes."""
    if graph.graph.get("mode") != "dynamic":
        return any("spells" in own for *_, own in graph.edges(data=True))
    items = (*graph.nodes(data=True), *graph.edges(data=True))
    return any(time_set(own) or isinstance(own.get("weight"), list) for *_, own in items)
