"""Frames, graphs and matrices mean what they hold, and never pass through text."""

import datetime
import pickle

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse
from support import HALVES, PAIRS, TRIANGLES, PackageTest, edge_list, snapshots

import dhnet


class Frames(PackageTest):
    def test_dialects_never_touch_a_frame(self):
        (self.dir / "e.csv").write_text("source;target;weight\n2;3;2,5\n", encoding="utf-16")
        for weight in (1.125, "1.125"):
            frame = pd.DataFrame({"source": ["é;"], "target": [2], "weight": [weight]})
            dialect = dict(decimal="comma", encoding="utf-16", separator="semicolon")
            found = edge_list(dhnet.detect([frame, self.dir / "e.csv"], **dialect))
            self.assertEqual(found, [("2", "3", None, 2.5), ("é;", "2", None, 1.125)])

    def test_a_file_that_is_not_utf8_names_the_keyword_that_reads_it(self):
        (self.dir / "e.csv").write_text("source,target\nŁódź,Plzeň\n", encoding="cp1250")
        with self.refuses("line 2: the text is not UTF-8.*as in encoding='windows-1252'"):
            dhnet.detect(self.dir / "e.csv")
        found = dhnet.detect(self.dir / "e.csv", encoding="cp1250")
        self.assertEqual(list(found.labels["node"]), ["Łódź", "Plzeň"])

    def test_integer_labels_lose_no_edge_and_go_before_positions(self):
        frame = pd.DataFrame(PAIRS) - 1
        self.assertAlmostEqual(dhnet.detect(frame).modularity, 5 / 14)
        frame[2] = [1, 1, 1, 5, 1, 1, 1]
        # There is no label 3, so the last three are positions.
        for source, target, weight in (0, 1, 2), ("n:0", "n:1", 2), (1, 2, 3):
            table = dhnet.Table(frame, source, target, weight=weight)
            self.assertIn(("2", "3", None, 5), edge_list(dhnet.detect(table)))
        with self.warns("read as labels, and not as positions"):
            self.assertIn(("3", "5", None, 1), edge_list(dhnet.detect(dhnet.Table(frame, 1, 2))))

    def test_an_unused_column_is_never_looked_at(self):
        class Untouchable:
            __str__ = __hash__ = __eq__ = None

        for cell in ("a\0b", "x" * 20_000_000, Untouchable()):
            table = dhnet.Table(TRIANGLES.assign(note=[cell] * 7), "source", "target")
            self.assertEqual(dhnet.detect(table).groups, HALVES)

    def test_floats_that_have_lost_digits_get_a_warning(self):
        for dtype, start in ("float64", 10**18), ("Float64", 10**18), ("float32", 2**25):
            with self.warns("column 'source': .* lost digits"):
                dhnet.detect((TRIANGLES + start).astype(dtype))
        for frame in (TRIANGLES + 10**18, TRIANGLES.astype("uint64") + np.uint64(2**63)):
            self.assertEqual(dhnet.detect(frame).labels["node"].nunique(), 6)
        gap = (TRIANGLES + 10**18).astype("Int64").reindex(range(8))
        with self.warns("row 7: .* missing value"):
            self.assertEqual(dhnet.detect(gap).labels["node"].nunique(), 6)

    def test_each_kind_of_time(self):
        edges = pd.concat([TRIANGLES] * 2, ignore_index=True)
        days = pd.Series(pd.to_datetime(["2020-01-08", "2020-01-15"]).repeat(7))
        weeks = ["2020-01-06", "2020-01-13"]
        for times in (
            days, days.dt.to_period("W"), days.dt.to_period("W").astype(object), days.dt.date,
            days.dt.tz_localize("Asia/Tokyo"), days.astype("category"), days.astype("string"),
        ):
            self.assertEqual(snapshots(edges.assign(time=times), snapshot="week"), weeks)
        self.assertEqual(snapshots(edges.set_index(days), snapshot="week"), weeks)
        table = dhnet.Table(edges.set_index(days.rename("day")), "source", "target", "day")
        self.assertEqual(snapshots(table, snapshot="week"), weeks)
        self.assertEqual(snapshots(edges.assign(time=7).set_index(days)), ["7"])
        self.assertEqual(snapshots(edges.assign(time=days.dt.to_period("Y"))), ["2020"])
        for spans in (days - days[0], (days - days[0]).astype(object)):
            self.assertEqual(snapshots(edges.assign(time=spans), snapshot="day"), ["0", "604800"])

    def test_a_frame_that_is_a_matrix(self):
        graph = nx.Graph(PAIRS)
        for own in (graph, nx.relabel_nodes(graph, dict(zip(graph, "uvwxyz"))), nx.path_graph(3)):
            matrix = nx.to_pandas_adjacency(own)
            for frame in (matrix, matrix.iloc[:, ::-1]):
                self.assertEqual(edge_list(dhnet.detect(frame)), edge_list(dhnet.detect(own)))
        visits = pd.crosstab(pd.Series(["ann", "bo"], name="user"), pd.Series([7, 8], name="shop"))
        self.assertEqual(dhnet.detect(visits).groups, [{("user", "ann"), ("shop", 7)},
                                                       {("user", "bo"), ("shop", 8)}])
        mails = pd.crosstab(pd.Series([1, 2], name="sender"), pd.Series([2, 3], name="reader"))
        with self.warns("share labels, and were read as two types"):
            dhnet.detect(mails)
        arcs = edge_list(dhnet.detect(mails, format="adjacency", directed=True))
        self.assertEqual(arcs, [("1", "2", None, 1), ("2", "3", None, 1)])
        with self.warns("2 rows and columns was read as a table of edges"):
            dhnet.detect(pd.DataFrame([[1, 2], [3, 4]]))
        both_ways = dhnet.detect(pd.DataFrame([[0, 1], [1, 0]]), format="table")
        self.assertEqual(len(edge_list(both_ways)), 2)

    def test_a_time_for_all_rows_is_never_a_column_of_ids(self):
        for table in (dhnet.Table(TRIANGLES, time=1), dhnet.Table(TRIANGLES, "source", 2, 1)):
            with self.refuses(f"names a column of ids; .* at={table.time}"):
                dhnet.detect(table)
        self.assertEqual(snapshots([dhnet.Table(TRIANGLES, at=at) for at in (1, 2)]), ["1", "2"])

    def test_numpy_options_work_and_a_bare_degree_is_told_its_form(self):
        found = dhnet.detect(TRIANGLES, directed=np.True_, ties=np.True_, seed=np.int32(2))
        self.assertEqual(list(found.relations["relation"]), ["node>node"])
        self.assertIn("share", found.labels)
        with self.refuses("min_degree needs 'TYPE:RELATION=N', .* got 2"):
            dhnet.detect(TRIANGLES, min_degree=2)
        with self.refuses("min_degree= leaves no nodes"):
            dhnet.detect(TRIANGLES, min_degree={"node:node-node": 9})

    def test_ids_of_mixed_types_sort_and_still_merge(self):
        frame = pd.DataFrame({"source_type": "u", "source": [10, 9, 10], "target_type": "t",
                              "target": ["b", (1, 3), (1, 2)]})
        labels = dhnet.detect(frame).labels
        self.assertEqual(list(labels.sort_values("node")["node"]), [9, 10, "b", (1, 2), (1, 3)])
        for end in ("source", "target"):
            self.assertEqual(len(frame.merge(labels, left_on=end, right_on="node")), 3)
        self.assertNotIn(b"dhnet", pickle.dumps(labels))
        with self.warns("the ids 1 and '1' were read as one node"):
            dhnet.detect(pd.DataFrame({"source": [1, "1"], "target": ["a", "b"]}))

    def test_any_id_finds_its_own_label_again(self):
        days = pd.date_range("2020-01-01", periods=7, freq="D")
        for ids in (days, days.date, [f" {n}\0{n}\udc80" for n in range(7)], np.arange(7) / 2):
            kind = object if isinstance(ids, list) else None
            frame = TRIANGLES.apply(lambda ends: pd.Series([ids[end] for end in ends], dtype=kind))
            result = dhnet.detect(frame)
            self.assertEqual(result.groups, [{ids[node] for node in half} for half in HALVES])
            self.assertAlmostEqual(dhnet.modularity(frame, result.membership), 5 / 14)


class Graphs(PackageTest):
    def test_nodes_are_one_where_networkx_has_them_so(self):
        graph = nx.Graph([("1", 1), ("x", "x "), ("'1'", ""), ("NA", (0, 1)), ((0.0, 1.0), "2.0")])
        result = dhnet.detect(graph)
        self.assertEqual(list(result.labels["node"]), list(graph))
        self.assertEqual(set(map(frozenset, result.groups)),
                         set(map(frozenset, nx.connected_components(graph))))
        mixed = {node: at % 2 for at, node in enumerate(graph)}
        groups = [{node for node in graph if mixed[node] == side} for side in (0, 1)]
        expected = nx.community.modularity(graph, groups)
        self.assertAlmostEqual(dhnet.modularity(graph, mixed), expected)
        self.assertEqual(dhnet.compare(mixed, groups).compared, 9)
        fixed = pd.DataFrame({"node": [1], "community": [70]})
        found = dhnet.detect(graph, fixed=fixed, resolution=50).membership
        self.assertEqual((found[1] == 70, found["1"] == 70), (True, False))

    def test_many_ids_come_back_as_they_went_in(self):
        self.assertEqual(list(dhnet.detect(nx.path_graph(3000)).labels["node"]), list(range(3000)))
        mixed = [n if n % 2 else f"é{n}" for n in range(3000)]
        for ids in (mixed, [f"é{n}" for n in mixed], [f" {n}" for n in range(3000)], range(3000)):
            for dtype in (object, "category"):
                frame = pd.DataFrame({"source": ids[:-1], "target": ids[1:]}).astype(dtype)
                self.assertEqual(list(dhnet.detect(frame).labels["node"]), list(ids))

    def test_what_has_no_direction_gives_both_arcs(self):
        graph = nx.Graph([(a - 1, b - 1) for a, b in PAIRS])
        block = dhnet.Block(scipy.sparse.csr_matrix(nx.to_numpy_array(graph)))
        arcs = edge_list(dhnet.detect(graph.to_directed()))
        for network in (block, graph, igraph.Graph.from_networkx(graph)):
            self.assertEqual(edge_list(dhnet.detect(network, directed="node-node")), arcs)
            beside = edge_list(dhnet.detect([nx.DiGraph([(0, 5)]), network]))
            self.assertEqual(beside, sorted([*arcs, ("0", "5", None, 1)]))

    def test_an_entry_that_is_stored_three_times_counts_three(self):
        for dtype in (float, int):
            matrix = scipy.sparse.csr_matrix((np.ones(3, dtype), [1, 1, 1], [0, 3]), shape=(1, 2))
            self.assertEqual(edge_list(dhnet.detect(matrix)), [("0", "1", None, 3)])
            self.assertEqual(matrix.nnz, 3)

    def test_a_fault_names_the_edge(self):
        with self.refuses(r"graph 1, edge \('a', 2\), .* -1 is negative"):
            dhnet.detect(nx.Graph([("a", 2, {"weight": -1})]))
        with self.refuses("matrix 1, the entry in row 0, column 1, .* -1 is negative"):
            dhnet.detect(dhnet.Block(np.array([[0, -1]]), "a", "b"))

    def test_track_takes_a_dict_or_a_list_of_graphs(self):
        graphs = [nx.Graph([*PAIRS, *((7, node) for node in half)]) for half in HALVES]
        for network, when in (
            ({2020: graphs[1], 2019: graphs[0]}, 2020),
            (dict(zip(["before", "after"], graphs)), "after"),
            ({datetime.date(2020, 1, 1 + at): own for at, own in enumerate(graphs)}, "2020-01-02"),
            (graphs, 1),
        ):
            tracked = dhnet.track(network, coupling=0.5)
            self.assertEqual(tracked.changes[["node", "snapshot"]].values.tolist(), [[7, when]])
            self.assertEqual(tracked.at(when)[7], tracked.membership[4])
            self.assertAlmostEqual(dhnet.modularity(network, tracked, coupling=0.5), tracked.score)
