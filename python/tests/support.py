"""For the installed package. DHNET_BUILD names the directory with the command to compare with."""

import io
import os
import subprocess
import tempfile
import unittest
import warnings
from pathlib import Path

import networkx as nx
import pandas as pd

import dhnet

DEMO = Path(__file__).resolve().parents[2] / "examples" / "data" / "birdstrikes.csv"
PAIRS = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
TRIANGLES = pd.DataFrame(PAIRS, columns=["source", "target"])
HALVES = [{1, 2, 3}, {4, 5, 6}]


def printed(*words):
    program = Path(os.environ["DHNET_BUILD"]) / "dhnet"
    return subprocess.run([program, *words], capture_output=True, check=True, text=True).stdout


def command(*words):
    return pd.read_csv(io.StringIO(printed(*words, "-o", "-")))


def edge_list(result):
    """Each edge's ends, snapshot and weight, as the library holds them."""
    graph = nx.parse_graphml(result.write_graphml(), force_multigraph=True)
    ids = nx.get_node_attributes(graph, "node")
    edges = graph.edges(data=True)
    return sorted((ids[a], ids[b], own.get("snapshot"), own["weight"]) for a, b, own in edges)


def snapshots(network, **options):
    return sorted({edge[2] for edge in edge_list(dhnet.detect(network, **options))})


class PackageTest(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("error")
        warnings.filterwarnings("ignore", category=DeprecationWarning, module="(?!dhnet)")
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name)

    def warns(self, pattern):
        return self.assertWarnsRegex(dhnet.DhnetWarning, pattern)

    def refuses(self, pattern):
        return self.assertRaisesRegex(ValueError, pattern)
