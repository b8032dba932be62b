"""A DataFrame as a table in memory, whose columns are converted as the reader asks for them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from . import _native
from ._ids import objects, plain, text_of

PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}
# The months and days of a period, by the first letter of its frequency.
PERIODS = {"Q": (3, 0), "M": (1, 0), "W": (0, 7), "D": (0, 1), "B": (0, 1)}
TIME_INDEXES = (pd.DatetimeIndex, pd.PeriodIndex, pd.TimedeltaIndex)


@dataclass(frozen=True)
class Frame:
    data: pd.DataFrame
    # Whether ids stay as they stand, as those of a graph do.
    literal: bool = False
    # What messages call a row, if not by its label.
    row_name: Callable[[int], str] | None = None
    # Whether its ids are names from a list of nodes that comes with it.
    listed: bool = False
    # The objects that the cells of a column are the names of.
    ids: Mapping[int, Any] = field(default_factory=dict)

    def native(self, name: str) -> "_native.Frame":
        headers = [text_of(header) for header in self.data.columns]
        timed = isinstance(self.data.index, TIME_INDEXES)
        return name, headers, self.literal, timed, len(self.data)

    def row_namer(self) -> Callable[[int], str]:
        index = self.data.index
        return self.row_name or (lambda row: f"row {index[row]}")

    def column(self, at: int) -> pd.Series:
        """The index comes after the last column."""
        return self.data.iloc[:, at] if at < self.data.shape[1] else self.data.index.to_series()


def supply(
    task: "_native.Task[Any]", frame: Frame, column: int, names: Mapping[Any, str], threads: int,
    as_written: bool,
) -> None:
    """`names` has the objects that do not go by their text. `as_written` keeps local clocks."""
    series = without_categories(frame.column(column))
    names = {} if frame.listed or frame.ids else names
    as_they_are = not names and column not in frame.ids
    if (arrow := as_arrow(series)) is not None and (as_they_are or series.dtype.kind in "Mm"):
        return task.supply_stream(arrow.__arrow_c_stream__(None))
    if series.dtype == object and as_they_are:
        if task.supply_strings(np.ascontiguousarray(series.to_numpy()), None, threads):
            return
        series = inferred(series)
    if series.dtype == object and not {list, set, np.ndarray}.isdisjoint(map(type, series)):
        return supply_lists(task, series, names)
    if isinstance(series.dtype, pd.PeriodDtype) and series.dt.freq.rule_code[0] in "AY":
        series = series.dt.year.astype(float).where(series.notna())
    if isinstance(series.dtype, (pd.PeriodDtype, pd.DatetimeTZDtype)) or (
        isinstance(series.dtype, np.dtype) and series.dtype.kind in "Mm"
    ):
        return supply_times(task, series, as_written)
    if (numbers := as_numbers(series)) is not None:
        return task.supply_numbers(np.ascontiguousarray(numbers), numbers.dtype.kind == "f")
    codes, distinct = numbered(series)
    codes = np.ascontiguousarray(codes, np.int32)
    distinct = np.ascontiguousarray(pd.Series(distinct, dtype=object).to_numpy())
    if not (as_they_are and task.supply_strings(distinct, codes, threads)):
        task.supply_coded(codes, [names.get(value) or text_of(value) for value in distinct])


def as_arrow(series: pd.Series) -> Any:
    """Text, times or lists that pandas keeps in Arrow's form, or else None."""
    coded = isinstance(series.dtype, pd.CategoricalDtype)
    values = series.dtype.categories if coded else series
    if not str(getattr(values.dtype, "storage", "")).startswith("pyarrow"):
        return None
    import pyarrow

    chunks = values.array.__arrow_array__()
    kind = str(chunks.type).removeprefix("large_").removeprefix("fixed_size_")
    if coded:
        chunks = pyarrow.chunked_array([pyarrow.array(series)])
    readable = kind.startswith(("string", "timestamp", "date", "duration", "list"))
    return chunks if readable and hasattr(chunks, "__arrow_c_stream__") else None


def supply_lists(task: "_native.Task[Any]", series: pd.Series, names: Mapping[Any, str]) -> None:
    """A list, a set or an array is several ids, and any other value one."""

    def items(cell: Any) -> list[Any]:
        own = sorted(cell, key=text_of) if isinstance(cell, set) else cell
        own = own if isinstance(own, (list, np.ndarray)) else [own]
        if any(isinstance(item, (list, set, dict, np.ndarray)) for item in own):
            raise ValueError(f"column {series.name!r}: a list must hold ids, got {cell!r}")
        return [plain(item) for item in own if pd.isna(item) is not True]

    lists = [None if gap else items(cell) for cell, gap in zip(series, series.isna())]
    integers = all(isinstance(item, int) for own in lists for item in own or ())
    task.supply_lists(
        [own and [names.get(item) or text_of(item) for item in own] for own in lists], integers
    )


def without_categories(series: pd.Series) -> pd.Series:
    """Categories of text stay, since they are numbered already. Python's strings are objects."""
    if isinstance(series.dtype, pd.CategoricalDtype):
        own = series.dtype.categories.dtype
        if own.kind in "iufMm" or isinstance(own, pd.PeriodDtype):
            return series.astype(object if series.hasnans else own)
    return series.astype(object) if getattr(series.dtype, "storage", "") == "python" else series


def inferred(series: pd.Series) -> pd.Series:
    """Objects that are all numbers or periods of time, as such, unless digits would be lost."""
    kind = pd.api.types.infer_dtype(series, skipna=True)
    present = series.dropna()
    if kind == "integer" and -(2**63) <= present.min() and present.max() < 2**63:
        return series.astype("Int64") if series.hasnans else series.astype(np.int64)
    if kind in ("floating", "mixed-integer-float") and present.abs().max() < 2**53:
        return series.where(series.notna(), np.nan).astype(float)
    return pd.Series(pd.array(series.to_numpy())) if kind in ("period", "timedelta") else series


def supply_times(task: "_native.Task[Any]", series: pd.Series, as_written: bool) -> None:
    months, days = 0, 0
    if isinstance(series.dtype, pd.PeriodDtype):
        each = series.dt.freq
        months, days = (each.n * own for own in PERIODS.get(each.rule_code[0], (0, 0)))
        series = series.dt.start_time
    dates = series.dtype.kind == "M"
    zoned = isinstance(series.dtype, pd.DatetimeTZDtype)
    if zoned:
        series = series.dt.tz_localize(None) if as_written else series.dt.tz_convert(None)
    values = series.to_numpy()
    unit, _ = np.datetime_data(values.dtype)
    ticks = np.ascontiguousarray(values.view(np.int64))
    task.supply_times(ticks, PER_SECOND[unit], dates, months, days, zoned)


def as_numbers(series: pd.Series) -> Any:
    """64-bit integers or floats, or None where the column has none or they would lose digits."""
    if series.dtype.kind not in "iubf":
        return None
    if series.dtype.kind != "f" and not series.hasnans:
        fits = series.dtype.kind != "u" or series.empty or int(series.max()) < 2**63
        return series.to_numpy(np.int64) if fits else None
    reals = series.to_numpy(np.float64, na_value=np.nan)
    exact = series.dtype.kind == "f" or not ((reals >= 2**53) | (reals <= -(2**53))).any()
    return reals if exact else None


def numbered(series: pd.Series) -> tuple[Any, Any]:
    """A code for each row, or -1 for a missing value, and what the codes stand for."""
    if isinstance(series.dtype, pd.CategoricalDtype):
        return series.cat.codes, series.cat.categories
    try:
        if series.dtype != object or pd.api.types.infer_dtype(series) != "string":
            codes, distinct = pd.factorize(series.to_numpy() if series.dtype == object else series)
            return codes, distinct
    except TypeError:
        raise ValueError(f"column {series.name!r}: an id must be hashable") from None
    # Unlike pandas, a dict tells texts apart that differ only after a zero byte.
    known: dict[Any, int] = {}
    codes = np.array([known.setdefault(value, len(known)) for value in series], np.int64)
    return np.where(series.isna(), -1, codes), objects(known)
