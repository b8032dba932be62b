"""Saving an answer, placing newcomers, and starting from it."""

import csv
import gzip
from random import Random

from support import CommandTest

SALES = "from=customer:customer,to=product:product,time=day"


def purchases(customers, months=(1, 2, 3, 4, 5, 6), year=2024):
    """Customer c mostly buys in the aisle c mod 4, but the first purchase is in the next one."""
    for customer in customers:
        random = Random(customer)
        for row in range(25):
            aisle = customer + 1 if row == 0 else customer if random.random() < 0.7 else row
            day = f"{year}-{random.choice(months):02}-15"
            yield f"c{customer},p{4 * random.randrange(20) + aisle % 4},{day}\n"


class Assign(CommandTest):
    def sales(self, name, *rows):
        text = "customer,product,day\n" + "".join(row for own in rows for row in own)
        return "--table", f"{self.write(name, text)},{SALES}"

    def rows(self, name):
        return {row["node"]: row for row in csv.DictReader(self.read(name).splitlines())}

    def save(self):
        old = self.sales("old.csv", purchases(range(80)))
        return self.json("detect", *old, "--save", "a.dhnet", "-o", "old-labels.csv")

    def test_newcomers_go_where_fixed_puts_them_on_the_whole_network(self):
        self.save()
        later = list(purchases(range(80, 100), year=2025))
        new = self.sales("new.csv", later, ["c1,p1,2025-01-01\nlost,unsold,2025-01-01\n"])
        found = self.json("assign", "a.dhnet", *new, "-o", "new-labels.csv", "--top", 1)
        self.assertEqual((found["newcomers"], found["placed"], found["warnings"]), (22, 20, []))
        self.assertEqual([own["node"] for own in found["placements"]], ["c80"])
        whole = self.sales("all.csv", purchases(range(80)), later)
        self.json("detect", *whole, "--fixed", "old-labels.csv", "--ties", "-o", "all-labels.csv")
        placed, fixed = self.rows("new-labels.csv"), self.rows("all-labels.csv")
        for node in ("lost", "unsold"):
            self.assertEqual(list(placed.pop(node).values())[2:], ["", "0", "", "", ""])
        for node, row in placed.items():
            self.assertEqual(row, fixed[node] | {"links": "25"})
        alone = self.sales("one.csv", later[:25])
        done = self.run_dhnet("assign", "a.dhnet", *alone, "-o", "one-label.csv")
        self.assertEqual((self.rows("one-label.csv"), done.stderr), ({"c80": placed["c80"]}, b""))
        self.assertIn(b"Placed 1 of 1 newcomer.", done.stdout)

    def test_fixed_refuses_a_piece_of_the_network(self):
        self.save()
        for labels in ("old-labels.csv", "a.dhnet"):
            words = ["detect", *self.sales("one.csv", purchases([80])), "--fixed", labels]
            self.refused("and use assign", *words)

    def test_a_saved_answer_as_a_start_keeps_its_numbers_and_its_unit(self):
        self.assertEqual(self.save()["snapshot"], "month")
        more = self.sales("all.csv", purchases(range(80)), purchases([80], (7, 10), 2024),
                          purchases([81], (1,), 2025))
        self.assertEqual(self.json("detect", *more)["snapshot"], "quarter")
        self.assertEqual(self.json("track", *more, "--initial", "a.dhnet")["snapshot"], "month")
        words = ["detect", *more, "-o", "l.csv", "--initial"]
        self.assertEqual(self.json(*words, "a.dhnet", "--snapshot", "year")["snapshot"], "year")
        packed = gzip.compress((self.dir / "a.dhnet").read_bytes())
        self.assertEqual(self.json(*words, "-", input=packed)["snapshot"], "month")
        self.assertLessEqual(self.rows("old-labels.csv").items(), self.rows("l.csv").items())

    def test_new_edges_are_read_as_the_old_ones_were(self):
        def place(old, new, *flags):
            header = "source,target,weight\n"
            labels = self.write("l.csv", "node,community\na,0\nb,0\nc,1\nd,1\n")
            self.json("score", self.write("old.csv", header + old), "--labels", labels, *flags,
                      "--save", "a.dhnet")
            found = self.json("assign", "a.dhnet", self.write("new.csv", header + new))
            self.assertEqual(found["warnings"], [])
            return found["placements"][0]["community"]

        # Community 0 gets most arcs and sends few, so only an arc from it is a surprise.
        arcs = "a,b,1\nc,d,1\nc,a,8\n"
        self.assertEqual(place(arcs, "x,a,1\nx,c,1\n", "--directed"), 1)
        self.assertEqual(place(arcs, "a,x,1\nc,x,1\n", "--directed"), 0)
        repeats = "x,a,1\nx,a,1\nx,a,1\nx,c,1\nx,d,1\n"
        self.assertEqual(place("a,b,1\nc,d,1\n", repeats), 0)
        self.assertEqual(place("a,b,1\nc,d,1\n", repeats, "--binary"), 1)
        camps = "a,b,1\nc,d,1\na,c,-1\nb,d,-1\n"
        self.assertEqual(place(camps, "x,a,-1\n", "--signed"), 1)
        self.assertEqual(place(camps, "x,a,1\n", "--signed"), 0)

    def test_what_does_not_fit_the_answer_is_named(self):
        self.save()
        words = ["assign", "a.dhnet"]
        plain = self.write("plain.csv", "source,target\nc99,p1\n")
        self.refused("no relation 'node-node', only 'customer-product'", *words, plain)
        found = self.json(*words, plain, *self.sales("one.csv", purchases([80])))
        self.assertIn("Those edges were left out", found["warnings"][0])
        found = self.json(*words, *self.sales("other.csv", ["1,2,2024-01-01\n"]))
        self.assertIn("knows none of these nodes", found["warnings"][0])
        self.refused("will not overwrite the input", *words, plain, "-o", "a.dhnet")
        self.refused("in a run of their own", *words, plain, "--untimed", "every")
        self.refused("is not a saved answer", "assign", "old-labels.csv", plain)
        self.write("cut.dhnet", self.read("a.dhnet")[:-40])
        self.refused("cut.dhnet is truncated", "assign", "cut.dhnet", plain)
        self.refused("cut.dhnet is truncated", "detect", plain, "--initial", "cut.dhnet")
        self.json("detect", self.write("e.csv", "source,target,time\na,b,1\n"), "--save", "b.dhnet")
        dated = self.write("dated.csv", "source,target,time\na,x,2024-01-01\n")
        self.refused("times are plain numbers", "assign", "b.dhnet", dated)
