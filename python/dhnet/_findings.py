"""What every result can do, since it holds the library's findings."""

import json
import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from . import _native
from ._graphs import label_graph
from ._ids import text_of
from ._network import Network
from ._tasks import finish

Path = str | os.PathLike[str]


class Interests(NamedTuple):
    """What the predictions for all new users share."""

    model: _native.InterestModel
    # Each user's place among the nodes, by its id and by the text of that.
    places: dict[Any, int]
    categories: pd.Series


@dataclass(frozen=True)
class Handle:
    network: Network
    found: _native.Findings
    # What the report says of the input and of the call.
    origin: tuple[str, str]
    _models: dict[tuple[str, str, str], Interests] = field(default_factory=dict)

    def interests(self, user: str, item: str, category: str) -> Interests:
        roles = user, item, category
        if roles not in self._models:
            model = finish(self.found.interest_model(*roles))
            ids, kinds = self.network.nodes["node"], self.network.nodes["type"].str.lower()
            users = ids[kinds == user.lower()]
            places = dict(zip(users.map(text_of), users.index)) | dict(zip(users, users.index))
            self._models[roles] = Interests(model, places, ids[kinds == category.lower()])
        return self._models[roles]

    def snapshots(self) -> Any:
        """Their names in order of time, as integers if all are whole numbers."""
        names = self.found.snapshot_names()
        if self.network.snapshots:
            # Such names would not sort in the order of time.
            return pd.Categorical(names, self.network.snapshots, ordered=True)
        whole = all(name.isascii() and name.removeprefix("-").isdigit() for name in names)
        return pd.array(list(map(int, names)), "Int64") if whole else pd.array(names, object)

    def refuse_input(self, target: str) -> None:
        for source in filter(os.path.isfile, self.network.paths):
            if os.path.exists(target) and os.path.samefile(source, target):
                raise ValueError(f"will not overwrite the input {target}; choose another path")

    def __deepcopy__(self, memo: Any) -> "Handle":
        return self

    def __reduce__(self) -> Any:
        # A pickle has the tables of a result, and not its network.
        return type(None), ()


def by_key(labels: pd.DataFrame, typed: bool) -> dict[Any, int]:
    nodes = labels["node"].tolist()
    return dict(zip(zip(labels["type"], nodes) if typed else nodes, labels["community"].tolist()))


class Findings:
    labels: pd.DataFrame
    _handle: Handle | None = None

    @property
    def membership(self) -> dict[Any, int]:
        """Each node's community, by node, or by (type, node) where there are several types.

        Where communities change, it is the node's home: the one in which it spends most snapshots.
        """
        return by_key(self._homes(), self._typed)

    @property
    def groups(self) -> list[set[Any]]:
        """The members of each community in order of its number, as NetworkX has them."""
        groups: dict[int, set[Any]] = {}
        for key, community in self.membership.items():
            groups.setdefault(community, set()).add(key)
        return [groups[community] for community in sorted(groups)]

    def sizes(self) -> pd.DataFrame:
        """The members of each community, by type. Where they change, all that it ever has."""
        members = self.labels.drop_duplicates(["type", "node", "community"])
        return members.groupby(["community", "type"]).size().unstack(fill_value=0)

    def leaders(self, count: int = 5) -> pd.DataFrame:
        """Of each community and type, the members that add most to Q, with their display names.

        Where communities change, these are of all who were ever in it, and `when` says when.
        """
        found = finish(self._held.found.leaders(count))
        nodes = [node for _, own in found.values() for node, _ in own]
        table = self._held.network.nodes.iloc[nodes].reset_index(drop=True)
        table.insert(0, "community", [key for key, (_, own) in found.items() for _ in own])
        table = table.assign(name=self._held.network.display_names(nodes))
        if "snapshot" in self.labels:
            table["when"] = [when for _, own in found.values() for _, when in own]
        return table

    def titles(self) -> dict[int, str]:
        """A few words for each community, from the members that say most, as in the report."""
        return {key: title for key, (title, _) in finish(self._held.found.leaders(0)).items()}

    def activity(self) -> pd.DataFrame:
        """Each `community`'s `edges` in each `snapshot` in which it has any, and their `share`."""
        columns = {key: np.asarray(own) for key, own in self._held.found.activity_columns().items()}
        columns["snapshot"] = self._held.snapshots().take(columns["snapshot"])
        return pd.DataFrame(columns)

    def trends(self) -> pd.DataFrame:
        """The communities whose share of the edges changed beyond chance, from the clearest.

        Each has its `trend`, such as "rose", and a row for each stage: `since`, `until`, `share`.
        """
        rows = [own | stage for own in self.to_dict(0).get("trends", []) for stage in own["stages"]]
        return pd.DataFrame(rows, columns=["community", "trend", "since", "until", "share"])

    def oppositions(self) -> pd.DataFrame:
        """Who opposes whom, in a signed network: up to 100 pairs of communities.

        Each has the `negative` weight between them, that `expected` by chance, and the `positive`.
        """
        columns = ["relation", "from", "to", "negative", "expected", "positive"]
        return pd.DataFrame(self.to_dict(0).get("oppositions", []), columns=columns)

    def summary(self, top: int = 10) -> str:
        """What the command prints, with the `top` largest communities."""
        return finish(self._held.found.summary(top))

    def to_dict(self, top: int = 10) -> dict[str, Any]:
        """What the command prints with --json."""
        return dict(json.loads(finish(self._held.found.json(top))))

    def report(self, path: Path | None = None) -> str | None:
        """Writes the HTML report. Without a path it returns the page."""
        return self._write("report", path)

    def write_labels(self, path: Path | None = None, formula_guard: bool = True) -> str | None:
        """Writes the label file that the command writes. Without a path it returns the text.

        `formula_guard` puts an apostrophe before names that a spreadsheet would run.
        """
        return self._write("labels", path, formula_guard)

    def write_graphml(self, path: Path | None = None) -> str | None:
        """Writes the network with `membership`, for Gephi. Without a path it returns the text."""
        return self._write("graphml", path)

    def label_graph(self, graph: Any, attribute: str = "community") -> Any:
        """Puts `membership` on the nodes of a NetworkX or igraph graph, and returns that graph."""
        label_graph(graph, self.membership, self._typed, attribute)
        return graph

    def interests(
        self,
        friends: Iterable[Any],
        *,
        user: str = "user",
        item: str = "item",
        category: str = "category",
        blend: Mapping[str, float] | None = None,
    ) -> pd.Series:
        """The share of each category in what a new user with these friends will choose.

        `user`, `item` and `category` are types. `blend` has the parts of the three strategies
        "community", "naive" and "global", which are equal unless given; `predict` fits them.
        """
        model, places, categories = self._held.interests(user, item, category)
        known = []
        for friend in [friends] if isinstance(friends, str) else friends:
            known.append(places.get(friend, places.get(text_of(friend), -1)))
            if known[-1] < 0:
                raise ValueError(f"there is no {user} {friend!r}")
        parts = dict.fromkeys(("community", "naive", "global"), float(blend is None))
        if not set(blend or ()) <= parts.keys():
            raise ValueError(f"the parts of a blend are {list(parts)}, got {list(blend or ())}")
        shares = model.predict(known, *(parts | dict(blend or {})).values())
        index = pd.Index(categories, name=category)
        return pd.Series(shares, index, name="share").sort_values(ascending=False, kind="stable")

    @property
    def _typed(self) -> bool:
        return bool(self.labels["type"].nunique() > 1)

    @property
    def _held(self) -> Handle:
        if self._handle is None:
            raise ValueError(
                "this result was pickled or built by hand, so it lacks its network; "
                "dhnet.score(network, result) gives a whole one"
            )
        return self._handle

    def _homes(self) -> pd.DataFrame:
        return self.labels

    def _write(self, what: str, path: Path | None, guard: bool = True) -> str | None:
        handle = self._held
        target = None if path is None else os.fspath(path)
        if target:
            handle.refuse_input(target)
        # Even after Ctrl-C a write runs to its end, so that it leaves no temporary file.
        task = handle.found.write(what, target, bool(guard), handle.origin)
        text = finish(task, handle.network.progress, "writing", patience=math.inf)
        return text if path is None else None


def homes(handle: Handle) -> pd.DataFrame:
    labels = handle.found.node_columns()["community"]
    return handle.network.nodes.assign(community=np.asarray(labels))
