"""What the summary, the JSON and the report tell a reader about communities."""

import csv
import html
import re
from collections import Counter

from support import BIBLIOGRAPHY, FIELDS, HEADER, CommandTest, papers

YEARS = range(1950, 2020)
COUNTRIES = ["Côte d’Ivoire", "Jeffrey Heer", "J. Møller", *(f"Land {own}" for own in range(3, 30))]


def camp(country, year):
    """Ten found a bloc in 1968. One leaves it in 1977, and nine in 1986."""
    if country < 10 and 1968 <= year < (1977 if country == 9 else 1986):
        return 2
    return int(country < 20 or (country == 20 and year in (1950, 1957)))


class Bibliography(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("papers.csv", papers())

    def fields(self, found):
        """The entries of the fields, each by the keyword that leads its title."""
        return {own["title"].split(" · ")[0]: own for own in found["top"][:4]}

    def test_fields_are_named_counted_and_seen_to_rise_and_fall(self):
        for command in ("detect", "track"):
            found = self.json(command, *BIBLIOGRAPHY, "--activity", "a.csv", "--report", "r.html")
            fields = self.fields(found)
            self.assertEqual(sorted(fields), FIELDS)
            self.assertEqual((found["communities"], found["sizeable"]), (34, 4))
            self.assertEqual({own["community"]: own["trend"] for own in found["trends"]},
                             {fields["flow"]["community"]: "rose",
                              fields["graphs"]["community"]: "fell"})
            self.assertEqual(found["trends"][0]["stages"][-1]["until"], "2018")
            rows = list(csv.DictReader(self.read("a.csv").splitlines()))
            self.assertEqual(sum(float(row["edges"]) for row in rows), found["edges"])
            first = [(row["snapshot"], row["edges"]) for row in found["top"][0]["activity"]]
            self.assertEqual([(row["snapshot"], float(row["edges"])) for row in rows[:6]], first)
            summary = self.run_dhnet(command, *BIBLIOGRAPHY).stdout.decode()
            self.assertRegex(summary, "34 communities.*\nThat is 4 of 20 or more nodes, and 30 sm")
            for text in (summary, self.read("r.html")):
                self.assertIn("2015 to 2018", text)
                self.assertNotIn("to 2015", text)
                self.assertRegex(text, r"\(flow · .*?\)(</a>)? rose from")
        self.assertEqual(self.json("profile", *BIBLIOGRAPHY)["profile"][4]["sizeable"], 4)
        static = self.write("e.csv", "source,target\na,b\n")
        self.refused("--activity needs times", "detect", static, "--activity", "a.csv")

    def test_attributes_describe_the_answer_and_do_not_shape_it(self):
        self.json("detect", *BIBLIOGRAPHY, "-o", "plain.csv")
        words = [*BIBLIOGRAPHY, "--describe", "papers.csv,id=paper:title,columns=venue,pages"]
        found = self.json("detect", *words, "-o", "l.csv", "--report", "r.html")
        self.assertEqual(self.read("l.csv"), self.read("plain.csv"))
        for name, own in self.fields(found).items():
            venue, pages = own["description"][0], own["description"][-1]
            self.assertEqual((venue["value"], venue["sure"]), (f"{name} days", True))
            self.assertAlmostEqual(pages["mean"], 4 + FIELDS.index(name))
        for text in (self.read("r.html"), self.run_dhnet("track", *words).stdout.decode()):
            self.assertRegex(text, r"venue of paper(: |</dt><dd>)maps days \S+% \(\S+% overall\)")
            self.assertRegex(text, r"pages of paper(: |</dt><dd>)mean 6 \(5\.\d+ overall\)")
        self.refused("say whose attributes", "detect", *BIBLIOGRAPHY, "--describe", "papers.csv")
        self.refused("will not overwrite the input", "detect", *BIBLIOGRAPHY,
                     "--describe", self.write("own.csv", ""), "-o", "own.csv")

    def test_the_page_ranks_pairs_and_can_be_read_on_a_phone(self):
        found = self.json("detect", *BIBLIOGRAPHY, "--report", "r.html", "-o", "l.csv")
        seen = self.in_browser("r.html", """
            const all = (selector) => [...document.querySelectorAll(selector)];
            const screens = (own) => own.getBoundingClientRect().bottom / innerHeight;
            const text = (own) => own.textContent;
            const box = document.getElementById("search");
            box.value = "author17, maps";
            box.dispatchEvent(new Event("input"));
            const hit = screens(all(".hit")[0]);
            all(".card button")[0].click();
            const types = all("dialog p > b").map(screens);
            const shown = () => all("dialog span").filter((own) => own.offsetHeight).length;
            const folded = shown();
            for (const more of all("dialog p > button")) more.click();
            return {hit, types, folded, whole: shown(), pair: text(all(".pairs li")[0]),
              wide: document.body.scrollWidth > innerWidth, headings: all("section > h2").map(text),
              contents: all("nav a").map((own) => text(all(own.hash + " h2")[0]))};
        """, width=375)
        self.assertLess(seen["hit"], 0.5)
        self.assertEqual((len(seen["types"]), seen["folded"], seen["wide"]), (3, 36, False))
        self.assertLess(max(seen["types"]), 2.5)
        self.assertEqual(seen["whole"], found["top"][0]["nodes"])
        self.assertEqual(seen["contents"], seen["headings"])
        label = {row[1]: row[2] for row in csv.reader(self.read("l.csv").splitlines())}
        crossing = sum(label[row["title"]] != label[word]
                       for row in csv.DictReader(papers().splitlines())
                       for word in row["keywords"].split(";"))
        field = r"\d \((maps|text) · .*\)"
        self.assertRegex(seen["pair"], rf"^{field} and {field}: {crossing} edges, 0\.")


class Votes(CommandTest):
    """Each roll call is a node for each camp, and exists for one year."""

    def setUp(self):
        super().setUp()
        self.votes = [(name, f"{year}/{call}:{camp(country, year)}", year, camp(country, year))
                      for year in YEARS for call in range(6)
                      for country, name in enumerate(COUNTRIES)]
        edges = "".join("country,{},vote,{},{},1\n".format(*own) for own in self.votes)
        self.rows = {(kind, own[at], own[2], own[3]) for own in self.votes
                     for at, kind in enumerate(("country", "vote"))}
        labels = "".join(",".join(map(str, row)) + "\n" for row in sorted(self.rows))
        self.words = ["score", self.write("e.csv", HEADER + edges), "--labels",
                      self.write("l.csv", "type,node,snapshot,community\n" + labels)]
        self.found = self.json(*self.words, "--report", "r.html")

    def test_a_bloc_that_is_nobodys_home_has_its_members_its_split_and_its_merger(self):
        self.assertEqual(self.found["splits"], [{"snapshot": "1968", "from": 1, "to": 2}])
        self.assertEqual(self.found["mergers"], [{"snapshot": "1985", "from": 2, "to": 1}])
        bloc = self.found["top"][2]["types"]["country"]
        self.assertEqual((bloc["nodes"], bloc["when"]), (10, ["1968 to 1985"] * 5))
        summary = self.run_dhnet(*self.words).stdout.decode()
        self.assertRegex(summary, r"118 nodes, 1968 to 1985, split from 1, merged into 1\n"
                                  r"  10 country: [^;]+ \(1968 to 1985\);")

    def test_the_figures_of_the_picture_are_those_of_the_labels(self):
        tips = list(map(html.unescape, re.findall("<title>(.*?)</title>", self.read("r.html"))))
        moves = Counter()
        for tip in tips:
            if found := re.fullmatch(r"(\d+ (?:node|move).*) from (\d) .* to (\d) \(.*", tip):
                for count, year in re.findall(r"(\d+)(?: nodes?)? in (\d+)(?!\d| to)", found[1]):
                    moves[int(year), int(found[2]), int(found[3])] += int(count)
        changes = ((year, camp(own, year - 1), camp(own, year))
                   for own in range(30) for year in YEARS[1:])
        self.assertEqual(moves, Counter(own for own in changes if own[1] != own[2]))
        band = re.compile(r"(\d) \(.*\) in (\d+)(?: to (\d+))?: (\d+) nodes?")
        bands = list(map(band.fullmatch, tips))
        for community, first, last, size in (own.groups() for own in bands if own):
            years = range(int(first), int(last or first) + 1)
            members = {row[1] for row in self.rows if row[2] in years and row[3] == int(community)}
            self.assertEqual(len(members), int(size))
        self.assertEqual(sum(map(bool, bands)), 24 + 24 + 6)

    def test_the_page_lists_a_snapshot_and_a_group_and_finds_names_as_people_type_them(self):
        seen = self.in_browser("r.html", """
            const all = (selector) => [...document.querySelectorAll(selector)];
            const names = () => all("dialog span").map((own) => own.firstChild.textContent).sort();
            document.querySelector("#community-2 button").click();
            const ever = all("dialog span").map((own) => own.textContent);
            const choice = document.querySelector("dialog select");
            choice.selectedIndex = [...choice.options].findIndex((own) => own.text === "1980");
            choice.dispatchEvent(new Event("change"));
            const then = names();
            const groups = all(".groups button").map((own) => {
              document.querySelector("dialog").close();
              own.click();
              return names();
            });
            const box = document.getElementById("search");
            const typed = ["Cote d'Ivoire", "Heer, Jeffrey", "Jan Moller", "Heer, Anne"];
            const hits = typed.map((text) => {
              box.value = text;
              box.dispatchEvent(new Event("input"));
              return all(".hit").map((own) => own.textContent);
            });
            return {ever, then, groups, hits};
        """)
        self.assertIn("Land 9 1968 to 1976", seen["ever"])
        self.assertEqual(seen["then"], sorted(row[1] for row in self.rows if row[2:] == (1980, 2)))
        self.assertEqual(sorted(seen["groups"], key=len),
                         [sorted(COUNTRIES[:9]), sorted(COUNTRIES[:10])])
        self.assertEqual([[hit.split(" country")[0] for hit in own] for own in seen["hits"]],
                         [[name] for name in COUNTRIES[:3]] + [[]])
        self.assertRegex(seen["hits"][0][0], "1950 to 1967 in 1 .*,\nthen 1968 to 1985 in 2 ")
