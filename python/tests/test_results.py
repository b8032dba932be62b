"""Everything that the command does."""

import inspect
import json
import re
import typing

import igraph
import matplotlib.figure
import networkx as nx
import pandas as pd
from support import DEMO, HALVES, PAIRS, TRIANGLES, PackageTest, printed

import dhnet

# The flags that are no keyword, each with what stands for it.
ELSEWHERE = {
    "--help": dhnet.__doc__,
    "--table": dhnet.Table,
    "--json": dhnet.Result.to_dict,
    "--top": dhnet.Result.summary,
    "--output": dhnet.Result.write_labels,
    "--no-formula-guard": dhnet.Result.write_labels,
    "--report": dhnet.Result.report,
    "--save": dhnet.Result.save,
    "--activity": dhnet.Result.activity,
    "--graphml": dhnet.Result.write_graphml,
    "--changes": dhnet.Tracking.write_changes,
    "--split": "mpirun, which the package has no part in",
    "simulate --truth": dhnet.Planted.truth,
}

FRIENDS = pd.DataFrame(
    [("u", "old", "u", "new", None), ("u", "old", "i", "cafe", 2000),
     ("u", "far", "i", "gym", 2000), ("u", "new", "i", "cafe", 2001),
     ("i", "cafe", "c", "food", None), ("i", "gym", "c", "sport", None)],
    columns=["source_type", "source", "target_type", "target", "time"],
)
ROLES = dict(user="u", item="i", category="c")


def without_seconds(found):
    return {key: value for key, value in found.items() if key != "seconds"}


class Results(PackageTest):
    def test_each_flag_is_a_keyword_or_has_a_reason_not_to_be(self):
        commands = re.findall(r"^  ([a-z]+)  ", printed("--help"), re.M)
        self.assertGreaterEqual(len(commands), 6)
        for name in commands:
            function = getattr(dhnet.SavedAnswer if name == "assign" else dhnet, name)
            parameters = inspect.signature(function).parameters
            flags = re.findall(r"\n  (?:-\w,)?(--[a-z0-9-]+)(?: (\S+))?", printed(name, "--help"))
            self.assertGreater(len(flags), 10)
            for flag, words in flags:
                if flag in ELSEWHERE or f"{name} {flag}" in ELSEWHERE:
                    continue
                keyword = flag[2:].replace("-", "_")
                self.assertIn(keyword, parameters, f"{name} {flag}")
                if "|" in words and keyword not in ("coupling", "scenario"):
                    for word in words.split("|"):
                        self.assertIn(repr(word), str(parameters[keyword].annotation), flag)
        keys = re.findall(r"(\w+)=", re.search(r"--table.*", printed("detect", "--help"))[0])
        self.assertLessEqual(set(keys) - {"from", "to"}, set(typing.get_type_hints(dhnet.Table)))

    def test_each_output_is_the_commands(self):
        flags = "--snapshot year --ties --depth 1 --significance --stability".split()
        result = dhnet.detect(pd.read_csv(DEMO), snapshot="year", ties=True, depth=1,
                              significance=True, stability=True)
        tracked = dhnet.track(DEMO, coupling=2)
        commands = ["detect", DEMO, *flags], ["track", DEMO, "--coupling", "2"]
        for found, words in zip((result, tracked), commands):
            self.assertEqual(found.summary(3), printed(*words, "--top", "3"))
            expected = json.loads(printed(*words, "--json"))
            self.assertEqual(without_seconds(found.to_dict()), without_seconds(expected))
            self.assertEqual(found.write_labels(), printed(*words, "-o", "-"))
            found.report(self.dir / "r.html")
            pages = (self.dir / "r.html").read_text("utf-8"), printed(*words, "--report", "-")
            self.assertEqual(*(re.split("</h1>|How it was made", page)[1] for page in pages))
        self.assertEqual(result.write_graphml(), printed("detect", DEMO, *flags, "--graphml", "-"))
        self.assertEqual(tracked.write_changes(), printed(*words, "--changes", "-"))
        self.assertIn("dhnet.track(..., coupling=2)", tracked.report())

    def test_an_input_is_not_overwritten(self):
        TRIANGLES.to_csv(self.dir / "e.csv", index=False)
        with self.refuses("will not overwrite the input"):
            dhnet.detect(self.dir / "e.csv").write_labels(self.dir / "e.csv")

    def test_leaders_and_display_names(self):
        people = pd.DataFrame({"who": range(1, 7), "called": list("ABCDEF")})
        by_id = dict(people.values.tolist())
        graph = nx.Graph(PAIRS)
        nx.set_node_attributes(graph, by_id, "called")
        for result in (
            dhnet.detect(TRIANGLES, names=dhnet.Nodes(people, "node:who", "called")),
            dhnet.detect(TRIANGLES, names=by_id),
            dhnet.detect(graph, names={"node": pd.Series(by_id)}),
            dhnet.detect(dhnet.Table(graph, name="called")),
        ):
            self.assertEqual(list(result.labels["name"]), list("ABCDEF"))
            leaders = result.leaders(1).values.tolist()
            self.assertEqual(leaders, [[0, "node", 1, "A"], [1, "node", 5, "E"]])
            self.assertEqual(result.titles(), {0: "A · B", 1: "E · F"})

    def test_communities_go_onto_a_graph(self):
        TRIANGLES.to_csv(self.dir / "e.csv", index=False)
        for result in (dhnet.detect(TRIANGLES), dhnet.detect(self.dir / "e.csv")):
            graph = result.label_graph(nx.Graph([(6, 1), (1, "other")]))
            self.assertEqual(nx.get_node_attributes(graph, "community"), {1: 0, 6: 1})
            graph = result.label_graph(igraph.Graph.TupleList([(6, 1), (1, 9)]), "side")
            self.assertEqual(graph.vs["side"], [1, 0, None])
        typed = dhnet.detect(dhnet.Table(pd.DataFrame({"u": [1, 2], "s": [2, 1]}), "u:u", "s:s"))
        graph = nx.empty_graph([1])
        with self.refuses("several types have a node 1"):
            typed.label_graph(graph)
        graph.nodes[1]["type"] = "s"
        self.assertEqual(typed.label_graph(graph).nodes[1]["community"], typed.membership["s", 1])

    def test_plots_show_the_sizes_and_the_flows(self):
        figure = matplotlib.figure.Figure()
        first, second = figure.subplots(2)
        result = dhnet.detect(TRIANGLES, names={1: "$a_$"})
        self.assertEqual([bar.get_width() for bar in result.plot(first).patches], [3, 3])
        graphs = [nx.Graph([*PAIRS, *((7, node) for node in half)]) for half in HALVES]
        dhnet.track(graphs, coupling=0.5).plot(second)
        self.assertEqual(sorted(bar.get_height() for bar in second.patches), [3, 3, 4, 4])
        self.assertEqual(len(second.collections), 1)
        figure.savefig(self.dir / "both.png")

    def test_profile_and_predict_are_the_commands(self):
        expected = json.loads(printed("profile", DEMO, "--steps", "3", "--json"))["profile"]
        self.assertEqual(dhnet.profile(DEMO, steps=3).to_dict("records"), expected)
        FRIENDS.to_csv(self.dir / "e.csv", index=False)
        flags = "--user u --item i --category c --train 2000 --test 2001".split()
        found = dhnet.predict(FRIENDS, train=(2000, 2000), test=2001, **ROLES)
        self.assertEqual(found.summary, printed("predict", self.dir / "e.csv", *flags))
        self.assertEqual((found.predicted, found.jsd["naive"]), (1, 0))

    def test_a_new_user_gets_the_interests_of_their_friends(self):
        result = dhnet.detect(FRIENDS.drop(columns="time"))
        own = result.interests(["far"], blend={"community": 1}, **ROLES)
        self.assertEqual(list(own.items()), [("sport", 1), ("food", 0)])
        self.assertAlmostEqual(result.interests(["far"], **ROLES)["sport"], (1 + 1 + 1 / 3) / 3)
        with self.refuses("there is no u 'gym'"):
            result.interests(["gym"], **ROLES)

    def test_a_history_without_movers_and_a_test_say_what_they_mean(self):
        self.assertIn("no evidence of change", repr(dhnet.track([nx.Graph(PAIRS)] * 3)))
        found = dhnet.detect(TRIANGLES, fixed={1: 0}, significance=True)
        self.assertIn("invalid if the fixed labels", found.significance.caveat)
