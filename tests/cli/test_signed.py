"""Negative weights, through each kind of file and each command."""

import itertools

from support import HEADER, CommandTest

# a, b and c are friends, as are x, y and z, and each has an enemy on the other side.
FEUD = [("a", "b", 1), ("b", "c", 1), ("x", "y", 1), ("y", "z", 1),
        ("a", "x", -1), ("b", "y", -2), ("c", "z", -1)]
NAMES = "abcxyz"


def lines(form):
    return "".join(
        form.format(a=a, b=b, w=w, i=NAMES.index(a) + 1, j=NAMES.index(b) + 1) + "\n"
        for a, b, w in FEUD
    )


def matrix():
    weights = {frozenset((a, b)): w for a, b, w in FEUD}
    rows = ([a, *(weights.get(frozenset((a, b)), 0) for b in NAMES)] for a in NAMES)
    return "".join(",".join(map(str, row)) + "\n" for row in [["", *NAMES], *rows])


FILES = {
    "plain.csv": "source,target,weight\n" + lines("{a},{b},{w}"),
    "typeset.csv": "source,target,weight\n" + lines("{a},{b},{w}").replace("-", "\u2212"),
    "commas.csv": "source;target;weight\n" + lines("{a};{b};{w},0"),
    "konect.tsv": "% sym signed\n" + lines("{i} {j} {w}"),
    "matrix.csv": matrix(),
    "market.mtx": "%%MatrixMarket matrix coordinate real symmetric\n6 6 7\n" + lines("{j} {i} {w}"),
    "pajek.net": "*Vertices 6\n*Edges\n" + lines("{i} {j} {w}"),
    "list.edgelist": lines("{a} {b} {{'weight': {w}}}"),
    "graph.gml": "graph [\n" + "".join(f"node [ id {at + 1} ]\n" for at in range(6))
    + lines("edge [ source {i} target {j} value {w} ]") + "]\n",
}


class Signed(CommandTest):
    def setUp(self):
        super().setUp()
        self.feud = self.write("feud.csv", FILES["plain.csv"])

    def test_each_format_needs_the_flag_and_then_keeps_the_signs(self):
        self.run_dhnet("detect", self.feud, "--signed", "--graphml", "written.graphml")
        for name, text in [*FILES.items(), ("copy.graphml", self.read("written.graphml"))]:
            with self.subTest(name):
                self.refused("add --signed", "detect", self.write(name, text))
                found = self.json("detect", name, "--signed")
                # The positive bracket is 8 - 4, the negative one 0 - 4, and the mass 16.
                self.assertEqual((found["modularity"], found["communities"]), (0.5, 2))

    def test_the_flag_changes_nothing_without_negative_weights(self):
        edges = self.write("friends.csv", FILES["plain.csv"].replace("-", ""))
        done = self.run_dhnet("detect", edges, "--signed", "-o", "-")
        self.assertEqual(done.stdout, self.run_dhnet("detect", edges, "-o", "-").stdout)
        self.assertIn("--signed has no effect", done.stderr.decode())

    def test_each_output_says_who_opposes_whom(self):
        done = self.run_dhnet("detect", self.feud, "--signed", "--report", "r.html", "-o", "l.csv")
        self.assertEqual(done.stderr, b"")
        self.assertRegex(done.stdout.decode(), r"whom:\n.*\n  0 and 1 +node-node +4.0 +2.0 +0.0\n")
        self.assertRegex(self.read("r.html"), r"Who opposes whom.*<td>0 \(b · a\) and 1 \(y · x\)")
        scored = self.json("score", self.feud, "--signed", "--directed", "--labels", "l.csv")
        expected = {"relation": "node>node", "from": 0, "to": 1}
        self.assertEqual(scored["oppositions"],
                         [expected | {"negative": 4, "expected": 4, "positive": 0}])
        self.assertEqual([own["relation"] for own in scored["relations"]],
                         ["node>node/positive", "node>node/negative"])

    def test_votes_give_parties_and_the_member_who_crosses_the_floor(self):
        rows = []
        for year, member, bill in itertools.product(range(2001, 2005), range(12), range(16)):
            party = (member + (member == 0 and year > 2002)) % 2
            vote = 1 if party == bill % 2 else -1
            rows.append(f"member,{member},bill,{year}-{bill},{year},{vote}\n")
        votes = self.write("votes.csv", HEADER + "".join(rows))
        found = self.json("track", votes, "--signed", "--coupling", "2", "-o", "h.csv")
        self.assertEqual((found["communities"], found["changes"], found["sure"]), (2, 1, 1))
        self.assertEqual(found["surest"][0]["snapshot"], "2003")
        # By its snapshot no yea crosses the floor, though by the member's home some do.
        self.assertEqual([own["positive"] for own in found["oppositions"]], [0, 0])
        scored = self.json("score", votes, "--signed", "--labels", "h.csv", "--coupling", "2")
        self.assertEqual(scored["score"], found["score"])
        self.refused("predict cannot be combined with negative weights", "predict", votes,
                     "--signed", "--user", "member", "--item", "bill", "--category", "bill",
                     "--train", "2001:2002", "--test", "2003")

    def test_what_takes_each_edge_for_a_bond_is_refused(self):
        self.refused("--ties cannot be combined with negative weights",
                     "detect", self.feud, "--signed", "--ties")
