"""Turns vega-datasets' birdstrikes.csv, on standard input, into the demo's edge table."""

import csv
import sys
from collections import Counter


def main() -> None:
    edges: Counter[tuple[str, str, str, str]] = Counter()
    for row in csv.DictReader(sys.stdin):
        airport, year = row["Airport Name"], row["Flight Date"][:4]
        edges["state", airport, row["Origin State"], ""] = 1
        ends = {"species": row["Wildlife Species"], "operator": row["Aircraft Airline Operator"]}
        for kind, name in ends.items():
            if not name.lower().startswith("unknown"):
                edges[kind, airport, name, year] += 1
    out = csv.writer(sys.stdout, lineterminator="\n")
    out.writerow(["source_type", "source", "target_type", "target", "time", "weight"])
    for kind in ("state", "species", "operator"):
        for (own_kind, airport, name, year), count in sorted(edges.items()):
            if own_kind == kind:
                out.writerow(["airport", airport, kind, name, year, count])


if __name__ == "__main__":
    main()
