"""The commands as functions. Each spells out its keywords, so that an editor can complete them."""

import inspect
import json
import os
from collections.abc import Callable
from typing import Any, cast

import pandas as pd

from ._answers import unit_of
from ._findings import Handle
from ._network import Network
from ._options import Algorithm, Baseline, DateOrder, Decimal, Device, Directed, Format
from ._options import Instructions, MinDegree, Separator, Storage, TimeNumbers, Untimed, Weights
from ._options import degree_rules, normalized, period
from ._results import Prediction, Result, Significance, Tracking, to_result
from ._tasks import Progress, finish


def detect(
    edges: Any, *,
    resolution: float | None = None, relation_weight: Weights | None = None,
    communities: int | None = None, min_size: int = 1, initial: Any = None,
    fixed: Any = None, significance: bool = False, stability: bool = False, depth: int = 0,
    ties: bool = False, overlap: bool = False, baseline: Baseline | None = None,
    describe: Any = None,
    algorithm: Algorithm = "auto", restarts: int | None = None, iterations: int = 2, seed: int = 1,
    instructions: Instructions = "auto", time_limit: float | None = None, device: Device = "cpu",
    storage: Storage = "auto", learn_weights: bool = False, equal_weights: bool = False,
    snapshot: str | float = "auto", since: Any = None, until: Any = None, nodes: Any = None,
    names: Any = None, untimed: Untimed = "error", directed: Directed = False,
    undirected: bool = False, binary: bool = False, min_degree: MinDegree | None = None,
    format: Format | None = None, literal_ids: bool = False, clean_ids: bool = False,
    separator: Separator | None = None, encoding: str | None = None,
    date_order: DateOrder | None = None, decimal: Decimal | None = None,
    time_numbers: TimeNumbers | None = None, time_zone: Any = "utc", signed: bool = False,
    threads: int = 0, progress: Progress = None,
) -> Result:
    """Finds one community for each node.

    >>> detect(edges, snapshot="year", seed=5, relation_weight={"user-shop": 2}).membership

    `initial` and `fixed` are labels. `names` gives display names, as a dict, a `Nodes`, a DataFrame
    or a path. `describe` takes tables of attributes in the last three forms, for the result's
    `description`; they do not shape the answer.

    `progress` is True, False, or a function of the stage, the tasks done and all tasks;
    unset, long work shows a bar in a terminal or a notebook. Ctrl-C stops the work.
    """
    return cast(Result, find("detect", detect, normalized(locals())))


def track(
    edges: Any, coupling: float | str = "auto", *,
    resolution: float | None = None, relation_weight: Weights | None = None,
    communities: int | None = None, min_size: int = 1, initial: Any = None,
    algorithm: Algorithm = "auto", restarts: int | None = None, iterations: int = 2, seed: int = 1,
    instructions: Instructions = "auto", time_limit: float | None = None,
    equal_weights: bool = False, describe: Any = None,
    snapshot: str | float = "auto", since: Any = None, until: Any = None, nodes: Any = None,
    names: Any = None, untimed: Untimed = "error", directed: Directed = False,
    undirected: bool = False, binary: bool = False, min_degree: MinDegree | None = None,
    format: Format | None = None, literal_ids: bool = False, clean_ids: bool = False,
    separator: Separator | None = None, encoding: str | None = None,
    date_order: DateOrder | None = None, decimal: Decimal | None = None,
    time_numbers: TimeNumbers | None = None, time_zone: Any = "utc", signed: bool = False,
    threads: int = 0, progress: Progress = None,
) -> Tracking:
    """Finds communities whose members change from snapshot to snapshot.

    >>> track({2019: before, 2020: after}).changes

    A list of graphs without times gives the snapshots 0, 1..., and one of files such as "2019.csv"
    those in their names. `coupling` is what a change costs, in edges. Snapshots come back as
    integers if all are whole numbers, such as years, and otherwise as text, such as "2019-05".
    `initial` is earlier labels, by snapshot or not.
    """
    return cast(Tracking, find("track", track, normalized(locals())))


def score(
    edges: Any, labels: Any, truth: Any = None, *,
    resolution: float | None = None, relation_weight: Weights | None = None,
    coupling: float | None = None, significance: bool = False, ties: bool = False,
    overlap: bool = False, describe: Any = None,
    snapshot: str | float = "auto", since: Any = None, until: Any = None, nodes: Any = None,
    names: Any = None, untimed: Untimed = "error", directed: Directed = False,
    undirected: bool = False, binary: bool = False, min_degree: MinDegree | None = None,
    format: Format | None = None, literal_ids: bool = False, clean_ids: bool = False,
    separator: Separator | None = None, encoding: str | None = None,
    date_order: DateOrder | None = None, decimal: Decimal | None = None,
    time_numbers: TimeNumbers | None = None, time_zone: Any = "utc", signed: bool = False,
    threads: int = 0, progress: Progress = None,
) -> Result | Tracking:
    """The result that given labels make, with their `agreement` if there is a `truth`.

    Labels by snapshot give a `Tracking`, in which each change costs `coupling`. The labels and the
    truth may overlap, as for `compare`; Q then counts each node in its first community.
    """
    return find("score", score, normalized(locals()))


def modularity(
    edges: Any, labels: Any, *, coupling: float | None = None,
    resolution: float | None = None, relation_weight: Weights | None = None,
    snapshot: str | float = "auto", since: Any = None, until: Any = None, nodes: Any = None,
    names: Any = None, untimed: Untimed = "error", directed: Directed = False,
    undirected: bool = False, binary: bool = False, min_degree: MinDegree | None = None,
    format: Format | None = None, literal_ids: bool = False, clean_ids: bool = False,
    separator: Separator | None = None, encoding: str | None = None,
    date_order: DateOrder | None = None, decimal: Decimal | None = None,
    time_numbers: TimeNumbers | None = None, time_zone: Any = "utc", signed: bool = False,
    threads: int = 0, progress: Progress = None,
) -> float:
    """Q of any labels. For labels by snapshot, the score at `coupling`."""
    found = find("score", modularity, normalized(locals()))
    return found.score if isinstance(found, Tracking) else found.modularity


def significance(
    edges: Any, labels: Any, *,
    snapshot: str | float = "auto", since: Any = None, until: Any = None, nodes: Any = None,
    names: Any = None, untimed: Untimed = "error", directed: Directed = False,
    undirected: bool = False, binary: bool = False, min_degree: MinDegree | None = None,
    format: Format | None = None, literal_ids: bool = False, clean_ids: bool = False,
    separator: Separator | None = None, encoding: str | None = None,
    date_order: DateOrder | None = None, decimal: Decimal | None = None,
    time_numbers: TimeNumbers | None = None, time_zone: Any = "utc", signed: bool = False,
    threads: int = 0, progress: Progress = None,
) -> Significance:
    """Tests whether labels from elsewhere, such as departments, are communities.

    It is invalid for labels that were fitted to these edges, which pass even on a random network.
    For those, use `detect(edges, significance=True)`.
    """
    found = find("score", significance, normalized(locals()) | {"significance": True})
    return cast(Significance, cast(Result, found).significance)


def profile(
    edges: Any, *, lowest: float = 0.25, highest: float = 4, steps: int = 9,
    relation_weight: Weights | None = None,
    algorithm: Algorithm = "auto", restarts: int | None = None, iterations: int = 2, seed: int = 1,
    instructions: Instructions = "auto", time_limit: float | None = None, device: Device = "cpu",
    storage: Storage = "auto", learn_weights: bool = False, equal_weights: bool = False,
    snapshot: str | float = "auto", since: Any = None, until: Any = None, nodes: Any = None,
    names: Any = None, untimed: Untimed = "error", directed: Directed = False,
    undirected: bool = False, binary: bool = False, min_degree: MinDegree | None = None,
    format: Format | None = None, literal_ids: bool = False, clean_ids: bool = False,
    separator: Separator | None = None, encoding: str | None = None,
    date_order: DateOrder | None = None, decimal: Decimal | None = None,
    time_numbers: TimeNumbers | None = None, time_zone: Any = "utc", signed: bool = False,
    threads: int = 0, progress: Progress = None,
) -> pd.DataFrame:
    """The number of `communities` and Q at `steps` resolutions from `lowest` to `highest`.

    `sizeable` counts those that have `least_size` nodes or more. Such a number that holds over a
    wide range is a scale at which the network has structure.
    `plain_modularity` is Q at resolution 1, which compares across the rows. The table's
    `attrs["turned_down"]` has the rows of `Result.turned_down`.
    """
    options = normalized(locals())
    network = Network(edges, options)
    facts = json.loads(run(network, "profile", options))
    network.messages.warn(*facts["warnings"])
    table = pd.DataFrame(facts["profile"])
    table.attrs["turned_down"] = facts["turned_down"]
    return table


def predict(
    edges: Any, *, train: Any, test: Any, windows: int = 1,
    user: str = "user", item: str = "item", category: str = "category",
    resolution: float | None = None, relation_weight: Weights | None = None,
    algorithm: Algorithm = "auto", restarts: int | None = None, iterations: int = 2, seed: int = 1,
    instructions: Instructions = "auto", time_limit: float | None = None, device: Device = "cpu",
    storage: Storage = "auto", learn_weights: bool = False, equal_weights: bool = False,
    snapshot: str | float = "auto", since: Any = None, until: Any = None, nodes: Any = None,
    names: Any = None, untimed: Untimed = "error", directed: Directed = False,
    undirected: bool = False, binary: bool = False, min_degree: MinDegree | None = None,
    format: Format | None = None, literal_ids: bool = False, clean_ids: bool = False,
    separator: Separator | None = None, encoding: str | None = None,
    date_order: DateOrder | None = None, decimal: Decimal | None = None,
    time_numbers: TimeNumbers | None = None, time_zone: Any = "utc", signed: bool = False,
    threads: int = 0, progress: Progress = None,
) -> Prediction:
    """Tests how well friends predict the interests of the users who are new in a period.

    >>> predict(edges, item="artist", category="tag", train=(2005, 2008), test=2009)

    `user`, `item` and `category` are types. `windows` repeats the test, each time one snapshot
    later. For one new user's interests, see `Result.interests`.
    """
    options = normalized(locals())
    # The degrees that count are those of each training period.
    network = Network(edges, options | {"min_degree": None, "needs_times": True})
    options.update(train=period(train), test=period(test), min_degree=degree_rules(min_degree))
    text, summary = run(network, "predict", options)
    facts = json.loads(text)
    network.messages.warn(*facts["warnings"])
    keys = "jsd predicted without_friends without_interests timed_out".split()
    return Prediction(
        blend=facts["windows"][-1]["blend"],
        windows=pd.json_normalize(facts["windows"], sep="_"),
        summary=summary,
        **{key: facts[key] for key in keys},
    )


def run(network: Network, command: str, options: dict[str, Any]) -> Any:
    with network.messages.errors():
        task = network.input.run(command, options)
        return finish(task, network.progress, "scoring" if command == "score" else "searching")


def find(command: str, function: Callable[..., Any], options: dict[str, Any]) -> Result | Tracking:
    call = describe_call(function, options)
    if options.get("snapshot", "auto") == "auto":
        options["snapshot"] = unit_of(options.get("initial")) or "auto"
    network = Network(options.get("edges"), options, command == "track" or by_snapshot(options))
    if command == "score" and "labels" not in options:
        raise TypeError("cannot read labels from None")
    for name in (name for name in ("initial", "fixed", "labels", "truth") if name in options):
        changing, whole = command != "detect", name == "labels"
        options[name] = network.read_labels(name, options[name], changing, whole, function is score)
    found = run(network, command, options)
    network.messages.warn(*found.warnings)
    found.warnings = network.messages.said
    title = os.path.basename(network.paths[0]) if network.paths else ""
    handle = Handle(network, found, (title, call))
    return to_result(handle, json.loads(finish(found.json(0))))


def by_snapshot(options: dict[str, Any]) -> bool:
    labels = getattr(options.get("labels"), "labels", options.get("labels"))
    return isinstance(labels, pd.DataFrame) and "snapshot" in labels


def describe_call(function: Callable[..., Any], options: dict[str, Any]) -> str:
    """The options that are not the default. Data stands as dots."""
    shown = ["..."]
    for name, parameter in inspect.signature(function).parameters.items():
        value = options.get(name)
        if name in ("edges", "progress") or value is None:
            continue
        if not isinstance(value, (str, int, float)) and name not in ("relation_weight", "directed"):
            shown.append(f"{name}=...")
        elif value != parameter.default:
            shown.append(f"{name}={value!r}")
    return f"dhnet.{function.__name__}({', '.join(shown)})"
