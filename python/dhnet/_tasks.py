"""Waiting for the native part, which works on a thread of its own."""

import sys
import time
from collections.abc import Callable
from typing import TypeVar

from . import _native

Value = TypeVar("Value")
Progress = bool | Callable[[str, int, int], object] | None


class Bar:
    """One line on standard error. Unasked, it shows only where someone watches long work."""

    def __init__(self, progress: Progress) -> None:
        watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._due = 0.0 if progress is True else 2.0 if progress is None and watched else None
        self._shown = ""

    def show(self, stage: str, completed: int, total: int, seconds: float) -> None:
        if self._due is None or seconds < self._due:
            return
        self._due = seconds + 0.2
        filled = "#" * (30 * completed // max(total, 1))
        count = f" {completed}/{total}" if total else ""
        line = f"{stage} [{filled:.<30}]{count}  {seconds:.0f} s"
        self._shown = line.ljust(len(self._shown))
        print("\r" + self._shown, end="", file=sys.stderr, flush=True)

    def wipe(self) -> None:
        if self._shown:
            print("\r" + " " * len(self._shown), end="\r", file=sys.stderr, flush=True)


def finish(
    task: "_native.Task[Value]",
    progress: Progress = False,
    stage: str = "",
    supply: Callable[[str, int], None] | None = None,
    patience: float = 1,
) -> Value:
    """Any exception cancels the task, which then has `patience` seconds to end."""
    bar = Bar(progress)
    step = (stage, 0, 0)
    start = quiet_since = time.monotonic()
    try:
        while True:
            done = task.done()
            wanted, steps = task.poll()
            for step in steps:
                if callable(progress):
                    progress(*step)
            if done:
                break
            bar.show(*step, time.monotonic() - start)
            if wanted and supply:
                supply(*wanted)
                quiet_since = time.monotonic()
            # Short naps at first, so that small jobs are not slowed.
            time.sleep(min((time.monotonic() - quiet_since) / 50, 0.01))
    except BaseException:
        task.cancel()
        deadline = time.monotonic() + patience
        while not task.done() and time.monotonic() < deadline:
            time.sleep(0.005)
        raise
    finally:
        bar.wipe()
    return task.result()
