"""Saving a result, and placing newcomers."""

import pickle

import networkx as nx
import pandas as pd
from support import DEMO, TRIANGLES, PackageTest, command, printed

import dhnet

STRIKES = pd.read_csv(DEMO)
LATE = STRIKES["source"].isin(STRIKES["source"].unique()[:4])


class Assign(PackageTest):
    def test_every_form_of_an_answer_places_as_the_command_does(self):
        result = dhnet.detect(STRIKES[~LATE])
        path, new = self.dir / "a.dhnet", self.dir / "new.csv"
        result.save(path)
        STRIKES[LATE].to_csv(new, index=False)
        expected = command("assign", path, new)
        self.assertGreaterEqual(expected["community"].count(), 4)
        loaded = dhnet.load(path)
        self.assertTrue(loaded.labels.equals(result.labels))
        twice = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))
        for answer in (result, loaded, twice, pickle.loads(pickle.dumps(loaded))):
            placed = answer.assign(STRIKES[LATE]).astype({"community": float, "second": float})
            pd.testing.assert_frame_equal(placed, expected, check_dtype=False, atol=1e-4)
        STRIKES[~LATE].to_csv(self.dir / "old.csv", index=False)
        self.assertEqual(printed("detect", self.dir / "old.csv", "--save", "-"), path.read_text())

    def test_ids_come_back_as_they_went_in(self):
        result = dhnet.detect(TRIANGLES)
        placed = result.assign(pd.DataFrame({"source": [7, 7, 7, 8], "target": [1, 5, 6, 9]}))
        self.assertEqual(placed["node"].tolist(), [7, 8, 9])
        self.assertEqual(placed["community"].tolist(), [result.membership[5], pd.NA, pd.NA])
        self.assertEqual(placed["links"].tolist(), [3, 0, 0])
        placed = result.assign(nx.DiGraph([((0, 0), 1)]), names={(0, 0): "Origin"})
        self.assertEqual(placed.loc[0, ["node", "name"]].tolist(), [(0, 0), "Origin"])
        self.assertTrue(result.assign(TRIANGLES).empty)

    def test_a_start_keeps_its_unit(self):
        result = dhnet.detect(DEMO, snapshot=5)
        result.save(self.dir / "a.dhnet")
        for start in (result, pickle.loads(pickle.dumps(result)), self.dir / "a.dhnet",
                      dhnet.load(self.dir / "a.dhnet")):
            self.assertEqual(dhnet.detect(DEMO, initial=start).to_dict()["snapshot"], "5")

    def test_misuse_is_refused(self):
        result = dhnet.detect(STRIKES)
        with self.refuses("with Result.save, and use assign"):
            dhnet.detect(STRIKES.head(3), fixed=result)
        with self.refuses("no relation 'node-node'"):
            result.assign(TRIANGLES)
        with self.refuses("not a saved answer"):
            dhnet.load(DEMO)
