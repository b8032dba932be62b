"""Lists of pairs and of paths, columns of lists and of types, and PyTorch Geometric's graphs."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse
from support import HALVES, PAIRS, TRIANGLES, PackageTest, edge_list

import dhnet


class Store(dict):
    @property
    def num_nodes(self):
        return len(self["x"])


class HeteroData:
    """What dhnet uses of PyTorch Geometric's class of that name."""

    def __init__(self, sizes, edge_stores):
        self.nodes = {kind: Store(x=range(size)) for kind, size in sizes.items()}
        self.edges = edge_stores

    @property
    def edge_stores(self):
        return list(self.edges.values())

    def edge_items(self):
        return self.edges.items()

    def node_items(self):
        return self.nodes.items()


class Forms(PackageTest):
    def test_pairs_and_a_dictionary_of_keys(self):
        graph = nx.Graph(PAIRS)
        matrix = scipy.sparse.dok_matrix(nx.to_numpy_array(graph))
        self.assertAlmostEqual(dhnet.detect(matrix).modularity, 5 / 14)
        for edges in (
            PAIRS, set(PAIRS), list(map(list, PAIRS)), np.array(PAIRS), graph.edges,
            graph.edges(data=True), dhnet.Table(PAIRS), [PAIRS[:3], PAIRS[3:]],
        ):
            with self.subTest(edges):
                self.assertCountEqual(dhnet.detect(edges).groups, HALVES)
        heavy = [("a", "b", None, 2)]
        self.assertEqual(edge_list(dhnet.detect([("a", "b", {"weight": 2})])), heavy)
        with self.warns("source, target, weight"):
            self.assertEqual(edge_list(dhnet.detect([("a", "b", 2)])), heavy)
        with self.refuses("the form of the first"):
            dhnet.detect([(1, 2), (2, 3, 4)])
        with self.assertRaisesRegex(TypeError, "dhnet.Block"):
            dhnet.detect(np.eye(5, 2))

    def test_a_cover_of_igraph_is_labels_that_overlap(self):
        graph = igraph.Graph.Famous("bull")
        groups = [[0, 1, 3], [0, 2, 4]]
        self.assertEqual(dhnet.compare(igraph.VertexCover(graph, groups), groups).nmi, 1)

    def test_a_list_of_paths_is_one_table(self):
        paths = [self.dir / "b.csv", self.dir / "a.csv"]
        dated = TRIANGLES.assign(day=["01/02/2020"] * 6 + ["13/02/2020"])
        for path, rows in zip(paths, (dated[:4], dated[4:])):
            rows.to_csv(path, index=False)
        found = dhnet.detect(dhnet.Table(paths, "source", "target", time="day"))
        self.assertEqual({own[2] for own in edge_list(found)}, {"2020"})
        self.assertEqual(list(found.labels["node"]), list("123456"))

    def test_lists_in_text_and_in_cells(self):
        for tags, split in (
            (["x,y", "y"], ","), ([{"y", "x"}, "y"], None), ([np.array([*"xy"]), ["y"]], None),
        ):
            frame = pd.DataFrame({"a": [1, 2], "b": tags})
            found = dhnet.detect(dhnet.Table(frame, "a:a", "b:b", split=split))
            self.assertEqual(list(found.labels["node"]), [1, 2, "x", "y"])

    def test_a_type_from_a_column(self):
        nodes = pd.DataFrame({"id": range(1, 7), "species": list("aaabbb")})
        found = dhnet.detect(TRIANGLES, nodes=dhnet.Nodes(nodes, type="species"))
        self.assertEqual(list(found.labels["type"]), list("aaabbb"))

    def test_heterodata_has_each_edge_once(self):
        rates = np.array([[0, 1, 2], [0, 0, 1]])
        years = np.array([2019, 2019, 2020])
        data = HeteroData({"user": 4, "film": 2}, {
            ("user", "rates", "film"): {"edge_index": rates, "time": years},
            ("film", "rev_rates", "user"): {"edge_index": rates[::-1], "time": years},
            ("user", "to", "user"): {
                "edge_index": np.array([[0, 1], [1, 0]]), "edge_weight": np.array([2.0, 2.0]),
            },
        })
        found = dhnet.detect(data, snapshot=10)
        self.assertEqual(list(found.labels["node"]), [0, 1, 2, 3, 0, 1])
        self.assertEqual(dict(found.relations[["relation", "edges"]].values),
                         {"user-film:rates": 3, "user-user": 1})
        self.assertIn(("0", "1", None, 2), edge_list(found))
        self.assertEqual(dhnet.detect(data, snapshot=10, directed=True).relations["edges"].sum(), 8)
        with self.refuses("no edges have the attribute 'stars'"):
            dhnet.detect(dhnet.Table(data, weight="stars"))
