"""Any hashable object can be an id. The library knows it by a name."""

from collections.abc import Iterable
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd


def plain(value: Any) -> Any:
    """The form that equal values share: 1.0 is 1, also in a tuple, and NumPy's are Python's."""
    if isinstance(value, tuple):
        return tuple(map(plain, value))
    if isinstance(value, (np.number, np.bool_, np.str_)):
        value = value.item()
    whole = isinstance(value, float) and abs(value) <= 2**53 and value % 1 == 0
    return int(value) if whole else value


def text_of(value: Any) -> str:
    return str(plain(value)).encode("utf-8", "backslashreplace").decode("utf-8")


def objects(values: Iterable[Any]) -> Any:
    """An array of the values themselves, even if they are tuples."""
    return np.fromiter(values, object)


class Names(dict[Any, str]):
    """A name of its own for each distinct object, as the nodes of a graph need."""

    def __init__(self) -> None:
        self._taken = {""}
        self.all_plain = True

    def __missing__(self, value: Any) -> str:
        name = text_of(value)
        if name in self._taken:
            name = repr(value) if isinstance(value, str) else f"{name} ({type(value).__name__})"
            self.all_plain = False
        while name in self._taken:
            name += "'"
        self._taken.add(name)
        return self.setdefault(value, name)


def rank(value: Any) -> tuple[int, Any]:
    if isinstance(value, Real):
        return 0, int(value) if isinstance(value, int) else value
    if isinstance(value, tuple):
        return 2, [rank(part) for part in value]
    return 1, str(value)


class Sortable:
    """Equals the plain value, but compares with any other: numbers, then text, then tuples."""

    __slots__ = ()

    def __lt__(self, other: Any) -> bool:
        return rank(self) < rank(other)

    def __le__(self, other: Any) -> bool:
        return rank(self) <= rank(other)

    def __gt__(self, other: Any) -> bool:
        return rank(self) > rank(other)

    def __ge__(self, other: Any) -> bool:
        return rank(self) >= rank(other)

    def __reduce__(self) -> Any:
        # A pickled table then opens without this package.
        return (int, (int(self),)) if isinstance(self, int) else (str, (str(self),))


class SortableText(Sortable, str):
    __slots__ = ()


class SortableInteger(Sortable, int):
    __slots__ = ()


def id_column(ids: Any) -> Any:
    """Integers as a column of integers. Ids of mixed types become such that they sort."""
    kinds = set(map(type, ids))
    if kinds <= {int}:
        return pd.Series(ids, dtype=object).infer_objects().to_numpy()
    if len(kinds) > 1:
        # Tuples stay, since pandas would not match a subclass of them in a merge.
        wrappers: dict[type, type] = {str: SortableText}
        if kinds - {int, float, str}:
            wrappers[int] = SortableInteger
        ids = objects(wrappers[type(own)](own) if type(own) in wrappers else own for own in ids)
    return ids
