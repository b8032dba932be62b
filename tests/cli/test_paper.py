import csv
import json
from xml.etree import ElementTree

from support import CommandTest


def block(source, target, inside, between, **rest):
    return {"from": source, "to": target, "theta": {"inside": inside, "between": between}, **rest}


MODEL = {
    "communities": 3,
    "snapshots": 6,
    "types": [
        {"name": "user", "nodes": 600},
        {"name": "item", "nodes": 90, "heterogeneity": 0.5},
        {"name": "tag", "nodes": 12, "shares": [0.4, 0.3, 0.3]},
    ],
    "blocks": [
        block("user", "user", 0.05, 0.002, timed=False),
        block("user", "item", 0.01, 0.0005, alpha=0.2),
        block("item", "tag", 0.6, 0.02, timed=False),
    ],
}


class Paper(CommandTest):
    def nmi(self, *flags):
        self.json("detect", "e.csv", "-o", "l.csv", "--restarts", 4, *flags)
        return self.json("score", "e.csv", "--labels", "l.csv", "--truth", "t.csv")["nmi"]

    def test_a_setting_is_recovered_and_the_baselines_do_worse(self):
        words = "simulate --setting 1 --scenario 2 --r3 0.07 --snapshots 10 -o e.csv --truth t.csv"
        self.assertTrue(self.json(*words.split())["consistent"])
        self.assertGreater(self.nmi(), 0.95)
        for baseline in ("untyped", "snapshot", "per-type"):
            self.assertLess(self.nmi("--baseline", baseline), 0.5)
        aggregated = self.json("detect", "e.csv", "--baseline", "aggregated")
        self.assertTrue(0 < aggregated["baseline_modularity"] < aggregated["modularity"])

    def test_noise_gets_the_stability_warning(self):
        self.json(*"simulate --scenario 2 --r3 0 --snapshots 2 -o e.csv".split())
        self.assertIn(b"not reproducible", self.run_dhnet("detect", "e.csv", "--stability").stderr)

    def test_an_own_model_and_moving_windows(self):
        self.write("m.json", json.dumps(MODEL))
        self.json("simulate", "--model", "m.json", "-o", "e.csv", "--truth", "t.csv")
        self.assertGreater(self.nmi(), 0.9)
        words = "predict e.csv --user user --item item --category tag --train 1:3 --test 4:5"
        result = self.json(*words.split(), "--windows", 2)
        self.assertEqual([window["test"] for window in result["windows"]], ["4:5", "5:6"])
        self.assertLess(result["jsd"]["blended"], result["jsd"]["global"])
        total = sum(w["predicted"] * w["jsd"]["naive"] for w in result["windows"])
        self.assertAlmostEqual(result["jsd"]["naive"], total / result["predicted"])
        self.refused("past the last snapshot", *words.split(), "--windows", 3)

    def test_theta_may_change_and_a_bad_model_is_refused_by_place(self):
        rising = {"from": "a", "to": "a", "theta": [[[0]], [[1]]]}
        model = {"communities": 1, "snapshots": 3, "types": [{"name": "a", "nodes": 40}]}
        words = ["simulate", "--model", "m.json", "-o", "e.csv"]
        self.write("m.json", json.dumps({**model, "blocks": [rising]}))
        self.json(*words)
        times = [row["time"] for row in csv.DictReader(self.read("e.csv").splitlines())]
        self.assertEqual((times.count("1"), times.count("3")), (0, 780))
        self.assertAlmostEqual(times.count("2"), 390, delta=60)
        self.write("m.json", json.dumps({**model, "blocks": [{**rising, "alfa": 1}]}))
        self.refused("m.json, block 1: unknown key 'alfa'", *words)
        self.write("m.json", json.dumps({**model, "blocks": [{**rising, "alpha": 0.5}]}))
        self.refused("block a-a, snapshot 3: theta(0, 0)", *words)
        self.write("m.json", "{\n,")
        self.refused("line 2", *words)

    def test_the_study_shows_the_error_falling(self):
        self.run_dhnet("--only", "consistency", "--replicates", 2, program="dhnet-study")
        rows = list(csv.DictReader(self.read("study/consistency.csv").splitlines()))
        errors = [float(row["mean misclassified share"]) for row in rows]
        for first, last in ((0, 5), (6, 11)):
            self.assertTrue(errors[first] > 0.3 > 0.03 > errors[last])
        figure = ElementTree.fromstring(self.read("study/consistency.svg"))
        lengths = [len(line.get("points").split()) for line in figure.findall(".//{*}polyline")]
        self.assertEqual(lengths, [2, 2, 6, 6])  # The legend, then the curves.
