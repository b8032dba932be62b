import csv
import importlib.util

from support import DEMO, HEADER, CommandTest

HOSTILE = "</script><img src=x onerror=alert(1)>&\"é'"

# Types into the search box as a user would, and records what the page then shows.
DRIVER = """
const search = (text) => {
  const box = document.getElementById("search");
  box.value = text;
  box.dispatchEvent(new Event("input"));
  return [...document.querySelectorAll("#matches .hit")].map((hit) => [
    hit.querySelector("b").textContent,
    document.querySelector(hit.querySelector("a").hash).textContent,
  ]);
};
const members = (button) => {
  button.click();
  const dialog = document.getElementById("members");
  const lists = [...dialog.querySelectorAll("p span")].map((list) => list.textContent);
  dialog.close();
  return lists.join("\\n").split("\\n");
};
return {
  members: [...document.querySelectorAll(".card button")].map(members),
  hawaii: (search("Hawaii"), document.querySelector(".hit").textContent),
  plover: search("GOLDEN-plover"), hostile: search("<img"), nothing: search("no such node"),
  images: document.images.length,
};
"""


class Exports(CommandTest):
    def hostile_table(self):
        quoted = HOSTILE.replace('"', '""')
        return self.write("more.csv", f'{HEADER}airport,LIHUE ARPT,<b>,"{quoted}",,1\n')

    def test_the_report_searches_in_a_browser_and_names_stay_text(self):
        flags = "--report r.html --stability --ties -o l.csv".split()
        self.json("detect", DEMO, self.hostile_table(), *flags)
        page = self.read("r.html")
        self.assertNotRegex(page, r"https?://|<b>&|<img")
        seen = self.in_browser("r.html", DRIVER)
        [(name, card)] = seen["plover"]
        self.assertEqual(name, "Pacific golden-plover")
        self.assertIn("Hawaii", card)
        [(name, card)] = seen["hostile"]
        self.assertEqual(name, HOSTILE)
        self.assertIn(HOSTILE, card)
        self.assertEqual((seen["nothing"], seen["images"]), ([], 0))
        rows = list(csv.DictReader(self.read("l.csv").splitlines()))
        for community, names in enumerate(seen["members"]):
            own = [row["node"] for row in rows if row["community"] == str(community)]
            self.assertEqual(sorted(names), sorted(own))
        self.assertEqual(sum(map(len, seen["members"])), len(rows))
        [row] = [row for row in rows if row["node"] == "Hawaii"]
        self.assertRegex(seen["hawaii"], rf"community {row['community']} \(.+\)")
        self.assertIn(f"{float(row['share']):.0%} of its links stay inside", seen["hawaii"])

    def test_a_large_report_stays_small_and_says_what_it_left_out(self):
        rows = "".join(f"{'n' * 60}{i},{'m' * 60}{i},{i % 500}\n" for i in range(50_000))
        self.write("e.csv", "source,target,time\n" + rows)
        self.json("detect", "e.csv", "--restarts", 1, "--report", "r.html")
        self.assertLess((self.dir / "r.html").stat().st_size, 5_000_000)
        for note in ("The 49,952 smallest communities", "The search knows the", "bar sums 9"):
            self.assertIn(note, self.read("r.html"))

    def test_igraph_reads_the_graphml(self):
        self.need(importlib.util.find_spec("igraph"), "python3-igraph")
        import igraph

        found = self.json("detect", DEMO, self.hostile_table(), "--graphml", "g.xml", "-o", "l.csv")
        graph = igraph.Graph.Read_GraphML(str(self.dir / "g.xml"))
        self.assertEqual((graph.vcount(), graph.ecount()), (found["nodes"], found["edges"]))
        rows = list(csv.reader(self.read("l.csv").splitlines()))[1:]
        nodes = [[v["type"], v["label"], str(int(v["community"]))] for v in graph.vs]
        self.assertEqual(nodes, rows)
        self.assertIn("1999", graph.es["snapshot"])

    def test_directed_modularity_is_igraphs(self):
        self.need(importlib.util.find_spec("igraph"), "python3-igraph")
        import igraph

        edges = [(i * i % 23, i * 7 % 19) for i in range(90)]
        weights = [1 + i % 3 for i in range(90)]
        rows = "".join(f"{a},{b},{w}\n" for (a, b), w in zip(edges, weights))
        self.write("e.csv", "source,target,weight\n" + rows)
        for flags in ([], ["--directed"]):
            found = self.json("detect", *flags, "e.csv", "-o", "l.csv")
            labels = [0] * 23
            for row in csv.DictReader(self.read("l.csv").splitlines()):
                labels[int(row["node"])] = int(row["community"])
            graph = igraph.Graph(23, edges, directed=bool(flags))
            self.assertAlmostEqual(found["modularity"], graph.modularity(labels, weights), 12)
