"""What the scripts share that run dhnet with one seed after another."""

import argparse
import sys
from pathlib import Path


def parse_with_flags(parser: argparse.ArgumentParser) -> argparse.Namespace:
    """Adds --seeds and --build. The words after -- become `flags`."""
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--build", type=Path, default=Path(__file__).resolve().parents[1] / "build")
    end = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    return parser.parse_args(sys.argv[1:end], argparse.Namespace(flags=sys.argv[end:][1:]))
