import csv
import json
import unittest

from support import DEMO, SANITIZED, CommandTest

MODEL = {
    "communities": 3,
    "snapshots": 6,
    "change": 0.1,
    "types": [{"name": "a", "nodes": 90}],
    "blocks": [{"from": "a", "to": "a", "theta": {"inside": 0.5, "between": 0.05}}],
}


class Track(CommandTest):
    def rows(self, name):
        return list(csv.DictReader(self.read(name).splitlines()))

    def draw(self, *flags, **changed):
        files = ["--model", self.write("m.json", json.dumps(MODEL | changed)), "--truth", "t.csv"]
        self.json("simulate", *files, "-o", "e.csv", *flags)

    def test_movers_are_found_written_and_scored(self):
        self.draw()
        found = self.json("track", "e.csv", "-o", "l.csv", "--changes", "c.csv")
        self.assertEqual(list(self.rows("l.csv")[0]), ["type", "node", "snapshot", "community"])
        self.assertEqual(",".join(self.rows("c.csv")[0]), "type,node,snapshot,from,to,p,group,sure")
        self.assertEqual(len(self.rows("l.csv")), 540)
        self.assertEqual(len(self.rows("c.csv")), found["changes"])
        self.assertEqual((found["lives"][0]["birth"], found["lives"][0]["end"]), ("1", "6"))
        words = ["--labels", "l.csv", "--truth", "t.csv", "--coupling", found["coupling"]]
        scored = self.json("score", "e.csv", *words)
        self.assertAlmostEqual(scored["score"], found["score"], 12)
        self.assertGreater(min(scored[key] for key in ("nmi", "precision", "recall")), 0.9)
        self.assertEqual(list(scored["by_snapshot"]), list("123456"))
        self.json("detect", "e.csv", "-o", "d.csv")
        constant = self.json("score", "e.csv", "--labels", "d.csv", "--truth", "t.csv")
        self.assertEqual(constant["recall"], 0)
        self.refused("--ties cannot be combined", "score", "e.csv", *words, "--ties")
        self.refused("--significance cannot be", "score", "e.csv", *words, "--significance")

    def test_the_surest_movers_lead_the_summary_the_json_and_the_report(self):
        self.draw()
        found = self.json("track", "e.csv", "--changes", "c.csv", "--report", "r.html")
        lone = [row for row in self.rows("c.csv") if not row["group"]]
        self.assertEqual(len(lone), found["lone_moves"])
        self.assertEqual(sum(row["sure"] == "1" for row in self.rows("c.csv")), found["sure"])
        surest = min(lone, key=lambda row: float(row["p"]))["node"]
        self.assertEqual(found["surest"][0]["name"], surest)
        self.assertIn(f"<th>sure</th></tr><tr><td>{surest}<", self.read("r.html"))
        self.assertRegex(self.read("r.html"), r"<td>\d \(a \d+ · a \d+\)</td>")
        summary = self.run_dhnet("track", "e.csv").stdout.decode()
        self.assertRegex(summary, rf"surest lone moves.*\n  {surest} ")

    def test_a_merger_and_a_return_are_two_events(self):
        together = {1: 8, 2: 8, 3: 16, 4: 8, 5: 8}
        rows = [
            f"{a},{b},{time}\n"
            for time, size in together.items()
            for a in range(64)
            for b in range(a)
            if a // 8 == b // 8 or a < size
        ]
        self.write("e.csv", "source,target,time\n" + "".join(rows))
        found = self.json("track", "e.csv", "--coupling", 1, "--changes", "c.csv")
        self.assertEqual((found["communities"], found["lone_moves"]), (8, 0))
        events = [(group["snapshot"], group["nodes"]) for group in found["groups"]]
        self.assertEqual(events, [("3", 8), ("4", 8)])
        self.assertEqual({row["group"] for row in self.rows("c.csv")}, {"0", "1"})
        self.assertEqual([found[key][0]["snapshot"] for key in ("mergers", "splits")], ["2", "4"])

    def test_a_count_a_least_size_and_earlier_labels_steer_it(self):
        self.draw()
        self.assertEqual(self.json("track", "e.csv", "--communities", 2)["communities"], 2)
        lives = self.json("track", "e.csv", "--min-size", 60)["lives"]
        self.assertGreaterEqual(min(life["nodes"] for life in lives), 60)
        self.json("track", "e.csv", "--initial", "t.csv", "-o", "l.csv")
        found, given = ({tuple(row.values()) for row in self.rows(f)} for f in ("l.csv", "t.csv"))
        self.assertGreater(len(found & given), 0.95 * len(given))

    def test_no_change_and_no_time_point_to_detect(self):
        self.draw("--change", 0)
        self.assertIn(b"detect describes this network", self.run_dhnet("track", "e.csv").stdout)
        forced = self.run_dhnet("track", "e.csv", "--coupling", 0.1, "--resolution", 3).stdout
        self.assertIn(b"never move would show as much by chance", forced)
        cut = self.run_dhnet("track", "e.csv", "--time-limit", 0).stdout
        self.assertIn(b"does not say whether anyone moves", cut)
        used_up = self.run_dhnet("track", "e.csv", "--algorithm", "ensemble", "--time-limit", 2)
        # On a very slow machine the limit may cut the choice short, and a warning then says so.
        self.assertEqual(b"no evidence of change" in used_up.stdout, not used_up.stderr)
        self.refused("Use detect", "track", self.write("static.csv", "source,target\na,b\n"))

    def test_snapshots_have_their_names_and_static_nodes_none(self):
        found = self.json("track", DEMO, "--snapshot", "year", "--coupling", 2, "-o", "l.csv")
        rows = self.rows("l.csv")
        self.assertEqual({row["snapshot"] for row in rows if row["type"] == "state"}, {""})
        self.assertIn("1999", {row["snapshot"] for row in rows})
        scored = self.json("score", DEMO, "--snapshot", "year", "--labels", "l.csv")
        self.assertAlmostEqual(scored["modularity"], found["modularity"], 12)

    def test_the_score_is_leidenalgs_temporal_quality(self):
        igraph, leidenalg = self.module("igraph"), self.module("leidenalg")
        self.draw()
        found = self.json("track", "e.csv", "--coupling", 1.5, "-o", "l.csv")
        edges = self.rows("e.csv")
        graphs = []
        for time in "123456":
            own = [(int(e["source"]), int(e["target"])) for e in edges if e["time"] == time]
            graphs.append(igraph.Graph(90, own, vertex_attrs={"id": range(90)}))
        layers, between, _ = leidenalg.time_slices_to_layers(graphs, interslice_weight=1.5)
        label = {(int(r["snapshot"]), int(r["node"])): r["community"] for r in self.rows("l.csv")}
        labels = [int(label[vertex["slice"] + 1, vertex["id"]]) for vertex in between.vs]
        kind = leidenalg.RBConfigurationVertexPartition
        quality = sum(kind(layer, labels, "weight").quality() for layer in layers)
        quality += kind(between, labels, "weight", resolution_parameter=0).quality()
        # leidenalg rewards each step without a change, where dhnet charges for each with one.
        all_steps = 2 * sum(between.es["weight"])
        self.assertAlmostEqual(found["score"], (quality - all_steps) / (2 * len(edges)), 12)

    @unittest.skipIf(SANITIZED, "it would take a minute")
    def test_a_report_of_a_thousand_snapshots_stays_small(self):
        sparse = MODEL["blocks"][0] | {"theta": {"inside": 0.15, "between": 0.002}}
        self.draw("--snapshots", 1000, blocks=[sparse])
        flags = "--snapshot each --coupling 1 --restarts 1 --report r.html"
        self.json("track", "e.csv", *flags.split())
        self.assertLess((self.dir / "r.html").stat().st_size, 5_000_000)
        for text in ('class="ribbon"', "Who moved", "stands for 32 snapshots"):
            self.assertIn(text, self.read("r.html"))
