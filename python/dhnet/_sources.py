"""The forms that a network can be given in."""

import os
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from . import _native
from ._frames import Frame
from ._ids import text_of
from ._messages import warn

Column = str | int | None
NEO4J_IDS = (":START_ID", ":END_ID", ":ID")


@dataclass(frozen=True)
class Table:
    """One relation in a DataFrame or a file, with its columns named as `--table` names them.

    >>> Table(ratings, source="user:userId", target="movie:movieId", time="timestamp")

    `source` and `target` are "TYPE:COLUMN". A number is the column with that label, or else that
    position from 1. `relation` is a column, or else a name. `split` separates several ids in one
    cell. In place of a `time` column, `start` and `end` are the columns of edges that last, and
    `at` is one time for all rows, such as 2019. `time="none"` makes the edges static.

    `target` may be a list, for a row that links its source to several things. A folder, a pattern
    or a list of paths is one table in parts.

    For a graph or a graph file, `type` and `name` are the node attributes that hold the types and
    the display names, and the columns are edge attributes. `header` is for files, and `network`
    chooses within a Pajek project. `format` may also say that a DataFrame is an "adjacency" or
    "incidence" matrix.
    """

    data: Any
    source: Column = None
    target: Column | list[Column] = None
    time: Column = None
    weight: Column = None
    relation: Column = None
    split: str | None = None
    type: str | None = None
    at: Any = None
    name: str | None = None
    header: bool | None = None
    format: str | None = None
    start: Column = None
    end: Column = None
    network: str | int | None = None


@dataclass(frozen=True)
class Block:
    """A SciPy sparse matrix, or a NumPy one, as the adjacency of two types whose ids count from 0.

    Within one type it must be symmetric unless its relation is `directed`, and a diagonal entry 2w
    is a self-loop of weight w. `time` is that of all its edges, which may last until `end`.
    """

    matrix: Any
    rows: str = "node"
    columns: str = "node"
    time: Any = None
    relation: str | None = None
    end: Any = None


@dataclass(frozen=True)
class Nodes:
    """A DataFrame or a file with a row for each node, for `nodes`, `names`, `describe` or labels.

    >>> Nodes(movies, id="movie:movieId", name="title")

    `id` is "TYPE:COLUMN", and `name` the column of display names. For labels, `community` is their
    column. `type` is a column of types. `header` is for files, and `network` for a Pajek project.

    For `describe`, `columns` are the attributes, if not all others are. `categories` are those
    whose numbers are codes, and `split` separates several values in one cell.
    """

    data: Any
    id: Column = None
    name: Column = None
    community: Column = None
    header: bool | None = None
    network: str | int | None = None
    columns: Column | Sequence[Column] = None
    categories: Column | Sequence[Column] = None
    split: str | None = None
    type: Column = None


class Source(NamedTuple):
    """A table whose data is a `Frame`, a `Stream` or paths, and the nodes that come with it."""

    table: Table
    nodes: Frame | None = None


def is_graph(data: Any) -> bool:
    """NetworkX's or igraph's."""
    return hasattr(type(data), "is_directed") and not hasattr(type(data), "edge_stores")


def is_path(data: Any) -> bool:
    return isinstance(data, (str, os.PathLike))


def are_paths(data: Any) -> bool:
    """One, or a list of some."""
    several = isinstance(data, (list, tuple)) and len(data) > 0
    return all(map(is_path, data)) if several else is_path(data)


def as_rows(given: Any) -> pd.DataFrame | None:
    """Pairs of nodes, each perhaps with a weight or attributes, or else None."""
    if isinstance(given, np.ndarray):
        # Any other array could be a matrix.
        pairs = given.ndim == 2 and given.shape[1] == 2 and len(given) > 2
        if not pairs or set(given.ravel()[:1000].tolist()) <= {0, 1}:
            return None
        return pd.DataFrame(given, columns=["source", "target"])
    listing = isinstance(given, (list, tuple, Set)) or type(given).__name__.endswith("EdgeDataView")
    first = next(iter(given), None) if listing else None
    if not isinstance(first, (tuple, list)) or len(first) not in (2, 3):
        return None
    # A tuple is an id within a pair, but within a list it is a pair.
    if not all(np.isscalar(end) or type(end) is type(first) is tuple for end in first[:2]):
        return None
    if isinstance(first, list) and any(is_path(end) and os.path.isfile(end) for end in first):
        return None
    rows = list(given)
    if any(not isinstance(row, (tuple, list)) or len(row) != len(first) for row in rows):
        raise ValueError(f"each edge of a list must have the form of the first, {first!r}")
    if len(first) == 2 or isinstance(first[2], Mapping):
        ends = {"source": [row[0] for row in rows], "target": [row[1] for row in rows]}
        return pd.DataFrame([dict(*row[2:]) for row in rows]).assign(**ends)
    return pd.DataFrame(rows)


def flatten(given: Any, snapshots: list[str], at: Any = None) -> Iterator[Table]:
    """The keys of a dict that are no times become snapshots 0, 1..., named in `snapshots`."""
    table = given if isinstance(given, Table) else Table(given)
    if (rows := as_rows(table.data)) is not None:
        yield from flatten(replace(table, data=rows) if table is given else rows, snapshots, at)
    elif isinstance(given, Mapping) and not hasattr(given, "tocoo"):
        timed = all(_native.is_time(text_of(key)) for key in given)
        for key, own in given.items():
            if not timed and text_of(key) not in snapshots:
                snapshots.append(text_of(key))
            yield from flatten(own, snapshots, key if timed else snapshots.index(text_of(key)))
    elif isinstance(given, (list, tuple)):
        for own in given:
            yield from flatten(own, snapshots, at)
    else:
        if at is not None and table.at is not None:
            raise ValueError(f"a table with at={table.at!r} cannot also stand in a dict by time")
        yield table if at is None else replace(table, at=at)


def split_type(given: Column) -> tuple[str, str]:
    """The type and the column of "TYPE:COLUMN". Neo4j's headers begin with a colon."""
    text = "" if given is None else text_of(given)
    kind, colon, column = text.partition(":")
    return (kind, column) if colon and not text.startswith(NEO4J_IDS) else ("", text)


def targets_of(table: Table) -> list[Column]:
    if not isinstance(table.target, list):
        return [table.target]
    if not table.target:
        raise ValueError("target needs at least one column")
    return table.target


def named_columns(table: Table) -> list[str] | None:
    """The source's, a target's and then all words that may name one. None if others may be read."""
    ends = [split_type(own) for own in (table.source, *targets_of(table))]
    words = [column.removesuffix("[]") for _, column in ends] + [kind for kind, _ in ends]
    words += [text_of(own) for own in (table.time, table.weight, table.relation) if own is not None]
    spans = table.start is not None or table.end is not None
    return None if spans or any(word.isdecimal() for word in words) else words


def table_spec(table: Table) -> dict[str, Any]:
    keys = "time start end weight relation split type at name format network".split()
    spec: dict[str, Any] = {key: getattr(table, key) for key in keys}
    spec = {key: text_of(value) for key, value in spec.items() if value is not None}
    for end in ("source", "target"):
        spec[f"{end}_type"], spec[end] = split_type(getattr(table, end))
    if isinstance(table.data, Frame):
        settle_numbers(spec, [text_of(label) for label in table.data.data.columns])
    return spec | {"header": table.header}


def settle_numbers(spec: dict[str, Any], labels: list[str]) -> None:
    """A number is a label before it is a position, but not where all others can only be those."""
    keys = "source target time start end weight relation".split()
    numbers = {key: spec[key] for key in keys if spec.get(key, "").isdecimal()}
    if not all(1 <= int(number) <= len(labels) for number in numbers.values()):
        return
    doubtful = {
        key: labels[int(number) - 1]
        for key, number in numbers.items()
        if number in labels and labels[int(number) - 1] != number
    }
    if any(number not in labels for number in numbers.values()):
        spec.update(doubtful)
    elif doubtful.keys() >= {"source", "target"}:
        warn(
            f"the columns {spec['source']} and {spec['target']} were read as labels, and not as "
            "positions from 1; give the columns names to be sure"
        )
