"""Gives the nodes that were read their ids back, as those went in."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from . import _native
from ._frames import Frame
from ._ids import id_column, objects
from ._messages import Messages

SURROGATE = re.compile("[\ud800-\udfff]")


def restored_nodes(
    read: _native.Input, frames: Mapping[str, Frame], messages: Messages
) -> dict[str, Any]:
    """The `type` and the `node` of each as arrays, in the library's order."""
    types = read.types()
    sizes = [size for _, size, _ in types]
    kinds = objects(name for name, *_ in types).repeat(sizes)
    sightings = [own for own in read.take_sightings() if not frames[own[0][0]].listed]
    if not sightings and (numbers := read.integers()) is not None:
        return {"type": kinds, "node": np.asarray(numbers)}
    ids = np.empty(len(kinds), object)
    seen = np.zeros(len(kinds), bool)
    joined = []
    for (name, column), at, rows in sightings:
        nodes = np.asarray(at)
        if column in frames[name].ids:
            cells = frames[name].ids[column][np.asarray(rows)]
        else:
            series = frames[name].column(column).iloc[np.asarray(rows)]
            warn_of_lost_digits(series, name, messages)
            cells = series.astype(object).to_numpy()
        # Of two writes to one place the later holds, so the first cell goes last.
        fresh = np.flatnonzero(~seen[nodes])[::-1]
        ids[nodes[fresh]], seen[nodes] = cells[fresh], True
        joined += [(ids[nodes[own]], cells[own]) for own in np.flatnonzero(ids[nodes] != cells)]
    for first, second in joined:
        if isinstance(first, str) != isinstance(second, str):
            messages.warn(
                f"the ids {first!r} and {second!r} were read as one node; if they are two, give "
                "them different types or ids"
            )
            break
    integers = np.repeat(np.array([own for *_, own in types], bool), sizes)
    for wanted in (False, True):
        nodes = np.flatnonzero(~seen & (integers == wanted)).astype(np.int64)
        ids[nodes] = objects(read.names(nodes, False, wanted))
    return {"type": kinds, "node": id_column(ids)}


def node_table(columns: Mapping[str, Any], rows: Any = slice(None), **more: Any) -> pd.DataFrame:
    """Some of `restored_nodes`, with more columns. Ids such as dates stay the objects they are."""
    ids = columns["node"][rows]
    # The strings of pandas 3 cannot hold a surrogate, as Python's names of files may have.
    if ids.dtype == object and (set(map(type, ids)) != {str} or SURROGATE.search("".join(ids))):
        ids = pd.Series(ids, dtype=object)
    return pd.DataFrame({"type": columns["type"][rows], "node": ids, **more}, copy=False)


def warn_of_lost_digits(series: pd.Series, frame: str, messages: Messages) -> None:
    floats: Any
    if series.dtype.kind == "f":
        floats = series.to_numpy(getattr(series.dtype, "numpy_dtype", series.dtype))
    else:
        floats = np.array([own for own in series if isinstance(own, float)])
    for large in floats[np.abs(floats) >= 2.0 ** (np.finfo(floats.dtype).nmant + 1)][:1]:
        messages.warn(
            f"{frame}, column {series.name!r}: ids such as {large:.0f} are too long for floats, so "
            "the frame has lost digits and distinct ids may be one node; read the column as "
            "'Int64' or as text"
        )
