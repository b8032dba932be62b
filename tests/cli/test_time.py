"""Time as people record it: spans, lifetimes, a file for each period, and local clocks."""

import shlex

from support import CASES, CommandTest

WEIGHT = '<attributes class="edge"><attribute id="w" title="Weight">{}</attribute></attributes>'


def gexf(edge, graph='mode="dynamic"', node="", head="", more=""):
    """The edge a-b. `edge` and `node` follow the ids within their tags."""
    edge, node = (own if ">" in own else own + ">" for own in (edge, node))
    return (
        f'<gexf><graph {graph}>{head}<nodes><node id="a" {node}</node><node id="b"/><node id="c"/>'
        f'</nodes><edges><edge source="a" target="b" {edge}</edge>{more}</edges></graph></gexf>'
    )


class Time(CommandTest):
    def presence(self, *words):
        """The weight of a-b in each snapshot."""
        return {when: weight for a, b, when, weight in self.edges(*words) if a + b == "ab"}

    def in_gexf(self, *parts, flags=(), **more):
        return self.presence(self.write("g.gexf", gexf(*parts, **more)), *flags)

    def test_a_span_counts_in_every_snapshot_in_each_format(self):
        for name, unit in ("spans.csv", "year"), ("spans.gexf", "year"), ("spans.net", "1"):
            for flags in ([], ["--snapshot", unit]):
                found = self.json("detect", CASES / name, *flags)
                self.assertEqual((found["snapshots"], found["edges"]), (5, 7))
                self.assertEqual(found["warnings"], [])
        self.write("terms.csv", "who,seat,in,out\nann,x,2001-05-01,2003-01-01\nbo,x,2003-01-02,\n")
        found = self.json("track", "--table", "terms.csv,from=p:who,to=s:seat,start=in,end=out")
        self.assertEqual((found["snapshots"], found["edges"]), (3, 4))
        self.refused("cannot be combined", "detect", "--table", "terms.csv,time=in,end=out")

    def test_lifetimes_weights_and_defaults(self):
        years = [("a", "b", str(year), 1) for year in (2001, 2002, 2003)]
        self.assertEqual(self.edges(CASES / "lifetimes.gexf"), [*years, ("b", "c", "2003", 1)])
        expected = [("a", "b", "2001", 2), ("a", "b", "2002", 3), ("b", "c", "2001", 1)]
        self.assertEqual(self.edges(CASES / "timed-weight.csv"), expected)
        self.assertEqual([edge[3] for edge in self.edges(CASES / "default-weight.gexf")], [5, 2])

    def test_each_way_in_which_gexf_writes_times(self):
        spells = '><spells><spell start="1" end="2"/><spell start="2" end="3"/></spells>'
        for edge, snapshots in (
            ('start="9" end="9"' + spells, "123"),
            (spells.replace("spell", "slice"), "123"),
            ('startopen="1" endopen="4"', "23"),
            ('timestamps="&lt;[1, 3]&gt;"', "13"),
            ('intervals="&lt;[1, 2]; [4, 5]&gt;"', "1245"),
        ):
            self.assertEqual(self.in_gexf(edge), dict.fromkeys(snapshots, 1), edge)
        self.assertEqual(self.in_gexf(spells, flags=["--snapshot", "10"]), {"0": 1})
        self.assertEqual(list(self.in_gexf('start="2"', 'start="1" end="4"')), list("234"))
        self.assertEqual(list(self.in_gexf('start="1"', node=spells)), list("123"))
        others = '<edge source="b" target="c" start="1" end="1"/>'
        others += '<edge source="b" target="c" start="3"/>'
        self.assertEqual(list(self.in_gexf("", more=others)), list("123"))
        self.assertEqual(self.in_gexf("", 'start="1" end="4"'), {None: 1})
        self.write("g.gexf", gexf(spells, node='end="1"'))
        self.assertEqual(self.presence("--table", "g.gexf,time=none"), {None: 1})

    def test_a_later_weight_takes_over_within_the_time_of_its_edge(self):
        values = '<attvalue for="w" value="2" start="2"/><attvalue for="w" value="3" start="4"/>'
        edge = f'start="1" end="4" weight="9"><attvalues>{values}</attvalues>'
        found = self.in_gexf(edge, head=WEIGHT.format("<default>5</default>"))
        self.assertEqual(found, {"1": 5, "2": 2, "3": 2, "4": 3})
        self.assertEqual(self.in_gexf(edge, head=WEIGHT.format(""))["1"], 1)
        self.assertIn("no value in 1 snapshot", self.json("detect", "g.gexf")["warnings"][0])

    def test_slices_say_their_time(self):
        for name, month in ("x.gexf", 1), ("y.gexf", 2):
            self.write(name, gexf("", f'mode="slice" timestamp="2020-0{month}-01"'))
        self.assertEqual(list(self.presence("x.gexf", "y.gexf")), ["2020-01-01", "2020-02-01"])
        self.assertEqual(list(self.in_gexf("", 'mode="slice" start="1" end="2"')), ["1", "2"])

    def test_days_can_be_cut_by_local_time(self):
        party = [CASES / "new-year.csv", "--snapshot", "year"]
        self.assertEqual(list(self.presence(*party)), ["2021"])
        for zone in ("written", "-05:00"):
            self.assertEqual(list(self.presence(*party, "--time-zone", zone)), ["2020"])
        edge, graph = 'timestamp="2020-12-31T22:00:00"', 'timeformat="dateTime" timezone="{}"'
        self.assertEqual(list(self.in_gexf(edge, graph.format("-05:00"))), ["2021"])
        self.assertEqual(list(self.in_gexf(edge, graph.format("America/Lima"))), ["2020"])
        self.assertIn("'America/Lima'", self.json("detect", "g.gexf")["warnings"][0])
        self.assertEqual(self.json("detect", "g.gexf", "--time-zone", "written")["warnings"], [])

    def test_one_file_for_each_period(self):
        waves = [CASES / "wave-2020.csv", CASES / "wave-2019.csv"]
        found = self.json("track", *waves, "-o", "h.csv")
        self.assertEqual((found["snapshots"], found["edges"], found["warnings"]), (2, 13, []))
        self.assertIn("node,a,2019,", self.read("h.csv"))
        scored = self.json("score", *waves, "--labels", "h.csv", "--snapshot", "each")
        self.assertEqual(scored["modularity"], found["modularity"])
        static = self.json("detect", *waves)
        self.assertEqual(static["snapshots"], 1)
        self.assertIn("--snapshot each", static["warnings"][0])
        self.write("log.csv", "source,target,year,relation\na,b,2019,calls\n")
        self.assertIn("2019.csv,at=2019'", self.json("detect", *waves, "log.csv")["warnings"][0])

    def test_files_whose_names_say_less(self):
        for name in ("spring", "fall", "part1", "part2"):
            self.write(name, (CASES / "wave-2019.csv").read_text())
        cure = "--table 'spring,at=1' --table 'fall,at=2'"
        self.refused(cure, "track", "spring", "fall")
        self.assertEqual(self.json("track", *shlex.split(cure))["snapshots"], 2)
        self.assertIn("1 for part1", self.json("track", "part1", "part2", "-o", "h")["warnings"][0])
        scored = self.json("score", "part1", "part2", "--labels", "h")
        self.assertIn("add --snapshot each", scored["warnings"][0])
        self.assertEqual(self.json("detect", "part1", "part2")["warnings"], [])

    def test_a_travel_time_is_no_snapshot_in_silence(self):
        roads = CASES / "travel-time.graphml"
        self.assertIn("time=none", self.json("detect", roads)["warnings"][0])
        found = self.json("detect", "--table", f"{roads},time=none")
        self.assertEqual((found["snapshots"], found["warnings"]), (1, []))
