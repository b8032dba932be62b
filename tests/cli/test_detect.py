import csv
import gzip

from support import DEMO, HEADER, CommandTest


class Detect(CommandTest):
    def labels(self, name="labels.csv"):
        return {(r["type"], r["node"]): r for r in csv.DictReader(self.read(name).splitlines())}

    def test_the_demo_has_readable_communities_and_score_agrees(self):
        found = self.json("detect", DEMO, "--output", "labels.csv", "--stability")
        self.assertEqual((found["nodes"], found["edges"], found["snapshots"]), (157, 4766, 13))
        self.assertEqual(set(found["seconds"]), {"read", "build", "optimize"})
        parts = sum(relation["modularity"] for relation in found["relations"])
        self.assertAlmostEqual(parts, found["modularity"], 12)
        labels = self.labels()
        hawaii = labels["state", "Hawaii"]
        for node in [("species", "Pacific golden-plover"), ("operator", "ALOHA AIRLINES")]:
            self.assertEqual(labels[node]["community"], hawaii["community"])
        self.assertGreater(float(hawaii["stability"]), 0.9)
        scored = self.json("score", DEMO, "--labels", "labels.csv", "--truth", "labels.csv")
        self.assertAlmostEqual(scored["modularity"], found["modularity"], 12)
        self.assertEqual((scored["nmi"], scored["by_type"]["state"]["ari"]), (1, 1))

    def test_instructions_change_no_label_and_the_json_says_what_ran(self):
        paths = ["plain", "avx2", "avx512"]
        for command in ("detect", "track"):
            default = self.json(command, DEMO, "-o", "auto.csv")
            self.assertEqual(default["algorithm"], "auto")
            for path in paths:
                words = [command, DEMO, "--instructions", path, "-o", "given.csv"]
                if paths.index(path) > paths.index(default["instructions"]):
                    self.refused(f"{path} cannot run on this machine", *words)
                    continue
                self.assertEqual(self.json(*words)["instructions"], path)
                self.assertEqual(self.read("given.csv"), self.read("auto.csv"))

    def test_a_gpu_searches_or_is_missed_before_the_reading(self):
        on_processor = self.json("detect", DEMO)
        self.assertEqual(on_processor["device"], "cpu")
        self.refused("--device", "track", DEMO, "--device", "gpu")
        message = self.run_dhnet("detect", "none.csv", "--device", "gpu", status=2).stderr.decode()
        if "none.csv" not in message:
            return self.assertRegex(message, "DHNET_GPU=ON|no NVIDIA GPU")
        found = self.json("detect", DEMO, "--device", "gpu", "-o", "labels.csv")
        self.assertEqual(found["device"], "gpu")
        self.assertGreater(found["modularity"], 0.99 * on_processor["modularity"])
        scored = self.json("score", DEMO, "--labels", "labels.csv")
        self.assertAlmostEqual(scored["modularity"], found["modularity"], 12)
        self.assertIn(b"on a GPU", self.run_dhnet("detect", DEMO, "--device", "gpu").stdout)

    def test_restarts_and_leiden_keep_their_meaning(self):
        for flags, count in ((["--restarts", 3], 3), (["--algorithm", "leiden"], 10)):
            found = self.json("detect", DEMO, *flags)
            self.assertEqual(found["algorithm"], "leiden")
            self.assertEqual(len(found["restart_modularity"]), count)

    def test_gzip_and_standard_input_give_the_same_labels(self):
        plain = self.run_dhnet("detect", DEMO, "-o", "-").stdout
        self.assertTrue(plain.startswith(b"type,node,community\n"))
        text = DEMO.read_bytes()
        packed = gzip.compress(text[:1000]) + gzip.compress(text[1000:])
        for data in (text, packed, packed + bytes(100_000)):
            self.assertEqual(self.run_dhnet("detect", "-", "-o", "-", input=data).stdout, plain)
        self.refused("the gzip data is cut off", "detect", "-", input=packed[:-20])
        self.refused("the gzip data is damaged", "detect", "-", input=packed + text[-100:])
        self.assertEqual(self.json("detect", "-", input=packed + bytes(99_999))["edges"], 4766)

    def test_tables_names_and_filters(self):
        self.write("r,1.csv", "userId,movieId,timestamp\n1,10,964982703\n2,11,964982703\n")
        self.write("m.csv", 'movieId,title,genres\n10,=Up,"Kids,Comedy"\n11,Heat,Crime\n')
        words = [
            *("detect", "--table", "r,1.csv,from=user:userId,to=movie:2,time=timestamp"),
            *("--table", "m.csv,from=movie:movieId,split=,,to=genre:genres"),
            *("--names", "m.csv,id=movie:movieId,name=title", "-o", "labels.csv"),
        ]
        self.assertEqual(self.json(*words)["types"], {"user": 2, "movie": 2, "genre": 3})
        self.assertEqual(self.labels()["movie", "10"]["name"], "'=Up")
        kept = self.json(*words, "--no-formula-guard", "--min-degree", "movie:movie-genre=2")
        self.assertEqual(kept["types"]["movie"], 1)
        self.assertEqual(self.labels()["movie", "10"]["name"], "=Up")

    def test_flags_reach_the_search(self):
        weighted = self.json("detect", DEMO, "--relation-weight", "state-airport=0")
        self.assertEqual(weighted["relations"][0]["modularity"], 0)
        self.assertGreater(self.json("detect", DEMO)["relations"][0]["modularity"], 0.01)
        self.assertEqual(self.json("detect", DEMO, "--communities", 5)["communities"], 5)
        self.assertEqual(self.json("detect", DEMO, "--storage", "dense")["storage"], "dense")
        directed = self.json("detect", "--directed=airport-state", DEMO)["relations"]
        self.assertEqual([">" in row["relation"] for row in directed], [True, False, False])
        self.write("fixed.csv", "type,node,community\nstate,Hawaii,77\nstate,Texas,77\n")
        self.json("detect", DEMO, "--fixed", "fixed.csv", "-o", "labels.csv")
        self.assertEqual(self.labels()["state", "Texas"]["community"], "77")
        self.json("detect", DEMO, "--initial", "labels.csv", "-o", "next.csv")
        self.assertIn("77", {row["community"] for row in self.labels("next.csv").values()})
        points = self.json("profile", DEMO, "--steps", 3)["profile"]
        self.assertEqual([point["resolution"] for point in points], [0.25, 1, 4])
        self.assertLess(points[0]["communities"], points[2]["communities"])

    def test_the_next_questions_reach_the_labels_the_json_and_the_report(self):
        flags = "--significance --depth 2 --ties -o labels.csv --report r.html"
        found = self.json("detect", DEMO, *flags.split())
        self.assertLess(found["significance"]["p"], 0.2)
        self.assertLess(min(community["p"] for community in found["top"]), 0.5)
        self.assertGreater(found["relations"][1]["observed"], found["relations"][1]["expected"])
        for row in self.labels().values():
            self.assertEqual(row["path"].split(".")[0], row["community"])
            self.assertLessEqual(float(row["share"]) + float(row["second_share"]), 1.0001)
        bridge = found["top"][0]["bridges"][0]
        row = self.labels()[bridge["type"], bridge["name"]]
        self.assertEqual(int(row["second"]), bridge["second"])
        for text in ("of held-out edges fall inside", "No structure inside", "Bridges to other"):
            self.assertIn(text, self.read("r.html"))
        large = self.json("detect", DEMO, "--min-size", 20)["top"]
        self.assertGreaterEqual(min(community["nodes"] for community in large), 20)
        self.refused("--depth excludes", "detect", DEMO, "--depth", 1, "--baseline", "untyped")

    def test_a_claim_says_what_it_rests_on(self):
        summary = self.run_dhnet("detect", DEMO, "--significance", "-o", "labels.csv").stdout
        self.assertIn(b"too few edges to tell", summary)
        self.assertNotIn(b"p = 1.00", summary)
        scored = self.json("score", DEMO, "--labels", "labels.csv", "--significance")
        self.assertLess(scored["significance"]["p"], 1e-6)
        self.assertIn("invalid for labels that were fitted", scored["significance"]["caveat"])
        rows = [f"{','.join(node)},{at % 5}\n" for at, node in enumerate(sorted(self.labels()))]
        self.write("arbitrary.csv", "type,node,community\n" + "".join(rows))
        for words in (["detect", DEMO, "--fixed"], ["score", DEMO, "--labels"]):
            summary = self.run_dhnet(*words, "arbitrary.csv", "--significance").stdout
            self.assertIn(b"could be chance", summary)
            self.assertNotIn(b"% of Q", summary)

    def test_a_claim_that_rests_on_one_relation_shows_its_effect(self):
        pairs = [(a, b) for a in range(20) for b in range(a)]
        rows = [f"{a},{b},{'rivals' if (a + b) % 2 else 'friends'}\n" for a, b in pairs]
        self.write("e.csv", "source,target,relation\n" + "".join(rows))
        self.write("l.csv", "node,community\n" + "".join(f"{n},{n % 2}\n" for n in range(20)))
        summary = self.run_dhnet("score", "e.csv", "--labels", "l.csv", "--significance").stdout
        self.assertIn(b"real in node-node:friends: 100.0% of the edges", summary)

    def test_an_option_without_effect_gets_a_warning(self):
        self.write("e.csv", "source,target\na,b\nb,c\n")
        self.json("detect", "e.csv", "-o", "l.csv")
        for flags in (
            "detect --learn-weights",
            "detect --snapshot year",
            "detect --iterations 3 --algorithm louvain",
            "detect --time-limit 9 --depth 1",
            "detect --time-limit 9 --algorithm ensemble --communities 1",
            "detect --stability --baseline snapshot",
            "score --coupling 2 --labels l.csv",
        ):
            (warning,) = self.json(*flags.split(), "e.csv")["warnings"]
            self.assertTrue(warning.startswith(flags.split()[1]), warning)

    def test_depth_parts_the_cliques_that_the_resolution_limit_joins(self):
        rows = [f"{n},{other}" for n in range(600) for other in range(n // 6 * 6, n)]
        rows += [f"{n},{(n + 7) % 600}" for n in range(0, 600, 6)]
        self.write("e.csv", "source,target\n" + "\n".join(rows))
        found = self.json("detect", "e.csv", "--depth", 2, "-o", "labels.csv", "--report", "r.html")
        self.assertEqual(set(found["top"][0]["parts"]), {6})
        self.assertEqual(len({row["path"] for row in self.labels().values()}), 100)
        self.assertIn("<details>", self.read("r.html"))
        self.assertRegex(self.read("r.html"), r"<b>0.0</b> 6 nodes<div><span .*?</span>node \d+ · ")
        self.assertRegex(self.read("r.html"), r'\["path"\].*"nodes":\[\[0,\d+,"\d+","\d+\.')

    def test_a_search_cut_short_says_so(self):
        for command in ("detect", "profile"):
            found = self.json(command, DEMO, "--time-limit", 0)
            self.assertTrue(found["timed_out"])
            self.assertIn("raise --time-limit", found["warnings"][0])
            self.assertFalse(self.json(command, DEMO)["timed_out"])

    def test_the_summary_stays_short_with_many_types(self):
        rows = "".join(f"t{i},a,t{i // 50},b,,1\n" for i in range(1000))
        summary = self.run_dhnet("detect", self.write("e.csv", HEADER + rows)).stdout
        self.assertLess(len(summary), 5000)

    def test_bad_usage_and_bad_input_exit_with_2(self):
        self.write("bad.csv", HEADER + "a,1,a,2,,1\na,1,a,3,,-1\n")
        self.write("part.csv", "type,node,community\nstate,Hawaii,1\n")
        self.refused("bad.csv, line 3, column 6 ('weight')", "detect", "bad.csv")
        self.refused("cannot read nothing.csv", "detect", "nothing.csv")
        self.refused("at least one file", "detect")
        self.refused("Usage")
        self.refused("not one of auto|louvain|leiden|ensemble", "detect", DEMO, "--algorithm", "x")
        self.refused("restarts must be at least 1", "detect", DEMO, "--restarts", 0)
        self.refused("'-1' is not a whole number", "detect", DEMO, "--seed", -1)
        self.refused("unknown key 'form'", "detect", "--table", "bad.csv,form=a:1")
        self.refused("part.csv: every node needs a label", "score", DEMO, "--labels", "part.csv")

    def test_predict_follows_a_new_user_s_friend(self):
        rows = "u,old,u,new,\nu,old,i,cafe,2000\nu,new,i,cafe,2001\ni,cafe,c,food,\n"
        self.write("e.csv", "source_type,source,target_type,target,time\n" + rows)
        task = "--user u --item i --category c --train 2000:2000 --test 2001..2001 --windows 1"
        found = self.json("predict", "e.csv", *task.split())
        self.assertEqual((found["predicted"], len(found["windows"])), (1, 1))
        self.assertAlmostEqual(found["jsd"]["community"], 0)

    def test_labels_of_a_file_in_another_encoding_are_utf8_and_open_again(self):
        (self.dir / "e.csv").write_bytes("source,target\nИван,Ольга\n".encode("cp1251"))
        self.refused("e.csv, line 2: the text is not UTF-8", "detect", "e.csv")
        self.json("detect", "e.csv", "--encoding", "windows-1251", "-o", "l.csv")
        self.assertIn("Ольга", self.read("l.csv"))
        found = self.json("score", "e.csv", "--encoding", "windows-1251", "--labels", "l.csv")
        self.assertEqual((found["communities"], found["warnings"]), (1, []))
