"""What the functions return."""

import html
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd


def sizes_by_type(labels: pd.DataFrame) -> pd.DataFrame:
    members = labels.drop_duplicates(["type", "node", "community"])
    return members.groupby(["community", "type"]).size().unstack(fill_value=0)


def as_html(headline: str, table: pd.DataFrame) -> str:
    return f"<p><b>{html.escape(headline)}</b></p>{table.to_html(max_rows=20, max_cols=12)}"


@dataclass(frozen=True, eq=False)
class Significance:
    """Whether communities hold more edges than chance would put there.

    `observed` is the share of the edges that lie inside, and `expected` that share by chance. With
    `too_few_edges`, a large `p` says nothing. `relations` and `communities` have the same four.
    The test is invalid for given or `fixed` labels that were fitted to the same edges.
    """

    p: float
    observed: float
    expected: float
    too_few_edges: bool
    relations: pd.DataFrame = field(repr=False)
    communities: pd.DataFrame = field(repr=False)


def to_significance(found: dict[str, Any]) -> Significance:
    for key, subject in ("relations", "relation"), ("communities", "community"):
        columns = [subject, "p", "observed", "expected", "too_few_edges"]
        found[key] = pd.DataFrame(found[key], columns=columns).set_index(subject)
    return Significance(**found)


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """The communities that `detect` found.

    `labels` has `type`, `node` and `community`, and the columns that the options add. `p`,
    `community_p` and `significance` need `significance=True`, and `stability` `stability=True`.
    `instructions` names the vector instructions that the search ran on.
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

    @property
    def communities(self) -> int:
        """How many communities there are."""
        return int(self.labels["community"].nunique())

    def sizes(self) -> pd.DataFrame:
        """The members of each community, by type."""
        return sizes_by_type(self.labels)

    def __repr__(self) -> str:
        tested = "" if self.p is None else f", p = {self.p:.2g}"
        if self.significance and self.significance.too_few_edges and self.significance.p >= 0.05:
            tested = ", too few edges to tell them from chance"
        found = f"{self.communities:,} communities of {len(self.labels):,} nodes"
        return f"{found}, Q = {self.modularity:.6f}{tested}"

    def _repr_html_(self) -> str:
        return as_html(repr(self), self.sizes())


@dataclass(frozen=True, repr=False, eq=False)
class Tracking:
    """The communities that `track` found.

    `labels` has `type`, `node`, `snapshot` and `community`. `changes` has `from` and `to` in place
    of the last, then the evidence `p`, the `group` unless the move is a lone one, and whether it is
    `sure`. `lives` has each community's `birth`, `end`, `split_from` and `merged_into`, and
    `pauses` each time that one merged and came back.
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

    def __repr__(self) -> str:
        found = f"{len(self.lives):,} communities with {len(self.changes):,} changes"
        sure = f" ({self.changes['sure'].sum():,} sure)" if "sure" in self.changes else ""
        return f"{found}{sure} at a coupling of {self.coupling:g}, score {self.score:.6f}"

    def _repr_html_(self) -> str:
        return as_html(repr(self), self.lives)


class Agreement(NamedTuple):
    """How well labels agree with the truth. The last four are for labels by snapshot."""

    compared: int
    nmi: float
    ari: float
    misclassification: float
    mean_nmi: float | None = None
    precision: float | None = None
    recall: float | None = None
    f1: float | None = None


class Planted(NamedTuple):
    """A drawn edge table, and the communities that it was drawn from."""

    edges: pd.DataFrame
    truth: pd.DataFrame
