"""The searches, from each form of network."""

import importlib.metadata
import subprocess
import sys
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse
from support import DEMO, TRIANGLES, PackageTest, command, printed

import dhnet


class Package(PackageTest):
    def test_the_labels_are_the_commands(self):
        expected = command("detect", DEMO, "--snapshot", "year", "--seed", "5")
        for edges in (DEMO, pd.read_csv(DEMO)):
            result = dhnet.detect(edges, snapshot="year", seed=5)
            pd.testing.assert_frame_equal(result.labels, expected)
            self.assertEqual(dhnet.modularity(edges, expected, snapshot="year"), result.modularity)
        tracked = dhnet.track(pd.read_csv(DEMO), coupling=2)
        expected = command("track", DEMO, "--coupling", "2")
        self.assertEqual(list(tracked.labels["community"]), list(expected["community"]))
        self.assertEqual(dhnet.modularity(DEMO, tracked.labels, coupling=2), tracked.score)

    def test_the_package_installs_the_command(self):
        self.assertEqual(importlib.metadata.version("dhnet"), dhnet.__version__)
        program = Path(sys.executable).with_name("dhnet")
        for words in (["--version"], ["track", DEMO, "-o", "-"]):
            own = subprocess.run([program, *words], capture_output=True, check=True, text=True)
            self.assertEqual(own.stdout, printed(*words))
        self.assertEqual(subprocess.run([program, "detect"], capture_output=True).returncode, 2)

    def test_ids_come_back_as_they_went_in(self):
        for dtype in ("int64", "int32", "Int64", "uint64", "category", "float64"):
            result = dhnet.detect(TRIANGLES.astype(dtype))
            self.assertEqual(list(result.labels["node"]), [1, 2, 3, 4, 5, 6])
            self.assertAlmostEqual(result.modularity, 5 / 14)
            merged = TRIANGLES.merge(result.labels, left_on="source", right_on="node")
            self.assertEqual(len(merged), 7)
        odd = ["007", "a,\"b\"\nc", " #x", (1, 2)]
        edges = pd.DataFrame({"source_type": "a", "source": odd, "target_type": "b", "target": 7})
        self.assertEqual(list(dhnet.detect(edges).labels["node"]), [*odd, 7])

    def test_one_frame_per_relation_with_dates_and_lists(self):
        when = pd.to_datetime(["2019-12-31 23:30", "2020-06-01 00:00"]).tz_localize("US/Eastern")
        ratings = pd.DataFrame({"userId": [1, 2], "movieId": [1, 2], "when": when})
        movies = pd.DataFrame({"movieId": [1, 2], "genres": ["Kids|Comedy", "Crime"]})
        tables = [
            dhnet.Table(ratings, "user:userId", "movie:movieId", time="when"),
            dhnet.Table(movies, "movie:movieId", "genre:genres", split="|"),
        ]
        result = dhnet.detect(tables, snapshot="year", since=2020)
        self.assertEqual(list(result.labels["node"]), [1, 2, 1, 2, "Kids", "Comedy", "Crime"])
        self.assertEqual(list(result.relations["edges"]), [2, 3])

    def test_blocks_and_graphs(self):
        graph = nx.karate_club_graph()
        graph.add_edge(3, 3, weight=2)
        matrix = scipy.sparse.csr_matrix(nx.to_numpy_array(graph))
        matrix[3, 3] *= 2
        for network in (graph, igraph.Graph.from_networkx(graph), matrix, nx.DiGraph(graph.edges)):
            result = dhnet.detect(network)
            groups = result.labels.groupby("community")["node"].apply(set)
            own = network if isinstance(network, nx.Graph) else graph
            self.assertAlmostEqual(result.modularity, nx.community.modularity(own, groups))
        women = dhnet.detect(nx.davis_southern_women_graph())
        self.assertEqual(sorted(women.sizes().sum()), [14, 18])
        blocks = [dhnet.Block(scipy.sparse.eye(3, 4), "user", "shop", time) for time in (1, 2)]
        self.assertEqual(list(dhnet.detect(blocks).labels["node"]), [0, 1, 2, 0, 1, 2, 3])
        with self.assertRaisesRegex(ValueError, "row 0, column 1: .* symmetric"):
            dhnet.detect(dhnet.Block(np.array([[0, 1], [0, 0]])))

    def test_bad_input_names_the_row_and_column(self):
        bad = TRIANGLES.assign(weight=[1, 1, -1, 1, 1, 1, 1]).set_axis(list("abcdefg"))
        with self.assertRaisesRegex(ValueError, r"row c, column 3 \('weight'\)"):
            dhnet.detect(bad)
        gap = pd.concat([TRIANGLES, pd.DataFrame({"source": [9]})], ignore_index=True)
        with self.assertWarnsRegex(dhnet.DhnetWarning, "row 7: .* missing value"):
            self.assertEqual(dhnet.detect(gap).communities, 3)
        with self.assertRaisesRegex(TypeError, "unexpected keyword argument 'sed'"):
            dhnet.detect(TRIANGLES, sed=1)
        with self.assertRaisesRegex(ValueError, "restarts cannot be 'many'"):
            dhnet.detect(TRIANGLES, restarts="many")

    def test_instructions_change_no_label(self):
        for search in (dhnet.detect, dhnet.track):
            default, plain = search(DEMO), search(DEMO, instructions="plain")
            self.assertIn(default.instructions, ("plain", "avx2", "avx512"))
            self.assertEqual(plain.instructions, "plain")
            self.assertTrue(plain.labels.equals(default.labels))
        with self.assertRaisesRegex(ValueError, "'sse' is not one of auto"):
            dhnet.detect(TRIANGLES, instructions="sse")

    def test_a_gpu_searches_or_is_missed_before_the_reading(self):
        self.assertEqual(dhnet.detect(TRIANGLES).device, "cpu")
        with self.assertRaisesRegex(ValueError, "'tpu' is not one of cpu"):
            dhnet.detect(TRIANGLES, device="tpu")
        try:
            result = dhnet.detect(TRIANGLES, device="gpu")
        except ValueError:
            with self.assertRaisesRegex(ValueError, "^device='gpu' (needs a build|found no)"):
                dhnet.detect("none.csv", device="gpu")
        else:
            self.assertEqual((result.device, result.communities), ("gpu", 2))

    def test_simulate_compare_and_the_further_options(self):
        edges, truth = dhnet.simulate(scenario=2, r3=0.15, snapshots=6)
        result = dhnet.detect(edges, significance=True, ties=True, depth=1, initial=truth)
        self.assertGreater(dhnet.compare(result.labels, truth).nmi, 0.95)
        self.assertLess(result.p, 0.001)
        self.assertEqual(list(result.labels)[3:], ["path", "share", "second", "second_share"])
        self.assertIn("<table", result._repr_html_())
        self.assertEqual(dhnet.compare([0, 0, 1], ["a", "a", "b"]).ari, 1)
        edges, truth = dhnet.simulate(scenario=2, r3=0.5, snapshots=4, change=0.1)
        tracked = dhnet.track(edges, coupling=2, restarts=2)
        self.assertGreater(dhnet.compare(tracked.labels, truth).f1, 0.9)
        columns = ["type", "node", "snapshot", "from", "to", "p", "group", "sure"]
        self.assertEqual(list(tracked.changes), columns)
        self.assertGreater(tracked.changes["sure"].mean(), 0.5)
        earlier = tracked.labels.assign(community=tracked.labels["community"] + 10)
        again = dhnet.track(edges, coupling=2, initial=earlier, communities=3, min_size=5)
        self.assertEqual(list(again.lives.index), [10, 11, 12])
        self.assertTrue(dhnet.track(edges, coupling=1e9).changes.empty)

    def test_labels_from_elsewhere_and_found_ones_get_their_tests(self):
        edges, truth = dhnet.simulate(scenario=2, r3=0.15, snapshots=6)
        found = dhnet.detect(edges, significance=True).significance
        for test in (dhnet.significance(edges, truth), found):
            self.assertLess(test.communities["p"].max(), 0.001)
            self.assertGreater(test.observed, test.expected + 0.05)
            self.assertEqual(len(test.relations), 3)
        shuffled = truth.assign(community=truth["community"].sample(frac=1, random_state=1).values)
        self.assertGreater(dhnet.significance(edges, shuffled).p, 0.01)
        self.assertIn("too few edges", repr(dhnet.detect(TRIANGLES, significance=True)))
        self.assertIn("p < 0.001", repr(dhnet.detect(edges, significance=True)))

    def test_an_option_without_effect_gets_a_warning(self):
        with self.assertWarnsRegex(dhnet.DhnetWarning, "^iterations= has no effect"):
            labels = dhnet.detect(TRIANGLES, algorithm="louvain", iterations=5).labels
        with self.assertWarnsRegex(dhnet.DhnetWarning, "^coupling= has no effect"):
            dhnet.modularity(TRIANGLES, labels, coupling=2)
