"""Files that each release wrote open whole. If this fails, mend the command."""

import csv
from pathlib import Path

from support import HEADER, CommandTest

FILES = Path(__file__).resolve().parents[1] / "released" / "files"
STORED = FILES / "0.2"
LATER = FILES / "0.3"
VISITS = [STORED / "visits.csv", "--snapshot", "quarter"]


class FormatVersion1(CommandTest):
    def test_a_stored_model(self):
        files = ["--model", FILES / "model.json", "--output", "e.csv", "--truth", "truth.csv"]
        found = self.json("simulate", *files)
        self.assertEqual((found["nodes"], found["snapshots"]), (2100, 12))
        self.assertAlmostEqual(found["edges"], 24_695, delta=2000)

    def test_stored_tables_and_labels_open_whole(self):
        for edges in ("edges.csv", "edges-unguarded.csv"):
            for labels in ("labels.csv", "labels-unguarded.csv"):
                found = self.json("score", FILES / edges, "--labels", FILES / labels)
                self.assertEqual((found["types"], found["edges"]), ({"user": 7, "+shop": 3}, 13))
                self.assertAlmostEqual(found["modularity"], 0.31324640967498119, 12)
                for warning in found["warnings"]:
                    self.assertIn("'NA' in column", warning)

    def test_stored_labels_with_names_and_stability_come_back_unchanged(self):
        stored = FILES / "plain-labels.csv"
        files = [FILES / "plain.csv", "--names", FILES / "names.csv", "--fixed", stored]
        self.assertEqual(self.json("detect", *files, "--stability", "-o", "l.csv")["warnings"], [])
        rows = list(csv.reader(stored.read_text(encoding="utf-8").splitlines()))
        self.assertEqual(list(csv.reader(self.read("l.csv").splitlines())), rows)


class FormatVersion2(CommandTest):
    def test_stored_histories_open_whole(self):
        for name in ("history.csv", "history-unguarded.csv"):
            labels = ["--labels", STORED / name, "--truth", STORED / "history.csv"]
            found = self.json("score", *VISITS, *labels, "--coupling", 0.5)
            self.assertAlmostEqual(found["score"], 0.35648148148148145, 12)
            self.assertEqual((found["changes"], found["f1"], found["warnings"]), (1, 1, []))

    def test_a_table_of_changes_keeps_its_columns_and_opens_as_labels(self):
        names = ["--names", STORED / "names.csv"]
        self.json("track", *VISITS, *names, "--coupling", 0.5, "--changes", "c.csv")
        stored = (STORED / "changes.csv").read_text(encoding="utf-8").splitlines()
        written = self.read("c.csv").splitlines()
        self.assertEqual([row[: len(old)] for row, old in zip(written, stored)], stored)
        self.assertEqual(len(written), len(stored))
        fixed = f"{STORED / 'changes.csv'},community=to"
        self.assertEqual(self.json("detect", *VISITS, "--fixed", fixed)["warnings"], [])

    def test_stored_labels_with_every_column_open_whole(self):
        for name in ("labels.csv", "labels.csv,community=community", "labels.graphml"):
            found = self.json("score", *VISITS, "--labels", STORED / name, "--ties")
            self.assertAlmostEqual(found["modularity"], 0.33796296296296297, 12)
            self.assertEqual(found["warnings"], [])

    def test_a_stored_model_whose_nodes_move(self):
        files = ["--model", STORED / "model.json", "-o", "e.csv", "--truth", "t.csv"]
        for flags in ([], ["--change", 0.2]):
            self.assertEqual(self.json("simulate", *files, *flags)["nodes"], 40)
            self.assertEqual(len(self.read("t.csv").splitlines()), 1 + 40 * 3)

    def test_stored_graphml_opens_as_a_network(self):
        table = f"{STORED / 'labels.graphml'},format=graphml,type=type,name=label"
        self.assertEqual(self.json("detect", "--table", table)["types"], {"user": 7, "club": 2})


class FormatVersion3(CommandTest):
    def test_stored_signs_and_guards_within_names_open_whole(self):
        files = [LATER / "edges.csv", "--labels", LATER / "labels.csv"]
        found = self.json("score", *files, "--signed")
        self.assertEqual((found["nodes"], found["edges"], found["warnings"]), (4, 3, []))
        self.assertAlmostEqual(found["modularity"], 0.5, 12)

    def test_a_stored_overlap_opens_whole(self):
        files = ["--labels", LATER / "overlap.csv", "--truth", LATER / "overlap.csv"]
        found = self.json("score", *VISITS, *files)
        self.assertEqual((found["overlap"]["nodes"], found["warnings"]), (1, []))
        self.assertEqual((found["overlapping"], round(found["nmi"], 9)), (True, 1))

    def test_a_table_of_changes_keeps_its_columns(self):
        self.json("track", *VISITS, "--coupling", 0.5, "--changes", "c.csv")
        self.assertTrue(self.read("c.csv").startswith("type,node,snapshot,from,to,p,group,sure"))


class FormatVersion4(CommandTest):
    ANSWER = FILES / "0.4" / "answer.dhnet"

    def test_a_saved_answer_opens_whole(self):
        self.json("score", *VISITS, "--labels", self.ANSWER, "--save", "again.dhnet")
        self.assertEqual(self.read("again.dhnet"), self.ANSWER.read_text(encoding="utf-8"))
        self.assertEqual(self.json("detect", VISITS[0], "--initial", self.ANSWER)["snapshot"],
                         "quarter")

    def test_a_saved_answer_places_newcomers(self):
        rows = "user,gus,user,=bo,2020-01-01,1\nuser,gus,club,choir,,1\n"
        self.json("assign", self.ANSWER, self.write("new.csv", HEADER + rows), "-o", "l.csv")
        # The clubs have a factor of 2 on 4 edges, and the users one of 1 on 27.
        self.assertEqual(self.read("l.csv").splitlines()[1:], ["user,gus,0,2,0.9310,1,0.0690"])
