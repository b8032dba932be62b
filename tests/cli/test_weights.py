"""What the command says where it turns a relation down, cannot test, or meets odd labels."""

import csv
from random import Random
from statistics import correlation

from support import CommandTest, papers_with_regions

WHY = "the other relations explain 0% of region"


class Weights(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("e.csv", papers_with_regions())
        self.write("t.csv", "".join(f"paper,{paper},{paper % 4}\n" for paper in range(240)))

    def nmi(self, *flags):
        found = self.json("detect", "e.csv", "-o", "l.csv", *flags)
        scored = self.json("score", "e.csv", "--labels", "l.csv", "--truth", "t.csv")
        self.assertAlmostEqual(scored["modularity"], found["modularity"], 12)
        return scored["nmi"]

    def test_a_stray_column_decides_only_when_asked_to(self):
        for flags in ([], ["--algorithm", "louvain"], ["--baseline", "aggregated"]):
            self.assertGreater(self.nmi(*flags), 0.95)
        for flags in (["--equal-weights"], ["--relation-weight", "paper-region=1"]):
            self.assertLess(self.nmi(*flags), 0.1)
            self.assertEqual(self.json("detect", "e.csv", *flags)["turned_down"], [])

    def test_every_output_says_what_was_turned_down_and_why(self):
        entry = {"relation": "paper-region", "say": 0, "explained": 0, "why": WHY}
        for command in ("detect", "track", "profile"):
            self.assertEqual(self.json(command, "e.csv")["turned_down"], [entry])
            summary = self.run_dhnet(command, "e.csv").stdout.decode()
            self.assertIn(f"paper-region had no say: {WHY}.", summary)
            self.assertEqual(self.json(command, "e.csv", "--equal-weights")["turned_down"], [])
        for command in ("detect", "track"):
            self.run_dhnet(command, "e.csv", "--report", "r.html")
            self.assertIn(WHY, self.read("r.html"))

    def test_a_silent_column_makes_no_bridges_and_no_second_memberships(self):
        self.write("plain.csv", papers_with_regions(0))
        figures = []
        for name in ("e.csv", "plain.csv"):
            found = self.json("detect", name, "--ties", "--overlap", "o.csv", "-o", "l.csv")
            rows = csv.DictReader(self.read("l.csv").splitlines())
            shares = [row["share"] for row in rows if row["type"] == "paper"]
            figures.append((shares, found["overlap"]["nodes"]))
        self.assertEqual(*figures)

    def test_rare_names_get_one_line_also_under_a_baseline(self):
        rare = "".join(f"paper,{at},paper,{at + 1},r{at}\n" for at in range(30))
        self.write("rare.csv", "source_type,source,target_type,target,relation\n" + rare)
        for flags in ([], ["--baseline", "per-type", "--ties"]):
            summary = self.run_dhnet("detect", "e.csv", "rare.csv", *flags).stdout.decode()
            self.assertIn("paper-paper:r0 and 29 more had less say: a rare name", summary)

    def test_correlations_of_noise_get_no_verdict(self):
        random = Random(1)
        noise = [[random.gauss(0, 1) for _ in range(30)] for _ in range(60)]
        for form, flags in ((float, ["--signed"]), (abs, [])):
            rows = (f"{a},{b},{form(correlation(noise[a], noise[b]))}\n"
                    for a in range(60) for b in range(a))
            self.write("c.csv", "source,target,weight\n" + "".join(rows))
            words = ["detect", "c.csv", *flags]
            summary = self.run_dhnet(*words, "--significance").stdout.decode()
            self.assertIn("cannot tell these communities from chance: nearly every pair", summary)
            self.assertNotIn("p <", summary)
            found = self.json(*words, "--significance", "--depth", 1)
            self.assertEqual(found["significance"]["p"], 1)
            self.assertIn("not independent edges", found["significance"]["cannot_tell"])
            self.assertIn("parts of --depth", found["warnings"][0])

    def test_initial_labels_keep_their_numbers_beside_noise_and_huge_ones(self):
        self.write("two.csv", "source,target\na,b\nb,c\na,c\nd,e\ne,f\nd,f\nc,d\ng,a\n")
        for flag, odd in (("--initial", -1), ("--initial", 2**32 + 5), ("--fixed", -1)):
            rows = "".join(f"{node},{label}\n" for node, label in
                           zip("abcdefg", [12, 12, 12, 40, 40, 40, odd]))
            self.write("old.csv", "node,community\n" + rows)
            self.run_dhnet("detect", "two.csv", flag, "old.csv", "-o", "l.csv")
            found = [line.split(",")[2] for line in self.read("l.csv").split()[1:]]
            self.assertEqual(found, "12 12 12 40 40 40 12".split())
        self.assertEqual(self.json("score", "two.csv", "--labels", "old.csv")["communities"], 3)
