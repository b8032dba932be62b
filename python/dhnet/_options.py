"""The types of the keywords, and their values as the native part takes them."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np

Algorithm = Literal["auto", "louvain", "leiden", "ensemble"]
Baseline = Literal["untyped", "aggregated", "snapshot", "per-type"]
DateOrder = Literal["day-first", "month-first"]
Decimal = Literal["point", "comma"]
Device = Literal["cpu", "gpu"]
Directed = bool | str | Sequence[str]
Format = Literal[
    "auto", "table", "mtx", "pajek", "gml", "graphml", "gexf", "metis", "sif", "adjlist",
    "edgelist", "multiplex", "adjacency", "incidence", "infomap", "multinet", "muxviz",
]
Instructions = Literal["auto", "plain", "avx2", "avx512"]
MinDegree = str | Sequence[str] | Mapping[str, int]
Separator = Literal["comma", "semicolon", "tab", "space", "pipe"]
Storage = Literal["auto", "sparse", "dense"]
TimeNumbers = Literal["plain", "years", "yyyymmdd", "seconds", "milliseconds", "serial"]
Untimed = Literal["error", "drop", "every"]
Weights = Mapping[str, float]


def normalized(given: Mapping[str, Any]) -> dict[str, Any]:
    """Without those that are None, and with Python's numbers in place of NumPy's."""
    options = {
        name: value.item() if isinstance(value, (np.number, np.bool_)) else value
        for name, value in given.items()
        if value is not None
    }
    if hasattr(options.get("relation_weight"), "items"):
        options["relation_weight"] = dict(options["relation_weight"].items())
    return options


def as_list(given: Any) -> list[Any]:
    if given is None:
        return []
    return list(given) if isinstance(given, (list, tuple, set)) else [given]


def selectors(directed: Any) -> list[str]:
    """The relations to read as directed."""
    if isinstance(directed, int):
        return ["all"] if directed else []
    if not all(isinstance(own, str) for own in as_list(directed)):
        raise ValueError(f"directed needs True, or relations such as 'user-user', got {directed!r}")
    return as_list(directed)


def degree_rules(given: Any) -> list[dict[str, Any]]:
    if isinstance(given, Mapping):
        given = [f"{key}={degree}" for key, degree in given.items()]
    rules = []
    for text in as_list(given or None):
        found = re.fullmatch(r"(.*?):(.*)=([0-9]+)", str(text))
        if not found:
            raise ValueError(
                f"min_degree needs 'TYPE:RELATION=N', such as 'node:node-node=2' or "
                f"'user:user-business=20', got {text!r}"
            )
        rules.append({"type": found[1], "relation": found[2], "degree": int(found[3])})
    return rules


def period(given: Any) -> str:
    """A pair is the first and the last."""
    return "..".join(map(str, given)) if isinstance(given, (tuple, list)) else str(given)
