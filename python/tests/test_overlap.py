"""Members of several communities."""

import io
import itertools
import math

import pandas as pd
from support import PackageTest, printed

import dhnet

CLUBS = [set(range(6)), set(range(5, 10))]
MEETINGS = pd.DataFrame(
    [pair for club in CLUBS for pair in itertools.combinations(club, 2)],
    columns=["source", "target"],
)


class Overlap(PackageTest):
    def test_the_rows_are_the_commands_and_lie_in_the_matrix(self):
        result = dhnet.detect(MEETINGS, overlap=True)
        MEETINGS.to_csv(self.dir / "e.csv", index=False)
        text = printed("detect", self.dir / "e.csv", "--overlap", "-")
        self.assertEqual(result.write_overlap(), text)
        pd.testing.assert_frame_equal(result.overlap, pd.read_csv(io.StringIO(text)), atol=1e-4)
        self.assertGreater(len(result.overlap), len(result.labels))
        matrix = result.strengths()
        self.assertEqual(matrix.shape, (len(result.labels), result.communities))
        rows = result.overlap.merge(result.labels[["type", "node"]].reset_index())
        self.assertEqual(matrix[rows["index"], rows["community"]].tolist(), [list(rows.strength)])
        self.assertGreater(matrix.nnz, len(rows))
        with self.refuses("overlap=True"):
            dhnet.detect(MEETINGS).write_overlap()

    def test_compare_and_score_agree_on_overlapping_labels(self):
        result = dhnet.detect(MEETINGS, overlap=True)
        for labels in result, result.overlap, CLUBS:
            self.assertAlmostEqual(dhnet.compare(labels, CLUBS).nmi, 1)
        circles = [{0, 1, 2, 5}, {5, 6, 7, 8, 99}]
        for labels in result, result.overlap, dhnet.detect(MEETINGS):
            with self.warns("no such node"):
                scored = dhnet.score(MEETINGS, labels, circles).agreement
            compared = dhnet.compare(labels, circles)
            self.assertEqual((compared.compared, scored.compared), (10, 10))
            self.assertAlmostEqual(compared.nmi, scored.nmi)
            self.assertTrue(0 < scored.nmi < 1 and math.isnan(scored.ari + compared.ari))
        with self.refuses("is in community"):
            dhnet.modularity(MEETINGS, CLUBS)
