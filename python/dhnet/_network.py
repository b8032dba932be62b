"""Hands the sources to the library's reader, and gives its nodes their ids back."""

import os
from collections.abc import Mapping
from dataclasses import replace
from functools import cache, cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from . import _native
from ._frames import Frame, supply
from ._geometric import from_geometric, is_geometric
from ._graphs import Directed, from_graph
from ._ids import Names, objects, text_of
from ._labels import aligned, as_frame, by_node, with_overlap
from ._matrices import from_block, from_matrix_frame, matrix_format
from ._messages import Messages
from ._options import as_list, degree_rules, selectors
from ._restore import node_table, restored_nodes
from ._sources import Block, Nodes, Source, Table
from ._sources import are_paths, flatten, is_graph, is_path, named_columns, split_type
from ._sources import table_spec, targets_of
from ._streams import Stream, from_parquet, is_parquet, is_stream, opened, supply_local_times
from ._tasks import Progress, Value, finish


class Network:
    """With `in_turn`, graphs or matrices without times are one snapshot each."""

    def __init__(self, edges: Any, options: Mapping[str, Any], in_turn: bool = False) -> None:
        self.messages = Messages()
        self.progress: Progress = options.get("progress")
        self.paths: list[str] = []
        self._frames: dict[str, Frame] = {}
        self._streams: dict[str, Stream] = {}
        # The names of the edges' streams by their objects, since some can be read only once.
        self._stream_names: dict[int, str] = {}
        self._parts: dict[str, list[str]] = {}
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
        self._frames, self._streams = {}, {}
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
        if own.id is not None or own.header is not None or own.type is not None:
            raise ValueError(f"{name}: of the columns of labels, only `community` can be named")
        frames: dict[str, Frame | Stream] = {}
        if is_stream(own.data):
            frames[name] = Stream(partial(opened, own.data), self._literal)
        elif is_path(own.data) and is_parquet(os.fspath(own.data)):
            frames[name] = from_parquet([os.fspath(own.data)], None)
        elif not is_path(own.data):
            frame = as_frame(own.data, name)
            if frame is not own.data:
                frame = aligned(frame, self.nodes, name)
            frames[name] = Frame(frame, self._literal)
            self.messages.rows[name] = Frame(frame).row_namer()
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
        files = any(are_paths(table.data) for table in tables)
        for at, table in enumerate(tables):
            if table.format is None and (are_paths(table.data) or not files):
                tables[at] = replace(table, format=options.get("format"))
        directed = is_directed if options["directed"] else None
        sources = [self._source(table, directed) for table in tables]
        lists = as_list(options.get("nodes")) + [own.nodes for own in sources if own.nodes]
        return options | {
            "min_degree": degree_rules(options.get("min_degree")),
            "parts": self._parts,
            "tables": [
                spec for source, given in zip(sources, tables)
                for spec in self._table_specs(source.table, noun_for(given))
            ],
            "nodes": [self._node_spec(own, "nodes") for own in lists],
        } | {
            noun: [self._node_spec(own, noun) for own in as_list(options.get(noun))]
            for noun in ("names", "describe")
        }

    def _table_specs(self, table: Table, noun: str) -> list[dict[str, Any]]:
        path = self._stream_names.get(id(table.data))
        path = path or self._add(table.data, noun, named_columns(table))
        if is_stream(table.data):
            self._stream_names[id(table.data)] = path
        ends = (replace(table, target=target) for target in targets_of(table))
        return [table_spec(own) | {"path": path} for own in ends]

    def _source(self, table: Table, directed: Directed | None) -> Source:
        data = table.data
        if are_paths(data):
            return Source(table)
        if is_stream(data):
            return Source(replace(table, format=None, header=None))
        if is_geometric(data):
            return from_geometric(table, directed)
        if isinstance(data, pd.DataFrame):
            if kind := matrix_format(table):
                return from_matrix_frame(table, kind, directed)
            indexed = [own for own in data.index.names if own is not None and own not in data]
            ends = (split_type(own)[1] for own in (table.source, *targets_of(table)))
            wanted = {"source", "target", *ends}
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

    def _add(self, data: Any, noun: str, columns: list[str] | None = None) -> str:
        """What the reader is to call it."""
        if are_paths(data):
            return self._add_files(list(map(os.fspath, as_list(data))), columns)
        name = f"{noun} {sum(own.startswith(noun) for own in self._frames | self._streams) + 1}"
        if is_stream(data):
            self._streams[name] = Stream(partial(opened, data))
        else:
            self._frames[name] = data
            self.messages.rows[name] = data.row_namer()
        return name

    def _add_files(self, paths: list[str], columns: list[str] | None) -> str:
        parts = [part for path in paths for part in _native.parts_of(path)]
        self.paths += parts
        name = paths[0] if len(paths) == 1 else f"{paths[0]} and {len(paths) - 1} more"
        while name in self._streams or self._parts.get(name, parts) != parts:
            name += "'"
        if is_parquet(parts[0]):
            self._streams[name] = from_parquet(parts, columns)
        elif len(paths) > 1:
            self._parts[name] = parts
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
        if not (are_paths(data) or is_stream(data) or isinstance(data, Frame)):
            raise TypeError(f"cannot read {noun} from {type(data).__name__}")
        id_type, column = split_type(own.id)
        spec: dict[str, Any]
        spec = {"id_type": id_type, "id": column, "name": own.name, "header": own.header}
        for key in ("columns", "categories"):
            spec[key] = [text_of(label) for label in as_list(getattr(own, key))]
        return spec | {"split": own.split, "type": own.type, "path": self._add(data, noun)}

    def _read(self, keywords: dict[str, Any]) -> _native.Input:
        frames = self._frames | self._streams
        with self.messages.errors():
            task = _native.Input.read(keywords, [own.native(name) for name, own in frames.items()])
        return self._finish(task, frames, {} if self._names.all_plain else self._names)

    def _finish(
        self, task: "_native.Task[Value]", frames: Mapping[str, Frame | Stream],
        names: Mapping[Any, str],
    ) -> Value:
        def answer(name: str, column: int) -> None:
            frame = frames[name]
            if zoned := task.zoned_times():
                supply_local_times(task, *zoned)
            elif isinstance(frame, Stream):
                task.supply_stream(frame.open().__arrow_c_stream__(None))
            else:
                supply(task, frame, column, names, self._threads, self._as_written)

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
    if is_stream(table.data):
        return "table"
    return "graph" if is_graph(table.data) or is_geometric(table.data) else "matrix"


def name_table(given: Any, nodes: Names) -> pd.DataFrame:
    """Display names by node, by (type, node), or by type and then by node."""
    pairs = list(given.items())
    if all(isinstance(own, (Mapping, pd.Series)) for _, own in pairs):
        pairs = [((kind, node), name) for kind, own in pairs for node, name in own.items()]
    known = pd.DataFrame({"type": "", "node": pd.Series(objects(nodes), dtype=object)})
    return aligned(by_node(pairs), known, "names").rename(columns={"community": "name"})
