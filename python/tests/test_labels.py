"""Labels in each form, wherever labels are taken."""

import igraph
import networkx as nx
import pandas as pd
from support import DEMO, HALVES, PAIRS, TRIANGLES, PackageTest

import dhnet

BY_NODE = {node: side for side, half in enumerate(HALVES) for node in half}


class Labels(PackageTest):
    def test_each_form_means_the_same_everywhere(self):
        named = igraph.Graph.TupleList(PAIRS)
        for labels in (
            dhnet.detect(TRIANGLES), BY_NODE, pd.Series(BY_NODE)[::-1], HALVES,
            list(map(list, HALVES)), dict(zip("ab", HALVES)),
            pd.Series(BY_NODE).rename_axis("node"),
            igraph.VertexClustering(named, [0, 0, 0, 1, 1, 1]),
        ):
            self.assertAlmostEqual(dhnet.modularity(TRIANGLES, labels), 5 / 14)
            self.assertEqual(dhnet.compare(labels, BY_NODE)[:2], (6, 1))
            self.assertEqual(dhnet.score(TRIANGLES, HALVES, truth=labels).agreement.ari, 1)
            self.assertEqual(dhnet.detect(TRIANGLES, fixed=labels, resolution=9).groups, HALVES)
            self.assertEqual(dhnet.detect(TRIANGLES, initial=labels).groups, HALVES)
            self.assertAlmostEqual(dhnet.significance(TRIANGLES, labels).observed, 6 / 7)

    def test_several_types_go_by_type_and_node(self):
        result = dhnet.detect(DEMO)
        self.assertIn(("state", "Hawaii"), result.membership)
        for labels in (result.membership, result.groups, pd.Series(result.membership)):
            self.assertAlmostEqual(dhnet.modularity(DEMO, labels), result.modularity)
            self.assertEqual(dhnet.compare(labels, result)[:2], (len(result.labels), 1))

    def test_compare_goes_by_node(self):
        crossed = [{1, 2, 4}, {3, 5, 6}]
        other = {node: side for side, half in enumerate(crossed) for node in half}
        expected = dhnet.compare([0, 0, 0, 1, 1, 1], [0, 0, 1, 0, 1, 1])
        self.assertAlmostEqual(expected.misclassification, 1 / 3)
        for pair in (BY_NODE, other), (HALVES, crossed), (pd.Series(BY_NODE), pd.Series(other)):
            self.assertEqual(dhnet.compare(*pair), expected)
        counted = pd.Series([0, 0, 1, 2])
        self.assertEqual(dhnet.compare(counted, counted[[2, 0, 3, 1]]).ari, 1)
        found = dhnet.detect(TRIANGLES)
        self.assertEqual(dhnet.compare(found, found.labels.assign(type="team")).compared, 6)
        with self.refuses("no node in common"):
            dhnet.compare({1: 0}, {2: 0})
        typed = pd.DataFrame({"type": ["user", "shop"], "node": 1, "community": [0, 1]})
        with self.refuses("two communities at once; does each labelling have `type`"):
            dhnet.compare(typed, HALVES)

    def test_named_snapshots_keep_the_order_of_their_dict(self):
        graphs = [nx.Graph([*PAIRS, *((7, node) for node in HALVES[side])]) for side in (0, 1, 1)]
        seasons = dict(zip(["spring", "summer", "autumn"], graphs))
        tracked = dhnet.track(seasons, coupling=0.5)
        self.assertEqual(list(tracked.labels["snapshot"].sort_values().unique()), list(seasons))
        # In truth the move comes one snapshot later.
        truth = tracked.labels.astype({"snapshot": str})
        late = (truth["node"] == 7) & (truth["snapshot"] == "summer")
        truth.loc[late, "community"] = tracked.at("spring")[7]
        expected = dhnet.score(seasons, tracked, truth).agreement
        self.assertEqual(dhnet.compare(tracked, truth), expected)

    def test_a_plain_sequence_is_for_nodes_that_count_from_zero(self):
        self.assertAlmostEqual(dhnet.modularity(TRIANGLES - 1, [0, 0, 0, 1, 1, 1]), 5 / 14)
        with self.refuses("the nodes are not 0 to 5"):
            dhnet.modularity(TRIANGLES, dhnet.detect(TRIANGLES).labels["community"])
        with self.refuses("the nodes are not 0 to 5"):
            dhnet.compare(dhnet.detect(TRIANGLES).labels, [0, 0, 0, 1, 1, 1])
        with self.warns("the nodes are in another order"):
            dhnet.modularity(nx.Graph([(1, 0)]), [0, 1])
        with self.refuses("labels: every node needs a label, but node '4' has none"):
            dhnet.modularity(TRIANGLES, HALVES[:1])
