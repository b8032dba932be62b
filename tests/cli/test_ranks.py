"""The command under mpirun."""

import json
import os

from support import BUILD, DEMO, CommandTest


class Ranks(CommandTest):
    def on_ranks(self, *words, status=0):
        launcher = os.environ["DHNET_MPIEXEC"]
        return self.run_dhnet("-n", 3, BUILD / "dhnet", *words, status=status, program=launcher)

    def test_the_labels_are_those_of_one_process_and_there_is_one_output(self):
        self.write("fixed.csv", "type,node,community\nstate,Hawaii,77\n")
        flags = ["--fixed", "fixed.csv", "--significance", "--relation-weight", "airport-state=2"]
        alone = self.json("detect", DEMO, *flags, "-o", "alone.csv")
        shared = json.loads(self.on_ranks("detect", DEMO, *flags, "-o", "l.csv", "--json").stdout)
        self.assertEqual(self.read("l.csv"), self.read("alone.csv"))
        for key in ("restart_modularity", "significance"):
            self.assertEqual(shared[key], alone[key])
        scored = json.loads(self.on_ranks("score", DEMO, "--labels", "l.csv", "--json").stdout)
        self.assertEqual(scored["communities"], alone["communities"])

    def test_an_error_ends_all_ranks_and_is_told_once(self):
        self.assertEqual(self.on_ranks("detect", "none.csv", status=2).stderr.count(b"none.csv"), 1)

    def test_a_program_that_a_rank_starts_is_no_rank(self):
        script = '"$@" -o "$PMIX_RANK$PMI_RANK.csv" && "$@" -o "again$PMIX_RANK$PMI_RANK.csv"; true'
        self.run_dhnet("-n", 2, "sh", "-c", script, "sh", BUILD / "dhnet", "detect", DEMO,
                       program=os.environ["DHNET_MPIEXEC"], timeout=60)
        self.run_dhnet("detect", DEMO, "-o", "alone.csv")
        for name in "0.csv", "1.csv", "again0.csv", "again1.csv":
            self.assertEqual(self.read(name), self.read("alone.csv"))
