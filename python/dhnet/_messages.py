"""The library's errors and warnings, in Python's words."""

import os
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class DhnetWarning(UserWarning):
    """A guess about the input that could be wrong, or an answer that falls short."""


def warn(message: str) -> None:
    """Points at the caller's line, however deep in the package it arises."""
    level = 1
    while os.path.dirname(sys._getframe(level).f_code.co_filename) == os.path.dirname(__file__):
        level += 1
    warnings.warn(message, DhnetWarning, stacklevel=level + 1)


class Messages:
    def __init__(self) -> None:
        self.said: list[str] = []
        # For each table in memory, what its rows are called.
        self.rows: dict[str, Callable[[int], str]] = {}

    def warn(self, *messages: str) -> None:
        for message in messages:
            self.said.append(self.reworded(message))
            warn(self.said[-1])

    @contextmanager
    def errors(self) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            if type(error) is not ValueError:
                raise
            raise ValueError(self.reworded(str(error))) from None

    def reworded(self, message: str) -> str:
        """A row's number becomes its label, and a flag a keyword."""

        def row(match: re.Match[str]) -> str:
            name = self.rows.get(match[1])
            return f"{match[1]}, {name(int(match[2]))}" if name else match[0]

        def spec(match: re.Match[str]) -> str:
            pairs = (pair.split("=", 1) for pair in match[2].split(",") if "=" in pair)
            keys = {"from": "source", "to": "target"}
            words = {"yes": True, "no": False}
            given = (f", {keys.get(key, key)}={words.get(text, text)!r}" for key, text in pairs)
            return f"dhnet.{'Table' if match[1] == '--table ' else 'Nodes'}(...{''.join(given)})"

        message = re.sub(r"(\w+(?: \d+)?), row (\d+)", row, message)
        pairs = r"'[^']*?,((?:from|id|time|at|type|header|community|network)=[^']*)'"
        flags = r"(--table |--nodes |--names |--describe |(?<=as in ))"
        message = re.sub(flags + pairs, spec, message)
        message = re.sub(r"from=(\S+),to=(\S+)", r"source='\1', target='\2'", message)
        message = re.sub(r"--encoding (\w+-\d+)", r"encoding='\1'", message)
        message = re.sub(r"--(device|storage) (\w+)", r"\1='\2'", message)
        message = re.sub("(dhnet )?detect --save", "Result.save", message)
        message = message.replace("--signed", "signed=True")
        message = message.replace("--table", "dhnet.Table")
        message = message.replace("from= and to=", "source= and target=")
        return re.sub(r"(?<!\S)--([a-z-]+)", lambda flag: flag[1].replace("-", "_") + "=", message)
