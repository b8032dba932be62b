"""Kinds of random network, none of which has communities. Each gives the rows of an edge table."""

from collections.abc import Callable
from itertools import accumulate
from random import Random
from typing import NamedTuple


class Row(NamedTuple):
    source_type: str
    source: int
    target_type: str
    target: int
    time: int | str = ""
    weight: float = 1
    relation: str = ""


Pairs = list[tuple[int, int]]


def pairs(random: Random, nodes: int, count: int, tail: float = 1, targets: int = 0) -> Pairs:
    """Distinct pairs, between two types if there are `targets`. A higher `tail` gives hubs."""
    found: dict[tuple[int, int], None] = {}
    while len(found) < count:
        a, b = (int(random.random() ** tail * size) for size in (nodes, targets or nodes))
        if targets or (a != b and (b, a) not in found):
            found[a, b] = None
    return list(found)


def plain(edges: Pairs, time: int | str = "", relation: str = "", target: str = "a") -> list[Row]:
    return [Row("a", a, target, b, time, 1, relation) for a, b in edges]


def weighted(random: Random, rows: list[Row], spread: float) -> list[Row]:
    return [row._replace(weight=random.lognormvariate(0, spread)) for row in rows]


def signed(random: Random, rows: list[Row], negative: float) -> list[Row]:
    return [row._replace(weight=-row.weight) if random.random() < negative else row for row in rows]


def regular(random: Random) -> list[Row]:
    ends = list(range(200)) * 4
    random.shuffle(ends)
    return plain([(a, b) for a, b in zip(ends[::2], ends[1::2]) if a != b])


def persistent(random: Random) -> list[Row]:
    edges = pairs(random, 100, 300)
    return [row for time in range(6) for row in plain(edges, time)]


def multiplex(random: Random) -> list[Row]:
    edges = pairs(random, 100, 300)
    return [row for name in "pqrs" for row in plain(random.sample(edges, 240), relation=name)]


def reciprocal(random: Random) -> list[Row]:
    edges = pairs(random, 100, 300)
    return plain(edges + [(b, a) for a, b in edges])


def one_to_many(random: Random) -> list[Row]:
    venues = [(node, random.randrange(6)) for node in range(100)]
    return plain(pairs(random, 100, 300)) + plain(venues, target="venue")


def counts(random: Random) -> list[Row]:
    """Small, dense and weighted, with the same favourite pairs in every year."""
    rows = plain([(node, random.randrange(29)) for node in range(50)], target="state")
    for target, size in ("b", 33), ("c", 45):
        sources, targets = ([random.lognormvariate(0, 1) for _ in range(n)] for n in (50, size))
        cells = [(a, b) for a in range(50) for b in range(size)]
        rates = list(accumulate(sources[a] * targets[b] * random.expovariate(1) for a, b in cells))
        for time in range(13):
            rows += plain(random.choices(cells, cum_weights=rates, k=300), time, target=target)
    return rows


KINDS: dict[str, Callable[[Random], list[Row]]] = {
    "tiny": lambda r: plain(pairs(r, 20, 50)),
    "sparse": lambda r: plain(pairs(r, 500, 350)),
    "medium": lambda r: plain(pairs(r, 200, 800)),
    "large": lambda r: plain(pairs(r, 3000, 12000)),
    "dense": lambda r: plain(pairs(r, 40, 450)),
    "regular": regular,
    "tree": lambda r: plain([(node, r.randrange(node)) for node in range(1, 300)]),
    "heavy-tailed": lambda r: plain(pairs(r, 200, 600, 3)),
    "weighted": lambda r: weighted(r, plain(pairs(r, 100, 300)), 1.5),
    "complete": lambda r: weighted(r, plain([(a, b) for a in range(50) for b in range(a)]), 1),
    "directed": lambda r: plain(pairs(r, 100, 300)),
    "reciprocal": reciprocal,
    "bipartite": lambda r: plain(pairs(r, 150, 600, 1, 60), target="b"),
    "bipartite hubs": lambda r: plain(pairs(r, 300, 1500, 2.5, 100), target="b"),
    "snapshots": lambda r: [row for t in range(20) for row in plain(pairs(r, 100, 40), t)],
    "persistent": persistent,
    "multiplex": multiplex,
    "one-to-many": one_to_many,
    "yearly counts": counts,
}
SIGNED: dict[str, Callable[[Random], list[Row]]] = {
    "enmities": lambda r: signed(r, KINDS["medium"](r), 1),
    "signed hubs": lambda r: signed(r, KINDS["heavy-tailed"](r), 0.3),
    "signed complete": lambda r: signed(r, KINDS["complete"](r), 0.5),
    "votes": lambda r: signed(r, plain(pairs(r, 30, 1100, 1, 40), target="b"), 0.4),
}
DIRECTED = {"directed", "reciprocal"}
