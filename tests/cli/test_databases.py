"""The exports of graph databases and knowledge graphs."""

import re
import shlex

from support import CASES, CommandTest

BEES = {"bee": 4, "flower": 2}


class Databases(CommandTest):
    def case(self, words):
        paths = (own if own[0] == "-" else CASES / own for own in words.split())
        return self.json("detect", *paths)

    def relations(self, found):
        return {own["relation"]: own["edges"] for own in found["relations"]}

    def test_a_list_of_nodes_gives_the_types(self):
        for words, types in (
            ("neo-links.csv --nodes neo-rowers.csv", {"Rower": 4, "Boat": 2}),
            ("neo-visits.csv --nodes neo-labels.csv", BEES),
            ("kinds-edges.csv --nodes gremlin-nodes.csv", BEES),
            ("kinds-edges.csv --nodes kinds-nodes.csv,type=species", BEES),
            ("kinds-edges.csv --nodes kinds-nodes.csv,type=2", BEES),
            ("kinds-edges.csv --nodes kinds-nodes.csv,id=species:id", BEES),
        ):
            with self.subTest(words):
                found = self.case(words)
                self.assertEqual((found["types"], found["warnings"]), (types, []))
                self.assertAlmostEqual(found["modularity"], 0.25, 12)
        self.assertEqual(self.case("kinds-edges.csv --nodes kinds-nodes.csv,type=bug")["types"],
                         {"bug": 6})

    def test_a_label_is_no_display_name(self):
        for edges, nodes, row in (
            ("kinds-edges.csv", "gremlin-nodes.csv", "bee,1,0\n"),
            ("neo-links.csv", "neo-rowers.csv", "Rower,1,0,Orla\n"),
        ):
            self.run_dhnet("detect", CASES / edges, "--nodes", CASES / nodes, "-o", "l.csv")
            self.assertIn(row, self.read("l.csv"))

    def test_labels_are_looked_up_within_an_id_space(self):
        self.write("a.csv", "k:ID(A-ID){id-type:int},title:string,:LABEL\n"
                   "1,Reef,Film\n2,Tide,Sequel;Film\n3,Kelp,Book\n")
        self.write("b.csv", ":ID(B-ID){label:Fan},x:IGNORE\n1,\n2,\n")
        self.write("e.csv", ":START_ID(B-ID),:TYPE,:END_ID(A-ID)\n1,SAW,1\n1,SAW,2\n2,READ,3\n")
        words = ["detect", "e.csv", "--nodes", "a.csv", "--nodes", "b.csv"]
        found = self.json(*words, "-o", "l.csv")
        self.assertEqual(found["types"], {"Film": 2, "Book": 1, "Fan": 2})
        self.assertEqual(self.relations(found), {"Fan-Film:SAW": 2, "Fan-Book:READ": 1})
        self.assertRegex(self.read("l.csv"), r"Film,2,\d,Tide")
        self.assertEqual(self.json(*words, "--describe", "a.csv")["warnings"], found["warnings"])
        self.write("b.csv", ":ID(B-ID),:LABEL\n1,Film\n2,Fan\n")
        self.refused("--nodes 'b.csv,type=B-ID'", *words)
        self.assertEqual(self.json(*words[:-1], "b.csv,type=B-ID")["nodes"], 5)

    def test_an_id_of_several_columns(self):
        self.write("n.csv", "a:ID,b:ID,:LABEL\naa,11,Cat\naa,22,Dog\n")
        self.write("e.csv", ":START_ID,:END_ID\naa11,aa22\n")
        self.assertEqual(self.json("detect", "e.csv", "--nodes", "n.csv")["types"],
                         {"Cat": 1, "Dog": 1})

    def test_properties_go_by_their_names(self):
        rows = "1,a,b,X,2,2019-05-01\n2,b,c,X,3,2021-05-01\n"
        expected = [("a", "b", "2019", 2), ("b", "c", "2021", 3)]
        for header in (
            "n:IGNORE,x:START_ID,y:END_ID,:TYPE,weight:float,date:date",
            "time:IGNORE,:start_id,:end_id:int,t:type,weight:int,time:datetime",
            "~id,~from,~TO,~Label,weight:Double(single),date:Date",
        ):
            with self.subTest(header):
                self.assertEqual(self.edges(self.write("e.csv", f"{header}\n{rows}")), expected)
                found = self.json("detect", "e.csv")
                self.assertEqual(self.relations(found), {"node-node:X": 2})
                self.assertNotIn("not used", " ".join(found["warnings"]))
        self.assertIn("not used: 'creationDate:LONG'", self.case("neo-timed.csv")["warnings"][0])
        found = self.case("--table neo-timed.csv,time=creationDate")
        self.assertEqual((found["snapshots"], found["nodes"]), (2, 6))

    def test_a_zone_in_the_header(self):
        rows = "a,b,2020-12-31T22:00:00\n" * 20000
        self.write("e.csv", ":START_ID,:END_ID,time:datetime{timezone:-05:00}\n" + rows)
        for flags, year in ([], b"year, 2021."), (["--time-zone", "written"], b"year, 2020."):
            self.assertIn(year, self.run_dhnet("detect", "e.csv", "--snapshot=year", *flags).stdout)

    def test_changes_to_a_database_are_refused(self):
        self.write("e.csv", ":ACTION,:START_ID,:END_ID\nDELETE,a,b\n")
        self.refused("these rows change a database", "detect", "e.csv")

    def test_a_label_that_a_tool_gives_all_kinds_is_no_type(self):
        types = {"Rower": 3, "Boat": 2, "Page": 1}
        self.assertEqual(self.case("shared-label.graphml")["types"], types)
        self.write("n.csv", "~id,~label\n1,Entity;bee\n2,Entity;bee\n3,Entity;bee\n4,bee\n"
                   "5,flower;Entity\n6,flower;Entity\n")
        found = self.json("detect", CASES / "kinds-edges.csv", "--nodes", "n.csv")
        self.assertEqual(found["types"], BEES)

    def test_a_type_may_be_a_column(self):
        types = {"bird": 2, "fish": 2, "worm": 1}
        named = self.case("--table typed-columns.csv,from=x_type:x_id,to=y_type:y_id")
        self.assertEqual((named["types"], named["warnings"]), (types, []))
        bare = self.case("typed-columns.csv")
        self.assertEqual(bare["types"], types)
        self.write("e.csv", "Who eats whom,,,,,,\n" + (CASES / "typed-columns.csv").read_text())
        self.assertEqual(self.json("detect", "e.csv")["types"], types)
        self.assertEqual(self.relations(bare), {"bird-fish:eats": 3, "fish-worm:hosts": 2})

    def test_a_column_of_names_is_no_column_of_types(self):
        self.write("e.csv", "user,key,shop,shop_id\nAnn,1,Cafe,7\nBo,2,Cafe,8\nCy,3,Cafe,9\n")
        found = self.json("detect", "--table", "e.csv,from=user:key,to=shop:shop_id")
        self.assertEqual(found["types"], {"user": 3, "shop": 3})

    def test_triples_in_either_order_with_and_without_times(self):
        relations = {"node-node:visits": 3, "node-node:praises": 2}
        quads = [line.split("\t") for line in (CASES / "quads.tsv").read_text().splitlines()]
        for header, order in (
            ("", (0, 1, 2, 3)), ("", (0, 2, 1, 3)), ("", (0, 1, 2)), ("", (0, 2, 1)),
            ("subject,predicate,object,date\n", (0, 1, 2, 3)), ("head,tail,relation\n", (0, 2, 1)),
        ):
            with self.subTest(header=header, order=order):
                rows = "".join(",".join(row[at] for at in order) + "\n" for row in quads)
                found = self.json("detect", self.write("e", header + rows), "--snapshot", "month")
                self.assertEqual((found["nodes"], self.relations(found)), (6, relations))
                self.assertEqual(found["snapshots"], 3 if len(order) == 4 else 1)
        titled = self.write("e", "Who met whom\t\t\t\n" + (CASES / "quads.tsv").read_text())
        self.assertEqual(self.relations(self.json("detect", titled)), relations)
        for keys in ("", ",time=4", ",relation=2,time=4"):
            self.assertEqual(self.relations(self.case("--table quads.tsv" + keys)), relations)

    def test_a_refusal_gives_the_table_to_type(self):
        self.write("few.tsv", "ann\tlikes\tjazz\nbo\tlikes\tfolk\nbo\tplays\tpunk\n")
        for path, edges in (
            (CASES / "link.dat", [4, 1, 1]), (CASES / "counted-triples.txt", [2, 2, 1]),
            ("few.tsv", [2, 1]),
        ):
            message = self.run_dhnet("detect", path, status=2).stderr.decode()
            found = self.json("detect", *shlex.split(re.search("--table '.*?'", message)[0]))
            self.assertEqual(list(self.relations(found).values()), edges)
            self.assertEqual(found["snapshots"], 1)

    def test_fields_after_the_last_named_may_be_there_or_not(self):
        lines = (CASES / "ragged-triples.tsv").read_text().splitlines(keepends=True)
        for first in range(len(lines)):
            self.write("e", "".join(lines[first:] + lines[:first]))
            for keys in (",from=e:1,to=e:3,relation=2", ""):
                found = self.json("detect", "--table", "e" + keys)
                self.assertEqual((found["edges"], found["nodes"]), (5, 7))
        self.write("e", "".join(lines) + "orla\tknows\n")
        self.refused("line 6", "detect", "--table", "e,from=e:1,to=e:3,relation=2")
        self.write("e.csv", "1,2\n" * 30 + "Smith, Ann,3\n")
        self.refused("needs quotes", "detect", "--table", "e.csv,from=a:1,to=b:2")
