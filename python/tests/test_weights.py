"""Columns that are turned down, matrices that cannot be tested, and labels for noise."""

import numpy as np
import pandas as pd
from support import TRIANGLES, PackageTest

import dhnet


def papers_with_regions():
    random = np.random.default_rng(1)
    citing = np.arange(2400) % 240
    cited = 4 * random.integers(60, size=2400) + citing % 4
    citations = pd.DataFrame({"a": citing, "b": cited, "year": 2000 + np.arange(2400) // 800})
    regions = pd.DataFrame({"paper": range(240), "region": random.integers(5, size=240)})
    return [dhnet.Table(citations, "paper:a", "paper:b", time="year"),
            dhnet.Table(regions, "paper:paper", "region:region")]


class Weights(PackageTest):
    def test_a_stray_column_is_turned_down_unless_the_weights_are_equal(self):
        edges = papers_with_regions()
        fields = {("paper", paper): paper % 4 for paper in range(240)}
        row = ["paper-region", 0, 0, "the other relations explain 0% of region"]
        for find in (dhnet.detect, dhnet.track):
            self.assertEqual(find(edges).turned_down.values.tolist(), [row])
            self.assertTrue(find(edges, equal_weights=True).turned_down.empty)
        self.assertEqual(dhnet.profile(edges).attrs["turned_down"][0]["why"], row[-1])
        result = dhnet.detect(edges, significance=True)
        self.assertEqual(dhnet.score(edges, result, fields).agreement.nmi, 1)
        self.assertAlmostEqual(dhnet.modularity(edges, result), result.modularity)
        self.assertEqual(list(result.significance.relations["cannot_tell"]), ["", "it had no say"])

    def test_correlations_of_noise_get_no_verdict(self):
        noise = pd.DataFrame(np.random.default_rng(1).normal(size=(30, 100)))
        result = dhnet.detect(noise.corr() - np.eye(100), signed=True, significance=True)
        self.assertEqual(result.p, 1)
        self.assertIn("not independent edges", result.significance.cannot_tell)
        self.assertIn("cannot tell from chance", repr(result))

    def test_noise_in_the_initial_labels_leaves_the_others_their_numbers(self):
        with self.warns("-1 was read as no label"):
            result = dhnet.detect(TRIANGLES, initial={1: 12, 2: 12, 3: -1, 4: 40, 5: 40, 6: 40})
        self.assertEqual(list(result.labels["community"]), [12, 12, 12, 40, 40, 40])
