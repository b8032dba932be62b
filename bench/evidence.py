#!/usr/bin/python3
"""Measures how often dhnet claims what is not there, and how often its claims are true.

    bench/evidence.py alarms                detect --significance on kinds of random network
    bench/evidence.py labels EDGES          score --significance on random labels
    bench/evidence.py shuffled EDGES        track, with the times dealt anew
    bench/evidence.py movers EDGES TRUTH    track's changes against the true ones

EDGES is an edge table with dhnet's own header, and TRUTH has type, node, snapshot and community.
Flags after -- go to dhnet. With --signed among them, alarms draws signed networks.
"""

import csv
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from random import Random
from typing import Any

from random_networks import DIRECTED, KINDS, SIGNED, Row
from seeded import Seeded


class Bench(Seeded):
    def run(self, *words: object) -> Any:
        return super().run(*words, *self.options.flags)

    def show_alarms(self, name: str, results: Sequence[Any]) -> None:
        overall = [result["significance"]["p"] < 0.05 for result in results]
        single = [community["p"] < 0.05 for result in results for community in result["top"]]
        shares = (f"{sum(alarms) / len(alarms):6.1%}" for alarms in (overall, single))
        print(f"{name:16} p < 0.05 in", " of networks, and".join(shares), "of communities")

    def alarms(self) -> None:
        for name, draw in (SIGNED if "--signed" in self.options.flags else KINDS).items():
            flags = ["--significance", *(["--directed"] if name in DIRECTED else [])]
            results = [
                self.run("detect", self.write(Row._fields, draw(Random(s))), "--seed", s, *flags)
                for s in self.seeds
            ]
            self.show_alarms(name, results)

    def labels(self, edges: str) -> None:
        ends = ("source", "target")
        nodes = sorted({(row[f"{end}_type"], row[end]) for row in read(edges) for end in ends})
        for count in (2, 5, 20):
            results = []
            for random in map(Random, self.seeds):
                rows = [(*node, random.randrange(count)) for node in nodes]
                labels = self.write(["type", "node", "community"], rows)
                results.append(self.run("score", edges, "--labels", labels, "--significance"))
            self.show_alarms(f"{count} groups", results)

    def shuffled(self, edges: str) -> None:
        rows = read(edges)
        relations = defaultdict(list)
        for row in filter(lambda row: row["time"], rows):
            relations[row["source_type"], row["target_type"], row.get("relation")].append(row)
        counts = []
        for seed in self.seeds:
            random = Random(seed)
            for own in relations.values():
                for row, time in zip(own, random.sample([row["time"] for row in own], len(own))):
                    row["time"] = time
            table = self.write(rows[0], (row.values() for row in rows))
            counts.append(self.run("track", table, "--seed", seed)["changes"])
        print("changes in the real order:", self.run("track", edges)["changes"], "dealt:", *counts)

    def movers(self, edges: str, truth: str) -> None:
        known = {tuple(row.values())[:3]: tuple(row.values())[3] for row in read(truth)}
        labels, changes = self.scratch / "labels.csv", self.scratch / "changes.csv"
        counts: dict[str, Counter[str]] = defaultdict(Counter)
        for seed in self.seeds:
            self.run("track", edges, "--seed", seed, "--output", labels, "--changes", changes)
            places = [(row["type"], row["node"], row["snapshot"]) for row in read(labels)]
            groups = [known.get(place) for place in places]
            true = {
                place
                for before, place, old, new in zip(places, places[1:], groups, groups[1:])
                if before[:2] == place[:2] and old != new
            }
            moving = {place[:2] for place in true}
            for row in read(changes):
                place, p = (row["type"], row["node"], row["snapshot"]), float(row["p"])
                band = "p < 0.001" if p < 0.001 else "p < 0.05" if p < 0.05 else "p >= 0.05"
                sure = "sure" if row["sure"] == "1" else "not sure"
                hits = {"all": 1, "true": int(place in true), "node": int(place[:2] in moving)}
                for kind in ("all", "in a group" if row["group"] else "lone", band, sure):
                    counts[kind].update(hits)
        for kind, count in sorted(counts.items()):
            true_share, node_share = (count[key] / count["all"] for key in ("true", "node"))
            print(
                f"{kind:12}{count['all'] / len(self.seeds):8.1f} changes: {true_share:6.1%} true,",
                f"{node_share:6.1%} by a node that moves at some time",
            )


def read(path: Path | str) -> list[dict[str, str]]:
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


if __name__ == "__main__":
    Bench.main(__doc__, ["alarms", "labels", "shuffled", "movers"])
