"""A DataFrame as a table in memory, whose columns are converted as the reader asks for them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from . import _native
from ._ids import objects, text_of

PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}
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

    def native(self, name: str) -> tuple[str, list[str], bool, bool]:
        headers = [text_of(header) for header in self.data.columns]
        return name, headers, self.literal, isinstance(self.data.index, TIME_INDEXES)

    def row_namer(self) -> Callable[[int], str]:
        index = self.data.index
        return self.row_name or (lambda row: f"row {index[row]}")

    def column(self, at: int) -> pd.Series:
        """The index comes after the last column."""
        return self.data.iloc[:, at] if at < self.data.shape[1] else self.data.index.to_series()


def supply(
    task: "_native.Task[Any]", frame: Frame, column: int, names: Mapping[Any, str], threads: int
) -> None:
    """`names` has the objects that do not go by their text."""
    series = without_categories(frame.column(column))
    names = {} if frame.listed or frame.ids else names
    as_they_are = not names and column not in frame.ids
    if series.dtype == object and as_they_are:
        if task.supply_strings(np.ascontiguousarray(series.to_numpy()), None, threads):
            return
        series = inferred(series)
    found = as_times(series) or as_numbers(series)
    if found:
        return task.supply_numbers(found[0], np.ascontiguousarray(found[1]), found[2])
    codes, distinct = numbered(series)
    codes = np.ascontiguousarray(codes, np.int32)
    distinct = np.ascontiguousarray(pd.Series(distinct, dtype=object).to_numpy())
    if not (as_they_are and task.supply_strings(distinct, codes, threads)):
        task.supply_coded(codes, [names.get(value) or text_of(value) for value in distinct])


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


def as_times(series: pd.Series) -> tuple[str, Any, int] | None:
    if isinstance(series.dtype, pd.PeriodDtype):
        if series.dt.freq.name[0] in "AY":
            return as_numbers(series.dt.year.astype(float).where(series.notna()))
        series = series.dt.start_time
    if series.dtype.kind not in "Mm":
        return None
    dates = series.dtype.kind == "M"
    # Only some versions of pandas turn Arrow's times into NumPy's, but all give objects.
    if not isinstance(series.dtype, (np.dtype, pd.DatetimeTZDtype)):
        series = series.astype(object)
        series = pd.to_datetime(series, utc=True) if dates else pd.to_timedelta(series)
    if isinstance(series.dtype, pd.DatetimeTZDtype):
        series = series.dt.tz_convert(None)
    values = series.to_numpy()
    unit, _ = np.datetime_data(values.dtype)
    return "dates" if dates else "durations", values.view(np.int64), PER_SECOND[unit]


def as_numbers(series: pd.Series) -> tuple[str, Any, int] | None:
    if series.dtype.kind not in "iubf":
        return None
    if series.dtype.kind != "f" and not series.hasnans:
        fits = series.dtype.kind != "u" or series.empty or int(series.max()) < 2**63
        return ("integers", series.to_numpy(np.int64), 1) if fits else None
    reals = series.to_numpy(np.float64, na_value=np.nan)
    exact = series.dtype.kind == "f" or not ((reals >= 2**53) | (reals <= -(2**53))).any()
    return ("reals", reals, 1) if exact else None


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
