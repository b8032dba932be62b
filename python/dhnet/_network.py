"""Hands the sources to the library's reader, and words its messages for Python."""

import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd

from . import _native
from ._columns import Column, Ids, to_column
from ._sources import Table, to_source

READING = """snapshot since until untimed directed undirected binary min_degree nodes format
separator encoding date_order decimal time_numbers literal_ids clean_ids threads"""

# Numbers that every column accepts, and that no type is likely to be called.
FIRST_MARK = 7_000_001


class DhnetWarning(UserWarning):
    """A guess about the input that could be wrong, or an answer that falls short."""


class Network:
    def __init__(self, edges: Any, options: dict[str, Any], allowed: str) -> None:
        for name in sorted(options.keys() - set(f"{READING} {allowed}".split())):
            raise TypeError(f"there is no option {name!r}; the options are {READING} {allowed}")
        self._frames: dict[str, Any] = {}
        self._indexes: dict[str, Any] = {}
        self._ids = Ids()
        self._missing = "" if options.get("literal_ids") else "NA"
        directed = options.get("directed")
        given = edges if isinstance(edges, (list, tuple)) else [edges]
        sources = [to_source(source, directed is True) for source in given]
        if not sources:
            raise ValueError("give at least one table of edges")
        if any(source.directed for source in sources) and not options.get("undirected"):
            directed = directed or True
        options = options | {
            "directed": ["all"] if directed is True else as_list(directed),
            "min_degree": [to_rule(text) for text in as_list(options.get("min_degree"))],
        }
        lists = [options.get("nodes"), *(source.nodes for source in sources)]
        with self.messages():
            nodes = [self._add_nodes(own) for own in lists if own is not None]
            tables = [self._add_table(source.table, options.get("format")) for source in sources]
            self.data = _native.Data(tables, nodes, self._frames, options)
        self._frames.clear()
        self.warn(self.data.warnings())

    def load_labels(self, name: str, labels: Any, by_snapshot: bool = False) -> None:
        if isinstance(labels, pd.DataFrame):
            self._add_frame(name, labels, [], keys=True)
        path = name if isinstance(labels, pd.DataFrame) else os.fspath(labels)
        with self.messages():
            self.warn(self.data.load_labels(name, path, self._frames, by_snapshot))

    def nodes(self) -> pd.DataFrame:
        """The type and id of each node, in the library's order."""
        types: list[str] = []
        ids: list[Any] = []
        for kind, names in self.data.types():
            types += [kind] * len(names)
            ids += self._ids.restore(kind, names)
        nodes = pd.Series(ids, dtype=object)
        whole = all(type(node) is int for node in ids)
        return pd.DataFrame({"type": types, "node": nodes.infer_objects() if whole else nodes})

    def warn(self, messages: list[str]) -> None:
        for message in messages:
            warnings.warn(self._reworded(message), DhnetWarning, stacklevel=4)

    @contextmanager
    def messages(self) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            raise ValueError(self._reworded(str(error))) from None

    def _reworded(self, message: str) -> str:
        """A frame's line becomes its row's label, and a flag a keyword."""

        def row(match: re.Match[str]) -> str:
            index, line = self._indexes.get(match[1]), int(match[2])
            if index is None:
                return match[0]
            return f"{match[1]}, row {index[line - 2]}" if 2 <= line < len(index) + 2 else match[1]

        message = re.sub(r"(DataFrame \d+|\w+), line (\d+)", row, message)
        message = message.replace("--table", "dhnet.Table")
        return re.sub(r"(?<!\S)--([a-z-]+)", lambda flag: flag[1].replace("-", "_") + "=", message)

    def _add_frame(
        self, name: str, frame: pd.DataFrame, ids: list[int], keys: bool = False
    ) -> list[Column]:
        """With `keys`, any column may hold ids, and a missing value is an empty cell."""
        missing = "" if keys else self._missing
        columns = [
            to_column(header, frame.iloc[:, at], keys or at in ids, missing)
            for at, header in enumerate(frame.columns)
        ]
        self._frames[name] = [column.native() for column in columns]
        self._indexes[name] = frame.index
        return columns

    def _add_nodes(self, nodes: Any) -> str:
        if not isinstance(nodes, pd.DataFrame):
            return str(os.fspath(nodes))
        name = f"DataFrame {len(self._frames) + 1}"
        columns = {own.header.lower(): own for own in self._add_frame(name, nodes, [], keys=True)}
        ids = columns.get("node") or columns.get("id") or next(iter(columns.values()))
        self._ids.remember(ids, columns.get("type", "node"))
        return name

    def _add_table(self, table: Table, file_format: str | None) -> dict[str, Any]:
        spec = {key: getattr(table, key) for key in ("time", "weight", "relation", "split", "type")}
        for end in ("source", "target"):
            kind, colon, column = (getattr(table, end) or "").partition(":")
            spec |= {f"{end}_type": kind, end: column} if colon else {end: kind}
        if not isinstance(table.data, pd.DataFrame):
            return spec | {"path": os.fspath(table.data), "format": file_format}
        spec |= {"path": f"DataFrame {len(self._frames) + 1}", "header": True, "format": "table"}
        ends = find_ends(table.data, spec)
        columns = self._add_frame(spec["path"], table.data, [column for column, _ in ends])
        for column, kind in ends:
            self._ids.remember(columns[column], kind if isinstance(kind, str) else columns[kind])
        return spec


def as_list(given: Any) -> list[Any]:
    return [given] if isinstance(given, str) else list(given or [])


def to_rule(text: str) -> tuple[str, str, int]:
    found = re.fullmatch(r"(.*?):(.*)=([0-9]+)", text)
    if not found:
        raise ValueError(f"min_degree needs 'TYPE:RELATION=N', got {text!r}")
    return found[1], found[2], int(found[3])


def find_ends(frame: pd.DataFrame, spec: dict[str, Any]) -> list[tuple[int, Any]]:
    """The columns of ids, each with its type or the column of its types.

    The reader is the judge of that, so it gets one row in which each cell marks its own column.
    """
    row = [
        Column(str(header), np.array([FIRST_MARK + at])).native()
        for at, header in enumerate(frame.columns)
    ]
    types = _native.Data([spec], [], {spec["path"]: row}, {"threads": 1}).types()
    marks = {str(FIRST_MARK + at): at for at in range(len(row))}
    return [(marks[name], marks.get(kind, kind)) for kind, names in types for name in names]
