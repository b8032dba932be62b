"""Hands the sources to the library's reader, and gives its nodes their ids back."""

import os
from collections.abc import Mapping
from dataclasses import replace
from functools import cache, cached_property
from typing import Any

import numpy as np
import pandas as pd

from . import _native
from ._frames import Frame, supply
from ._graphs import Directed, from_graph
from ._ids import Names, objects, text_of
from ._labels import aligned, as_frame, by_node, with_overlap
from ._matrices import from_block, from_matrix_frame, matrix_format
from ._messages import Messages
from ._options import as_list, degree_rules, selectors
from ._restore import node_table, restored_nodes
from ._sources import Block, Nodes, Source, Table
from ._sources import flatten, is_graph, is_path, split_type, table_spec
from ._tasks import Progress, Value, finish


class Network:
    """With `in_turn`, graphs or matrices without times are one snapshot each."""

    def __init__(self, edges: Any, options: Mapping[str, Any], in_turn: bool = False) -> None:
        self.messages = Messages()
        self.progress: Progress = options.get("progress")
        self.paths: list[str] = []
        self._frames: dict[str, Frame] = {}
        self._names = Names()
        self._threads = options.get("threads", 0)
        self._as_written = str(options.get("time_zone")).lower() == "written"
        # The keys of a dict of graphs, where those are no times.
        self.snapshots: list[str] = []
        tables = list(flatten(edges, self.snapshots))
        if not tables:
            raise ValueError("give at least one table of edges")
        self.named = "names" in options or any(table.name is not None for table in tables)
        directed = selectors(options.get("directed"))
        if any(is_graph(own.data) and own.data.is_directed() for own in tables):
            directed = directed or ([] if options.get("undirected") else ["all"])
        keywords = self._keywords(tables, {"needs_times": in_turn, **options, "directed": directed})
        self.input = self._read(keywords)
        whole = all(is_graph(own.data) or is_square(own.data) for own in tables)
        if in_turn and whole and len(tables) > 1 and not self.input.unit():
            keywords["tables"] = [own | {"at": at} for at, own in enumerate(keywords["tables"])]
            self.input = self._read(keywords)
        if self.snapshots:
            self._name_snapshots(options)
        self.messages.warn(*self.input.warnings())
        self.node_columns = restored_nodes(self.input, self._frames, self.messages)
        self._literal = any(frame.literal for frame in self._frames.values())
        self._frames = {}
        self.messages.rows.clear()

    @cached_property
    def nodes(self) -> pd.DataFrame:
        return node_table(self.node_columns)

    def read_labels(
        self, name: str, given: Any, by_snapshot: bool, whole: bool, overlapping: bool
    ) -> _native.Labels:
        """With `whole`, every node needs one."""
        if overlapping:
            given = with_overlap(given)
        if not by_snapshot and hasattr(given, "lives"):
            given = given.membership
        own = given if isinstance(given, Nodes) else Nodes(given)
        if own.id is not None or own.header is not None:
            raise ValueError(f"{name}: of the columns of labels, only `community` can be named")
        frames = {}
        if not is_path(own.data):
            frame = as_frame(own.data, name)
            if frame is not own.data:
                frame = aligned(frame, self.nodes, name)
            frames[name] = Frame(frame, self._literal)
            self.messages.rows[name] = frames[name].row_namer()
        path = name if frames else os.fspath(own.data)
        column = "" if own.community is None else text_of(own.community)
        native = [frame.native(name) for frame in frames.values()]
        network = "" if own.network is None else text_of(own.network)
        task = self.input.read_labels(
            path, native, column, network, by_snapshot, whole, overlapping,
            name in ("initial", "fixed"), name == "fixed",
        )
        labels = self._finish(task, frames, self._names_by_id if frames else {})
        self.messages.warn(*labels.warnings)
        self.messages.rows.clear()
        return labels

    def display_names(self, nodes: Any) -> list[str]:
        return self.input.names(np.ascontiguousarray(nodes, np.int64), True, False)

    @cached_property
    def _names_by_id(self) -> dict[Any, str]:
        """The ids that do not go by their text."""
        if self.nodes["node"].dtype.kind == "i":
            return {}
        names = self.input.names(np.arange(len(self.nodes), dtype=np.int64), False, False)
        pairs = zip(self.nodes["node"], names)
        return {node: name for node, name in pairs if node != name and text_of(node) != name}

    def _keywords(self, tables: list[Table], options: dict[str, Any]) -> dict[str, Any]:
        @cache
        def is_directed(source: str, target: str, name: str) -> bool:
            wanted = (own.replace(">", "-") for own in options["directed"])
            return any(own == "all" or _native.selects(own, source, target, name) for own in wanted)

        # A format that is given for all is meant for the files, if there are any.
        files = any(is_path(table.data) for table in tables)
        for at, table in enumerate(tables):
            if table.format is None and (is_path(table.data) or not files):
                tables[at] = replace(table, format=options.get("format"))
        directed = is_directed if options["directed"] else None
        sources = [self._source(table, directed) for table in tables]
        lists = as_list(options.get("nodes")) + [own.nodes for own in sources if own.nodes]
        return options | {
            "min_degree": degree_rules(options.get("min_degree")),
            "tables": [
                table_spec(source.table) | {"path": self._add(source.table.data, noun_for(given))}
                for source, given in zip(sources, tables)
            ],
            "nodes": [self._node_spec(own, "nodes") for own in lists],
        } | {
            noun: [self._node_spec(own, noun) for own in as_list(options.get(noun))]
            for noun in ("names", "describe")
        }

    def _source(self, table: Table, directed: Directed | None) -> Source:
        data = table.data
        if is_path(data):
            return Source(table)
        if isinstance(data, pd.DataFrame):
            if kind := matrix_format(table):
                return from_matrix_frame(table, kind, directed)
            indexed = [own for own in data.index.names if own is not None and own not in data]
            wanted = {"source", "target", split_type(table.source)[1], split_type(table.target)[1]}
            wanted_times = {table.time, table.start, table.end}
            if levels := [own for own in indexed if own in wanted or own in wanted_times]:
                data = data.assign(**{own: data.index.get_level_values(own) for own in levels})
            return Source(replace(table, data=Frame(data), format=None, header=None))
        if hasattr(data, "tocoo"):
            data = Block(data) if is_square(data) else Block(data, "row", "column")
        if isinstance(data, Block):
            return from_block(data, table.at, directed)
        if is_graph(data):
            return from_graph(replace(table, format=None), self._names, directed)
        cure = "; wrap it in dhnet.Block or in a DataFrame" if isinstance(data, np.ndarray) else ""
        raise TypeError(f"cannot read a network from {type(data).__name__}{cure}")

    def _add(self, data: Any, noun: str) -> str:
        if is_path(data):
            self.paths.append(os.fspath(data))
            return self.paths[-1]
        name = f"{noun} {sum(own.startswith(noun) for own in self._frames) + 1}"
        self._frames[name] = data
        self.messages.rows[name] = data.row_namer()
        return name

    def _node_spec(self, given: Any, noun: str) -> dict[str, Any]:
        own = given if isinstance(given, Nodes) else Nodes(given)
        data = own.data
        if noun == "names" and isinstance(data, (Mapping, pd.Series)):
            data = name_table(data, self._names)
        if isinstance(data, pd.DataFrame):
            # A table of attributes often has its ids as the index.
            indexed = noun == "describe" and not set(data.index.names) <= {None, *data}
            data = Frame(data.reset_index() if indexed else data, literal=bool(self._names))
        if not (is_path(data) or isinstance(data, Frame)):
            raise TypeError(f"cannot read {noun} from {type(data).__name__}")
        id_type, column = split_type(own.id)
        spec: dict[str, Any]
        spec = {"id_type": id_type, "id": column, "name": own.name, "header": own.header}
        for key in ("columns", "categories"):
            spec[key] = [text_of(label) for label in as_list(getattr(own, key))]
        return spec | {"split": own.split, "path": self._add(data, noun)}

    def _read(self, keywords: dict[str, Any]) -> _native.Input:
        with self.messages.errors():
            frames = [frame.native(name) for name, frame in self._frames.items()]
            task = _native.Input.read(keywords, frames)
        return self._finish(task, self._frames, {} if self._names.all_plain else self._names)

    def _finish(
        self, task: "_native.Task[Value]", frames: dict[str, Frame], names: Mapping[Any, str]
    ) -> Value:
        def answer(name: str, column: int) -> None:
            supply(task, frames[name], column, names, self._threads, self._as_written)

        with self.messages.errors():
            return finish(task, self.progress, "reading", answer)

    def _name_snapshots(self, options: Mapping[str, Any]) -> None:
        cut = options.get("snapshot", "auto") not in ("auto", "each")
        if cut or "since" in options or "until" in options:
            raise ValueError("snapshot, since and until need a dict whose keys are times")
        try:
            self.input.name_snapshots(self.snapshots)
        except IndexError:
            raise ValueError("beside edges with times, the keys of a dict must be times") from None


def is_square(data: Any) -> bool:
    return hasattr(data, "tocoo") and bool(data.shape[0] == data.shape[1])


def noun_for(table: Table) -> str:
    if isinstance(table.data, pd.DataFrame):
        return "DataFrame"
    return "graph" if is_graph(table.data) else "matrix"


def name_table(given: Any, nodes: Names) -> pd.DataFrame:
    """Display names by node, by (type, node), or by type and then by node."""
    pairs = list(given.items())
    if all(isinstance(own, (Mapping, pd.Series)) for _, own in pairs):
        pairs = [((kind, node), name) for kind, own in pairs for node, name in own.items()]
    known = pd.DataFrame({"type": "", "node": pd.Series(objects(nodes), dtype=object)})
    return aligned(by_node(pairs), known, "names").rename(columns={"community": "name"})
