"""An answer that is kept, to place the nodes that come later."""

import math
import os
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from . import _native
from ._findings import Findings, Path
from ._messages import Messages
from ._network import Network
from ._options import DateOrder, Decimal, Format, Separator, TimeNumbers, Untimed, normalized
from ._restore import node_table, restored_nodes
from ._sources import is_path
from ._tasks import Progress, finish


class SavedAnswer:
    """Communities that can place new nodes, as from `load`. It has no edges, and can be pickled.

    It also serves as labels. As `initial`, it keeps the unit of its snapshots.
    """

    def __init__(self, native: _native.Answer | bytes) -> None:
        self._native = _native.Answer.from_bytes(native) if isinstance(native, bytes) else native

    @cached_property
    def labels(self) -> pd.DataFrame:
        """The `type`, `node` and `community` of each node that it knows. The ids are text."""
        nodes = restored_nodes(self._native.nodes(), {}, Messages())
        return node_table(nodes, community=np.asarray(self._native.labels()))

    def assign(
        self, edges: Any, *, nodes: Any = None, names: Any = None, untimed: Untimed = "error",
        format: Format | None = None, literal_ids: bool = False, clean_ids: bool = False,
        separator: Separator | None = None, encoding: str | None = None,
        date_order: DateOrder | None = None, decimal: Decimal | None = None,
        time_numbers: TimeNumbers | None = None, time_zone: Any = "utc", signed: bool = False,
        progress: Progress = None,
    ) -> pd.DataFrame:
        """Places the nodes of `edges` that it does not know. Give the edges as for `detect`.

        >>> answer.assign(Table(today, "customer:customer", "product:product", time="day"))

        Each newcomer has a row with its `type`, `node` and `community`, its `links` to known nodes,
        and `share`, `second` and `second_share` as from `ties=True`. The community is missing where
        no link speaks for any.
        """
        options = normalized(locals()) | {"answer": self._native}
        # A graph or a matrix becomes rows in Python, and that depends on the direction.
        directed = self._native.directed()
        network = Network(edges, options | {"directed": directed, "undirected": not directed})
        with network.messages.errors():
            task = self._native.assign(network.input)
            found, warnings = finish(task, progress, "placing").parts()
        network.messages.warn(*warnings)
        columns: dict[str, Any] = {key: np.asarray(own) for key, own in found.items()}
        new = columns.pop("node")
        for key in ("community", "second"):
            columns[key] = pd.arrays.IntegerArray(columns[key], columns[key] < 0)
        if network.named:
            columns["name"] = network.display_names(new)
        return node_table(network.node_columns, new, **columns)

    def save(self, path: Path) -> None:
        """Writes the file of `dhnet detect --save`."""
        finish(self._native.save(os.fspath(path)), patience=math.inf)

    def __deepcopy__(self, memo: Any) -> "SavedAnswer":
        return self

    def __reduce__(self) -> Any:
        return SavedAnswer, (self._native.to_bytes(),)

    def __repr__(self) -> str:
        return f"a saved answer that knows {len(self._native.labels()):,} nodes"


def unit_of(labels: Any) -> str:
    """That of the snapshots with which a result or a saved answer was found, or else nothing."""
    if is_path(labels):
        return _native.saved_unit(os.fspath(labels)) if os.path.isfile(labels) else ""
    if isinstance(labels, Findings) and labels._handle is not None:
        return labels._handle.network.input.unit()
    answer = vars(labels).get("_answer") if isinstance(labels, Findings) else labels
    return answer._native.unit() if isinstance(answer, SavedAnswer) else ""


def load(path: Path) -> SavedAnswer:
    """Opens what `Result.save` or `dhnet detect --save` wrote."""
    messages = Messages()
    with messages.errors():
        return SavedAnswer(finish(_native.Answer.load(os.fspath(path))))
