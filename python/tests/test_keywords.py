"""All keywords work together, and each form of a network gives its nodes and relation."""

import copy
import dataclasses
import pickle
import unittest
import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd

import dhnet

STORED = Path(__file__).resolve().parents[2] / "tests" / "released" / "files" / "0.2"
VISITS = STORED / "visits.csv"
READING = dict(
    snapshot="quarter", since=2019, until="2019-12", untimed="drop", directed=["user-club"],
    undirected=False, binary=True, min_degree="user:user-user=1", nodes=STORED / "names.csv",
    format="table", separator="comma", encoding="utf-8", date_order="day-first", decimal="point",
    time_numbers="years", literal_ids=True, clean_ids=False, threads=1,
    resolution=1.5, relation_weight={"user-user": 2},
)
SEARCH = dict(algorithm="leiden", restarts=2, iterations=1, seed=3, time_limit=500)


class Keywords(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("ignore", dhnet.DhnetWarning)

    def test_detect(self):
        more = dict(storage="sparse", communities=2, min_size=2, learn_weights=True, stability=True,
                    significance=True, depth=1, ties=True, initial=STORED / "labels.csv")
        result = dhnet.detect(edges=VISITS, **READING, **SEARCH, **more)
        columns = "type node community stability path share second second_share"
        self.assertEqual(list(result.labels), columns.split())
        self.assertEqual((result.communities, sorted(result.community_p)), (2, [0, 1]))
        self.assertEqual(result.sizes().sum().to_dict(), {"club": 2, "user": 7})
        self.assertIn("<table", result._repr_html_())
        again = dhnet.detect(str(VISITS), fixed=result.labels, baseline="aggregated")
        self.assertEqual(dhnet.compare(again.labels, result.labels).misclassification, 0)
        unset = dhnet.detect(VISITS, **dict.fromkeys([*READING, *SEARCH, *more]))
        self.assertTrue(unset.labels.equals(dhnet.detect(VISITS).labels))
        for twin in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
            self.assertTrue(twin.labels.equals(result.labels))
        self.assertEqual(dataclasses.asdict(result)["modularity"], result.modularity)

    def test_track_and_modularity(self):
        tracked = dhnet.track(pd.read_csv(VISITS), 0.5, **READING, **SEARCH)
        self.assertEqual(list(tracked.labels), "type node snapshot community".split())
        self.assertEqual(list(tracked.lives), "nodes birth end split_from merged_into".split())
        self.assertEqual(list(tracked.changes.iloc[0, :3]), ["user", "-max", "2019-Q2"])
        score = dhnet.modularity(edges=VISITS, labels=tracked.labels, coupling=0.5, **READING)
        self.assertAlmostEqual(score, tracked.score)
        self.assertFalse(dhnet.track(VISITS, coupling="auto", snapshot="quarter").timed_out)
        score = dhnet.modularity(VISITS, STORED / "history.csv", snapshot="quarter", coupling=0.5)
        self.assertAlmostEqual(score, 0.35648148148148145)

    def test_the_forms_of_a_network(self):
        ratings = pd.DataFrame({"userId": [1, 2], "movieId": [1, 1], "timestamp": [1.5e9, 1.6e9]})
        wide = pd.DataFrame({"a": ["x", "y"], "b": ["1|2", "2"], "w": ["1,5", "2"], "r": "likes",
                             "t": ["01/02/2020", "02/03/2021"]})
        graph = nx.Graph([(0, 1, {"w": 2, "t": 2020, "r": "likes"})])
        nx.set_node_attributes(graph, {0: "u", 1: "i"}, "side")
        for network, nodes, relation in [
            (ratings, [1, 2, 1], "user-movie"),
            (dhnet.Table(ratings, "u:1", "i:2", 3), [1, 2, 1], "u-i"),
            (ratings.set_axis(["a", "b", "c"], axis=1), [1, 2], "node-node"),
            (dhnet.Table(wide, "u:a", "i:b", "t", "w", "r", "|"), list("xy12"), "u-i:likes"),
            (dhnet.Table(graph, None, None, "t", "w", "r", type="side"), [0, 1], "u-i:likes"),
            ((dhnet.Block(np.eye(2), "u", "i", 2020, "likes"),), [0, 1, 0, 1], "u-i:likes"),
            (dhnet.Block(pd.DataFrame({"a": [1]}, index=["x"]), "u", "i"), [0, 0], "u-i"),
        ]:
            result = dhnet.detect(network, date_order="day-first", decimal="comma")
            self.assertEqual(list(result.labels["node"]), nodes)
            self.assertEqual(list(result.relations["relation"]), [relation])
        listed = pd.DataFrame({"id": [1, 2, 3], "type": ["u", "i", "u"]})
        result = dhnet.detect(pd.DataFrame({"source": [1], "target": [2]}), nodes=listed)
        self.assertEqual(result.labels.iloc[:, :2].values.tolist(), [["u", 1], ["u", 3], ["i", 2]])

    def test_compare_and_simulate(self):
        edges, truth = dhnet.simulate(setting=3, scenario="S2", r3=0.1, alpha=0.1, snapshots=2,
                                      change=0.1, seed=2)
        self.assertEqual(list(edges), "source_type source target_type target time weight".split())
        self.assertEqual(list(map(str, edges.dtypes[["source", "time", "weight"]])),
                         ["int64", "Int64", "int64"])
        self.assertEqual(list(truth), "type node snapshot community".split())
        other = truth.rename(columns={"snapshot": "time", "community": "label"})
        self.assertEqual(dhnet.compare(labels=truth, truth=other).f1, 1)
        self.assertEqual(dhnet.compare([0, 0, 1], np.array(["a", "a", "b"])).compared, 3)
        self.assertEqual(len(dhnet.simulate(STORED / "model.json").truth), 120)
        model = {"communities": 1, "snapshots": 1, "types": [{"name": "a", "nodes": 3}],
                 "blocks": [{"from": "a", "to": "a", "theta": [[1]]}]}
        self.assertEqual(list(dhnet.simulate(model=model).truth), ["type", "node", "community"])

    def test_a_result_serves_as_labels(self):
        more = dict(names={("user", "ann"): "Ann"}, time_zone="utc", signed=False, progress=False)
        result = dhnet.detect(VISITS, overlap=True, instructions="plain", **more)
        scored = dhnet.score(edges=VISITS, labels=result.groups, truth=result.membership)
        self.assertAlmostEqual(scored.agreement.nmi, 1)
        self.assertLessEqual(dhnet.significance(edges=VISITS, labels=result).p, 1)
        steps = dhnet.profile(edges=VISITS, lowest=1, highest=2, steps=2)
        self.assertEqual(list(steps["resolution"]), [1, 2])
        tracked = dhnet.track(VISITS, 0.5, snapshot="quarter", communities=2, min_size=2,
                              initial=result)
        self.assertEqual(tracked.labels["community"].nunique(), 2)
