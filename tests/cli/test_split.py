"""detect --split under mpirun."""

import gzip
import json
import os
import random
import signal
import subprocess
import time
from pathlib import Path

from support import BIBLIOGRAPHY, BUILD, CASES, DEMO, HEADER, CommandTest
from support import is_writing, papers, papers_with_regions

LAUNCHER = os.environ["DHNET_MPIEXEC"]
SPLIT = [BUILD / "dhnet", "detect", "--split"]


def planted(nodes, edges):
    """Rows of two types, with times and weights, in 40 communities."""
    draw = random.Random(1).randrange
    for _ in range(edges):
        user = draw(nodes)
        shop = draw(nodes) if draw(3) == 0 else draw(nodes // 40) * 40 + user % 40
        yield f"user,{user},shop,{shop},{2001 + draw(3)},{1 + draw(4) / 2}\n"


class Split(CommandTest):
    def on_ranks(self, ranks, *words, status=0, through=()):
        return self.run_dhnet("-n", ranks, *through, *SPLIT, *words, status=status,
                              program=LAUNCHER, timeout=120)

    def same_as_one_process(self, ranks, *words):
        alone = self.json("detect", *words, "-o", "alone.csv")
        for count in ranks:
            flags = ["--threads", 1 + count % 2, "-o", "l.csv", "--json"]
            found = json.loads(self.on_ranks(count, *words, *flags).stdout)
            self.assertTrue(self.read("l.csv") == self.read("alone.csv"))
            self.assertAlmostEqual(found["modularity"], alone["modularity"], 12)
            for key in "nodes edges types snapshots communities warnings".split():
                self.assertEqual(found[key], alone[key])
            self.assertEqual(*([(own["relation"], own["say"]) for own in run["turned_down"]]
                               for run in (found, alone)))
            self.assertEqual(found["top"][0]["types"], alone["top"][0]["types"])
            self.assertEqual(found["split"]["ranks"], count)
            self.assertEqual(found["split"]["bytes"] > 0, count > 1)
        return alone

    def failing(self, *words, before=":"):
        """The error output of three ranks, which must each end with status 2."""
        script = f'{before}; "$@"; echo $? >> statuses'
        done = self.on_ranks(3, *words, through=["sh", "-c", script, "sh"])
        self.assertEqual(self.read("statuses"), "2\n" * 3)
        (self.dir / "statuses").unlink()
        self.assertEqual(done.stderr.count(b"dhnet: error"), 1)
        return done.stderr.decode()

    def test_a_table_in_parts(self):
        rows = list(planted(400, 3000))
        for part in range(3):
            self.write(f"e{part}.csv", HEADER + "".join(rows[1000 * part:1000 * (part + 1)]))
        self.same_as_one_process([2], "e?.csv")

    def test_a_network_with_large_levels_gets_the_labels_of_one_process(self):
        rows = list(planted(40_000, 800_000))
        head = "source_type,source,target_type,target,time,weight\n"
        self.write("all.csv", head + "".join(rows))
        whole = self.same_as_one_process([1, 2, 3], "all.csv")
        scored = self.json("score", "all.csv", "--labels", "l.csv")
        self.assertAlmostEqual(scored["modularity"], whole["modularity"], 12)
        for name, part in ("a.csv.gz", rows[:500_000]), ("b.csv.gz", rows[500_000:]):
            (self.dir / name).write_bytes(gzip.compress((head + "".join(part)).encode(), 1))
        parts = self.same_as_one_process([3], "a.csv.gz", "b.csv.gz", "--directed")
        self.assertEqual(parts["edges"], whole["edges"])

    def test_options_and_the_summary_are_those_of_one_process(self):
        flags = ["--since", 1995, "--resolution", 2, "--relation-weight", "airport-state=0.5"]
        self.same_as_one_process([2], DEMO, *flags, "--algorithm", "louvain", "--seed", 5,
                                 "--restarts", 2)
        lines = self.on_ranks(3, DEMO).stdout.decode().splitlines()
        alone = self.run_dhnet("detect", DEMO).stdout.decode().splitlines()
        self.assertEqual([line for line in lines if not line.startswith("Split over 3")], alone)
        self.assertEqual(self.json("detect", "--split", DEMO)["split"]["ranks"], 1)

    def test_rises_and_falls_are_those_of_one_process(self):
        words = [*BIBLIOGRAPHY, "--top", 1, "--activity", "a.csv"]
        self.write("papers.csv", papers())
        alone, table = self.run_dhnet("detect", *words).stdout.decode(), self.read("a.csv")
        self.assertIn(") rose from ", alone)
        split = self.on_ranks(2, *words).stdout.decode()
        self.assertEqual(split.partition("\nCommunity 0")[2], alone.partition("\nCommunity 0")[2])
        self.assertEqual(self.read("a.csv"), table)

    def test_relations_are_turned_down_as_by_one_process_or_it_says_what_to_pass(self):
        text = papers_with_regions()
        self.write("e.csv", text)
        rare = "".join(f"paper,{at},paper,{at + 1},r{at}\n" for at in range(30))
        self.write("rare.csv", "source_type,source,target_type,target,relation\n" + rare)
        self.assertEqual(len(self.same_as_one_process([3], "e.csv", "rare.csv")["turned_down"]), 31)
        copy = "".join(row.replace("region", "zone") + "\n" for row in text.split()[-240:])
        self.write("e.csv", text + copy)
        self.assertIn("pass --relation-weight paper-region=1", self.failing("e.csv"))
        equal = self.same_as_one_process([2], "e.csv", "--equal-weights")
        self.assertEqual(equal["turned_down"], [])

    def test_a_rank_may_get_no_edges(self):
        self.write("e.csv", "customer_who_buys,product_that_is_bought\na,b\n")
        table = "e.csv,from=customer:customer_who_buys,to=product:2"
        self.assertEqual(self.same_as_one_process([3], "--table", table)["edges"], 1)

    def test_a_bad_row_is_told_once_with_its_line(self):
        self.write("e.csv", DEMO.read_text() + "a,b\n")
        self.assertIn("e.csv, line 4768", self.failing("e.csv", "-o", "l.csv"))
        self.assertEqual(os.listdir(self.dir), ["e.csv"])

    def test_what_needs_the_whole_network_is_refused_before_the_work(self):
        for flags in (["--communities", 2], ["--min-size", 2], ["--depth", 1], ["--significance"],
                      ["--stability"], ["--learn-weights"], ["--ties"], ["--overlap", "o"],
                      ["--report", "r"], ["--graphml", "g"], ["--initial", "i"], ["--fixed", "f"],
                      ["--baseline", "untyped"], ["--algorithm", "ensemble"], ["--binary"],
                      ["--storage", "dense"], ["--signed"], ["--nodes", "n"], ["--names", "n"],
                      ["--min-degree", "a:b=1"], ["--save", "s"], ["--describe", "d"],
                      ["--device", "gpu"]):
            self.refused(f"combined with {flags[0]}", "detect", "--split", "none.csv", *flags)
        self.refused("standard input", "detect", "--split", "-")
        self.assertIn("format gexf", self.failing(DEMO, CASES / "spans.gexf"))
        self.assertIn("cannot write none/l.csv", self.failing(DEMO, "-o", "none/l.csv"))

    def test_a_full_disk_ends_all_ranks(self):
        self.write("e.csv", "".join(f"a{node},b{node}\n" for node in range(5000)))
        for edges in (DEMO, "e.csv"):
            self.assertIn("No space left", self.failing(edges, "-o", "/dev/full"))

    def test_a_kill_or_a_signal_leaves_the_old_labels_and_nothing_else(self):
        self.write("e.csv", "".join(f"{'a' * 200}{node},{node % 9}\n" for node in range(200_000)))
        self.write("l.csv", "old")
        for victim, number in (0, signal.SIGKILL), (1, signal.SIGKILL), (1, signal.SIGTERM):
            script = 'echo $$ > "pid${OMPI_COMM_WORLD_RANK:-$PMI_RANK}"; exec "$@"'
            each_rank = ["sh", "-c", script, "sh", *SPLIT, "e.csv", "-o", "l.csv"]
            command = [LAUNCHER, "-n", "2", *each_rank]
            quiet = dict(stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            with subprocess.Popen(command, cwd=self.dir, **quiet) as launcher:
                pids = [self.pid_of(rank) for rank in (0, 1)]
                while launcher.poll() is None and not is_writing(pids[0], self.dir):
                    time.sleep(0.0005)
                os.kill(pids[victim], number)
                self.assertNotEqual(launcher.wait(60), 0)
            self.assertEqual(sorted(os.listdir(self.dir)), ["e.csv", "l.csv"])
            self.assertEqual(self.read("l.csv"), "old")

    def pid_of(self, rank):
        path = Path(self.dir, f"pid{rank}")
        while not path.exists() or not path.read_text():
            time.sleep(0.001)
        pid = int(path.read_text())
        path.unlink()
        return pid
