"""What communities are like, and how they rose and fell."""

import pickle

import pandas as pd
from support import TRIANGLES, PackageTest

import dhnet

PEOPLE = pd.DataFrame({"id": range(1, 7), "town": ["Oslo"] * 3 + ["Rome"] * 2 + [None],
                       "age": [20, 30, None, 60, 60, 60], "floor": [1, 1, 2, 3, 4, 5]})


def shifting():
    """Two rings of 60. The first has a tenth of the edges in 2020 and 2021, and then half."""
    rows = [(ring * 60 + node, ring * 60 + (node + step) % 60, year)
            for year in range(2020, 2024) for ring in (0, 1) for node in range(60)
            for step in range(1, 3 if ring == 0 and year < 2022 else 19)]
    return pd.DataFrame(rows + [(200, 201, 2020)], columns=["source", "target", "time"])


class Describe(PackageTest):
    def test_a_description_has_values_and_means(self):
        for people in (PEOPLE, PEOPLE.set_index("id")):
            given = dhnet.Nodes(people, id="id", categories="floor")
            result = dhnet.detect(TRIANGLES, describe=given)
            table = pickle.loads(pickle.dumps(result)).description
            own = table[table["community"] == result.membership[1]].set_index("column")
            town = own.loc["town", ["value", "share", "overall"]]
            self.assertEqual(town.tolist(), ["Oslo", 1, 0.6])
            self.assertEqual(own.loc["age", ["nodes", "mean"]].tolist(), [2, 25])
            self.assertAlmostEqual(own.loc["age", "overall"], 46)
            self.assertEqual(own.loc["floor", "value"], "1")
        self.assertIsNone(dhnet.detect(TRIANGLES).description)

    def test_activity_trends_and_the_count_for_detect_and_track(self):
        for find in (dhnet.detect, dhnet.track):
            found = find(shifting(), resolution=0.5)
            self.assertIn("3 communities (2 of 5 or more nodes)", repr(found))
            shares = found.activity().pivot(index="community", columns="snapshot", values="share")
            first = found.membership[0]
            self.assertEqual(shares.loc[first, [2021, 2023]].tolist(), [0.1, 0.5])
            stages = found.trends().query("community == @first")
            self.assertEqual(stages[["trend", "since", "until"]].values.tolist(),
                             [["rose", "2020", "2021"], ["rose", "2022", "2023"]])
        self.assertEqual(found.leaders(1)["when"].tolist(), ["2020 to 2023"] * 2 + ["2020"])
        static = dhnet.detect(TRIANGLES)
        self.assertTrue(static.activity().empty and static.trends().empty)
