"""Lets what nodes say help to group them: each is linked to those whose text is most like its own.

    python3 node_features.py citations.csv abstracts.csv --communities 7 --truth fields.csv

The table of texts has ids in its first column, which is named after their type, and text in its
second. An id may have several rows. Needs the dhnet package and scikit-learn.
"""

import argparse

import numpy as np
import pandas as pd
from sklearn.decomposition import TruncatedSVD
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.neighbors import NearestNeighbors

import dhnet


def similar(texts: pd.Series, kind: str) -> pd.DataFrame:
    """Edges from each node of a type to its 15 nearest. The index of `texts` holds the ids."""
    vectors = TfidfVectorizer(token_pattern=r"\w+").fit_transform(texts)
    # A text without words is equally far from all others, so its neighbours would be arbitrary.
    worded = vectors.getnnz(axis=1) > 0
    ids, vectors = texts.index[worded], vectors[worded]
    if min(vectors.shape) > 64:
        vectors = TruncatedSVD(64, random_state=0).fit_transform(vectors)
    finder = NearestNeighbors(n_neighbors=min(15, len(ids) - 1), metric="cosine")
    nearest = finder.fit(vectors).kneighbors(return_distance=False)
    pairs = pd.DataFrame({"source": np.repeat(ids, nearest.shape[1]), "target": ids[nearest.flat]})
    return pairs.assign(source_type=kind, target_type=kind, relation="similar")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("edges")
    parser.add_argument("texts")
    parser.add_argument("--communities", type=int)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--truth", help="known labels, of some nodes at least")
    parser.add_argument("--output", help="write the labels from links and texts")
    given = parser.parse_args()

    table = pd.read_csv(given.texts, dtype=str, keep_default_na=False)
    kind, column = table.columns[:2]
    alike = similar(table.groupby(kind, sort=False)[column].agg(" ".join), kind)
    options = {"communities": given.communities, "seed": given.seed}
    by_links = dhnet.detect(given.edges, **options)
    by_both = dhnet.detect([given.edges, alike], **options)
    if given.output:
        by_both.write_labels(given.output)

    # The links' communities have not seen the texts, so the similar pairs are a fair test of them.
    linked = by_links.labels[by_links.labels["type"].str.lower() == kind.lower()]
    linked = linked.assign(node=linked["node"].astype(str))
    pairs = alike[alike["source"].isin(linked["node"]) & alike["target"].isin(linked["node"])]
    if pairs.empty:
        parser.error(f"the edges and the texts share no two nodes of the type {kind!r}")
    paired = linked["node"].isin(pairs[["source", "target"]].stack())
    test = dhnet.significance(pairs, linked[paired])
    print(f"Similar pairs within the links' communities: {test.observed:.0%},",
          f"against {test.expected:.0%} by chance")
    if given.truth:
        before = dhnet.score(given.edges, by_links, given.truth).agreement
        after = dhnet.score([given.edges, alike], by_both, given.truth).agreement
        assert before and after
        print(f"NMI from links: {before.nmi:.2f}, and with texts: {after.nmi:.2f}")


if __name__ == "__main__":
    main()
