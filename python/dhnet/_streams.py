"""Tables that offer Arrow's stream, such as those of Polars, PyArrow and DuckDB, and Parquet."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from . import _native

UNITS = {1: "s", 10**3: "ms", 10**6: "us", 10**9: "ns"}


@dataclass(frozen=True)
class Stream:
    # Called only when its turn has come, since a second query may end DuckDB's first.
    open: Callable[[], Any]
    literal: bool = False

    def native(self, name: str) -> "_native.Frame":
        return name, None, self.literal, False, 0


def is_stream(data: Any) -> bool:
    """A single column, such as a Series, is none."""
    kind = type(data)
    column = (hasattr(kind, "dtype") or hasattr(kind, "type")) and not hasattr(kind, "columns")
    offers = any(hasattr(kind, own) for own in ("__arrow_c_stream__", "collect_schema", "scanner"))
    return offers and not column and not isinstance(data, pd.DataFrame)


def opened(data: Any) -> Any:
    """Runs a lazy frame of Polars, and scans a dataset of PyArrow."""
    if hasattr(type(data), "scanner"):
        return data.scanner().to_reader()
    return data if hasattr(type(data), "__arrow_c_stream__") else data.collect()


def is_parquet(path: str) -> bool:
    """A pipe cannot be looked into."""
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return False
    with open(path, "rb") as file:
        return file.read(5) == b"PAR1\x15"


def repetitive_columns(path: str) -> list[str]:
    """Text that takes under a byte a row has few values, and is quicker to read as codes."""
    import pyarrow.parquet

    facts = pyarrow.parquet.read_metadata(path)
    chunks = map(facts.row_group(0).column, range(facts.num_columns)) if facts.num_rows else []
    return [
        own.path_in_schema for own in chunks
        if own.physical_type == "BYTE_ARRAY" and own.total_uncompressed_size < own.num_values
    ]


def from_parquet(paths: Sequence[str], wanted: Sequence[str] | None) -> Stream:
    """Only columns that a word of `wanted` could name are unpacked."""
    try:
        import pyarrow.dataset
    except ImportError:
        raise ImportError(f"{paths[0]} is a Parquet file; pip install pyarrow to read it") from None

    def keyword(name: str) -> str:
        return re.sub(r"[\W_]", "", name.casefold())

    form = pyarrow.dataset.ParquetFileFormat(dictionary_columns=repetitive_columns(paths[0]))
    files = pyarrow.dataset.dataset(list(paths), format=form, partitioning="hive")
    columns = None
    if wanted and set(wanted[:2]) <= set(files.schema.names):
        words = set(map(keyword, wanted))
        columns = [name for name in files.schema.names if keyword(name) in words]
    return Stream(lambda: files.scanner(columns=columns).to_reader())


def supply_local_times(task: "_native.Task[Any]", zone: str, per_second: int, ticks: Any) -> None:
    """The library knows no zones by name."""
    unit = f"M8[{UNITS[per_second]}]"
    times = pd.DatetimeIndex(np.asarray(ticks).view(unit), tz="UTC")
    local = times.tz_convert(zone).tz_localize(None).to_numpy().astype(unit)
    task.supply_numbers(local.view(np.int64), False)
