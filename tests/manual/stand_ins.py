"""Small made-up files in the shapes of those that the manual's examples read."""

import gzip
from random import Random

TYPED = "source_type,source,target_type,target,time"
PEOPLE = """<graphml>
<key id="r" for="node" attr.name="role"/><key id="n" for="node" attr.name="surname"/>
<key id="s" for="edge" attr.name="since"/><key id="c" for="edge" attr.name="calls"/>
<graph edgedefault="undirected">
<node id="a"><data key="r">boss</data><data key="n">Ash</data></node>
<node id="b"><data key="r">clerk</data><data key="n">Birch</data></node>
<edge source="a" target="b"><data key="s">2019</data><data key="c">3</data></edge>
</graph></graphml>
"""
WEBS = """*Network wet\n*Vertices 2\n*Edges\n1 2
*Network dry\n*Vertices 4\n*Edges\n1 2\n3 4
*Partition habitat\n*Vertices 4\n1\n1\n2\n2
"""


def pairs(count, seed=1):
    """Mostly within four groups, of nodes from 1 to 120."""
    random = Random(seed)
    for _ in range(count):
        source = random.randrange(120)
        step = 4 * random.randrange(1, 30) if random.random() < 0.9 else random.randrange(1, 120)
        yield source + 1, (source + step) % 120 + 1


def table(header, rows):
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


def listening():
    """Each user arrives in a year of their own, so that some are new in each period."""
    yield from (("user", a, "user", b, "") for a, b in pairs(600))
    yield from (("user", a, "artist", b, 2005 + a % 7) for a, b in pairs(2000))
    yield from (("artist", artist, "tag", artist % 4, "") for artist in range(1, 121))


def write_stand_ins(directory):
    nodes = range(1, 121)
    plain = table("source,target", pairs(900))
    groups = table("node,community", ((node, node % 4) for node in nodes))
    timed = table("source,target,time", ((*e, 2000 + at % 6) for at, e in enumerate(pairs(3000))))
    ratings = ((*edge, 4, 10**9 + at * 50_000) for at, edge in enumerate(pairs(3000)))
    words = ((node, " ".join(f"w{4 * at + node % 4}" for at in range(node))) for node in nodes)
    files = {
        "ratings.csv": table("userId,movieId,rating,timestamp", ratings),
        "movies.csv": table("movieId,title,genres", ((n, f"F{n}", f"G{n % 4}|All") for n in nodes)),
        "lastfm.csv": table(TYPED, listening()),
        "citations.csv": table(TYPED, (("paper", a, "paper", b, "") for a, b in pairs(400))),
        "abstracts.csv": table("paper,text", words),
        "tribes.csv": "source,target,weight\na,b,1\nc,d,1\na,c,-1\nb,d,-1\n",
        "games.csv": timed,
        "visits/1.csv.gz": timed,
        "visits/2.csv.gz": timed,
        "people.graphml": PEOPLE,
        "people.graphml.gz": PEOPLE,
        "webs.paj": WEBS,
        "webs.csv": "node,community\n1,0\n2,0\n3,1\n4,1\n",
        **dict.fromkeys(["conferences.csv", "circles.csv"], groups),
        **dict.fromkeys(["football.csv", "friends.csv", "spring.csv", "fall.csv"], plain),
        **dict.fromkeys(["wave-2019.csv", "wave-2020.csv"], plain),
    }
    (directory / "visits").mkdir()
    for name, text in files.items():
        data = text.encode()
        (directory / name).write_bytes(gzip.compress(data) if name.endswith(".gz") else data)
