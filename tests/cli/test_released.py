"""The flags, JSON keys and stored files of each release. If this fails, mend the command."""

import csv
from pathlib import Path

from support import DEMO, CommandTest

FILES = Path(__file__).resolve().parents[1] / "released" / "files"

INPUT = """
--table t.csv,from=a:1,to=b:2,time=3,weight=4,relation=r,split=|,header=yes --snapshot year
--nodes n.csv,id=a:1,name=2,header=no --names n.csv,type=a,id=1,name=2,header=no --since 1990
--until 2002 --untimed drop --directed=a-b --binary --min-degree a:a-b=1 --separator comma
--encoding utf-8 --date-order day-first --decimal point --time-numbers years
--relation-weight a-b=2"""
SEARCH = """--algorithm leiden --restarts 2 --iterations 1 --seed 3 --threads 1 --storage sparse
--time-limit 500 --learn-weights"""
RESULT = "--resolution 1.5 --report r.html --graphml g.xml --top 2"
WORDS = {
    "--algorithm": "louvain leiden ensemble",
    "--baseline": "untyped aggregated snapshot per-type",
    "--date-order": "day-first month-first",
    "--decimal": "point comma",
    "--encoding": "utf-8 utf-16 windows-1252",
    "--separator": "comma semicolon tab space pipe",
    "--snapshot": "auto each hour day week month quarter year",
    "--storage": "auto sparse dense",
    "--time-numbers": "plain years yyyymmdd seconds milliseconds serial",
    "--untimed": "error drop every",
}

READ = "nodes edges snapshots snapshot types warnings"
SCORED = f"""{READ} modularity communities resolution relations.relation relations.edges
relations.snapshots relations.weight relations.modularity top.community top.nodes top.modularity
top.types.airport.nodes top.types.airport.leaders seconds.read seconds.build seconds.optimize"""
AGREEMENT = "compared nmi ari misclassification"
PREDICTED = """jsd.community jsd.naive jsd.global jsd.blended predicted without_friends
without_interests"""


def within(parent, keys):
    return " ".join(f"{parent}.{key}" for key in keys.split())


class ReleaseTest(CommandTest):
    def assert_keys(self, found, keys):
        for key in keys.split():
            value = found
            for part in key.split("."):
                value = value[0] if isinstance(value, list) else value
                self.assertIn(part, value, key)
                value = value[part]


class Release01(ReleaseTest):
    def setUp(self):
        super().setUp()
        self.write("t.csv", "x,y,t,w\n1,2|3,2000,1\n")
        self.write("n.csv", "1,One\n")

    def test_detect_score_and_profile(self):
        flags = f"{INPUT} {SEARCH} {RESULT} --no-formula-guard --stability".split()
        self.json("detect", DEMO, *flags, "--output", "l.csv")
        more = "--initial l.csv --fixed l.csv --communities 3 --baseline aggregated -o m.csv"
        self.assert_keys(
            self.json("detect", DEMO, *flags, *more.split()),
            f"""{SCORED} algorithm storage restart_modularity cancelled uncounted
            stability.overall stability.reproducible top.stability baseline_modularity""",
        )
        flags = f"{INPUT} {RESULT} --labels l.csv --truth m.csv".split()
        keys = f"{SCORED} {AGREEMENT} {within('by_type.state', AGREEMENT)}"
        self.assert_keys(self.json("score", DEMO, *flags), keys)
        flags = f"{INPUT} {SEARCH} --lowest 1 --highest 2 --steps 2".split()
        keys = within("profile", "resolution communities modularity plain_modularity")
        self.assert_keys(self.json("profile", DEMO, *flags), f"{READ} {keys}")
        self.assertTrue(self.run_dhnet("--version").stdout.startswith(b"dhnet "))

    def test_every_word_of_a_choice(self):
        for flag, words in WORDS.items():
            for word in words.split():
                self.refused("cannot read none.csv", "detect", "none.csv", flag, word)

    def test_predict(self):
        rows = "u,old,u,new,\nu,old,i,cafe,2000\nu,new,i,cafe,2001\ni,cafe,c,food,\n"
        self.write("e.csv", "source_type,source,target_type,target,time\n" + rows)
        task = "--user u --item i --category c --train 2000:2000 --test 2001..2001 --windows 1"
        flags = f"{INPUT.replace('--min-degree a:a-b=1', '--min-degree u:u-i=1')} {SEARCH} {task}"
        found = self.json("predict", "e.csv", "--resolution", 1, *flags.split())
        window = f"""{PREDICTED} train test communities modularity blend.community blend.naive
            blend.global"""
        self.assert_keys(found, f"{READ} {PREDICTED} {within('windows', window)}")

    def test_simulate_and_a_stored_model(self):
        flags = "--setting 3 --r3 0.1 --alpha 0.1 --snapshots 2 --seed 2 --no-formula-guard"
        for scenario in ("1", "2", "S1", "S2"):
            found = self.json("simulate", *flags.split(), "--scenario", scenario, "-o", "e.csv")
            self.assert_keys(found, "nodes edges snapshots modularity consistent")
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


STORED = FILES / "0.2"
VISITS = [STORED / "visits.csv", "--snapshot", "quarter"]
FORMATS = """auto table mtx pajek gml graphml gexf metis sif adjlist edgelist multiplex adjacency
incidence"""
HISTORY = f"""{READ} score modularity communities resolution coupling changes movers splits mergers
{within('lives', 'community nodes birth end')} seconds.read seconds.build seconds.optimize
{within('relations', 'relation edges snapshots weight')}
{within('top', 'community nodes types.user.nodes types.user.leaders')}"""


class Release02(ReleaseTest):
    def test_the_flags_for_formats(self):
        for word in FORMATS.split():
            self.refused("cannot read none.csv", "detect", "none.csv", "--format", word)
        table = f"{STORED / 'labels.graphml'},format=graphml,type=type,name=label"
        for flag in ("--literal-ids", "--clean-ids", "--undirected"):
            found = self.json("detect", "--table", table, flag)
            self.assertEqual(found["types"], {"user": 7, "club": 2})

    def test_detect_and_profile(self):
        flags = "--ties --depth 1 --significance --min-size 2"
        found = self.json("detect", *VISITS, *flags.split())
        test = "p z observed expected"
        bridge = within("top.bridges", "type name share second second_share")
        keys = f"{within('significance', test)} {within('relations', test)} {bridge}"
        self.assert_keys(found, f"{keys} timed_out top.p top.parts")
        self.assert_keys(self.json("profile", *VISITS), "cancelled timed_out")

    def test_track(self):
        search = SEARCH.replace("--storage sparse", "").replace("--learn-weights", "")
        flags = f"""{search} --coupling 0.5 --resolution 1 --relation-weight user-user=1 --top 2
            --report r.html --output h.csv --changes c.csv --no-formula-guard"""
        found = self.json("track", *VISITS, *flags.split())
        self.assert_keys(found, f"{HISTORY} algorithm cancelled timed_out")
        self.assertTrue(self.read("h.csv").startswith("type,node,snapshot,community\n"))
        self.assertTrue(self.read("c.csv").startswith("type,node,snapshot,from,to"))
        self.json("track", *VISITS, "--coupling", "auto", "-o", "h.csv")

    def test_splits_and_mergers(self):
        rows = [f"{node},{(node + 1) % 12},{time}\n" for node in range(12) for time in (1, 2)]
        self.write("e.csv", "source,target,time\n" + "".join(rows))
        for key, apart in ("splits", 2), ("mergers", 1):
            rows = [f"{n},{t},{int(n > 7 and t == apart)}\n" for n in range(12) for t in (1, 2)]
            self.write("l.csv", "node,snapshot,community\n" + "".join(rows))
            found = self.json("score", "e.csv", "--labels", "l.csv")
            self.assert_keys(found, within(key, "snapshot from to"))

    def test_stored_histories_open_whole(self):
        for name in ("history.csv", "history-unguarded.csv"):
            labels = ["--labels", STORED / name, "--truth", STORED / "history.csv"]
            found = self.json("score", *VISITS, *labels, "--coupling", 0.5)
            self.assertAlmostEqual(found["score"], 0.35648148148148145, 12)
            self.assertEqual((found["changes"], found["f1"], found["warnings"]), (1, 1, []))
            keys = f"{AGREEMENT} {within('by_snapshot.2019-Q1', AGREEMENT)}"
            self.assert_keys(found, f"{HISTORY} {keys} mean_nmi true_changes precision recall")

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


LATER = FILES / "0.3"


class Release03(ReleaseTest):
    def test_every_word_of_a_choice(self):
        words = {"--algorithm": "auto", "--format": "infomap multinet muxviz",
                 "--instructions": "auto plain avx2 avx512", "--time-zone": "utc written +01:00"}
        for flag, own in words.items():
            for word in own.split():
                self.refused("cannot read none.csv", "detect", "none.csv", flag, word)
        for keys in ("start=a,end=b", "at=1", "time=none", "network=2"):
            self.refused("cannot read none.csv", "detect", "--table", f"none.csv,{keys}")

    def test_detect_and_score(self):
        found = self.json("detect", *VISITS, "--overlap", "o.csv", "--significance")
        test = "p z observed expected too_few_edges"
        keys = " ".join(within(key, test) for key in ("significance", "relations", "top"))
        self.assert_keys(found, f"{keys} instructions overlap.nodes overlap.memberships top.guests")
        found = self.json("score", *VISITS, "--labels", STORED / "labels.csv", "--significance")
        self.assert_keys(found, "significance.caveat")

    def test_track(self):
        flags = "--coupling 0.5 --communities 2 --min-size 2 --instructions plain --initial"
        found = self.json("track", *VISITS, *flags.split(), STORED / "history.csv")
        surest = within("surest", "type name p sure snapshot from to")
        self.assert_keys(found, f"{surest} sure lone_moves groups instructions uncounted")

    def test_stored_signs_and_guards_within_names_open_whole(self):
        files = [LATER / "edges.csv", "--labels", LATER / "labels.csv"]
        found = self.json("score", *files, "--signed")
        self.assertEqual((found["nodes"], found["edges"], found["warnings"]), (4, 3, []))
        self.assertAlmostEqual(found["modularity"], 0.5, 12)
        keys = "relation from to negative expected positive"
        self.assert_keys(found, within("oppositions", keys))

    def test_a_stored_overlap_opens_whole(self):
        files = ["--labels", LATER / "overlap.csv", "--truth", LATER / "overlap.csv"]
        found = self.json("score", *VISITS, *files)
        self.assertEqual((found["overlap"]["nodes"], found["warnings"]), (1, []))
        self.assertEqual((found["overlapping"], round(found["nmi"], 9)), (True, 1))

    def test_a_table_of_changes_keeps_its_columns(self):
        self.json("track", *VISITS, "--coupling", 0.5, "--changes", "c.csv")
        self.assertTrue(self.read("c.csv").startswith("type,node,snapshot,from,to,p,group,sure"))
