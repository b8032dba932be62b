"""Pictures of the findings, by Matplotlib."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

# Okabe and Ito's, as in the report.
COLOURS = "#0072b2 #e69f00 #009e73 #cc79a7 #d55e00 #56b4e9 #b8ab1f #777777".split()


def axes_for(ax: Any, rows: int) -> Any:
    if ax is not None:
        return ax
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ImportError("plot() needs Matplotlib: pip install matplotlib") from None
    return pyplot.subplots(figsize=(10, 1.5 + 0.3 * rows), constrained_layout=True)[1]


def as_text(text: str) -> str:
    """Matplotlib would read what stands between dollar signs as a formula."""
    return text.replace("$", r"\$")


def caption(community: int, titles: Mapping[int, str]) -> str:
    title = titles.get(community, "")
    short = title if len(title) <= 40 else title[:37] + "..."
    return as_text(f"{short}  {community}") if community >= 0 else "others"


def plot_sizes(
    sizes: pd.DataFrame, count: str, titles: Mapping[int, str], top: int, ax: Any
) -> Any:
    shown = sizes.loc[sizes.sum(axis=1).sort_values(ascending=False, kind="stable").index[:top]]
    ax = axes_for(ax, len(shown))
    left = np.zeros(len(shown))
    bars = []
    for at, kind in enumerate(shown):
        colour = COLOURS[at % len(COLOURS)]
        bars.append(ax.barh(range(len(shown)), shown[kind].to_numpy(), left=left, color=colour))
        left = left + shown[kind].to_numpy()
    ax.set_yticks(range(len(shown)), [caption(community, titles) for community in shown.index])
    ax.set_ylim(len(shown) - 0.4, -0.6)
    part = f", in the {top} largest of {count}" if len(sizes) > top else ""
    ax.set_xlabel(f"nodes{part}")
    if len(bars) > 1:
        ax.legend(bars, map(as_text, shown), loc="lower right", frameon=False)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def plot_flows(flows: Any, titles: Mapping[int, str], ax: Any) -> Any:
    """Heights are in nodes, so that a ribbon is as thick as the part of a band that it carries."""
    columns, lanes, ribbons, order = flows
    ax = axes_for(ax, max(len(lanes), 8))
    peaks = np.array([max(lanes[lane][1]) for lane in order], float)
    heights = np.maximum(peaks, peaks.sum() / len(order) * 0.6) + peaks.sum() / len(order) * 0.25
    middles = dict(zip(order, np.cumsum(heights) - heights / 2))
    colours = {lane: COLOURS[at % len(COLOURS)] for at, lane in enumerate(order)}
    for lane, middle in middles.items():
        sizes = np.array(lanes[lane][1])
        ax.bar(range(len(columns)), sizes, 1, middle - sizes / 2, color=colours[lane], alpha=0.4)
    across = np.linspace(0, 1, 30)
    for (column, source, target), nodes in ribbons.items():
        down = middles[source] + (middles[target] - middles[source]) * across**2 * (3 - 2 * across)
        outline = column - 1 + across, down - nodes / 2, down + nodes / 2
        ax.fill_between(*outline, color=colours[source], alpha=0.8, linewidth=0.6)
    every = -(-len(columns) * (max(map(len, columns)) + 2) // 80)
    ax.set_xticks(range(0, len(columns), every), map(as_text, columns[::every]))
    ax.set_yticks(list(middles.values()), [caption(lanes[lane][0], titles) for lane in middles])
    ax.set(xlim=(-0.5, len(columns) - 0.5), ylim=(heights.sum(), 0))
    ax.spines[["top", "right"]].set_visible(False)
    return ax
