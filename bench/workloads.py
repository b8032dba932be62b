"""Generated networks with heavy-tailed degrees and uneven communities."""

import json
import math
import subprocess
from pathlib import Path
from typing import NamedTuple


class Block(NamedTuple):
    source: str
    target: str
    edges: int
    random_share: float
    timed: bool = False


class Shape(NamedTuple):
    nodes: dict[str, int]
    communities: int
    blocks: list[Block]


SHAPES = {
    # The sizes of the paper's Yelp network.
    "reviews": Shape(
        {"user": 5116, "business": 3566, "category": 207},
        11,
        [
            Block("user", "user", 141_744, 0.7),
            Block("user", "business", 194_712, 0.7, timed=True),
            Block("business", "category", 17_280, 0.3),
        ],
    ),
    # The hospitals are hubs, which patients visit again and again.
    "visits": Shape(
        {"patient": 300_000, "doctor": 20_000, "hospital": 100},
        20,
        [
            Block("patient", "doctor", 6_000_000, 0.3, timed=True),
            Block("patient", "hospital", 4_000_000, 0.3, timed=True),
            Block("doctor", "hospital", 40_000, 0.1),
        ],
    ),
    "plain": Shape({"node": 500_000}, 500, [Block("node", "node", 5_000_000, 0.4)]),
}


def model(shape: Shape, scale: int, snapshots: int) -> dict[str, object]:
    """The input of `dhnet simulate --model`."""
    count = round(shape.communities * math.sqrt(scale))
    sizes = [(rank + 1) ** -0.5 for rank in range(count)]
    shares = [size / sum(sizes) for size in sizes]
    chance_inside = sum(share * share for share in shares)
    blocks = []
    for block in shape.blocks:
        pairs = shape.nodes[block.source] * shape.nodes[block.target] * scale * scale
        draws = pairs / (2 if block.source == block.target else 1)
        density = block.edges * scale / draws / (snapshots if block.timed else 1)
        between = density * block.random_share
        theta = {"inside": between + (density - between) / chance_inside, "between": between}
        ends = {"from": block.source, "to": block.target}
        blocks.append({**ends, "theta": theta, "timed": block.timed})
    types = [
        {"name": name, "nodes": nodes * scale, "shares": shares, "heterogeneity": 0.8}
        for name, nodes in shape.nodes.items()
    ]
    return {"communities": count, "snapshots": snapshots, "types": types, "blocks": blocks}


def generate(build: Path, name: str, scale: int = 1, snapshots: int = 12) -> Path:
    """The edge table of a shape, which is kept in the build directory."""
    path = build / "workloads" / f"{name}-x{scale}-s{snapshots}.csv"
    if not path.exists():
        path.parent.mkdir(exist_ok=True)
        command = [str(build / "dhnet"), "simulate", "--model", "-", "--output", str(path)]
        text = json.dumps(model(SHAPES[name], scale, snapshots))
        subprocess.run(command, input=text, text=True, check=True, stdout=subprocess.DEVNULL)
    return path
