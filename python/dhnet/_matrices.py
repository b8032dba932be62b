"""Matrices, as tables of edges and nodes."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ._frames import Frame
from ._graphs import Directed
from ._ids import text_of
from ._messages import warn
from ._sources import Block, Source, Table


def entries_of(matrix: Any) -> tuple[Any, Any, Any]:
    """The rows, columns and values of the entries that are not 0, each once and in order."""
    if hasattr(matrix, "tocoo"):
        matrix = matrix.tocsr(copy=True)
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        own = matrix.tocoo()
        return own.row.astype(np.int64), own.col.astype(np.int64), own.data.astype(float)
    rows, columns = matrix.nonzero()
    return rows, columns, matrix[rows, columns]


def first_unmirrored(rows: Any, columns: Any, weights: Any, size: int) -> int | None:
    keys, mirrors = rows * size + columns, columns * size + rows
    places = np.searchsorted(keys, mirrors).clip(max=len(keys) - 1)
    same = (keys[places] == mirrors) & np.isclose(weights, weights[places], atol=0, equal_nan=True)
    return None if same.all() else int(np.argmin(same))


def from_block(block: Block, at: Any, directed: Directed | None, ids: Any = None) -> Source:
    """`ids` are those of the rows and of the columns, if they do not count from 0."""
    matrix = block.matrix if hasattr(block.matrix, "tocoo") else np.asarray(block.matrix, float)
    if len(matrix.shape) != 2:
        raise ValueError(f"a block must have two dimensions, got {matrix.shape}")
    rows, columns, weights = entries_of(matrix)
    ids = ids or [pd.RangeIndex(size) for size in matrix.shape]

    def place(entry: int) -> str:
        return f"row {ids[0][rows[entry]]}, column {ids[1][columns[entry]]}"

    if block.rows.lower() == block.columns.lower() and not (
        directed and directed(block.rows, block.columns, block.relation or "")
    ):
        if matrix.shape[0] != matrix.shape[1]:
            raise ValueError(f"a block within one type must be square, got {matrix.shape}")
        if (odd := first_unmirrored(rows, columns, weights, matrix.shape[0])) is not None:
            raise ValueError(
                f"{place(odd)}: a block within one type must be symmetric; pass directed=True if "
                "it is not"
            )
        weights = np.where(rows == columns, weights / 2, weights)[rows <= columns]
        rows, columns = rows[rows <= columns], columns[rows <= columns]
    # A missing weight would count as 1, where in a matrix it is a mistake.
    for entry in np.flatnonzero(np.isnan(weights))[:1]:
        raise ValueError(f"{place(entry)}: the weight is missing; write 0 where there is no edge")
    edges = pd.DataFrame({"source": ids[0][rows], "target": ids[1][columns], "weight": weights})
    if block.time is not None:
        edges["time"] = block.time
    if block.end is not None:
        edges["end"] = block.end
    sides = zip((block.rows, block.columns), ids)
    nodes = pd.concat(pd.DataFrame({"type": kind, "node": own}) for kind, own in sides)
    ends = f"{block.rows}:source", f"{block.columns}:target"
    time = None if block.time is None else "time"
    data = Frame(edges, True, lambda entry: f"the entry in {place(entry)}", listed=True)
    table = Table(data, *ends, time, "weight", block.relation, at=at)
    if block.end is not None:
        table = replace(table, time=None, start=time, end="end")
    return Source(table, Frame(nodes, True))


def matrix_format(table: Table) -> str | None:
    """Whether a DataFrame is an "adjacency" or "incidence" matrix."""
    frame = table.data
    if table.format not in (None, "auto"):
        return table.format if table.format in ("adjacency", "incidence") else None
    columns = table.source, table.target, table.time, table.start, table.end, table.weight
    named = any(own is not None for own in columns)
    if named or frame.empty or not all(dtype.kind in "iubf" for dtype in frame.dtypes):
        return None
    same = len(frame) == frame.shape[1] and set(frame.index) == set(frame.columns)
    axes = frame.index.name, frame.columns.name
    # A crosstab or a pivot table names both its axes.
    if None not in axes and not {"source", "target"} <= set(frame.columns):
        kind = "adjacency" if same or axes[0] == axes[1] else "incidence"
        if axes[0] != axes[1] and not set(frame.index).isdisjoint(frame.columns):
            warn(
                f"{axes[0]!r} and {axes[1]!r} share labels, and were read as "
                f"{'one type' if same else 'two types'}; format='adjacency' says one, and "
                "format='incidence' two"
            )
        return kind
    if not same:
        return None
    # So few rows with pandas's own labels could be edges too.
    if len(frame) > 4 or not isinstance(frame.columns, pd.RangeIndex):
        return "adjacency"
    values = frame.loc[frame.columns].to_numpy(float)
    square = np.array_equal(values, values.T)
    warn(
        f"a DataFrame of {len(frame)} rows and columns was read as "
        f"{'an adjacency matrix' if square else 'a table of edges'}; format='adjacency' or 'table' "
        "says which it is"
    )
    return "adjacency" if square else None


def from_matrix_frame(table: Table, kind: str, directed: Directed | None) -> Source:
    frame = table.data
    if not (frame.index.is_unique and frame.columns.is_unique):
        raise ValueError("the labels of a matrix must differ, since they are the ids")
    types = ["node", "node"]
    if kind == "adjacency":
        labels = frame.index.union(frame.columns, sort=False)
        frame = frame.reindex(index=labels, columns=labels, fill_value=0)
    else:
        names = zip((frame.index.name, frame.columns.name), ("row", "column"))
        types = [text_of(usual if own is None else own) for own, usual in names]
    relation = None if table.relation is None else text_of(table.relation)
    block = Block(frame.to_numpy(float, na_value=np.nan), types[0], types[1], None, relation)
    ids = [frame.index.to_flat_index(), frame.columns.to_flat_index()]
    return from_block(block, table.at, directed, ids)
