"""A numeric attribute, such as years in service, cut into bands."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from reliability.columns import EMPTY, Column
from reliability.methods.law import Floats


def band_count(events: int) -> int:
    """Sturges' rule."""
    return round(1 + 1.44 * math.log(max(events, 1)))


def equal_edges(numbers: Floats) -> tuple[float, ...]:
    """The inner edges of equal bands; none where there are no more values than bands, as each can stand alone."""
    known = numbers[~np.isnan(numbers)]
    count = band_count(len(known))
    if len(np.unique(known)) <= count:
        return ()
    edges = np.linspace(known.min(), known.max(), count + 1)[1:-1]
    # Rounded only so far that the label is the edge itself.
    digits = 2 - math.floor(math.log10((known.max() - known.min()) / count))
    return tuple(np.round(edges, digits).tolist())


def cut(numbers: Floats, edges: Sequence[float]) -> Column:
    """A band takes in its lower edge and not its upper one. The outer bands reach to the least and greatest value."""
    known = ~np.isnan(numbers)
    low, high = float(numbers[known].min()), float(numbers[known].max())
    inner = sorted({edge for edge in edges if low < edge <= high})
    ends = [f"{end:.10g}" for end in (low, *inner, high)]
    names = tuple(start if start == end else f"{start}…{end}" for start, end in itertools.pairwise(ends))
    codes = np.where(known, np.searchsorted(inner, numbers, side="right"), EMPTY).astype(np.int32)
    return Column(codes, names, ordered=True)


def band_of(number: float, bands: Column) -> str | None:
    """The band that holds `number`, or None if it lies outside them all."""
    for name in reversed(bands.varieties):
        ends = [float(end) for end in name.split("…")]
        if ends[0] <= number <= ends[-1]:
            return name
    return None
