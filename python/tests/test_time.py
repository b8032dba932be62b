"""Spans, local clocks and a file for each period."""

import datetime

import networkx as nx
import numpy as np
import pandas as pd
from support import PackageTest, edge_list, snapshots

import dhnet

TERMS = pd.DataFrame({"source": list("abc"), "target": list("bcd")})


def years(edges):
    return [(a + b, int(year), weight) for a, b, year, weight in edge_list(dhnet.detect(edges))]


class Time(PackageTest):
    def test_a_span_in_each_kind_of_column(self):
        start, end = pd.Series([2001, 2001, 2003]), pd.Series([2003, 2001, None])
        days = [pd.to_datetime(own, format="%Y") for own in (start, end)]
        expected = [("ab", 2001, 1), ("ab", 2002, 1), ("ab", 2003, 1), ("bc", 2001, 1)]
        expected.append(("cd", 2003, 1))
        for columns in (
            (start, end), (start, end.astype("Int64")), days, [own.dt.date for own in days],
            [own.dt.to_period("Q") for own in days], (days[0], ["2003-05", "2001", "present"]),
        ):
            self.assertEqual(years(TERMS.assign(start=columns[0], end=columns[1])), expected)
        table = dhnet.Table(TERMS.assign(a=start, b=end), "source", "target", start="a", end="b")
        self.assertEqual(years(table), expected)
        graph = nx.from_pandas_edgelist(TERMS.assign(start=start, end=end), edge_attr=True)
        self.assertEqual(years(graph), expected)
        block = dhnet.Block(np.array([[0, 2], [2, 0]]), time=2001, end=2002)
        self.assertEqual(years(block), [("01", 2001, 2), ("01", 2002, 2)])
        with self.refuses("row 1: the span ends before it begins"):
            dhnet.detect(TERMS.assign(start=[1, 3, 1], end=2))

    def test_a_period_that_ends_a_span_is_included_whole(self):
        quarter = pd.PeriodIndex(["2020Q2"], freq="Q")
        found = snapshots(TERMS[:1].assign(start=quarter, end=quarter), snapshot="week")
        self.assertEqual((found[0], found[-1], len(found)), ("2020-03-30", "2020-06-29", 14))

    def test_a_dynamic_graph_is_its_gexf(self):
        graph = nx.Graph()
        graph.add_nodes_from([("a", {"start": 1, "end": 4}), ("d", {"spells": [(2, 2), (5, 6)]})])
        graph.add_edge("a", "b")
        graph.add_edge("b", "c", start=2, end=3, weight=2)
        graph.add_edge("c", "d", spells=[(1, 2), (6, 9)])
        nx.write_gexf(graph, self.dir / "g.gexf")
        expected = [("ab", year, 1) for year in (1, 2, 3, 4)]
        expected += [("bc", 2, 2), ("bc", 3, 2), ("dc", 2, 1), ("dc", 6, 1)]
        for network in (graph, self.dir / "g.gexf", nx.read_gexf(self.dir / "g.gexf")):
            self.assertEqual(years(network), expected)
        changing = nx.Graph([("b", "c", {"weight": [(2.0, 1, 2), (4.5, 3, 3)]})], mode="dynamic")
        self.assertEqual(years(changing), [("bc", 1, 2), ("bc", 2, 2), ("bc", 3, 4.5)])

    def test_days_are_cut_in_utc_at_an_offset_or_as_written(self):
        clock = pd.Series(pd.to_datetime(["2020-12-31 22:00"] * 3000))
        many = pd.concat([TERMS] * 1000, ignore_index=True)
        zoned = many.assign(time=clock.dt.tz_localize("America/New_York"))
        behind = datetime.timezone(datetime.timedelta(hours=-5))
        self.assertEqual(snapshots(zoned), ["2021"])
        for zone in ("written", "-05:00", behind):
            self.assertEqual(snapshots(zoned, time_zone=zone), ["2020"])
        with self.warns("time_zone= has no effect"):
            self.assertEqual(snapshots(many.assign(time=clock), time_zone="+05:00"), ["2020"])

    def test_track_takes_the_times_in_the_names_of_files(self):
        for name in ("2019.csv", "2020.csv", "fall.csv"):
            TERMS.to_csv(self.dir / name, index=False)
        found = dhnet.track([self.dir / "2020.csv", self.dir / "2019.csv"])
        self.assertEqual(sorted(set(found.labels["snapshot"])), [2019, 2020])
        with self.refuses(r"dhnet.Table\(..., at='2'\)"):
            dhnet.track([self.dir / "2020.csv", self.dir / "fall.csv"])

    def test_a_network_of_a_pajek_project_is_chosen(self):
        project = self.dir / "p.paj"
        project.write_text("*Network x\n*Vertices 1\n*Network y\n*Vertices 2\n*Edges\n1 2\n"
                           "*Partition p\n*Vertices 2\n1\n2\n")
        found = dhnet.score(dhnet.Table(project, network="y"), dhnet.Nodes(project, network=2))
        self.assertEqual(found.modularity, -0.5)
