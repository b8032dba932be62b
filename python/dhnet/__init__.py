"""Community detection in networks that have several kinds of node and change over time.

A network is a table of pandas, Polars, PyArrow or DuckDB, a path, a `Table`, a list of pairs, a
`Block`, a SciPy sparse matrix, a graph of NetworkX, igraph or PyTorch Geometric, a list of these,
or a dict of them by time. Labels are a result, a dict, a Series, a list of sets, a table or a path.
Options are the flags of the `dhnet` command as keywords: `--min-size 5` is `min_size=5`. Bad input
raises ValueError, and a guess that could be wrong gives a `DhnetWarning`.
"""

from . import _native
from ._answers import SavedAnswer, load
from ._compare import Agreement, compare
from ._jobs import detect, modularity, predict, profile, score, significance, track
from ._messages import DhnetWarning
from ._results import Prediction, Result, Significance, Tracking
from ._simulate import Planted, simulate
from ._sources import Block, Nodes, Table

__version__: str = _native.version
__all__ = [
    "Agreement",
    "Block",
    "DhnetWarning",
    "Nodes",
    "Planted",
    "Prediction",
    "Result",
    "SavedAnswer",
    "Significance",
    "Table",
    "Tracking",
    "compare",
    "detect",
    "load",
    "modularity",
    "predict",
    "profile",
    "score",
    "significance",
    "simulate",
    "track",
]
