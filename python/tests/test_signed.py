"""Negative weights."""

import networkx as nx
import numpy as np
import pandas as pd
from support import HALVES, TRIANGLES, PackageTest

import dhnet


class Signed(PackageTest):
    def test_frames_graphs_and_matrices_keep_their_signs(self):
        edges = TRIANGLES.assign(weight=[1, 1, 1, -2, 1, 1, 1])
        graph = nx.from_pandas_edgelist(edges, edge_attr="weight")
        for network in edges, graph, nx.to_pandas_adjacency(graph):
            with self.refuses("is negative; .* add signed=True"):
                dhnet.detect(network)
            result = dhnet.detect(network, signed=True)
            self.assertEqual(result.groups, HALVES)
            self.assertAlmostEqual(result.modularity, (6 + 2) / 16)
            self.assertEqual(dhnet.modularity(network, HALVES, signed=True), result.modularity)
            self.assertEqual(result.oppositions().values.tolist(), [["node-node", 0, 1, 2, 1, 0]])
        self.assertTrue(dhnet.detect(TRIANGLES).oppositions().empty)

    def test_correlations_part_what_moves_in_opposite_ways(self):
        random = np.random.default_rng(1)
        trend = random.normal(size=(100, 1))
        series = pd.DataFrame(trend * [1, 1, 1, -1, -1, -1] + random.normal(size=(100, 6)),
                              columns=range(1, 7))
        self.assertEqual(dhnet.detect(series.corr() - np.eye(6), signed=True).groups, HALVES)
