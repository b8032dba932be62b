"""Members of several communities: writing them, and scoring them."""

import csv
import io
import itertools

from support import CommandTest

# Two cliques that share a member, whose name a spreadsheet would run.
CLUBS = ["a", "b", "c", "d", "e", "=both"], ["=both", "v", "w", "x", "y"]


class Overlap(CommandTest):
    def setUp(self):
        super().setUp()
        pairs = (pair for club in CLUBS for pair in itertools.combinations(club, 2))
        lines = (f"{a},{b}\n" for a, b in pairs)
        self.pairs = self.write("e.csv", "source,target\n" + "".join(lines))
        rows = (f"{node},club {at}\n" for at, club in enumerate(CLUBS) for node in club)
        self.clubs = self.write("clubs.csv", "node,label\n" + "".join(rows))

    def test_a_row_for_each_membership_with_the_own_first(self):
        done = self.run_dhnet("detect", self.pairs, "--overlap", "-", "-o", "l", "--report", "r")
        header, *rows = csv.reader(io.StringIO(done.stdout.decode()))
        self.assertEqual(header, ["type", "node", "community", "strength"])
        labels = list(csv.reader(io.StringIO(self.read("l"))))[1:]
        firsts = [next(own)[:3] for _, own in itertools.groupby(rows, lambda row: row[1])]
        self.assertEqual(firsts, labels)
        self.assertEqual(len(rows), len(labels) + 1)
        # The shared member has five links to a club whose other members have four.
        self.assertEqual([row[3] for row in rows if row[1] == "'=both"], ["1.0000", "1.2500"])
        self.assertIn("and 1 from other communities: =both", done.stderr.decode())
        self.assertIn("<dt>1 from other communities</dt><dd>=both, of ", self.read("r"))
        self.refused("will not overwrite the input", "detect", self.pairs, "--overlap", self.pairs)

    def test_labels_and_truth_may_overlap(self):
        found = self.json("detect", self.pairs, "--overlap", "o.csv", "-o", "l.csv")
        self.assertEqual(found["overlap"], {"nodes": 1, "memberships": 11})
        score = "score", self.pairs, "--truth", self.clubs, "--labels"
        for scored in self.json(*score, "o.csv"), self.json(*score, "l.csv", "--overlap", "again"):
            self.assertAlmostEqual(scored["nmi"], 1)
            self.assertEqual((scored["overlapping"], scored["warnings"]), (True, []))
            self.assertEqual(scored["modularity"], found["modularity"])
            self.assertNotIn("ari", scored)
        self.assertEqual(self.read("again"), self.read("o.csv"))
        self.assertLess(self.json(*score, "l.csv")["nmi"], 0.9)
        self.assertIn("overlapping NMI", self.run_dhnet(*score, "l.csv").stdout.decode())
        header, *rows = self.read("o.csv").splitlines(True)
        by_strength = header + "".join(sorted(rows, key=lambda row: row.split(",")[3]))
        for labels in self.clubs, self.write("sorted.csv", by_strength):
            [warning] = self.json(*score, labels)["warnings"]
            self.assertIn("Q counts each in that of its first row", warning)

    def test_rows_that_may_be_a_history_get_a_warning(self):
        self.run_dhnet("detect", self.pairs, "-o", "l.csv")
        waves = self.write("waves.csv", "node,community,phase\na,0,early\na,1,late\n")
        scored = self.json("score", self.pairs, "--labels", "l.csv", "--truth", waves)
        self.assertIn("if 'phase' holds times, call it snapshot", scored["warnings"][0])

    def test_what_needs_one_community_for_each_node_is_refused(self):
        self.refused("'=both' is in community", "detect", self.pairs, "--fixed", self.clubs)
        timed = self.write("t.csv", "source,target,time\na,=both,1\na,=both,2\n")
        self.run_dhnet("track", timed, "-o", "h.csv")
        for words in ("--truth", self.clubs), ("--overlap", "o.csv"):
            self.refused("cannot be combined with labels by snapshot",
                         "score", timed, "--labels", "h.csv", *words)
        signed = self.write("s.csv", "source,target,weight\na,b,-1\n")
        self.refused("--overlap cannot be combined with negative weights",
                     "detect", signed, "--signed", "--overlap", "o.csv")
