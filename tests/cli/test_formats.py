"""The field's formats, as igraph and NetworkX write them."""

import csv
import html.entities

from support import CASES, DEMO, HEADER, CommandTest

GRAPHML = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">{}</graphml>'
GEXF = """<?xml version="1.0"?><gexf><graph mode="dynamic" defaultedgetype="undirected">
<attributes class="edge"><attribute id="weight" title="Weight"/></attributes>
<nodes><node id="a"/><node id="b"/><node id="c"/></nodes><edges>
<edge source="a" target="b" start="2001" end="2003"/>
<edge source="b" target="c"><spells><spell timestamp="2001"/><spell start="2003"/></spells></edge>
<edge source="a" target="c"><attvalues><attvalue for="weight" value="5" timestamp="2002"/>
</attvalues></edge></edges></graph></gexf>"""


class Formats(CommandTest):
    def communities(self, *words):
        found = self.json("detect", *words, "-o", "l.csv")
        rows = csv.DictReader(self.read("l.csv").splitlines())
        return found, {row["node"]: int(row["community"]) for row in rows}

    def test_networkx_writes_what_we_read(self):
        nx = self.module("networkx")
        graph = nx.relabel_nodes(nx.les_miserables_graph(), {"Valjean": "Valjéan&co"})
        writers = {
            "gml": nx.write_gml,
            "graphml": nx.write_graphml,
            "gexf": nx.write_gexf,
            "net": nx.write_pajek,
            "edgelist": nx.write_edgelist,
        }
        for extension, write in writers.items():
            for own in (graph.copy(), nx.DiGraph(list(graph.edges(data=True)))):
                with self.subTest(extension=extension, directed=own.is_directed()):
                    if extension != "edgelist":
                        own.add_node("all alone")
                    # Without an extension, the content alone has to tell.
                    write(own, str(self.dir / "graph"))
                    flags = ["--directed"] if extension == "edgelist" and own.is_directed() else []
                    found, labels = self.communities("graph", *flags)
                    self.assertEqual((set(labels), found["warnings"]), (set(own), []))
                    groups = nx.utils.groups(labels).values()
                    expected = nx.community.modularity(own, groups)
                    self.assertAlmostEqual(found["modularity"], expected, 12)

    def test_igraph_writes_what_we_read(self):
        igraph = self.module("igraph")
        graph = igraph.Graph.Famous("Zachary")
        graph.add_edge(3, 3)
        graph.vs["name"] = graph.vs["id"] = [f"member {node}" for node in range(34)]
        graph.es["weight"] = [1 + edge % 3 for edge in range(graph.ecount())]
        for kind in ("pajek", "gml", "graphml"):
            with self.subTest(kind):
                own = graph.copy()
                del own.vs["name" if kind == "pajek" else "id"]
                own.write(str(self.dir / "graph"), format=kind)
                found, labels = self.communities("graph")
                expected = graph.modularity([labels[name] for name in graph.vs["name"]], "weight")
                self.assertAlmostEqual(found["modularity"], expected, 12)

    def test_attributes_give_types_times_and_relations(self):
        nx = self.module("networkx")
        graph = nx.MultiGraph()
        graph.add_nodes_from(["ann", "bo"], role="user", camp="red")
        graph.add_node("cafe", role="shop", camp="blue")
        graph.add_edge("ann", "cafe", when=2019, how="tips", stars=2)
        graph.add_edge("bo", "cafe", when=2020, how="visits", stars=3)
        for write in (nx.write_gml, nx.write_graphml, nx.write_gexf):
            write(graph, str(self.dir / "g"))
            spec = "g,type=role,time=when,relation=how,weight=stars"
            found = self.json("score", "--table", spec.replace("type=role,", ""), "--labels",
                              "g,community=camp")
            self.assertEqual(found["communities"], 2)
            found = self.json("detect", "--table", spec)
            self.assertEqual((found["types"], found["snapshots"]), ({"user": 2, "shop": 1}, 2))
            relations = [relation["relation"] for relation in found["relations"]]
            self.assertEqual(relations, ["user-shop:tips", "user-shop:visits"])
            self.assertIn("'stars'", self.json("detect", "g")["warnings"][0])
            self.refused("no attribute 'size'; they have", "detect", "--table", "g,weight=size")

    def test_our_own_graphml_reads_back_to_the_same_q(self):
        rows = [f"u,{i % 7},s,{i % 5},20{10 + i % 9}-0{1 + i % 2}-01,r{i % 2}" for i in range(200)]
        header = "source_type,source,target_type,target,time,relation"
        self.write("e.csv", "\n".join([header, *rows]))
        for words in ([DEMO], [DEMO, "--directed=airport-state"], ["e.csv", "--snapshot", "month"]):
            found = self.json("detect", *words, "--graphml", "g.graphml", "-o", "l.csv")
            for labels in ("l.csv", "g.graphml"):
                scored = self.json("score", "g.graphml", "--labels", labels)
                self.assertAlmostEqual(scored["modularity"], found["modularity"], 12)
                self.assertEqual(scored["snapshots"], found["snapshots"])

    def test_gexf_edges_count_in_each_snapshot_that_they_touch(self):
        found = self.json("detect", self.write("g.gexf", GEXF))
        self.assertEqual((found["edges"], found["snapshots"]), (6, 3))

    def test_xml_expands_no_entity_and_keeps_to_the_limits(self):
        self.write("secret", "x")
        for entity in ('"text"', 'SYSTEM "secret"'):
            body = GRAPHML.format('<graph><node id="a"><data key="k">&e;</data></node></graph>')
            self.write("g.xml", f"<!DOCTYPE graphml [<!ENTITY e {entity}>]>{body}")
            self.refused("the entity 'e' is not expanded", "detect", "g.xml")
        for body, message in (
            ("<a>" * 200, "nesting is deeper than the limit"),
            (f'<graph><node id="{"a" * (2 << 20)}"/></graph>', "longer than the limit"),
            ("<graph><node id='a'></graph>", "line 1: the XML is broken"),
            ("<graph><node id='a'/><node id='a'/></graph>", "declared twice"),
        ):
            self.refused(message, "detect", self.write("g.xml", GRAPHML.format(body)))

    def test_arcs_and_edges_are_one_directed_relation(self):
        for flags in ([], ["--directed"]):
            found = self.json("detect", CASES / "mixed.net", *flags)
            relations = [(own["relation"], own["edges"]) for own in found["relations"]]
            self.assertEqual((relations, found["warnings"]), ([("node>node", 13)], []))
        arcs = [("a", "b", None, 1), ("b", "c", None, 1), ("c", "b", None, 1)]
        nodes = '<node id="a"/><node id="b"/><node id="c"/>'
        arc, edge = '<edge source="a" target="b" {}/>', '<edge source="b" target="c" {}/>'
        inner = f'<node id="d"><graph edgedefault="undirected">{edge.format("")}</graph></node>'
        for root, default, rest in (
            ("graphml", "", arc.format('directed="true"') + edge.format('directed="false"')),
            ("graphml", 'edgedefault="directed"', inner + arc.format("")),
            ("gexf", "", arc.format('type="directed"') + edge.format("")),
            ("gexf", 'defaultedgetype="directed"', arc.format("") + edge.format('type="mutual"')),
        ):
            self.write("g", f"<{root}><graph {default}>{nodes}{rest}</graph></{root}>")
            self.assertEqual(self.edges("g"), arcs, rest)

    def test_neo4j_keeps_its_labels_and_relationship_types(self):
        found = self.json("detect", CASES / "neo4j.graphml")
        self.assertEqual((found["types"], found["warnings"]), ({"Person": 2, "Film": 1}, []))
        relations = [own["relation"] for own in found["relations"]]
        self.assertEqual(relations, ["Person>Film:ACTED_IN", "Person>Film:DIRECTED"])
        for labels, types in (
            ([":Actor:Person", ":Person", ":Film"], {"Person": 2, "Film": 1}),
            ([":Actor:Person", ":Person", ":Person"], {"Person": 3}),
            ([":Entity:Person", ":Entity:Person", ":Entity:Film"], {"Person": 2, "Film": 1}),
        ):
            node = '<node id="n{}" labels="{}"><data key="type">own</data></node>'
            nodes = "".join(node.format(*own) for own in enumerate(labels))
            edge = '<edge source="n0" target="n2" label="IN"/>'
            self.write("g", GRAPHML.format(f"<graph>{nodes}{edge}</graph>"))
            found = self.json("detect", "g")
            self.assertEqual(found["types"], types)
            self.assertIn("type=labels", found["warnings"][0])
            found = self.json("detect", "--table", "g,type=labels")
            self.assertEqual((set(found["types"]), found["warnings"]), (set(labels), []))

    def test_an_entity_is_named_wherever_it_stands(self):
        self.refused("line 4: the entity 'eacute'", "detect", CASES / "entity.graphml")
        for head in ("", '<!DOCTYPE graphml SYSTEM "graphml.dtd">'):
            for node in ('<node id="&lt;&#233;{}"/>', '<node id="a"><data>{}</data></node>'):
                text = head + GRAPHML.format(f"<!-- &c; --><graph>{node}</graph>")
                self.refused("the entity 'euro'", "detect", self.write("g", text.format("&euro;")))
                self.assertEqual(self.json("detect", self.write("g", text.format("")))["nodes"], 1)

    def test_xml_in_each_encoding(self):
        self.assertEqual(self.edges(CASES / "cp1252.graphml")[0][0], "café")
        self.assertEqual(self.edges(CASES / "utf8.graphml")[1][1], "é")
        body = GRAPHML.format('<graph><edge source="é€" target="b"/></graph>')
        for declared, real, flags in (
            ("UTF-16", "utf-16", []),
            ("latin1", "utf-8-sig", []),
            ("UTF-16", "utf-8", ["--encoding", "utf-8"]),
            ("UTF-16", "utf-16", ["--encoding", "utf-16"]),
            ("UTF-16", "utf-16", ["--encoding", "utf-8"]),
            ("KOI8-R", "cp1252", ["--encoding", "windows-1252"]),
        ):
            text = f'<?xml version="1.0" encoding="{declared}"?>{body}'
            (self.dir / "g").write_bytes(text.encode(real))
            self.assertEqual(self.edges("g", *flags)[0][0], "é€", (declared, real))
        one_line = body.replace("<graph>", "<graph>" + f"<!--{' ' * 100_000}--><desc/>" * 200)
        self.assertEqual(self.json("detect", self.write("g", one_line))["edges"], 1)

    def test_padding_is_no_part_of_a_value(self):
        found = self.json("detect", CASES / "padded.graphml")
        self.assertEqual((found["types"], found["warnings"]), ({"user": 3}, []))
        self.assertEqual([edge[3] for edge in self.edges(CASES / "padded.graphml")], [2.5, 1])
        self.write("e.csv", HEADER + 'u," a",u,a,,1\n')
        self.json("detect", "e.csv", "--graphml", "g")
        self.assertEqual(self.edges("g"), [(" a", "a", None, 1)])

    def test_gml_has_the_entities_of_latin_1_and_brackets_in_strings(self):
        self.assertEqual(self.edges(CASES / "entity.gml")[0][0], "Müller")
        found = self.json("detect", CASES / "bracket.gml")
        self.assertEqual((found["nodes"], found["edges"]), (3, 2))
        names = "".join(f"&{html.entities.codepoint2name[code]};" for code in range(160, 256))
        graph = f'graph # [\n[ node [ id 1 label "x{names}&T;" ] edge [ source 1 target 1 ] ]'
        self.write("g", f'# a [b]\nCreator "a\n[" meta [ a 1 ]\n{graph}')
        self.assertEqual(self.edges("g")[0][0], "x" + html.unescape(names) + "&T;")

    def test_sif_ignores_a_repeat(self):
        self.assertEqual(self.json("detect", CASES / "repeated.sif")["edges"], 2)
        self.assertEqual(self.json("detect", self.write("f.sif", "a x b b\na y b\n"))["edges"], 2)
