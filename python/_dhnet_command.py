"""The dhnet command. It stands beside the package, so that it starts without pandas."""

import os
import signal
import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec


def main() -> int:
    package = find_spec("dhnet")
    spec = package and PathFinder.find_spec("_native", package.submodule_search_locations)
    if spec is None or spec.loader is None:
        raise ImportError("the package dhnet is not installed")
    native = module_from_spec(spec)
    spec.loader.exec_module(native)
    # Python ignores it, and the command leaves an ignored signal so.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    return int(native.command(list(map(os.fsencode, sys.argv))))
