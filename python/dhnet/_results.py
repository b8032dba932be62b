"""What the functions return."""

import html
import json
import math
import os
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ._answers import SavedAnswer
from ._compare import Agreement
from ._findings import Findings, Handle, Path, by_key, homes
from ._plots import plot_flows, plot_sizes
from ._tasks import finish

TEST = ["p", "observed", "expected", "too_few_edges", "cannot_tell"]


def turned_down_table(rows: Any = ()) -> pd.DataFrame:
    table = pd.DataFrame(list(rows), columns=["relation", "say", "explained", "why"])
    return table.astype({"say": float, "explained": float})


def description_table(text: str | None) -> pd.DataFrame | None:
    if text is None:
        return None
    columns = "community type column value nodes share mean overall p sure".split()
    return pd.DataFrame(json.loads(text), columns=columns).astype({"sure": "boolean"})


def counted(found: "Result | Tracking", communities: int) -> str:
    if found.sizeable in (None, communities):
        return f"{communities:,} communities"
    return f"{communities:,} communities ({found.sizeable:,} of {found.least_size} or more nodes)"


def as_html(headline: str, table: pd.DataFrame, found: Findings) -> str:
    if found._handle is not None:
        titles = pd.Series(found.titles(), name="leaders", dtype=object)
        table = pd.concat([titles.reindex(table.index), table], axis=1)
    return f"<p><b>{html.escape(headline)}</b></p>{table.to_html(max_rows=20, max_cols=12)}"


@dataclass(frozen=True, eq=False)
class Significance:
    """Whether communities hold more edges than chance would put there.

    `observed` is the share of the edges that lie inside, and `expected` that share by chance. With
    `too_few_edges`, a large `p` says nothing. Where there is no test, `cannot_tell` says why.
    `relations` and `communities` have the same five. `caveat` says what the test takes for granted,
    if anything.
    """

    p: float
    observed: float
    expected: float
    too_few_edges: bool
    relations: pd.DataFrame = field(repr=False)
    communities: pd.DataFrame = field(repr=False)
    caveat: str = ""
    cannot_tell: str = ""


@dataclass(frozen=True, repr=False, eq=False)
class Result(Findings):
    """The communities that `detect` found, or that `score` was given.

    `labels` has `type`, `node` and `community`, and the columns that the options add. `p`,
    `community_p` and `significance` need `significance=True`, `stability` needs `stability=True`,
    and `agreement` a `truth`. `device` and `instructions` say what the search ran on.
    `overlap` needs `overlap=True`. It has a row for each membership, with the node's own first.
    `turned_down` has each `relation` that had less `say` in the search than in Q, and `why`.

    `sizeable` counts the communities that have `least_size` nodes or more. `description` needs
    `describe`. For each `community`, `type` and `column` it has up to five rows with a `value`,
    its `share` and the evidence `p` and `sure`, or else one row with a `mean`. `overall` is the
    same over all nodes.
    """

    labels: pd.DataFrame
    modularity: float
    resolution: float
    relations: pd.DataFrame
    timed_out: bool
    stability: float | None
    p: float | None
    community_p: dict[int, float] | None
    instructions: str = "auto"
    significance: Significance | None = None
    agreement: Agreement | None = None
    overlap: pd.DataFrame | None = None
    turned_down: pd.DataFrame = field(default_factory=turned_down_table)
    sizeable: int | None = None
    least_size: int = 1
    description: pd.DataFrame | None = None
    device: str = "cpu"

    @property
    def communities(self) -> int:
        """How many communities there are."""
        return int(self.labels["community"].nunique())

    def strengths(self) -> Any:
        """A SciPy CSR matrix with a row for each of `labels` and a column for each community.

        An entry is the node's links to the community, over those of an average member of its type.
        """
        from scipy.sparse import csr_matrix

        *arrays, shape = finish(self._held.found.strengths()).parts()
        return csr_matrix(tuple(map(np.asarray, arrays)), shape)

    def write_overlap(self, path: Path | None = None, formula_guard: bool = True) -> str | None:
        """Writes `overlap` as the command does. Without a path it returns the text."""
        if self.overlap is None:
            raise ValueError("this result has no overlap; ask for it with overlap=True")
        return self._write("overlap", path, formula_guard)

    def assign(self, edges: Any, **options: Any) -> pd.DataFrame:
        """Places the nodes of `edges` that are not in `labels`, as `SavedAnswer.assign` does."""
        return self._answer.assign(edges, **options)

    def save(self, path: Path) -> None:
        """Writes what placing new nodes needs, for `load` and for `dhnet assign`."""
        if self._handle is not None:
            self._handle.refuse_input(os.fspath(path))
        self._answer.save(path)

    @cached_property
    def _answer(self) -> SavedAnswer:
        return SavedAnswer(finish(self._held.found.answer()))

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | ({"_answer": self._answer} if self._handle else {})

    def plot(self, ax: Any = None, top: int = 20) -> Any:
        """Draws the largest communities by type, named by their leaders, and returns the axes."""
        sizes = self.sizes()[self.labels["type"].unique()]
        count = counted(self, len(sizes))
        return plot_sizes(sizes, count, self.titles() if self._handle else {}, top, ax)

    def __repr__(self) -> str:
        tested = ""
        if self.p is not None:
            tested = ", p < 0.001" if self.p < 0.001 else f", p = {self.p:.2g}"
        if self.significance and self.significance.too_few_edges and self.significance.p >= 0.05:
            tested = ", too few edges to tell them from chance"
        if self.significance and self.significance.cannot_tell:
            tested = f", which the test cannot tell from chance: {self.significance.cannot_tell}"
        found = f"{counted(self, self.communities)} of {len(self.labels):,} nodes"
        return f"{found}, Q = {self.modularity:.6f}{tested}"

    def _repr_html_(self) -> str:
        return as_html(repr(self), self.sizes(), self)


@dataclass(frozen=True, repr=False, eq=False)
class Tracking(Findings):
    """The communities that `track` found, or that `score` was given by snapshot.

    `labels` has `type`, `node`, `snapshot` and `community`. `changes` has `from` and `to` in place
    of the last, then the evidence `p`, the `group` unless the move is a lone one, and whether it is
    `sure`. `lives` has each community's `birth`, `end`, `split_from` and `merged_into`, and
    `pauses` each time that one merged and came back. `verdict` says whether anyone moves.
    `turned_down`, `sizeable` and `description` are as in `Result`, for all who were ever members.
    """

    labels: pd.DataFrame
    changes: pd.DataFrame
    lives: pd.DataFrame
    score: float
    modularity: float
    coupling: float
    timed_out: bool
    instructions: str = "auto"
    resolution: float = 1
    pauses: pd.DataFrame = field(default_factory=pd.DataFrame)
    verdict: str = ""
    agreement: Agreement | None = None
    turned_down: pd.DataFrame = field(default_factory=turned_down_table)
    sizeable: int | None = None
    least_size: int = 1
    description: pd.DataFrame | None = None

    def at(self, snapshot: Any) -> dict[Any, int]:
        """As `membership`, in one snapshot: the nodes active in it, and those without times."""
        times = self.labels["snapshot"]
        wanted = times.astype(str) == str(snapshot)
        if not wanted.any():
            known = ", ".join(map(str, sorted(times.dropna().unique())[:20]))
            raise ValueError(f"there is no snapshot {snapshot!r}; the first are {known}")
        return by_key(self.labels[wanted | times.isna()], self._typed)

    def plot(self, ax: Any = None) -> Any:
        """Draws the communities as bands and the movers as ribbons, and returns the axes."""
        return plot_flows(finish(self._held.found.flows()), self.titles(), ax)

    def write_changes(self, path: Path | None = None, formula_guard: bool = True) -> str | None:
        """Writes `changes` as the command does. Without a path it returns the text."""
        return self._write("changes", path, formula_guard)

    def _homes(self) -> pd.DataFrame:
        return homes(self._held)

    def __repr__(self) -> str:
        found = f"{counted(self, len(self.lives))} with {len(self.changes):,} changes"
        sure = f" ({self.changes['sure'].sum():,} sure)" if "sure" in self.changes else ""
        verdict = f". {self.verdict}" if self.changes.empty and self.verdict else ""
        return f"{found}{sure} at a coupling of {self.coupling:g}, score {self.score:.6f}{verdict}"

    def _repr_html_(self) -> str:
        return as_html(repr(self), self.lives, self)


@dataclass(frozen=True, repr=False, eq=False)
class Prediction:
    """How well friends predict the interests of new users.

    `jsd` has each strategy's mean Jensen-Shannon divergence over the `predicted` users; lower is
    better. `blend` is the one fitted in the last window, for `Result.interests`. `windows` has a
    row for each.
    """

    jsd: dict[str, float]
    blend: dict[str, float]
    predicted: int
    without_friends: int
    without_interests: int
    windows: pd.DataFrame
    timed_out: bool
    summary: str

    def __repr__(self) -> str:
        return self.summary.rstrip()


def to_result(handle: Handle, facts: dict[str, Any]) -> Result | Tracking:
    """`facts` is the JSON of the findings."""
    agreement = {key: facts[key] for key in Agreement._fields if key in facts}
    if facts.get("overlapping"):
        agreement.update(ari=math.nan, misclassification=math.nan)
    shared = {
        "modularity": facts["modularity"],
        "resolution": facts["resolution"],
        "timed_out": facts.get("timed_out", False),
        "instructions": facts.get("instructions", "auto"),
        "agreement": Agreement(**agreement) if agreement else None,
        "turned_down": turned_down_table(facts.get("turned_down", ())),
        "sizeable": facts["sizeable"],
        "least_size": facts["least_size"],
        "description": description_table(handle.found.traits()),
    }
    arguments = handle, facts, shared
    result: Result | Tracking
    result = to_tracking(*arguments) if "lives" in facts else to_partition(*arguments)
    object.__setattr__(result, "_handle", handle)
    return result


def with_names(table: pd.DataFrame, nodes: Any, handle: Handle) -> pd.DataFrame:
    network = handle.network
    return table.assign(name=network.display_names(nodes)) if network.named else table


def overlap_of(handle: Handle) -> pd.DataFrame | None:
    columns = handle.found.overlap_columns()
    if columns is None:
        return None
    nodes = np.asarray(columns.pop("node"))
    rows = handle.network.nodes.iloc[nodes].reset_index(drop=True)
    table = rows.assign(**{key: np.asarray(own) for key, own in columns.items()})
    return with_names(table, nodes, handle)


def to_partition(handle: Handle, facts: dict[str, Any], shared: dict[str, Any]) -> Result:
    columns = handle.found.node_columns()
    labels = handle.network.nodes.assign(
        **{key: own if key == "path" else np.asarray(own) for key, own in columns.items()}
    )
    if "second" in labels:
        labels["second"] = labels["second"].astype("Int64").mask(labels["second"] < 0)
    tested = None
    if test := facts.get("significance"):
        rows = [{"cannot_tell": ""} | row for row in facts["relations"]]
        by_relation = pd.DataFrame(rows, columns=["relation", *TEST])
        by_community = pd.DataFrame(handle.found.community_tests(), columns=["community", *TEST])
        tested = Significance(
            **{key: test[key] for key in TEST if key in test},
            relations=by_relation.set_index("relation"),
            communities=by_community.set_index("community"),
            caveat=handle.network.messages.reworded(test.get("caveat", "")),
        )
    keys = ["relation", "edges", "weight", *(["p"] if tested else []), "snapshots", "modularity"]
    return Result(
        labels=with_names(labels, labels.index, handle),
        relations=pd.DataFrame(facts["relations"], columns=keys),
        stability=facts.get("stability", {}).get("overall"),
        p=tested.p if tested else None,
        community_p=tested.communities["p"].to_dict() if tested else None,
        significance=tested,
        overlap=overlap_of(handle),
        device=facts.get("device", "cpu"),
        **shared,
    )


def to_tracking(handle: Handle, facts: dict[str, Any], shared: dict[str, Any]) -> Tracking:
    found = handle.found.history_tables()
    snapshots = handle.snapshots()

    def table(rows: Any, columns: str, times: str, dtype: Any = None) -> pd.DataFrame:
        own = pd.DataFrame(rows, columns=columns.split()).astype(dtype or np.int64)
        for key in times.split():
            own[key] = snapshots.take(own[key].to_numpy(np.int64), allow_fill=True)
        return own

    def of_nodes(own: pd.DataFrame) -> pd.DataFrame:
        nodes = own.pop("node").to_numpy(np.int64)
        joined = handle.network.nodes.iloc[nodes].reset_index(drop=True).join(own)
        return with_names(joined, nodes, handle)

    rows = np.column_stack([np.asarray(found[key]) for key in ("nodes", "places", "communities")])
    kinds = {"from": np.int64, "to": np.int64, "p": float, "group": "Int64", "sure": bool}
    changes = table(found["changes"], "node snapshot from to p group sure", "snapshot", kinds)
    lives = "community nodes birth end split_from merged_into"
    return Tracking(
        labels=of_nodes(table(rows, "node snapshot community", "snapshot")),
        changes=of_nodes(changes),
        lives=table(found["lives"], lives, "birth end", "Int64").set_index("community"),
        pauses=table(found["pauses"], "community last merged_into back split_from", "last back"),
        score=facts["score"],
        coupling=facts["coupling"],
        verdict=found["verdict"],
        **shared,
    )
