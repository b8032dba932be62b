"""Tables as they come: in parts, wide, with lists and with slips."""

import gzip
from random import Random

from support import CASES, CommandTest

SALES = "customer,product,shop,day"
KEYS = ",from=customer:customer,to=product:product,to=shop:shop,time=day"


def sales(count):
    """No day before the 13th of a month tells whether the day comes first."""
    random = Random(1)
    days = sorted(random.randrange(1, 20) for _ in range(count))
    return [
        (f"c{random.randrange(60)}", f"p{random.randrange(40)}", f"s{random.randrange(30)}",
         f"{day:02}/03/2024")
        for day in days
    ]


def text_of(rows, separator=","):
    return "".join(separator.join(row) + "\n" for row in rows)


class Parts(CommandTest):
    def setUp(self):
        super().setUp()
        (self.dir / "in" / "more").mkdir(parents=True)

    def labels(self, spec, *flags):
        done = self.run_dhnet("detect", "--table", spec, "-o", "-", *flags)
        self.assertNotIn(b"warning", done.stderr)
        return done.stdout, done.stderr.splitlines()[0]

    def test_parts_give_what_the_whole_does(self):
        for count, keys in (600, KEYS), (30000, ",from=c:customer,to=p:product,time=day"):
            rows = sales(count)
            whole = self.labels(self.write("all.csv", f"{SALES}\n{text_of(rows)}") + keys)
            parts = [rows[at * count // 5:(at + 1) * count // 5] for at in range(5)]
            self.write("in/0.csv", SALES + "\n")
            self.write("in/1.csv", f"{SALES}\n{text_of(parts[0])}".rstrip())
            self.write("in/2.csv", f"\ufeffSales\n{SALES.upper()}\n{text_of(parts[1])}")
            self.write("in/3.csv", f"{SALES.replace(',', ';')}\n{text_of(parts[2], ';')}")
            turned = text_of(("x", *row[::-1]) for row in parts[3])
            self.write("in/4.csv", "new,day,shop,product,customer\n" + turned)
            self.write("in/5.csv", "")
            self.write("in/6.csv", SALES)
            packed = gzip.compress(f"{SALES}\n{text_of(parts[4])}".replace("\n", "\r\n").encode())
            (self.dir / "in/more/7.csv.gz").write_bytes(packed)
            self.write("in/_SUCCESS", "done")
            for path in ("in", "in/", "in/*", "in/[0-9m]*"):
                self.assertEqual(self.labels(path + keys), whole)

    def test_a_header_in_a_file_of_its_own(self):
        self.write("in/roles.csv", "1,1\n2,1\n")
        self.write("in/roles2.csv", "3,2\n")
        self.write("in/roles_header.csv", ":START_ID(Rower),:END_ID(Boat)\n")
        self.write("n_header.csv", ":ID(Boat),name\n")
        self.write("n1.csv", "1,Ark\n5,Raft\n")
        found = self.json("detect", "in", "--nodes", "n*.csv")
        self.assertEqual((found["types"], found["warnings"]), ({"Boat": 3, "Rower": 3}, []))

    def test_parts_without_a_header_lose_no_row(self):
        for name in "abc":
            self.write(f"in/{name}", "1 2\n")
        self.assertEqual(self.json("detect", "in")["edges"], 3)

    def test_a_message_names_the_part_and_its_line(self):
        self.write("in/a.csv", "source,target,weight\n" + "1,2,3\n" * 50000)
        self.write("in/b.csv", "source,target,weight\n\n1,2,3\n2,3,x\n")
        self.refused("in/b.csv, line 4, column 3 ('weight')", "detect", "in")
        self.write("in/b.csv", "id,name,age\n1,Ann,3\n")
        self.refused("in/b.csv, line 1: this part begins with 'id'", "detect", "in")
        self.refused("in/more has no files", "detect", "in/more")
        self.refused("cannot read in/*.tsv", "detect", "in/*.tsv")
        self.refused("give such files one by one", "detect", f"{CASES}/*.gexf")

    def test_a_part_is_never_overwritten(self):
        self.write("in/a.csv", "source,target\n1,2\n")
        self.refused("in/a.csv", "detect", "in", "-o", "in/a.csv")
        self.assertEqual(self.read("in/a.csv"), "source,target\n1,2\n")

    def test_parts_get_their_times_from_their_names(self):
        self.write("in/2024-03-01.csv", "source,target,relation\n")
        self.write("in/2024-03-02.csv", "source,target,relation\na,b,x\n")
        self.write("in/2024-03-03.csv", "source,target,relation\nb,c,y\nc,d,x\n")
        self.write("in/2024-03-04.csv", "source,target,relation\nd,e,y\n")
        days = [(a + b, day[-1]) for a, b, day, _ in self.edges("in", "--snapshot", "day")]
        self.assertEqual(days, [("ab", "2"), ("bc", "3"), ("cd", "3"), ("de", "4")])
        self.assertIn("times in their names", self.json("detect", "in")["warnings"][0])
        self.write("in/rest.csv", "source,target,relation\nd,e,y\n")
        self.refused("in/rest.csv has no time in its name", "track", "in")


class Rows(CommandTest):
    def table(self, spec):
        return self.json("detect", "--table", spec)

    def test_a_wide_row_is_a_table_for_each_target(self):
        self.write("e.csv", f"{SALES}\n{text_of(sales(600))}")
        tables = [f"--table=e.csv,from=customer:customer,to={to}:{to},time=day"
                  for to in ("product", "shop")]
        self.assertEqual(self.edges("--table", "e.csv" + KEYS), self.edges(*tables))
        self.assertEqual(self.table("e.csv" + KEYS)["edges"], 1200)

    def test_lists_at_both_ends(self):
        spec = f"{CASES}/two-lists.csv,from=author:authors,to=keyword:keywords"
        found = self.table(spec + ",split=;")
        self.assertEqual((found["edges"], found["types"]["author"], found["warnings"]), (16, 6, []))
        self.assertEqual([own.split()[0] for own in self.table(spec)["warnings"]],
                         ["author", "keyword"])
        found = self.table(spec + "[],split=;")
        self.assertEqual((found["edges"], found["types"]["author"]), (8, 4))
        self.assertIn("write [] after each column", found["warnings"][0])
        wide = "a" + ";a" * 1000
        self.write("e.csv", f"source,target\n{wide},{wide}\n")
        self.refused("limit of 1000000", "detect", "--table", "e.csv,from=1[],to=2[],split=;")

    def test_a_separator_within_a_name_makes_no_list(self):
        self.write("e.tsv", "who\ttags\ttown\nSmith, Ann\tx,y\tA\nSmith, Bo\ty,z\tA\n"
                   "Jones, Ann\tz\tB\n")
        found = self.table("e.tsv,from=who:who,to=tag:tags,to=town:town,split=,")
        self.assertEqual(found["types"], {"who": 3, "tag": 3, "town": 2})

    def test_a_few_strays_do_not_choose_the_snapshots(self):
        found = self.json("detect", CASES / "stray-year.csv")
        self.assertEqual((found["snapshot"], found["snapshots"]), ("each", 51))
        for usual, strays, unit in (
            ([f"2020-{1 + at % 12:02}-07" for at in range(600)], "1900 1970 1999 2099", "month"),
            ([str(5000 + at / 10) for at in range(600)], "-70000 0 99999", "5"),
        ):
            for more in ([], [own + "-01-01" * (unit == "month") for own in strays.split()]):
                rows = ((f"{at % 7}", f"{at % 11}", time) for at, time in enumerate(usual + more))
                found = self.table(self.write("e.csv", "source,target,time\n" + text_of(rows)))
                self.assertEqual(found["snapshot"], unit)

    def test_a_node_gets_its_commonest_name(self):
        for flag in ("--names", "--nodes"):
            self.run_dhnet("detect", CASES / "triangles.csv", flag, CASES / "renamed.csv", "-ol")
            self.assertRegex(self.read("l"), r"node,a,\d,Blue jug")

    def test_noise_is_no_label_and_the_ensemble_finds_the_optimum(self):
        self.run_dhnet("detect", CASES / "triangles.csv", "--initial", CASES / "earlier.csv", "-ol")
        self.assertEqual({row.split(",")[2] for row in self.read("l").split()[1:]}, {"12", "40"})
        found = self.json("detect", CASES / "seven.csv", "--algorithm", "ensemble")
        self.assertAlmostEqual(found["modularity"], 3 / 14, 12)

    def test_a_warning_names_a_column_by_its_header(self):
        self.write("e.csv", "who,where,when\n1,2,\n,3,\nNA,3,\n")
        said = " ".join(self.table("e.csv,from=a:who,to=b:where,time=when")["warnings"])
        for words in ("'who' or column 'where' is empty", "in column 'who'", "'when' has no times"):
            self.assertIn(words, said)


class OtherFiles(CommandTest):
    def test_what_is_no_table_is_called_what_it_is(self):
        (self.dir / "t").write_bytes(b"PAR1\x15\x04\x15\n\x00PAR1")
        for path, words in (
            (CASES / "graph.json", "is JSON"), (self.write("a", '\n [\n {"a": 1}\n]'), "is JSON"),
            (CASES / "tagged.txt", "is a bibliography"),
            (self.write("r", "TY  - JOUR\nAU  - Quill\n"), "is a bibliography"),
            ("t", "is a Parquet file"), ("t", "| dhnet detect -"),
        ):
            self.refused(words, "detect", path)
        self.assertEqual(self.json("detect", self.write("e", "{1},[a]\n[a],{2}\n"))["nodes"], 3)

    def test_infomap_need_not_count_its_vertices(self):
        found = self.json("detect", CASES / "uncounted.net")
        self.assertEqual((found["nodes"], found["edges"], found["warnings"]), (6, 7, []))
        self.assertAlmostEqual(found["modularity"], 5 / 14, 12)

    def test_a_day_may_have_a_zone(self):
        for day in ("2019-01-01Z", "2019-01-01+05:00", "2019-01-01-05:00"):
            self.write("g.gexf", '<gexf><graph mode="dynamic" timeformat="date"><nodes>'
                       '<node id="a"/><node id="b"/></nodes><edges><edge source="a" target="b" '
                       f'start="{day}" end="{day}"/></edges></graph></gexf>')
            self.assertEqual(self.edges("g.gexf", "--snapshot=day"), [("a", "b", "2019-01-01", 1)])

    def test_multinet_keeps_the_last_attributes_of_an_edge(self):
        self.write("g.mpx", "#LAYERS\nl,LOOPS\n#EDGE ATTRIBUTES\nl,weight,NUMERIC\n"
                   "#EDGES\na,b,l,1\nb,c,l,2\nb,a,l,5\n")
        self.assertEqual([weight for *_, weight in self.edges("g.mpx")], [5, 2])
