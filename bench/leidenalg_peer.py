"""Runs leidenalg on dhnet's objective, with one layer per relation and snapshot.

Takes the file that `dhnet-peer layers` writes and a seed, and prints seconds and Q as JSON.
"""

import json
import sys
import time

import igraph
import leidenalg


def main() -> None:
    layers, factors = [], []
    with open(sys.argv[1], encoding="ascii") as lines:
        nodes = int(next(lines))
        for line in lines:
            factor, directed, *fields = line.split()
            edges = list(zip(map(int, fields[0::3]), map(int, fields[1::3])))
            graph = igraph.Graph(nodes, edges, directed=directed == "1")
            weights = list(map(float, fields[2::3]))
            layers.append(leidenalg.RBConfigurationVertexPartition(graph, weights=weights))
            factors.append(float(factor))
    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(int(sys.argv[2]))
    if min(factors) < 0:
        optimiser.consider_comms = leidenalg.ALL_COMMS
    # leidenalg ignores gains below a fixed size, so the factors must not be tiny.
    scaled = [factor / max(max(factors), -min(factors)) for factor in factors]
    start = time.perf_counter()
    optimiser.optimise_partition_multiplex(layers, scaled, n_iterations=2)
    seconds = time.perf_counter() - start
    modularity = sum(factor * layer.quality() for factor, layer in zip(factors, layers))
    print(json.dumps({"seconds": {"optimize": seconds}, "modularity": modularity}))


if __name__ == "__main__":
    main()
