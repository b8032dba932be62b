"""Small files as people really save them. Most hold two triangles that one edge joins."""

import re

from support import CASES, CommandTest

TRIANGLES = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]


def rows(form, separator="\n"):
    return "".join(form.format(a, b, n + 1) + separator for n, (a, b) in enumerate(TRIANGLES))


class Cases(CommandTest):
    def assert_triangles(self, found, warning=None):
        self.assertEqual((list(found["types"].values()), found["edges"]), ([6], 7))
        self.assertAlmostEqual(found["modularity"], 5 / 14, 12)
        self.assert_warns(found, warning)

    def assert_warns(self, found, warning):
        if warning is None:
            self.assertEqual(found["warnings"], [])
        else:
            self.assertIn(warning, " ".join(found["warnings"]))

    def case(self, name, *flags):
        return self.json("detect", CASES / name, *flags)

    def text(self, text, *flags, name="e.csv"):
        return self.json("detect", "--table", self.write(name, text) + "".join(flags))

    def test_files_that_need_no_word(self):
        for name in """attributes.edgelist default-header.csv infomap.net interactions.sif
                neo4j.csv one-percent.mtx project.paj row-names.txt tight-comment.mtx""".split():
            with self.subTest(name):
                self.assert_triangles(self.case(name))
        self.assertEqual(self.case("neo4j.csv")["relations"][0]["relation"], "node-node:KNOWS")

    def test_missing_values_and_number_spellings(self):
        self.assert_triangles(self.case("float-ids.csv"), "'2.0' was read as 2")
        self.assertEqual(self.case("float-ids.csv", "--literal-ids")["nodes"], 10)
        found = self.case("missing-end.csv")
        self.assertEqual((found["nodes"], found["edges"], found["communities"]), (9, 7, 5))
        self.assert_warns(found, "--literal-ids")
        self.assertEqual(self.case("missing-end.csv", "--literal-ids")["edges"], 10)
        spelled = "from,to\n100000,007\n1e+05,7\n7.00,NULL\nNaN,7\n"
        self.assertEqual((self.text(spelled)["nodes"], self.text(spelled)["edges"]), (3, 2))
        self.assertEqual(self.text("from,to\n2.0,2.5\n2,2.10\n1.5,2.1\n")["nodes"], 6)

    def test_labels_of_a_literal_reading_still_open(self):
        self.case("float-ids.csv", "--literal-ids", "-o", "l.csv")
        found = self.json("score", CASES / "float-ids.csv", "--labels", "l.csv")
        self.assertNotIn("no such node", " ".join(found["warnings"]))

    def test_headers(self):
        for text in (
            "V1,V2\n" + rows("{0},{1}"),
            '"","V1","V2"\n' + rows('"{2}",{0},{1}'),
            '"V1" "V2"\n' + rows('"{2}" {0} {1}'),
            ",0,1\n" + rows("{2},{0},{1}"),
            rows("V{0},V{1}"),
        ):
            with self.subTest(text):
                self.assert_triangles(self.text(text))
        for header in "sender_id,receiver_id user1_id,user2_id user_id,friend_id sender,receiver \
                from_user_id,to_user_id paper_id,cited_paper_id user_a_id,user_b_id".split():
            with self.subTest(header):
                self.assert_triangles(self.text(header + "\n" + rows("{0},{1}")), "read as edges")
        self.assert_warns(self.text("0,1\n" + rows("{0},{1}")), "header=yes")
        self.assert_triangles(self.text("0,1\n" + rows("{0},{1}"), ",header=yes"))

    def test_no_flag_loses_a_row_of_a_wide_table(self):
        for flags in ("", ",header=yes", ",from=user:1,to=item:2,header=yes"):
            found = self.json("detect", "--table", f"{CASES}/wide-rows.csv{flags}")
            self.assertEqual((found["types"], found["edges"]), ({"user": 5, "item": 5}, 7))

    def test_a_numeric_relation_column_and_the_column_of_communities(self):
        found = self.json("detect", "--table", f"{CASES}/numeric-layer.csv,relation=layer")
        self.assertEqual([relation["edges"] for relation in found["relations"]], [4, 4])
        self.assert_warns(found, None)
        words = ["score", CASES / "label-column.edges.csv", "--labels"]
        nodes = f"{CASES}/label-column.nodes.csv"
        self.assert_triangles(self.json(*words, nodes), "'party' was read as the community")
        self.assert_triangles(self.json(*words, nodes + ",community=party"))
        self.assertEqual(self.json(*words, nodes + ",community=Label")["communities"], 6)

    def test_times(self):
        summary = self.run_dhnet("detect", CASES / "compact-times.csv").stdout
        self.assertIn(b"2010 to 2020", summary)
        found = self.case("timeset.csv", "--snapshot", "each")
        self.assertEqual((found["edges"], found["snapshots"]), (7, 2))
        self.assert_warns(found, "add --directed")
        self.assert_warns(self.case("rising-times.edges"), "time=3")
        found = self.json("detect", "--table", f"{CASES}/rising-times.edges,time=3")
        self.assertEqual(found["snapshots"], 7)

    def test_layouts_with_two_types_or_relations(self):
        for name, sizes, edges in (("two-mode.net", [3, 4], 6), ("incidence.csv", [4, 4], 9)):
            found = self.case(name, "-o", "l.csv")
            self.assertEqual((list(found["types"].values()), found["edges"]), (sizes, edges))
            self.assertRegex(self.read("l.csv"), re.compile("row,p1,.*column,c4,", re.S))
        found = self.case("multiplex.edges")
        self.assertEqual((found["nodes"], found["edges"], len(found["relations"])), (6, 8, 2))
        spec = f"{CASES}/colons.dat,from=movie:1,to=genre:3"
        found = self.json("detect", "--table", spec + ",split=|")
        self.assertEqual((found["types"], found["warnings"]), ({"movie": 3, "genre": 3}, []))
        self.assert_warns(self.json("detect", "--table", spec), "add split=|")

    def test_likely_slips_name_their_cure(self):
        self.assert_warns(self.case("two-id-spaces.dat"), "from=user:1,to=item:2")
        ratings = "userId,movieId\n" + rows("{0},{1}")
        self.assert_warns(self.text(ratings, ",from=userId,to=movieId"), "from=user:userId")
        tables = ["--table", "e.csv,from=a:1,to=b:2", "--table", "e.csv,from=c:1,to=d:2"]
        self.assert_warns(self.json("detect", *tables), "share no node type")
        self.assert_warns(self.text("% asym unweighted\n" + rows("{0} {1}")), "add --directed")
        self.assert_warns(self.json("detect", "e.csv", "--undirected"), None)
        self.refused("did you mean 'dhnet detect'?", "dtect", "e.csv")
        self.refused("did you mean 'dhnet detect e.csv'?", "e.csv")

    def test_a_partition_of_a_project_is_a_truth(self):
        project = CASES / "project.paj"
        self.case(project.name, "-o", "l.csv")
        side = ",community=side"
        for keys in ("", side, ",network=web" + side, side + ",network=1"):
            found = self.json("score", project, "--labels", "l.csv", "--truth", f"{project}{keys}")
            self.assertEqual((found["compared"], found["nmi"]), (6, 1))

    def test_layers_are_relations(self):
        for name, warning in ("layers.mpx", None), ("extended.edges", "--format muxviz confirms"):
            found = self.case(name)
            edges = [relation["edges"] for relation in found["relations"]]
            self.assertEqual((found["nodes"], edges), (6, [4, 3]))
            self.assert_warns(found, warning)

    def test_a_row_of_data_is_not_taken_for_the_header_that_was_promised(self):
        found = self.edges("--table", f"{CASES}/from-to.csv,header=yes")
        self.assertEqual([a + b for a, b, *_ in found], ["fromto", "ofthe", "thecat"])
        self.assert_warns(self.case("from-to.csv"), "add header=yes or header=no")
        for title in ("Survey,", "Survey", "Made by,us"):
            found = self.text(f"{title}\nsource,target\n" + rows("{0},{1}"), ",header=yes")
            self.assert_triangles(found, "skipped 1 line")

    def test_labels_hold_no_formula_where_semicolons_separate(self):
        self.case("semicolon.csv", "-o", "l.csv")
        self.assertIn("a;'=1+1;", self.read("l.csv"))
        scored = self.json("score", CASES / "semicolon.csv", "--labels", "l.csv")
        self.assert_warns(scored, None)
